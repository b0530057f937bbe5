package org.windrow.cleaning.method;

import org.windrow.spatial.Stats;

/** Removes values beyond so many sample SDs from the mean. */
record OutlierFilter(double sdLimit) implements Filter {
  @Override
  public void apply(Sieve sieve) {
    double[] values = sieve.judgedValues();
    double mean = Stats.mean(values);
    double reach = Stats.isConstant(values) ? Double.POSITIVE_INFINITY : sdLimit * Stats.sd(values);
    sieve.removeValues("outlier", value -> Math.abs(value - mean) > reach);
  }
}
