package org.windrow.trial.gwr;

import java.util.Arrays;
import java.util.Optional;
import org.windrow.spatial.Stats;

/**
 * GWR with a local intercept and one response for the whole field. With the smoother S and R = (I −
 * S)·rate, the slope is Rᵀ(I − S)y / RᵀR, so it takes two passes of the smoother.
 *
 * @param coefficients those with which the yields enter the slope
 */
record MixedGwr(double slope, double[] coefficients, GwrFit fit) {
  /** Takes the lines at the points themselves. Empty if no window holds two rates. */
  static Optional<MixedGwr> of(LocalLines lines) {
    RateData data = lines.data;
    double[] rates = lines.each(i -> data.rates()[i] - lines.meanRates[i]);
    double squares = Stats.dot(rates, rates);
    if (!(squares > 1e-10 * data.size() * data.rateVariance())) {
      return Optional.empty();
    }
    double[] smoothedBack =
        data.sums()
            .weighted(lines.window, data.points(), lines.each(i -> rates[i] / lines.weights[i]))[0];
    double[] coefficients = lines.each(i -> (rates[i] - smoothedBack[i]) / squares);
    double slope = Stats.dot(coefficients, data.yields());
    double trace =
        Arrays.stream(lines.weights).map(weight -> 1 / weight).sum()
            + Stats.dot(coefficients, rates);
    return Optional.of(
        new MixedGwr(
            slope,
            coefficients,
            GwrFit.of(
                data,
                lines.each(i -> data.yields()[i] - lines.meanYields[i] - slope * rates[i]),
                trace)));
  }
}
