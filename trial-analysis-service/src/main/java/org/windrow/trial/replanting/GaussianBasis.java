package org.windrow.trial.replanting;

import java.util.stream.IntStream;
import org.windrow.model.runtime.Cancellation;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.Cholesky;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

/**
 * Gaussian kernels at the plots, combined so that the roughness γᵀDγ of a surface is the plain sum
 * of its squared coefficients. D is factored with pivots, which drops the kernels that add nothing.
 */
final class GaussianBasis {
  private static final double NEGLIGIBLE = 1e-9;

  private final double sigma;
  private final Points centres;
  private final double[] factor;

  GaussianBasis(Points plots, double sigma) {
    this.sigma = sigma;
    int n = plots.size();
    double[] left = Stats.tabulate(n, i -> stiffness(0, sigma));
    double[][] rows = new double[n][n];
    IntStream.Builder chosen = IntStream.builder();
    for (int rank = 0; rank < n; rank++) {
      int pivot = IntStream.range(0, n).reduce((a, b) -> left[b] > left[a] ? b : a).orElseThrow();
      if (left[pivot] < NEGLIGIBLE * stiffness(0, sigma)) {
        break;
      }
      Cancellation.check();
      chosen.add(pivot);
      double root = Math.sqrt(left[pivot]);
      for (int i = 0; i < n; i++) {
        if (left[i] > 0) {
          rows[i][rank] =
              i == pivot
                  ? root
                  : (stiffness(plots.distance(i, pivot), sigma)
                          - Cholesky.dot(rows[i], 0, rows[pivot], 0, rank))
                      / root;
          left[i] = i == pivot ? 0 : left[i] - rows[i][rank] * rows[i][rank];
        }
      }
    }
    int[] pivots = chosen.build().toArray();
    centres = plots.select(pivots);
    factor =
        Stats.tabulate(
            pivots.length * pivots.length, k -> rows[pivots[k / pivots.length]][k % pivots.length]);
  }

  /** The integral of the product of the gradients of two kernels so far apart. */
  static double stiffness(double distance, double sigma) {
    double squared = distance * distance;
    return (4 * sigma * sigma - squared)
        / (16 * Math.PI * Math.pow(sigma, 6))
        * decay(squared / (4 * sigma * sigma));
  }

  /** Products of negligible entries would be subnormal, which is many times slower. */
  private static double decay(double exponent) {
    return exponent > 60 ? 0 : Math.exp(-exponent);
  }

  int size() {
    return centres.size();
  }

  /** A row for each position. */
  double[][] at(Points points) {
    double[][] rows = new double[points.size()][];
    Parallel.blocks(
        rows.length,
        1,
        (i, end) -> {
          rows[i] = kernels(points, i);
          Cholesky.forward(factor, size(), rows[i], size());
        });
    return rows;
  }

  double[] surface(double[] coefficients, Points points) {
    double[] gamma = coefficients.clone();
    Cholesky.backward(factor, size(), gamma, size());
    return Parallel.tabulate(points.size(), i -> Stats.dot(gamma, kernels(points, i)));
  }

  private double[] kernels(Points points, int i) {
    return Stats.tabulate(
        size(),
        k ->
            decay(
                    (Math.pow(points.x()[i] - centres.x()[k], 2)
                            + Math.pow(points.y()[i] - centres.y()[k], 2))
                        / (2 * sigma * sigma))
                / (2 * Math.PI * sigma * sigma));
  }
}
