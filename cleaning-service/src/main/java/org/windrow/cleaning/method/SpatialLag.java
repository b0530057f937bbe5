package org.windrow.cleaning.method;

import java.util.Arrays;
import java.util.Optional;
import org.windrow.model.result.CleaningSummary;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Points;

/**
 * Each value beside the mean of its neighbours: all other points within a radius, coincident ones
 * included. Only sums are kept, so memory does not grow with the radius.
 */
final class SpatialLag {
  final double[] values;
  final double[] deviations;
  final int[] neighbours;

  /** The mean deviation of a point's neighbours; 0 if it has none. */
  final double[] lags;

  private final double[] meanSquaredDifferences;

  SpatialLag(Points points, double[] values, double radius) {
    this.values = values;
    deviations = Stats.centred(values);
    neighbours = new int[values.length];
    lags = new double[values.length];
    meanSquaredDifferences = new double[values.length];
    new KdTree(points).clusters(radius, (own, around) -> sum(own, around, radius * radius));
  }

  private void sum(int own, KdTree.Around around, double limit) {
    double[] nearby = new double[around.size()];
    for (int k = 0; k < nearby.length; k++) {
      nearby[k] = deviations[around.index(k)];
    }
    for (int k = 0; k < own; k++) {
      // The point finds itself too, which adds nothing but to the count.
      int count = -1;
      double differences = 0;
      double squares = 0;
      for (int other = 0; other < nearby.length; other++) {
        // 1 within the radius and else 0, from the sign bit: a branch would often be mispredicted.
        int inside =
            (int) (~Double.doubleToRawLongBits(limit - around.squaredDistance(k, other)) >>> 63);
        double difference = inside * (nearby[other] - nearby[k]);
        count += inside;
        differences += difference;
        squares += difference * difference;
      }
      int i = around.index(k);
      neighbours[i] = count;
      lags[i] = count == 0 ? 0 : nearby[k] + differences / count;
      meanSquaredDifferences[i] = squares / Math.max(1, count);
    }
  }

  int[] connected() {
    return Stats.where(values.length, i -> neighbours[i] > 0);
  }

  /** Global Moran's I and Geary's C; empty where values do not vary or no point has a neighbour. */
  Optional<CleaningSummary.Autocorrelation> autocorrelation() {
    int n = values.length;
    int totalWeight = connected().length;
    if (totalWeight == 0 || Stats.isConstant(values)) {
      return Optional.empty();
    }
    double squares = Stats.dot(deviations, deviations);
    return Optional.of(
        new CleaningSummary.Autocorrelation(
            n * Stats.dot(deviations, lags) / (totalWeight * squares),
            (n - 1) * Arrays.stream(meanSquaredDifferences).sum() / (2 * totalWeight * squares),
            n,
            n - totalWeight));
  }
}
