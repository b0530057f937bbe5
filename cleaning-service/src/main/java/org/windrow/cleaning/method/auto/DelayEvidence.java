package org.windrow.cleaning.method.auto;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

/** Judges whether some delay makes neighbouring passes agree clearly better than none does. */
final class DelayEvidence {
  /** In standard errors, for which the pairs in one stretch between two passes count as one. */
  private static final double CLEAR_GAIN = 4;

  private static final double STRETCH_METRES = 60;
  private static final int LEAST_PAIRS_FOR_A_LEVEL = 8;
  private static final int LEAST_PAIRS_ON_A_SIDE = 50;

  /** Pairs whose difference has a level of its own, with which way round each of them is. */
  private record Levels(List<int[]> groups, double[] signs) {
    void remove(double[] differences) {
      for (int[] group : groups) {
        double[] known =
            Stats.finite(
                Stats.tabulate(group.length, k -> signs[group[k]] * differences[group[k]]));
        double level = known.length < LEAST_PAIRS_FOR_A_LEVEL ? 0 : Stats.median(known);
        for (int k : group) {
          differences[k] -= signs[k] * level;
        }
      }
    }
  }

  private final List<PassPairs.Pair> pairs;
  private final Levels treatments;
  private final Levels passes;
  private final Groups stretches;
  private final boolean[] onTheLeft;

  /** Pairs with another machine, whose own delay is unknown, can only speak against one. */
  private final int[] foreign;

  DelayEvidence(Harvest harvest, Track track, List<PassPairs.Pair> pairs) {
    this.pairs = pairs;
    IntUnaryOperator pass =
        reading ->
            harvest.track(reading).passes[harvest.tickOf[reading]] * harvest.tracks.size()
                + harvest.trackOf[reading];
    treatments = levels(reading -> harvest.treatments[reading]);
    passes = levels(pass);
    Points points = harvest.sieve.points();
    stretches =
        Groups.byKey(
            pairs.size(),
            k -> {
              PassPairs.Pair pair = pairs.get(k);
              return List.of(
                  pass.applyAsInt(pair.own()) + pass.applyAsInt(pair.beside()),
                  (int) ((points.x()[pair.own()] + points.x()[pair.beside()]) / 2 / STRETCH_METRES),
                  (int)
                      ((points.y()[pair.own()] + points.y()[pair.beside()]) / 2 / STRETCH_METRES));
            });
    foreign = Stats.where(pairs.size(), k -> !harvest.isOneMachine(pairs.get(k)));
    onTheLeft = new boolean[pairs.size()];
    for (int k = 0; k < onTheLeft.length; k++) {
      PassPairs.Pair pair = pairs.get(k);
      int tick = harvest.tickOf[pair.own()];
      onTheLeft[k] =
          track.headings.x()[tick] * (points.y()[pair.beside()] - points.y()[pair.own()])
              > track.headings.y()[tick] * (points.x()[pair.beside()] - points.x()[pair.own()]);
    }
  }

  private Levels levels(IntUnaryOperator kind) {
    int[] own = pairs.stream().mapToInt(pair -> kind.applyAsInt(pair.own())).toArray();
    int[] beside = pairs.stream().mapToInt(pair -> kind.applyAsInt(pair.beside())).toArray();
    return new Levels(
        Groups.byKey(
                own.length, k -> List.of(Math.min(own[k], beside[k]), Math.max(own[k], beside[k])))
            .members()
            .stream()
            .filter(group -> own[group[0]] != beside[group[0]])
            .toList(),
        Stats.tabulate(own.length, k -> own[k] < beside[k] ? 1 : -1));
  }

  /** Takes each pair's difference at each delay, and gives the number of the delay to correct. */
  int clearest(double[][] differences, int unshifted) {
    // What a treatment or a whole pass adds is no disagreement that a delay could mend.
    Parallel.blocks(
        differences.length,
        8,
        (from, to) -> {
          for (int delay = from; delay < to; delay++) {
            treatments.remove(differences[delay]);
            passes.remove(differences[delay]);
          }
        });
    double[] plain = differences[unshifted];
    double[] known = Arrays.stream(own(plain)).filter(Double::isFinite).map(Math::abs).toArray();
    double cap = 3 * Stats.median(known);
    IntFunction<double[]> gainsAt =
        delay ->
            Stats.tabulate(
                plain.length,
                k ->
                    Math.min(cap, Math.abs(plain[k]))
                        - Math.min(cap, Math.abs(differences[delay][k])));
    double[] losses =
        Stats.tabulate(
            differences.length,
            delay -> {
              double[] gains = Stats.finite(own(gainsAt.apply(delay)));
              return 2 * gains.length >= known.length ? -Stats.mean(gains) : 0;
            });
    int best = Stats.order(losses)[0];
    // Agreement that still grows at the edge of the search has another cause.
    return best > 0
            && best < differences.length - 1
            && losses[best] < 0
            && isClear(gainsAt.apply(best), -losses[best])
        ? best
        : unshifted;
  }

  private double[] own(double[] byPair) {
    double[] own = byPair.clone();
    Arrays.stream(foreign).forEach(k -> own[k] = Double.NaN);
    return own;
  }

  /**
   * A pattern that runs aslant in the crop gains on one side of the machine what it loses on the
   * other.
   */
  private boolean isClear(double[] all, double mean) {
    double[] gains = own(all);
    double[] others = Stats.finite(Stats.select(all, foreign));
    if (others.length >= LEAST_PAIRS_ON_A_SIDE && Stats.mean(others) < -mean / 3) {
      return false;
    }
    double[] residuals = new double[stretches.count()];
    double[] sums = new double[2];
    int[] counts = new int[2];
    for (int k = 0; k < gains.length; k++) {
      if (Double.isFinite(gains[k])) {
        residuals[stretches.of()[k]] += gains[k] - mean;
        sums[onTheLeft[k] ? 1 : 0] += gains[k];
        counts[onTheLeft[k] ? 1 : 0]++;
      }
    }
    return residuals.length > 3
        && sums[0] + sums[1]
            > CLEAR_GAIN
                * Math.sqrt(
                    Stats.dot(residuals, residuals) * residuals.length / (residuals.length - 1))
        && IntStream.range(0, 2)
            .allMatch(side -> counts[side] < LEAST_PAIRS_ON_A_SIDE || sums[side] > 0);
  }
}
