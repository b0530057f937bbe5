package org.windrow.trial.gwr;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.Cholesky;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.mixed.CrossProducts;
import org.windrow.spatial.mixed.FixedEffects;

/** The weighted regression of yield on the columns, in the window around each of some targets. */
final class LocalFits {
  /**
   * A window that tells less than this of a contrast, in SDs against the whole trial, gives no
   * usable one.
   */
  private static final double LEAST_SPREAD = 0.1;

  /** Below this share of a variance the sums' own error takes over, so it is added as a ridge. */
  private static final double SINGULAR = 1e-7;

  private static final double LEAST_WEIGHT = 0.01;

  final GwrData data;
  final Window window;
  final Points targets;
  final double[] weights;
  final double[] meanYields;

  // Target after target. An array for each would take three times the memory.
  private final double[] means;
  private final double[] slopes;

  /** The Cholesky factor of each window's covariance of the columns. */
  private final double[] factors;

  LocalFits(GwrData data, Window window, Points targets) {
    this.data = data;
    this.window = window;
    this.targets = targets;
    List<double[]> summed = data.moments();
    int yieldAt = summed.size();
    summed.add(data.yields());
    data.columns().forEach(column -> summed.add(Stats.times(column, data.yields())));
    double[][] sums = data.sums().weighted(window, targets, summed.toArray(double[][]::new));
    int terms = data.terms();
    weights = Arrays.stream(sums[0]).map(weight -> Math.max(weight, 1e-100)).toArray();
    meanYields = each(i -> sums[yieldAt][i] / weights[i]);
    means = new double[targets.size() * terms];
    slopes = new double[means.length];
    factors = new double[means.length * terms];
    Parallel.blocks(
        targets.size(),
        2048,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            double[] covariance = new double[terms * terms];
            double[] slope = new double[terms];
            int first = i * terms;
            int product = 1 + terms;
            for (int a = 0; a < terms; a++) {
              means[first + a] = sums[1 + a][i] / weights[i];
              slope[a] = sums[yieldAt + 1 + a][i] / weights[i] - means[first + a] * meanYields[i];
              for (int b = 0; b <= a; b++) {
                covariance[a * terms + b] =
                    sums[product++][i] / weights[i] - means[first + a] * means[first + b];
              }
            }
            double[] factor = factor(covariance, data.variances());
            Cholesky.forward(factor, terms, slope, terms);
            Cholesky.backward(factor, terms, slope, terms);
            System.arraycopy(factor, 0, factors, first * terms, factor.length);
            System.arraycopy(slope, 0, slopes, first, terms);
          }
        });
  }

  private static double[] factor(double[] covariance, double[] variances) {
    int terms = variances.length;
    for (double ridge = 0; ; ridge = Math.max(2 * SINGULAR, 10 * ridge)) {
      double[] factor = covariance.clone();
      for (int a = 0; a < terms; a++) {
        factor[a * (terms + 1)] += ridge * variances[a];
      }
      boolean sound = Cholesky.factor(factor, terms) == terms;
      for (int a = 0; a < terms && sound; a++) {
        sound = factor[a * (terms + 1)] * factor[a * (terms + 1)] > SINGULAR * variances[a];
      }
      if (sound || ridge > 1) {
        return factor;
      }
    }
  }

  double[] means(int i) {
    return ofTarget(means, i, data.terms());
  }

  double[] slopes(int i) {
    return ofTarget(slopes, i, data.terms());
  }

  private static double[] ofTarget(double[] all, int i, int width) {
    return Arrays.copyOfRange(all, i * width, (i + 1) * width);
  }

  double[] each(IntToDoubleFunction value) {
    return Parallel.tabulate(targets.size(), value);
  }

  /** The a for which a contrast of the slopes at target i is Σⱼ wⱼ·aᵀ(xⱼ − mean)·yieldⱼ. */
  double[] loadings(int i, double[] contrast) {
    double[] loadings = contrast.clone();
    double[] factor = ofTarget(factors, i, data.terms() * data.terms());
    Cholesky.forward(factor, loadings.length, loadings, loadings.length);
    Cholesky.backward(factor, loadings.length, loadings, loadings.length);
    for (int a = 0; a < loadings.length; a++) {
      loadings[a] /= weights[i];
    }
    return loadings;
  }

  boolean hasPoints(int i) {
    return weights[i] >= LEAST_WEIGHT;
  }

  /**
   * How well each window determines a contrast, against the whole trial: for one rate, the ratio of
   * its SDs.
   */
  double[] spreads(double[] contrast) {
    double[] white = contrast.clone();
    Cholesky.forward(
        factor(
            Arrays.stream(CrossProducts.of(data.columns()).gram())
                .map(sum -> sum / data.size())
                .toArray(),
            data.variances()),
        white.length,
        white,
        white.length);
    double whole = Stats.dot(white, white);
    return each(
        i ->
            hasPoints(i)
                ? Math.sqrt(whole / (weights[i] * Stats.dot(contrast, loadings(i, contrast))))
                : 0);
  }

  IntPredicate determines(double[] contrast) {
    double[] spreads = spreads(contrast);
    return i -> spreads[i] >= LEAST_SPREAD;
  }

  /** How far a row of the centred columns lies from the window's means. */
  double[] offsets(int i, double[] row) {
    return FixedEffects.less(row, means(i));
  }

  /** The centred yield of a row of the centred columns. */
  double predict(int i, double[] row) {
    return meanYields[i] + Stats.dot(slopes(i), offsets(i, row));
  }

  /** The yield where every column is 0, along the given slopes through the window's means. */
  double intercept(int i, double[] along) {
    return data.meanYield()
        + meanYields[i]
        - Stats.dot(along, data.means())
        - Stats.dot(along, means(i));
  }
}
