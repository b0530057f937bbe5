package org.windrow.trial.pool;

import org.windrow.model.result.EstimatesSummary;
import org.windrow.quantity.Unit;
import org.windrow.spatial.Minimiser;
import org.windrow.spatial.Stats;
import org.windrow.spatial.mixed.FixedEffects;

/**
 * A stored trial's curve at any rate, in a pool's unit. Between its knots it is a cubic through the
 * nearest four. Past the last sound rate, it is that of the next harmful one.
 */
final class TrialCurve {
  private static final int NEAREST = 4;

  private final EstimatesSummary.Curve curve;
  private final double lowest;
  private final double highest;
  private final double factor;

  /** How many of the knots are sound, and evenly spaced. */
  private final int even;

  TrialCurve(EstimatesSummary.Curve curve, Unit unit) {
    this.curve = curve;
    Unit own = curve.rateUnit();
    even = curve.rates().size() - (curve.harmful() == null ? 0 : curve.harmful());
    factor = own == null ? 1 : own.factorTo(unit, null);
    lowest = factor * curve.rates().get(0);
    highest = factor * curve.rates().get(curve.rates().size() - 1);
  }

  double lowest() {
    return lowest;
  }

  double highest() {
    return highest;
  }

  double gain(double from, double to) {
    return Stats.dot(contrast(from, to), Stats.unboxed(curve.gains()));
  }

  double variance(double from, double to) {
    double[] contrast = contrast(from, to);
    double variance = 0;
    for (int a = 0; a < contrast.length; a++) {
      for (int b = 0; b < contrast.length && contrast[a] != 0; b++) {
        variance += contrast[a] * contrast[b] * curve.covariance().get(a).get(b);
      }
    }
    return Math.max(0, variance);
  }

  /** The rate between two that pays best, where a unit of it costs so much yield. */
  double best(double from, double to, double cost) {
    return Minimiser.scan(
            rate -> cost * rate - gain(from, rate),
            from,
            to,
            PooledCurves.STEPS,
            1e-4 * (to - from))
        .point()[0];
  }

  private double[] contrast(double from, double to) {
    return FixedEffects.less(weights(to), weights(from));
  }

  /** Lagrange's. */
  private double[] weights(double rate) {
    double[] weights = new double[curve.rates().size()];
    double sound = factor * curve.rates().get(even - 1);
    if (even < weights.length && rate > sound) {
      int next = even;
      while (next < weights.length - 1 && rate > factor * curve.rates().get(next)) {
        next++;
      }
      weights[next] = 1;
      return weights;
    }
    double place = sound == lowest ? 0 : (rate - lowest) / (sound - lowest) * (even - 1);
    int first = Math.max(0, Math.min(even - NEAREST, (int) Math.floor(place) - 1));
    for (int knot = first; knot < first + NEAREST; knot++) {
      weights[knot] = 1;
      for (int other = first; other < first + NEAREST; other++) {
        weights[knot] *= other == knot ? 1 : (place - other) / (knot - other);
      }
    }
    return weights;
  }
}
