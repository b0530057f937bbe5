package org.windrow.spatial.mixed;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.windrow.spatial.Cholesky;
import org.windrow.spatial.Parallel;
import org.windrow.spatial.Stats;
import org.windrow.spatial.covariance.Covariance;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Points;

/**
 * Vecchia's approximation to a Gaussian field: in a seeded random order, each point depends only on
 * its nearest predecessors. It keeps every point, in time and memory linear in their number.
 */
public final class Vecchia {
  static final int NEIGHBOURS = 30;

  private static final int BLOCK = 512;
  private static final long SEED = 20_240_611;

  private final int[] order;
  private final Points points;
  private final int[] neighbours;
  private final int[] spatialOrder;

  public Vecchia(Points original) {
    order = Stats.shuffled(original.size(), SEED);
    points = original.select(order);
    neighbours = new int[points.size() * NEIGHBOURS];
    KdTree tree = new KdTree(points);
    spatialOrder = tree.spatialOrder();
    Parallel.blocks(
        points.size(),
        BLOCK,
        (from, to) -> {
          KdTree.Nearest nearest = tree.nearest(NEIGHBOURS);
          for (int k = from; k < to; k++) {
            int i = spatialOrder[k];
            int count = nearest.findBefore(points.x()[i], points.y()[i], i);
            for (int rank = 0; rank < count; rank++) {
              neighbours[i * NEIGHBOURS + rank] = nearest.index(rank);
            }
          }
        });
  }

  int size() {
    return order.length;
  }

  /** The index, among the original points, of the point at a place in the order. */
  int original(int place) {
    return order[place];
  }

  int neighbourCount(int place) {
    return Math.min(place, NEIGHBOURS);
  }

  int neighbour(int place, int rank) {
    return neighbours[place * NEIGHBOURS + rank];
  }

  /** The likelihood of every {@code stride}th point given its neighbours; 1 gives the whole. */
  Whitener whitener(List<double[]> columns, int stride) {
    int width = columns.size();
    double[] rows = new double[size() * width];
    Arrays.setAll(rows, k -> columns.get(k % width)[order[k / width]]);
    int[] places = Arrays.stream(spatialOrder).filter(place -> place % stride == 0).toArray();
    return covariance -> {
      double[] sums =
          Parallel.sum(
              places.length,
              BLOCK,
              width * width + 1,
              (from, to, block) -> {
                Conditional conditional = new Conditional(covariance);
                double[] row = new double[width];
                for (int k = from; k < to; k++) {
                  int place = places[k];
                  double sd = conditional.solve(place);
                  System.arraycopy(rows, place * width, row, 0, width);
                  for (int rank = 0; rank < neighbourCount(place); rank++) {
                    int at = neighbour(place, rank) * width;
                    for (int c = 0; c < width; c++) {
                      row[c] -= conditional.weights[rank] * rows[at + c];
                    }
                  }
                  for (int c = 0; c < width; c++) {
                    row[c] /= sd;
                  }
                  Whitener.addOuterProduct(row, block);
                  block[width * width] += 2 * Math.log(sd);
                }
              });
      double logDeterminant = sums[width * width];
      return Double.isNaN(logDeterminant)
          ? Optional.empty()
          : Optional.of(new Whitener.Products(logDeterminant, sums, places.length));
    };
  }

  /** The regression of one point on its neighbours, with its workspace. */
  final class Conditional {
    final double[] weights = new double[NEIGHBOURS];
    private final double[] matrix = new double[(NEIGHBOURS + 1) * (NEIGHBOURS + 1)];
    private final double[] x = new double[NEIGHBOURS + 1];
    private final double[] y = new double[NEIGHBOURS + 1];
    private final Covariance covariance;

    Conditional(Covariance covariance) {
      this.covariance = covariance;
    }

    /** Fills the weights and returns the conditional SD; NaN if the matrix is singular. */
    double solve(int place) {
      int count = neighbourCount(place);
      int size = count + 1;
      for (int a = 0; a < size; a++) {
        int i = a < count ? neighbour(place, a) : place;
        x[a] = points.x()[i];
        y[a] = points.y()[i];
        for (int b = 0; b < a; b++) {
          matrix[a * size + b] =
              covariance.between(
                  Math.sqrt((x[a] - x[b]) * (x[a] - x[b]) + (y[a] - y[b]) * (y[a] - y[b])));
        }
        matrix[a * size + a] = covariance.sill();
      }
      if (Cholesky.factor(matrix, size) < size) {
        return Double.NaN;
      }
      System.arraycopy(matrix, count * size, weights, 0, count);
      Cholesky.backward(matrix, size, weights, count);
      return matrix[count * size + count];
    }
  }
}
