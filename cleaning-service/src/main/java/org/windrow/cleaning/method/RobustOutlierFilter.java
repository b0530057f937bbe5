package org.windrow.cleaning.method;

import java.util.Arrays;
import org.windrow.spatial.Stats;

/**
 * Removes absurd values, which would inflate the SD and hide every other outlier. It measures by
 * the median and the median absolute deviation, which they cannot move.
 */
record RobustOutlierFilter(double sdLimit) implements Filter {
  private static final double SD_PER_MAD = 1.4826;

  @Override
  public void apply(Sieve sieve) {
    double[] values = sieve.judgedValues();
    double median = Stats.median(values);
    double sd =
        SD_PER_MAD
            * Stats.median(Arrays.stream(values).map(value -> Math.abs(value - median)).toArray());
    // Where most values are equal the deviation is zero, and says nothing about the rest.
    sieve.removeValues(
        "robust-outlier", value -> sd > 0 && Math.abs(value - median) > sdLimit * sd);
  }
}
