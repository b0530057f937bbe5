package org.windrow.trial.gwr;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.windrow.spatial.Stats;

/** GWR in which both the intercept and the responses vary across the field. */
final class BasicGwr {
  private final LocalFits fits;
  private final double[][] squareWeighted;

  BasicGwr(LocalFits fits) {
    this.fits = fits;
    double[][] moments = fits.data.moments().toArray(double[][]::new);
    squareWeighted = fits.data.sums().squareWeighted(fits.window, fits.targets, moments);
  }

  /** Takes fits at the points themselves. */
  static GwrFit fit(LocalFits fits) {
    return fit(fits, IntStream.range(0, fits.data.size()).toArray());
  }

  /** Takes fits at some of the points, which stand for all. */
  static GwrFit fit(LocalFits fits, int[] own) {
    double[] residuals = residuals(fits, own);
    double rss = Stats.dot(residuals, residuals) * fits.data.size() / own.length;
    double trace = Stats.mean(leverages(fits, own)) * fits.data.size();
    return new GwrFit(rss, trace, fits.data.aicc(rss, trace));
  }

  /** The mean squared error of each point as predicted from the others. */
  static double leaveOneOut(LocalFits fits, int[] own) {
    double[] residuals = residuals(fits, own);
    double[] leverages = leverages(fits, own);
    return Stats.mean(
        fits.each(
            i ->
                leverages[i] > 1 - 1e-5
                    ? Double.POSITIVE_INFINITY
                    : Math.pow(residuals[i] / (1 - leverages[i]), 2)));
  }

  private static double[] residuals(LocalFits fits, int[] own) {
    return fits.each(i -> fits.data.yields()[own[i]] - fits.predict(i, fits.data.row(own[i])));
  }

  private static double[] leverages(LocalFits fits, int[] own) {
    return fits.each(
        i -> {
          double[] offsets = fits.offsets(i, fits.data.row(own[i]));
          return 1 / fits.weights[i] + Stats.dot(offsets, fits.loadings(i, offsets));
        });
  }

  /** The variance of errors that are taken as independent: RSS / (n − 2 tr S + tr SᵀS). */
  double independentVariance(GwrFit fit) {
    IntFunction<double[]> loadings = i -> fits.loadings(i, fits.offsets(i, fits.data.row(i)));
    double[] squares = fits.each(i -> sumOfSquares(i, 1 / fits.weights[i], loadings.apply(i)));
    return fit.rss() / (fits.data.size() - 2 * fit.hatTrace() + Arrays.stream(squares).sum());
  }

  /** The sum of the squared coefficients with which yields enter a contrast at each target. */
  double[] varianceFactors(double[] contrast) {
    return fits.each(i -> sumOfSquares(i, 0, fits.loadings(i, contrast)));
  }

  /** Σⱼ [wⱼ·(level + aᵀ(xⱼ − mean))]². */
  private double sumOfSquares(int i, double level, double[] loadings) {
    double constant = level - Stats.dot(loadings, fits.means(i));
    double sum = constant * constant * squareWeighted[0][i];
    int product = 1 + loadings.length;
    for (int a = 0; a < loadings.length; a++) {
      sum += 2 * constant * loadings[a] * squareWeighted[1 + a][i];
      for (int b = 0; b <= a; b++) {
        sum += (a == b ? 1 : 2) * loadings[a] * loadings[b] * squareWeighted[product++][i];
      }
    }
    return Math.max(0, sum);
  }
}
