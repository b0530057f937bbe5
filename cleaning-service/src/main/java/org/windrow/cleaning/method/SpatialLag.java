package org.windrow.cleaning.method;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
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
    KdTree.DifferenceSums sums = new KdTree(points).differenceSums(deviations, radius);
    // The sums include the point itself, which adds nothing but to the count.
    neighbours = Arrays.stream(sums.counts()).map(count -> count - 1).toArray();
    lags =
        Stats.tabulate(
            values.length,
            i -> neighbours[i] == 0 ? 0 : deviations[i] + sums.differences()[i] / neighbours[i]);
    meanSquaredDifferences =
        Stats.tabulate(values.length, i -> sums.squares()[i] / Math.max(1, neighbours[i]));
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
