package org.windrow.trial.response;

import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.distribution.TDistribution;
import org.windrow.model.result.Effect;
import org.windrow.spatial.Stats;
import org.windrow.spatial.StudentT;
import org.windrow.spatial.mixed.FixedEffects;

/**
 * An effect of which several accounts are each possible. More blur hides a larger gain, so the
 * interval reaches further from zero than towards it.
 */
final class EffectMixture {
  private static final double TAIL = 0.025;

  private EffectMixture() {}

  /** Each account is a t distribution with these degrees of freedom. */
  static Effect of(double[] weights, double[] estimates, double[] ses, double freedom) {
    return of(weights, estimates, ses, freedom, 1);
  }

  /** With an interval and a p that hold for so many effects at once (Bonferroni). */
  static Effect of(
      double[] weights, double[] estimates, double[] ses, double freedom, int effects) {
    double mean = Stats.dot(weights, estimates);
    double sd =
        Math.sqrt(
            Stats.dot(
                weights,
                Stats.tabulate(
                    ses.length, k -> ses[k] * ses[k] + Math.pow(estimates[k] - mean, 2))));
    if (!(Stats.min(ses) > 1e-9 * Math.abs(mean))) {
      return FixedEffects.effect(mean, sd, freedom);
    }
    TDistribution t = new TDistribution(null, freedom);
    DoubleBinaryOperator beyond =
        (value, side) ->
            Stats.dot(
                weights,
                Stats.tabulate(
                    ses.length,
                    k -> t.cumulativeProbability(side * (estimates[k] - value) / ses[k])));
    double reach =
        (Stats.max(estimates) - Stats.min(estimates))
            + 1.01 * Stats.max(ses) * StudentT.quantile(1 - TAIL / effects, freedom);
    DoubleUnaryOperator end =
        side ->
            new BrentSolver(1e-12, 1e-9 * sd)
                .solve(
                    200,
                    value -> beyond.applyAsDouble(value, side) - TAIL / effects,
                    mean - reach,
                    mean + reach);
    return new Effect(
        mean,
        sd,
        Math.min(
            1, 2 * effects * Math.min(beyond.applyAsDouble(0, 1), beyond.applyAsDouble(0, -1))),
        end.applyAsDouble(-1),
        end.applyAsDouble(1));
  }
}
