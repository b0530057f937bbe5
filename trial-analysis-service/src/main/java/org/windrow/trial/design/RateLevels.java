package org.windrow.trial.design;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import org.windrow.spatial.Stats;
import org.windrow.text.Decimals;

/**
 * The target rates behind those that were logged. It has none for a rate that varies continuously.
 */
record RateLevels(double[] targets, double tolerance) {
  private static final int MOST_EXACT = 20;
  private static final int MOST_FOUND = 12;
  private static final double WAVER_SHARE_OF_RANGE = 0.04;
  private static final double LEAST_SHARE_OF_A_TARGET = 0.02;

  /** A rate that is no peak of its own needs more readings to count as a target. */
  private static final double LEAST_SHARE_OF_A_BROAD_TARGET = 0.05;

  /** Over the mean of the rates on either side. An even spread ends in a step of twice that. */
  private static final double LEAST_HEIGHT_OF_A_PEAK = 2.5;

  private static final double LEAST_SHARE_IN_PEAKS = 0.4;

  private static final double WAVER_SHARE_OF_A_SINGLE_RATE = 0.15;

  static RateLevels of(double[] rates) {
    double[] left = Arrays.stream(rates).sorted().toArray();
    double[] distinct = Arrays.stream(left).distinct().limit(MOST_EXACT + 1).toArray();
    if (distinct.length <= MOST_EXACT) {
      return new RateLevels(distinct, 0);
    }
    double waver =
        WAVER_SHARE_OF_RANGE * (Stats.quantile(rates, 0.99) - Stats.quantile(rates, 0.01));
    DoubleStream.Builder targets = DoubleStream.builder();
    int inPeaks = 0;
    for (int found = 0; found < MOST_FOUND; found++) {
      double[] peak = densest(left, 2 * waver);
      if (peak.length < LEAST_SHARE_OF_A_TARGET * rates.length) {
        break;
      }
      double target = Stats.median(peak);
      boolean stands = isPeak(rates, target, waver) || isPeak(rates, target, waver / 2);
      if (stands || peak.length >= LEAST_SHARE_OF_A_BROAD_TARGET * rates.length) {
        targets.add(target);
      }
      inPeaks += stands ? peak.length : 0;
      left = Arrays.stream(left).filter(rate -> Math.abs(rate - target) > 3 * waver).toArray();
    }
    double[] all =
        targets
            .build()
            .map(target -> Decimals.significant(target, 3))
            .distinct()
            .sorted()
            .toArray();
    return new RateLevels(
        all.length > 1 && inPeaks >= LEAST_SHARE_IN_PEAKS * rates.length ? all : new double[0],
        2 * waver);
  }

  /** The levels of a log whose gaps are the rate 0. */
  static RateLevels withZero(double[] logged) {
    OptionalDouble single = SingleRate.of(logged);
    double target = single.orElse(0);
    double tolerance = WAVER_SHARE_OF_A_SINGLE_RATE * target;
    if (single.isPresent()
        && Arrays.stream(logged)
            .anyMatch(rate -> rate != target && Math.abs(rate - target) < tolerance)) {
      return new RateLevels(new double[] {0, Decimals.significant(target, 3)}, tolerance);
    }
    RateLevels found = of(logged);
    return found.isContinuous()
        ? found
        : new RateLevels(
            DoubleStream.concat(
                    DoubleStream.of(0),
                    Arrays.stream(found.targets).filter(rate -> Math.abs(rate) > found.tolerance))
                .sorted()
                .toArray(),
            found.tolerance);
  }

  private static boolean isPeak(double[] rates, double target, double waver) {
    DoubleFunction<Long> within =
        reach -> Arrays.stream(rates).filter(rate -> Math.abs(rate - target) <= reach).count();
    return within.apply(waver)
        >= LEAST_HEIGHT_OF_A_PEAK * (within.apply(3 * waver) - within.apply(waver)) / 2;
  }

  private static double[] densest(double[] sorted, double width) {
    int bestFrom = 0;
    int bestTo = 0;
    int from = 0;
    for (int to = 1; to <= sorted.length; to++) {
      while (sorted[to - 1] - sorted[from] > width) {
        from++;
      }
      if (to - from > bestTo - bestFrom) {
        bestFrom = from;
        bestTo = to;
      }
    }
    return Arrays.copyOfRange(sorted, bestFrom, bestTo);
  }

  boolean isContinuous() {
    return targets.length == 0;
  }

  double nearest(double rate) {
    return Arrays.stream(targets)
        .reduce((a, b) -> Math.abs(b - rate) < Math.abs(a - rate) ? b : a)
        .orElse(rate);
  }

  /** Whether the spreader was on its way from one target to another. */
  boolean isOffTarget(double rate) {
    return Math.abs(nearest(rate) - rate) > tolerance;
  }
}
