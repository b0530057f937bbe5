package org.windrow.cleaning.method;

import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.FDistribution;
import org.windrow.spatial.Stats;

/** Finds the points that are influential in the regression of the spatial lag on the value. */
final class MoranPlot {
  private static final int TERMS = 2;

  private MoranPlot() {}

  /** A point with no neighbour has no lag, so it takes no part and is kept. */
  static IntStream influential(SpatialLag lag) {
    int[] connected = lag.connected();
    double[] values = Stats.select(lag.values, connected);
    double n = connected.length;
    if (n <= TERMS + 1 || Stats.isConstant(values)) {
      return IntStream.empty();
    }
    double mean = Stats.mean(values);
    double[] x = Stats.centred(values);
    double[] y = Stats.centred(Stats.select(lag.lags, connected));
    double sxx = Stats.dot(x, x);
    double slope = Stats.dot(x, y) / sxx;
    double[] residuals = Stats.tabulate(x.length, i -> y[i] - slope * x[i]);
    double rss = Stats.dot(residuals, residuals);
    // Where every point neighbours every other, the lag is an exact line and says nothing.
    if (!(rss > 1e-12 * Stats.dot(y, y))) {
      return IntStream.empty();
    }
    double variance = rss / (n - TERMS);
    double medianF = new FDistribution(null, TERMS, n - TERMS).inverseCumulativeProbability(0.5);
    return IntStream.range(0, x.length)
        .filter(
            i -> {
              double leverage = 1 / n + x[i] * x[i] / sxx;
              double deleted = residuals[i] / (1 - leverage);
              double varianceWithout = (rss - residuals[i] * deleted) / (n - TERMS - 1);
              double shift = Math.abs(deleted) / Math.sqrt(varianceWithout);
              double slopeDfbetas = shift * Math.abs(x[i]) / Math.sqrt(sxx);
              double interceptDfbetas =
                  shift
                      * Math.abs(1 / n - mean * x[i] / sxx)
                      / Math.sqrt(1 / n + mean * mean / sxx);
              double dffits = shift * Math.sqrt(leverage);
              double covratio = Math.pow(varianceWithout / variance, TERMS) / (1 - leverage);
              double cook = deleted * deleted * leverage / (TERMS * variance);
              return slopeDfbetas > 1
                  || interceptDfbetas > 1
                  || dffits > 3 * Math.sqrt(TERMS / (n - TERMS))
                  || Math.abs(1 - covratio) > 3 * TERMS / (n - TERMS)
                  || cook > medianF
                  || leverage > 3 * TERMS / n;
            })
        .map(i -> connected[i]);
  }
}
