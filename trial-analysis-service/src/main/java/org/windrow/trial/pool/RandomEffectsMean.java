package org.windrow.trial.pool;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.special.Erf;
import org.jspecify.annotations.Nullable;
import org.windrow.model.result.Effect;
import org.windrow.model.result.PoolSummary;
import org.windrow.spatial.Minimiser;
import org.windrow.spatial.Stats;
import org.windrow.spatial.mixed.FixedEffects;

/**
 * The mean of trials' estimates, where each has a known variance and their true effects vary too.
 * The variation is fitted by REML.
 */
final class RandomEffectsMean {
  private static final int SDS = 300;

  /** The fit at one SD between trials. {@code variance} is the mean's. */
  private record Fit(double betweenSd, double mean, double variance, double logLik) {
    double sdOfNewTrial() {
      return Math.sqrt(betweenSd * betweenSd + variance);
    }
  }

  private final double[] estimates;
  private final double[] variances;

  /** A size of SD that the data suggest, about which the search is spread. */
  private final double scale;

  private final Fit best;
  private @Nullable List<Fit> overSds;
  private double[] weights = new double[0];

  RandomEffectsMean(double[] estimates, double[] variances) {
    this.estimates = estimates;
    scale =
        Math.max(
            1e-9,
            Math.max(
                estimates.length > 1 ? Stats.sd(estimates) : 0,
                Math.sqrt(Stats.median(variances))));
    // An exact estimate would otherwise have an infinite weight.
    this.variances =
        Arrays.stream(variances)
            .map(variance -> Math.max(variance, 1e-10 * scale * scale))
            .toArray();
    DoubleUnaryOperator misfit = share -> -fit(sd(share)).logLik();
    best =
        fit(estimates.length == 1 ? 0 : sd(Minimiser.scan(misfit, 0, 0.99, 50, 1e-9).point()[0]));
  }

  private double sd(double share) {
    return scale * share / (1 - share);
  }

  private Fit fit(double betweenSd) {
    double total = 0;
    double sum = 0;
    double logs = 0;
    for (int i = 0; i < estimates.length; i++) {
      double weight = 1 / (variances[i] + betweenSd * betweenSd);
      total += weight;
      sum += weight * estimates[i];
      logs += Math.log(weight);
    }
    double mean = sum / total;
    double squares = 0;
    for (int i = 0; i < estimates.length; i++) {
      squares +=
          (estimates[i] - mean) * (estimates[i] - mean) / (variances[i] + betweenSd * betweenSd);
    }
    return new Fit(betweenSd, mean, 1 / total, (logs - Math.log(total) - squares) / 2);
  }

  int trials() {
    return estimates.length;
  }

  double mean() {
    return best.mean();
  }

  /** On k − 1 degrees of freedom. A single trial has only its own, which are given. */
  Effect effect(double freedomOfOne) {
    return FixedEffects.effect(
        best.mean(), Math.sqrt(best.variance()), trials() > 1 ? trials() - 1 : freedomOfOne);
  }

  Optional<Double> betweenSd() {
    return trials() > 1 ? Optional.of(best.betweenSd()) : Optional.empty();
  }

  /** Each trial's share in the mean. */
  double[] shares() {
    return Arrays.stream(variances)
        .map(variance -> best.variance() / (variance + best.betweenSd() * best.betweenSd()))
        .toArray();
  }

  /** The usual interval for a new trial's true effect: mean ± t(k − 2)·√(betweenSd² + se²). */
  Optional<PoolSummary.Interval> prediction() {
    return Optional.of(trials() - 2)
        .filter(freedom -> freedom > 0)
        .map(freedom -> FixedEffects.effect(best.mean(), best.sdOfNewTrial(), freedom))
        .map(found -> new PoolSummary.Interval(found.lower(), found.upper()));
  }

  /**
   * The usual interval takes the SD between trials as known. Among a few noisy trials that SD often
   * comes out as 0, and the interval far too narrow. This one averages over every SD that the
   * trials allow.
   */
  Optional<PoolSummary.Interval> widenedPrediction() {
    return prediction()
        .map(
            usual ->
                new PoolSummary.Interval(
                    Math.min(usual.lower(), quantile(0.025)),
                    Math.max(usual.upper(), quantile(0.975))));
  }

  /** That a new trial's true effect is above a value. It needs three trials. */
  double chanceAbove(double value) {
    List<Fit> fits = overSds();
    double chance = 0;
    for (int k = 0; k < weights.length; k++) {
      if (weights[k] >= 1e-12) {
        Fit fit = fits.get(k);
        chance +=
            weights[k] * Erf.erfc((value - fit.mean()) / (Math.sqrt(2) * fit.sdOfNewTrial())) / 2;
      }
    }
    return chance;
  }

  private double quantile(double share) {
    double reach =
        4 * sd(1 - 0.5 / SDS)
            + Stats.max(estimates)
            - Stats.min(estimates)
            + 4 * Math.sqrt(Stats.max(variances));
    return new BrentSolver(1e-12, 1e-7 * scale)
        .solve(
            500, value -> 1 - chanceAbove(value) - share, best.mean() - reach, best.mean() + reach);
  }

  /** The posterior under a flat prior on the SD. */
  private List<Fit> overSds() {
    if (overSds == null) {
      List<Fit> fits = IntStream.range(0, SDS).mapToObj(k -> fit(sd((k + 0.5) / SDS))).toList();
      weights =
          Stats.shares(
              Stats.tabulate(SDS, k -> fits.get(k).logLik() - 2 * Math.log(1 - (k + 0.5) / SDS)));
      overSds = fits;
    }
    return overSds;
  }
}
