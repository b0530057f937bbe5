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
                      Sums sums = new Sums(deviations, deviations[i]);
                      tree.within(points.x()[i], points.y()[i], radius, sums);
                      // The search finds the point itself too, which adds nothing but to the count.
                      neighbours[i] = sums.count - 1;
                      lags[i] =
                          neighbours[i] == 0 ? 0 : deviations[i] + sums.differences / neighbours[i];
                      meanSquaredDifferences[i] = sums.squares / Math.max(1, neighbours[i]);
                    }));
  }

  private static final class Sums implements KdTree.Visitor {
    private final double[] values;
    private final double own;
    int count;
    double differences;
    double squares;

    Sums(double[] values, double own) {
      this.values = values;
      this.own = own;
    }

    @Override
    public void visit(int index, double squaredDistance) {
      double difference = values[index] - own;
      count++;
      differences += difference;
      squares += difference * difference;
    }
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
