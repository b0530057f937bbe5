package org.windrow.cleaning.method;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.windrow.spatial.Stats;

/** Finds points that are significantly unlike their neighbours, by Anselin's local Moran's I. */
final class LocalMoran {
  private static final double LEVEL = 0.05;
  private static final NormalDistribution NORMAL = new NormalDistribution(null, 0, 1);

  private LocalMoran() {}

  /** Tests under total randomisation, with a Bonferroni correction for each neighbourhood. */
  static IntStream outliers(SpatialLag lag) {
    double n = lag.values.length;
    double variance = Stats.dot(lag.deviations, lag.deviations) / n;
    double kurtosis =
        Arrays.stream(lag.deviations).map(z -> z * z * z * z).sum() / n / (variance * variance);
    double expected = -1 / (n - 1);
    double own = (n - kurtosis) / (n - 1);
    double cross = (2 * kurtosis - n) / ((n - 1) * (n - 2));
    return Arrays.stream(lag.connected())
        .filter(
            i -> {
              double moran = lag.deviations[i] * lag.lags[i] / variance;
              double squaredWeights = 1.0 / lag.neighbours[i];
              double spread =
                  own * squaredWeights + cross * (1 - squaredWeights) - expected * expected;
              return moran < 0
                  && spread > 0
                  && NORMAL.cumulativeProbability((moran - expected) / Math.sqrt(spread))
                          * (lag.neighbours[i] + 1)
                      < LEVEL;
            });
  }
}
