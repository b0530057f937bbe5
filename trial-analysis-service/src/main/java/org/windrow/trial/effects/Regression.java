package org.windrow.trial.effects;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.windrow.spatial.Cholesky;
import org.windrow.spatial.RowProducts;
import org.windrow.spatial.Stats;
import org.windrow.spatial.mixed.FixedEffects;

/**
 * Least squares on whitened columns: first those that are the same under any footprint, then the
 * treatments'.
 */
final class Regression {
  private final List<double[]> columns;
  private final int first;
  private final double[] response;
  private final double[] factor;
  private final double[] coefficients;
  private final double rss;

  private Regression(
      List<double[]> columns, int first, double[] response, double[] factor, boolean exact) {
    this.columns = columns;
    this.first = first;
    this.response = response;
    this.factor = factor;
    int terms = columns.size();
    coefficients = Arrays.copyOfRange(factor, terms * (terms + 1), terms * (terms + 2));
    Cholesky.backward(factor, terms + 1, coefficients, terms);
    rss = exact ? 0 : Math.pow(factor[factor.length - 1], 2);
  }

  /** Empty if a column is a combination of the others. */
  static Optional<Regression> fit(
      GroundTerms others, List<double[]> treatments, double[] response) {
    List<double[]> columns = Stream.concat(others.columns().stream(), treatments.stream()).toList();
    double[] factor =
        RowProducts.gram(Stream.concat(columns.stream(), Stream.of(response)).toList());
    for (int k = 0; k < others.size(); k++) {
      factor[k * (columns.size() + 2)] += others.precisions()[k];
    }
    int rank = Cholesky.factor(factor, columns.size() + 1);
    return rank < columns.size()
        ? Optional.empty()
        : Optional.of(
            new Regression(columns, others.size(), response, factor, rank == columns.size()));
  }

  double rss() {
    return rss;
  }

  int freedom() {
    return response.length - columns.size();
  }

  /** Of the treatments, for errors of variance 1. */
  GainsUnderBlur estimate() {
    int terms = columns.size();
    return new GainsUnderBlur(
        1,
        Arrays.copyOfRange(coefficients, first, terms),
        covariance(factor, terms + 1, first, terms));
  }

  /** Row by row, of the last of some terms, from the Cholesky factor of their precision. */
  static double[] covariance(double[] factor, int size, int first, int terms) {
    double[][] white = new double[terms - first][terms];
    for (int k = 0; k < white.length; k++) {
      white[k][first + k] = 1;
      Cholesky.forward(factor, size, white[k], terms);
    }
    return Stats.tabulate(
        white.length * white.length,
        k -> Stats.dot(white[k / white.length], white[k % white.length]));
  }

  double[] residuals() {
    return residuals(columns, response);
  }

  /** What these coefficients leave of a response, given the columns before they were whitened. */
  double[] residuals(List<double[]> design, double[] values) {
    return FixedEffects.less(values, Stats.combine(design.toArray(double[][]::new), coefficients));
  }

  double[] coefficients() {
    return coefficients;
  }

  /** A further column's parts along the fit's own, as coordinates that are square to each other. */
  double[] explained(double[] column) {
    double[] products =
        columns.stream()
            .mapToDouble(own -> Cholesky.dot(own, 0, column, 0, column.length))
            .toArray();
    Cholesky.forward(factor, columns.size() + 1, products, products.length);
    return products;
  }

  /** The sum of squares of a further column, beyond what the fit's own explain of it. */
  double unexplained(double[] column) {
    double[] parts = explained(column);
    return Math.max(0, Stats.dot(column, column) - Stats.dot(parts, parts));
  }
}
