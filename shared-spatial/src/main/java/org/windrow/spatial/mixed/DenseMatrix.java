package org.windrow.spatial.mixed;

import java.util.List;
import java.util.Optional;
import org.ejml.EjmlParameters;
import org.ejml.data.DMatrixRBlock;
import org.ejml.dense.block.MatrixOps_DDRB;
import org.ejml.dense.block.decomposition.chol.CholeskyOuterForm_DDRB;
import org.windrow.spatial.Cholesky;
import org.windrow.spatial.Parallel;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

/** The exact likelihood, in n² memory and n³ time. */
final class DenseMatrix {
  private final List<double[]> columns;
  private final int size;
  private final double[] lower;

  DenseMatrix(List<double[]> columns) {
    this.columns = columns;
    size = columns.get(0).length;
    lower = new double[size * size];
  }

  Whitener whitener(Points points) {
    return covariance ->
        whiten((i, j) -> i == j ? covariance.sill() : covariance.between(points.distance(i, j)));
  }

  Optional<CrossProducts> whiten(DenseMixedModel.Entries entries) {
    int n = size;
    double[] diagonal = Stats.tabulate(n, i -> entries.between(i, i));
    Parallel.blocks(
        n,
        64,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            for (int j = 0; j < i; j++) {
              // Products of negligible entries would be subnormal, which is many times slower.
              double value = entries.between(i, j);
              lower[i * n + j] = Math.abs(value) < 1e-30 * diagonal[i] ? 0 : value;
              lower[j * n + i] = lower[i * n + j];
            }
            lower[i * n + i] = diagonal[i];
          }
        });
    if (!factorInPlace(lower, n)) {
      return Optional.empty();
    }
    double logDeterminant = 0;
    for (int i = 0; i < n; i++) {
      double pivot = lower[i * n + i] * lower[i * n + i];
      if (!(pivot > 1e-12 * diagonal[i])) {
        return Optional.empty();
      }
      logDeterminant += Math.log(pivot);
    }
    List<double[]> white = columns.stream().map(double[]::clone).toList();
    white.forEach(column -> Cholesky.forward(lower, n, column, n));
    return Optional.of(new CrossProducts(logDeterminant, LeastSquares.gram(white), n));
  }

  /** EJML's blocked Cholesky, called directly because its usual entry would copy the matrix. */
  private static boolean factorInPlace(double[] matrix, int n) {
    int block = EjmlParameters.BLOCK_WIDTH;
    MatrixOps_DDRB.convertRowToBlock(n, n, block, matrix, null);
    boolean positiveDefinite =
        new CholeskyOuterForm_DDRB(true).decompose(DMatrixRBlock.wrap(matrix, n, n, block));
    MatrixOps_DDRB.convertBlockToRow(n, n, block, matrix, null);
    return positiveDefinite;
  }
}
