package org.windrow.spatial.mixed;

import java.util.List;
import org.windrow.spatial.RowProducts;
import org.windrow.spatial.Stats;

/**
 * All that a Gaussian likelihood needs of some columns Z, of which the last is the response.
 *
 * @param logDeterminant log|V|
 * @param gram the lower triangle of ZᵀV⁻¹Z, row by row
 */
public record CrossProducts(double logDeterminant, double[] gram, int points) {
  /** Under independent errors of variance 1. */
  public static CrossProducts of(List<double[]> columns) {
    return new CrossProducts(0, RowProducts.gram(columns), columns.get(0).length);
  }

  public int size() {
    return (int) Math.round(Math.sqrt(gram.length));
  }

  double at(int a, int b) {
    return gram[Math.max(a, b) * size() + Math.min(a, b)];
  }

  /** Those of some of the columns. */
  public CrossProducts select(int[] columns) {
    return new CrossProducts(
        logDeterminant,
        Stats.tabulate(
            columns.length * columns.length,
            k -> at(columns[k / columns.length], columns[k % columns.length])),
        points);
  }
}
