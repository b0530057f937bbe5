package org.windrow.cleaning.method;

import org.windrow.cleaning.method.readings.Sieve;
import org.windrow.cleaning.method.readings.ValueLimits;
import org.windrow.spatial.Stats;

/** Córdoba's protocol: limits, global outliers, then inliers by local Moran and the Moran plot. */
final class CleaningProtocol {
  static final double DEFAULT_SD_LIMIT = 2.5;

  private CleaningProtocol() {}

  /** Returns the lag on which the inliers were judged. */
  static SpatialLag clean(Sieve sieve, ValueLimits limits, double sdLimit, double radius) {
    limits.apply(sieve);
    double[] values = sieve.keptValues();
    double mean = Stats.mean(values);
    double reach = Stats.isConstant(values) ? Double.POSITIVE_INFINITY : sdLimit * Stats.sd(values);
    sieve.remove("outlier", i -> Math.abs(sieve.values()[i] - mean) > reach);
    int[] kept = sieve.kept();
    SpatialLag lag = new SpatialLag(sieve.keptPoints(), sieve.keptValues(), radius);
    if (lag.autocorrelation().isPresent()) {
      sieve.remove("local-moran", LocalMoran.outliers(lag).map(i -> kept[i]).toArray());
      sieve.remove("moran-plot", MoranPlot.influential(lag).map(i -> kept[i]).toArray());
    }
    return lag;
  }
}
