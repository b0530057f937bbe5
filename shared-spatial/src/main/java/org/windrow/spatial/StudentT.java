package org.windrow.spatial;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.math3.distribution.TDistribution;

/** Quantiles of Student's t. Each takes a search, and thousands of effects may share one. */
public final class StudentT {
  private static final int REMEMBERED = 1000;
  private static final Map<List<Double>, Double> KNOWN = new ConcurrentHashMap<>();

  private StudentT() {}

  public static double quantile(double share, double degreesOfFreedom) {
    if (KNOWN.size() > REMEMBERED) {
      KNOWN.clear();
    }
    return KNOWN.computeIfAbsent(
        List.of(share, degreesOfFreedom),
        key -> new TDistribution(null, degreesOfFreedom).inverseCumulativeProbability(share));
  }
}
