package org.windrow.cleaning.method;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.windrow.model.result.CleaningSummary;
import org.windrow.spatial.Parallel;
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
    KdTree tree = new KdTree(points);
    Parallel.blocks(
        values.length,
        512,
        (from, to) ->
            IntStream.range(from, to)
                .forEach(
                    i -> {
                      tree.within(
                          points.x()[i],
                          points.y()[i],
                          radius,
                          (j, squaredDistance) -> {
                            if (j != i) {
                              neighbours[i]++;
                              lags[i] += deviations[j];
                              meanSquaredDifferences[i] +=
                                  (values[i] - values[j]) * (values[i] - values[j]);
                            }
                          });
                      lags[i] /= Math.max(1, neighbours[i]);
                      meanSquaredDifferences[i] /= Math.max(1, neighbours[i]);
                    }));
  }

  int[] connected() {
    return IntStream.range(0, values.length).filter(i -> neighbours[i] > 0).toArray();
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
