package org.windrow.cleaning.method.auto;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The kept readings of each treatment. Those of treatments with only a few are pooled. */
final class TreatmentGroups {
  private static final int LEAST_READINGS = 10;

  private TreatmentGroups() {}

  static List<int[]> of(Harvest harvest) {
    int[] kept = harvest.sieve.kept();
    int[] sizes = new int[Arrays.stream(harvest.treatments).max().orElse(0) + 1];
    Arrays.stream(kept).forEach(i -> sizes[harvest.treatments[i]]++);
    Map<Integer, IntStream.Builder> groups = new TreeMap<>();
    Arrays.stream(kept)
        .forEach(
            i ->
                groups
                    .computeIfAbsent(
                        sizes[harvest.treatments[i]] < LEAST_READINGS ? -1 : harvest.treatments[i],
                        group -> IntStream.builder())
                    .add(i));
    return groups.values().stream().map(group -> group.build().toArray()).toList();
  }
}
