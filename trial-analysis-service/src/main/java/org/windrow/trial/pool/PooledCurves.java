package org.windrow.trial.pool;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.windrow.model.data.Table;
import org.windrow.model.result.PoolSummary;
import org.windrow.model.runtime.Parallel;
import org.windrow.quantity.Unit;
import org.windrow.spatial.Minimiser;
import org.windrow.spatial.Stats;
import org.windrow.spatial.mixed.FixedEffects;
import org.windrow.trial.response.ResponseAnalysis;

/**
 * The response to a rate over many trials, between two rates that all of them span. Gains are
 * pooled rate by rate, in t/ha.
 *
 * @param unit of the rates; {@link Unit#NONE} if nothing states it
 */
record PooledCurves(List<TrialCurve> curves, double from, double to, Unit unit) {
  static final int STEPS = 20;

  private double rate(double step) {
    return step == STEPS ? to : from + (to - from) * step / STEPS;
  }

  RandomEffectsMean gain(double lower, double higher) {
    return new RandomEffectsMean(
        curves.stream().mapToDouble(curve -> curve.gain(lower, higher)).toArray(),
        curves.stream().mapToDouble(curve -> curve.variance(lower, higher)).toArray());
  }

  /** The mean curve with its interval, and the interval for a new trial's. */
  Table table(double freedomOfOne) {
    List<RandomEffectsMean> gains = Parallel.list(STEPS, step -> gain(from, rate(step + 1)));
    List<Optional<PoolSummary.Interval>> predictions =
        Parallel.list(STEPS, step -> gains.get(step).widenedPrediction());
    Function<ToDoubleFunction<PoolSummary.Interval>, double[]> predicted =
        end ->
            Stats.tabulate(
                STEPS + 1,
                step ->
                    predictions
                        .get(Math.max(0, step - 1))
                        .map(interval -> step == 0 ? 0 : end.applyAsDouble(interval))
                        .orElse(Double.NaN));
    return ResponseAnalysis.withEffects(
            new Table(STEPS + 1).with("rate", Stats.tabulate(STEPS + 1, this::rate)),
            "gain",
            Stream.concat(
                    Stream.of(FixedEffects.effect(0, 0, 1)),
                    gains.stream().map(gain -> gain.effect(freedomOfOne)))
                .toList())
        .with("predictionLower", predicted.apply(PoolSummary.Interval::lower))
        .with("predictionUpper", predicted.apply(PoolSummary.Interval::upper));
  }

  /**
   * The rate of greatest expected profit, where a unit of it costs so much yield. Its interval runs
   * from the first step of rate that a new trial might not pay for to the last that it might.
   */
  PoolSummary.Rate best(double cost) {
    double best =
        Minimiser.scan(
                rate -> cost * rate - gain(from, rate).mean(), from, to, STEPS, 1e-3 * (to - from))
            .point()[0];
    if (curves.size() < 3) {
      return new PoolSummary.Rate(best, null, null);
    }
    double ofStep = cost * (to - from) / STEPS;
    List<PoolSummary.Interval> steps =
        Parallel.list(
            STEPS, step -> gain(rate(step), rate(step + 1)).widenedPrediction().orElseThrow());
    int first =
        IntStream.range(0, STEPS)
            .filter(step -> steps.get(step).lower() < ofStep)
            .findFirst()
            .orElse(STEPS);
    int last =
        IntStream.range(0, STEPS).filter(step -> steps.get(step).upper() > ofStep).max().orElse(-1);
    return new PoolSummary.Rate(best, Math.min(best, rate(first)), Math.max(best, rate(last + 1)));
  }
}
