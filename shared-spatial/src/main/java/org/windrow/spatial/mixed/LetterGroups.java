package org.windrow.spatial.mixed;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.windrow.spatial.Stats;

/**
 * Fisher's protected LSD as letters: two means share a letter unless they differ at the 5% level.
 */
public final class LetterGroups {
  private static final double LEVEL = 0.05;
  private static final String LETTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

  private LetterGroups() {}

  /** The letters of the means that the contrasts give. The highest has an "a". */
  public static List<String> of(FixedEffects effects, List<double[]> means) {
    boolean anyDiffer = effects.testEqual(means).p() < LEVEL;
    return of(
        means.stream().mapToDouble(mean -> effects.effect(mean).estimate()).toArray(),
        (a, b) -> anyDiffer && effects.difference(means.get(a), means.get(b)).p() < LEVEL);
  }

  /** Piepho's insert and absorb: a group that holds a differing pair is split in two. */
  static List<String> of(double[] means, BiPredicate<Integer, Integer> differ) {
    int[] order = Stats.order(Arrays.stream(means).map(mean -> -mean).toArray());
    BitSet all = new BitSet();
    all.set(0, means.length);
    List<BitSet> groups = List.of(all);
    for (int a = 0; a < means.length; a++) {
      for (int b = a + 1; b < means.length; b++) {
        if (differ.test(order[a], order[b])) {
          groups = split(groups, a, b);
        }
      }
    }
    List<int[]> sorted =
        groups.stream().map(group -> group.stream().toArray()).sorted(Arrays::compare).toList();
    String[] letters = new String[means.length];
    Arrays.fill(letters, "");
    for (int group = 0; group < sorted.size(); group++) {
      for (int rank : sorted.get(group)) {
        letters[order[rank]] +=
            group < LETTERS.length()
                ? LETTERS.substring(group, group + 1)
                : "(" + (group + 1) + ")";
      }
    }
    return List.of(letters);
  }

  private static List<BitSet> split(List<BitSet> groups, int a, int b) {
    List<BitSet> split =
        groups.stream()
            .flatMap(
                group ->
                    group.get(a) && group.get(b)
                        ? Stream.of(without(group, a), without(group, b))
                        : Stream.of(group))
            .distinct()
            .toList();
    return split.stream()
        .filter(
            group ->
                split.stream()
                    .noneMatch(
                        other -> !other.equals(group) && group.stream().allMatch(other::get)))
        .toList();
  }

  private static BitSet without(BitSet group, int member) {
    BitSet rest = (BitSet) group.clone();
    rest.clear(member);
    return rest;
  }
}
