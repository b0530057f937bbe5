package org.windrow.trial.gwr;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.windrow.spatial.Cholesky;
import org.windrow.spatial.Stats;
import org.windrow.spatial.mixed.CrossProducts;

/**
 * GWR with a local intercept and the same responses over the whole field. With the smoother S and R
 * = (I − S)X, they are (RᵀR)⁻¹Rᵀ(I − S)y, so it takes two passes of the smoother.
 *
 * @param coefficients those with which the yields enter each slope
 */
record MixedGwr(double[] slopes, double[][] coefficients, GwrFit fit) {
  /** Takes fits at the points themselves. Empty if the windows do not hold different treatments. */
  static Optional<MixedGwr> of(LocalFits fits) {
    GwrData data = fits.data;
    int terms = data.terms();
    List<double[]> rest =
        IntStream.range(0, terms)
            .mapToObj(term -> fits.each(i -> data.columns().get(term)[i] - fits.means(i)[term]))
            .toList();
    double[] factor = CrossProducts.of(rest).gram();
    if (Cholesky.factor(factor, terms) < terms
        || IntStream.range(0, terms)
            .anyMatch(
                a ->
                    Math.pow(factor[a * (terms + 1)], 2)
                        < 1e-10 * data.size() * data.variances()[a])) {
      return Optional.empty();
    }
    double[][] coefficients =
        data.sums()
            .spreadBack(
                fits.window,
                rest.stream()
                    .map(column -> fits.each(i -> column[i] / fits.weights[i]))
                    .toArray(double[][]::new));
    double[] row = new double[terms];
    for (int i = 0; i < data.size(); i++) {
      for (int a = 0; a < terms; a++) {
        row[a] = rest.get(a)[i] - coefficients[a][i];
      }
      Cholesky.forward(factor, terms, row, terms);
      Cholesky.backward(factor, terms, row, terms);
      for (int a = 0; a < terms; a++) {
        coefficients[a][i] = row[a];
      }
    }
    double[] slopes = Stats.tabulate(terms, a -> Stats.dot(coefficients[a], data.yields()));
    double trace =
        Arrays.stream(fits.weights).map(weight -> 1 / weight).sum()
            + IntStream.range(0, terms)
                .mapToDouble(a -> Stats.dot(coefficients[a], rest.get(a)))
                .sum();
    double[] residuals =
        fits.each(
            i ->
                data.yields()[i]
                    - fits.meanYields[i]
                    - Stats.dot(slopes, fits.offsets(i, data.row(i))));
    double rss = Stats.dot(residuals, residuals);
    return Optional.of(
        new MixedGwr(slopes, coefficients, new GwrFit(rss, trace, data.aicc(rss, trace))));
  }

  /** The coefficients with which the yields enter a contrast of the slopes. */
  double[] coefficientsOf(double[] contrast) {
    return Stats.combine(coefficients, contrast);
  }
}
