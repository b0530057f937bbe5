package org.windrow.trial.gwr;

import java.util.Arrays;

/** GWR in which both the intercept and the response vary across the field. */
final class BasicGwr {
  private BasicGwr() {}

  /** Takes the lines at the points themselves. */
  static GwrFit fit(LocalLines lines) {
    RateData data = lines.data;
    double[] offsets = lines.each(i -> data.rates()[i] - lines.meanRates[i]);
    double trace =
        Arrays.stream(
                lines.each(
                    i -> 1 / lines.weights[i] + offsets[i] * offsets[i] * lines.slopeScale(i)))
            .sum();
    return GwrFit.of(
        data,
        lines.each(i -> data.yields()[i] - lines.meanYields[i] - lines.slopes[i] * offsets[i]),
        trace);
  }

  /** The variance of errors that are taken as independent: RSS / (n − 2 tr S + tr SᵀS). */
  static double independentVariance(LocalLines lines, GwrFit fit) {
    double[][] moments = lines.squaredWeightMoments();
    double squaredTrace =
        Arrays.stream(
                lines.each(
                    i -> {
                      double level = 1 / lines.weights[i];
                      double tilt =
                          (lines.data.rates()[i] - lines.meanRates[i]) * lines.slopeScale(i);
                      return level * level * moments[0][i]
                          + 2 * level * tilt * moments[1][i]
                          + tilt * tilt * moments[2][i];
                    }))
            .sum();
    return fit.rss() / (lines.data.size() - 2 * fit.hatTrace() + squaredTrace);
  }

  /** The sum of the squared coefficients with which yields enter each target's slope. */
  static double[] slopeVarianceFactors(LocalLines lines) {
    double[] moment = lines.squaredWeightMoments()[2];
    return lines.each(i -> moment[i] * lines.slopeScale(i) * lines.slopeScale(i));
  }
}
