package org.windrow.spatial.mixed;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.Cholesky;
import org.windrow.spatial.RowProducts;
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
    Parallel.blocks(
        n,
        32,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            double own = entries.between(i, i);
            for (int j = 0; j < i; j++) {
              // Products of negligible entries would be subnormal, which is many times slower.
              double value = entries.between(i, j);
              lower[i * n + j] = Math.abs(value) < 1e-30 * own ? 0 : value;
            }
            lower[i * n + i] = own;
          }
        });
    if (Cholesky.factor(lower, n) < n) {
      return Optional.empty();
    }
    double logDeterminant =
        2 * IntStream.range(0, n).mapToDouble(i -> Math.log(lower[i * n + i])).sum();
    List<double[]> white = columns.stream().map(double[]::clone).toList();
    white.forEach(column -> Cholesky.forward(lower, n, column, n));
    return Optional.of(new CrossProducts(logDeterminant, RowProducts.gram(white), n));
  }
}
