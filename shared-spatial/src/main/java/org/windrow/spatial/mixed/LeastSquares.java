package org.windrow.spatial.mixed;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.windrow.spatial.Cholesky;
import org.windrow.spatial.RowProducts;

/** A regression, solved from the cross products of its columns with the response last. */
public final class LeastSquares {
  private final int terms;
  private final double[] factor;
  private final double[] coefficients;
  private final double rss;

  private LeastSquares(double[] factor, int terms, double[] coefficients, double rss) {
    this.factor = factor;
    this.terms = terms;
    this.coefficients = coefficients;
    this.rss = rss;
  }

  /** Ordinary least squares; empty if a column is a combination of the others. */
  public static Optional<LeastSquares> fit(List<double[]> design, double[] response) {
    return solve(
        RowProducts.gram(Stream.concat(design.stream(), Stream.of(response)).toList()),
        design.size());
  }

  static Optional<LeastSquares> solve(double[] gram, int terms) {
    int size = terms + 1;
    double[] factor = Arrays.copyOf(gram, size * size);
    int rank = Cholesky.factor(factor, size);
    if (rank < terms) {
      return Optional.empty();
    }
    double[] coefficients = Arrays.copyOfRange(factor, terms * size, terms * size + terms);
    Cholesky.backward(factor, size, coefficients, terms);
    double last = rank == size ? factor[size * size - 1] : 0;
    return Optional.of(new LeastSquares(factor, terms, coefficients, last * last));
  }

  public double[] residuals(List<double[]> design, double[] response) {
    double[] residuals = response.clone();
    for (int term = 0; term < terms; term++) {
      double[] column = design.get(term);
      for (int i = 0; i < residuals.length; i++) {
        residuals[i] -= coefficients[term] * column[i];
      }
    }
    return residuals;
  }

  /** The design, and then the residuals. Fitting those keeps a large mean from costing digits. */
  List<double[]> withResiduals(List<double[]> design, double[] response) {
    return Stream.concat(design.stream(), Stream.of(residuals(design, response))).toList();
  }

  public double[] coefficients() {
    return coefficients;
  }

  /** The residual sum of squares; 0 for a fit that is exact to rounding. */
  double rss() {
    return rss;
  }

  /** log|XᵀX|, for the first columns. */
  double logDeterminant(int columns) {
    return 2
        * IntStream.range(0, columns).mapToDouble(i -> Math.log(factor[i * (terms + 1) + i])).sum();
  }

  /** A vector whose squared length is cᵀ(XᵀX)⁻¹c. */
  double[] whiten(double[] contrast) {
    double[] white = Arrays.copyOf(contrast, terms);
    Cholesky.forward(factor, terms + 1, white, terms);
    return white;
  }
}
