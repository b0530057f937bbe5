package org.windrow.spatial.harvest;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.windrow.spatial.Stats;

/** How coarsely a column was written. */
public final class Rounding {
  private static final int SAMPLED = 4000;

  /** Rounding to more than this share of a speed makes steps that look like the driver's. */
  private static final double COARSE_SHARE = 0.1;

  private Rounding() {}

  /**
   * The step of which all the values are multiples; 0 if there is none, or they are all the same.
   */
  static double step(double[] values) {
    double[] distinct =
        Arrays.stream(Stats.spread(values, SAMPLED))
            .filter(Double::isFinite)
            .distinct()
            .sorted()
            .toArray();
    double gap = Stats.min(Stats.tabulate(distinct.length - 1, k -> distinct[k + 1] - distinct[k]));
    if (!(gap > 0)) {
      return 0;
    }
    // The whole range gives the step more exactly than one gap does.
    double range = distinct[distinct.length - 1] - distinct[0];
    double step = range / Math.rint(range / gap);
    boolean fromZero =
        Math.abs(distinct[0]) > 1000 * step
            || Math.abs(Math.IEEEremainder(distinct[0], step)) < 0.02 * step;
    return fromZero && areMultiples(distinct, distinct[0], step, 0.02) ? step : 0;
  }

  /**
   * The power of ten, from 1 down, to which two coordinates are both rounded; 0 if that is below a
   * millionth.
   */
  public static double decimalStep(double[] x, double[] y) {
    double[] some =
        Stream.of(x, y)
            .flatMapToDouble(axis -> Arrays.stream(Stats.finite(Stats.spread(axis, SAMPLED))))
            .toArray();
    return DoubleStream.of(1, 0.1, 0.01, 1e-3, 1e-4, 1e-5, 1e-6)
        .filter(step -> areMultiples(some, 0, step, 1e-3))
        .findFirst()
        .orElse(0);
  }

  private static boolean areMultiples(double[] values, double origin, double step, double slack) {
    return Arrays.stream(values)
        .allMatch(value -> Math.abs(Math.IEEEremainder(value - origin, step)) < slack * step);
  }

  /** The step as a share of a typical value, if that is coarse; or else 0. */
  static double coarseShare(double[] values) {
    double step = step(values);
    double[] positive = Arrays.stream(Stats.spread(values, SAMPLED)).filter(v -> v > 0).toArray();
    double share = step == 0 ? 0 : step / Stats.median(positive);
    return isCoarse(share) ? share : 0;
  }

  public static boolean isCoarse(double share) {
    return share > COARSE_SHARE;
  }
}
