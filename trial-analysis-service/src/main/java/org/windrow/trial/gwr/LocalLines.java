package org.windrow.trial.gwr;

import java.util.function.IntToDoubleFunction;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

/** The weighted regression of yield on rate in the window around each of some targets. */
final class LocalLines {
  /**
   * A window whose rates vary less than this, against the whole trial's SD, gives no usable slope.
   */
  private static final double LEAST_SPREAD = 0.1;

  /**
   * Below this share of the variance the sums' own error takes over, and the line is taken as flat.
   */
  private static final double SINGULAR = 1e-7;

  private static final double LEAST_WEIGHT = 0.01;

  final RateData data;
  final Window window;
  final Points targets;
  final double[] weights;
  final double[] meanRates;
  final double[] meanYields;
  final double[] slopes;
  private final double[] rateVariances;

  LocalLines(RateData data, Window window, Points targets) {
    this.data = data;
    this.window = window;
    this.targets = targets;
    double[][] sums =
        data.sums()
            .weighted(
                window,
                targets,
                data.ones(),
                data.rates(),
                data.yields(),
                data.squaredRates(),
                Stats.tabulate(data.size(), i -> data.rates()[i] * data.yields()[i]));
    weights = sums[0];
    meanRates = each(i -> sums[1][i] / sums[0][i]);
    meanYields = each(i -> sums[2][i] / sums[0][i]);
    rateVariances = each(i -> sums[3][i] / sums[0][i] - meanRates[i] * meanRates[i]);
    slopes = each(i -> (sums[4][i] - sums[0][i] * meanRates[i] * meanYields[i]) * slopeScale(i));
  }

  double[] each(IntToDoubleFunction value) {
    return Stats.tabulate(targets.size(), value);
  }

  /** The slope at target i is Σⱼ wⱼ(rateⱼ − meanRate)·yieldⱼ times this. */
  double slopeScale(int i) {
    return rateVariances[i] > SINGULAR * data.rateVariance()
        ? 1 / (weights[i] * rateVariances[i])
        : 0;
  }

  boolean hasPoints(int i) {
    return weights[i] >= LEAST_WEIGHT;
  }

  /** The SD of the rates in a window over that of the whole trial. */
  double spread(int i) {
    return hasPoints(i) ? Math.sqrt(Math.max(0, rateVariances[i]) / data.rateVariance()) : 0;
  }

  boolean hasSlope(int i) {
    return spread(i) >= LEAST_SPREAD;
  }

  /** The yield at rate 0, along a line of the given slope through the window's means. */
  double intercept(int i, double slope) {
    return data.meanYield() + meanYields[i] - slope * (data.meanRate() + meanRates[i]);
  }

  /** For each target: Σw², Σw²d and Σw²d², where d is the rate less the window's mean. */
  double[][] squaredWeightMoments() {
    double[][] sums =
        data.sums().squareWeighted(window, targets, data.ones(), data.rates(), data.squaredRates());
    return new double[][] {
      sums[0],
      each(i -> sums[1][i] - meanRates[i] * sums[0][i]),
      each(
          i ->
              Math.max(
                  0,
                  sums[2][i]
                      - 2 * meanRates[i] * sums[1][i]
                      + meanRates[i] * meanRates[i] * sums[0][i]))
    };
  }
}
