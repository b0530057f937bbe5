package org.windrow.spatial.mixed;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.windrow.spatial.covariance.Covariance;
import org.windrow.spatial.geometry.Points;

/**
 * The regressions of a batch of points on their Vecchia neighbours. One small Cholesky factor is
 * too short for vector instructions, so every step runs across the batch, with one lane for each
 * point.
 */
final class Conditionals {
  static final int LANES = 128;
  private static final int SIZE = Vecchia.NEIGHBOURS + 1;
  private static final double SINGULAR = 1e-12;

  /** Puts a neighbour that an early point lacks beyond any range. */
  private static final double FAR_AWAY = 1e15;

  private static final ThreadLocal<Conditionals> WORKSPACES =
      ThreadLocal.withInitial(Conditionals::new);

  /** The lower triangle, with the point itself last. Its diagonal ends as reciprocals. */
  private final double[][][] matrix =
      IntStream.range(0, SIZE)
          .mapToObj(row -> new double[row + 1][LANES])
          .toArray(double[][][]::new);

  private final double[][] x = new double[SIZE][LANES];
  private final double[][] y = new double[SIZE][LANES];

  private Conditionals() {}

  /** Solves up to {@link #LANES} places. The result holds until this thread solves again. */
  static Conditionals of(Vecchia vecchia, Covariance covariance, int[] places, int from, int to) {
    Conditionals batch = WORKSPACES.get();
    batch.gather(vecchia, places, from, to);
    batch.fill(covariance);
    batch.factor(covariance.sill());
    return batch;
  }

  /** Of a neighbour. */
  double weight(int lane, int rank) {
    return matrix[SIZE - 1][rank][lane];
  }

  /** One over the conditional SD; NaN if the matrix is singular. */
  double precision(int lane) {
    return matrix[SIZE - 1][SIZE - 1][lane];
  }

  private void gather(Vecchia vecchia, int[] places, int from, int to) {
    Points points = vecchia.points();
    for (int lane = 0; lane < LANES; lane++) {
      int place = places[Math.min(from + lane, to - 1)];
      int count = vecchia.neighbourCount(place);
      for (int rank = 0; rank < SIZE; rank++) {
        int other = rank < count ? vecchia.neighbour(place, rank) : place;
        x[rank][lane] =
            rank < count || rank == SIZE - 1 ? points.x()[other] : FAR_AWAY * (rank + 1);
        y[rank][lane] = points.y()[other];
      }
    }
  }

  private void fill(Covariance covariance) {
    for (int a = 0; a < SIZE; a++) {
      for (int b = 0; b < a; b++) {
        distances(matrix[a][b], x[a], y[a], x[b], y[b]);
        covariance.replaceDistances(matrix[a][b]);
      }
      Arrays.fill(matrix[a][a], covariance.sill());
    }
  }

  private void factor(double sill) {
    for (int a = 0; a < SIZE; a++) {
      double[][] row = matrix[a];
      for (int b = 0; b <= a; b++) {
        double[][] other = matrix[b];
        int k = 0;
        for (; k + 1 < b; k += 2) {
          subtract(row[b], row[k], other[k], row[k + 1], other[k + 1]);
        }
        if (k < b) {
          subtract(row[b], row[k], other[k]);
        }
        if (b < a) {
          multiply(row[b], other[b]);
        }
      }
      double[] pivots = row[a];
      for (int lane = 0; lane < LANES; lane++) {
        pivots[lane] = pivots[lane] > SINGULAR * sill ? 1 / Math.sqrt(pivots[lane]) : Double.NaN;
      }
    }
    double[][] weights = matrix[SIZE - 1];
    for (int a = SIZE - 2; a >= 0; a--) {
      multiply(weights[a], matrix[a][a]);
      for (int b = 0; b < a; b++) {
        subtract(weights[b], matrix[a][b], weights[a]);
      }
    }
  }

  private static void distances(double[] out, double[] ax, double[] ay, double[] bx, double[] by) {
    for (int lane = 0; lane < LANES; lane++) {
      double dx = ax[lane] - bx[lane];
      double dy = ay[lane] - by[lane];
      out[lane] = Math.sqrt(dx * dx + dy * dy);
    }
  }

  private static void subtract(double[] out, double[] a, double[] b) {
    for (int lane = 0; lane < LANES; lane++) {
      out[lane] -= a[lane] * b[lane];
    }
  }

  private static void subtract(double[] out, double[] a, double[] b, double[] c, double[] d) {
    for (int lane = 0; lane < LANES; lane++) {
      out[lane] -= a[lane] * b[lane] + c[lane] * d[lane];
    }
  }

  private static void multiply(double[] out, double[] factors) {
    for (int lane = 0; lane < LANES; lane++) {
      out[lane] *= factors[lane];
    }
  }
}
