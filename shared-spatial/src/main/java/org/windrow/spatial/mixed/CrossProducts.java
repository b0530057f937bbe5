package org.windrow.spatial.mixed;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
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

  public double at(int a, int b) {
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

  /**
   * With the columns from {@code first} on, as many as there are weights, replaced by their
   * weighted sum.
   */
  public CrossProducts combine(int first, double[] weights) {
    int size = size() - weights.length + 1;
    double[] withSum =
        Stats.tabulate(
            size(), a -> Stats.dot(weights, Stats.tabulate(weights.length, k -> at(a, first + k))));
    double own = Stats.dot(weights, Arrays.copyOfRange(withSum, first, first + weights.length));
    IntUnaryOperator old = a -> a < first ? a : a + weights.length - 1;
    return new CrossProducts(
        logDeterminant,
        Stats.tabulate(
            size * size,
            k -> {
              int a = Math.max(k / size, k % size);
              int b = Math.min(k / size, k % size);
              return a == first && b == first
                  ? own
                  : a == first || b == first
                      ? withSum[old.applyAsInt(a + b - first)]
                      : at(old.applyAsInt(a), old.applyAsInt(b));
            }),
        points);
  }

  public CrossProducts plus(CrossProducts other) {
    return new CrossProducts(
        logDeterminant + other.logDeterminant,
        Stats.tabulate(gram.length, k -> gram[k] + other.gram[k]),
        points + other.points);
  }
}
