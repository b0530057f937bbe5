package org.windrow.cleaning.method.auto;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.windrow.cleaning.method.auto.BareGround.Spell;
import org.windrow.spatial.Stats;

/**
 * The bare readings that a treatment explains. A sensor knows nothing of the plots, so spells that
 * keep to one treatment's are the crop's, even in plots one pass wide.
 */
final class KilledTreatments {
  private static final double NEARLY_ALL = 0.8;
  private static final double LEAST_BARE_SHARE = 0.05;
  private static final double TIMES_THE_SOUND = 4;
  private static final double MOST_CHANCE = 0.02;

  private final Harvest harvest;
  private final List<Spell> spells;
  private final int[] kept;

  /** By treatment, the share of its readings that are bare; NaN if it has none. */
  private final double[] bareShares;

  /** The treatments up to this share, which are half of them, are taken to be sound. */
  private final double soundShare;

  KilledTreatments(Harvest harvest, List<Spell> all) {
    this.harvest = harvest;
    spells = all.stream().filter(Spell::inland).toList();
    kept = harvest.sieve.kept();
    double[] sizes = new double[Arrays.stream(harvest.treatments).max().orElse(0) + 1];
    double[] bare = new double[sizes.length];
    Arrays.stream(kept).forEach(i -> sizes[harvest.treatments[i]]++);
    readingsOf(spells).forEach(i -> bare[harvest.treatments[i]]++);
    bareShares = Stats.tabulate(sizes.length, treatment -> bare[treatment] / sizes[treatment]);
    double[] sorted = Arrays.stream(Stats.finite(bareShares)).sorted().toArray();
    soundShare = sorted[(sorted.length - 1) / 2];
  }

  private static IntStream readingsOf(List<Spell> spells) {
    return spells.stream().flatMapToInt(spell -> Arrays.stream(spell.readings()));
  }

  IntStream readings() {
    if (Stats.finite(bareShares).length < 2) {
      return IntStream.empty();
    }
    return IntStream.range(0, bareShares.length)
        .filter(treatment -> bareShares[treatment] >= LEAST_BARE_SHARE)
        .flatMap(treatment -> readingsOf(explainedBy(treatment)));
  }

  private boolean isWipedOut(int treatment) {
    return bareShares[treatment] >= NEARLY_ALL;
  }

  private boolean isSound(int treatment) {
    return bareShares[treatment] <= soundShare;
  }

  private double shareIn(Spell spell, IntPredicate treatments) {
    return (double)
            Arrays.stream(spell.readings())
                .map(i -> harvest.treatments[i])
                .filter(treatments)
                .count()
        / spell.readings().length;
  }

  private List<Spell> explainedBy(int treatment) {
    List<Spell> own =
        spells.stream()
            .filter(spell -> shareIn(spell, other -> other == treatment) > 0)
            .filter(
                spell ->
                    shareIn(spell, other -> other == treatment || isWipedOut(other)) >= NEARLY_ALL)
            .toList();
    return isWipedOut(treatment) || isBeyondChance(treatment, own)
        ? own
        : own.stream().filter(spell -> spell.broad() && spell.fillsPlot()).toList();
  }

  /**
   * Whether so many spells would hardly fall on one treatment, rather than on the sound ones that
   * the same machines cut. One that is the same in two passes counts twice.
   */
  private boolean isBeyondChance(int treatment, List<Spell> own) {
    if (own.size() < 2 || bareShares[treatment] < TIMES_THE_SOUND * soundShare) {
      return false;
    }
    Set<Integer> tracks =
        own.stream().map(spell -> harvest.trackOf[spell.readings()[0]]).collect(Collectors.toSet());
    int[] ground =
        Arrays.stream(kept)
            .filter(i -> tracks.contains(harvest.trackOf[i]))
            .map(i -> harvest.treatments[i])
            .filter(other -> other == treatment || isSound(other))
            .toArray();
    double share =
        (double) Arrays.stream(ground).filter(other -> other == treatment).count() / ground.length;
    int inside = own.stream().mapToInt(spell -> spell.broad() ? 2 : 1).sum();
    int outside =
        (int)
            spells.stream().filter(spell -> shareIn(spell, this::isSound) > 1 - NEARLY_ALL).count();
    return 1
            - new BinomialDistribution(null, inside + outside, share)
                .cumulativeProbability(inside - 1)
        <= MOST_CHANCE;
  }
}
