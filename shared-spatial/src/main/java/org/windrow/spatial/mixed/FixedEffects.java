package org.windrow.spatial.mixed;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Beta;
import org.windrow.model.input.InputException;
import org.windrow.model.result.Effect;
import org.windrow.spatial.Cholesky;
import org.windrow.spatial.RowProducts;
import org.windrow.spatial.Stats;
import org.windrow.spatial.StudentT;

/** Estimated coefficients, and Wald tests on n − p degrees of freedom. */
public final class FixedEffects {
  /** An F statistic and its p-value. */
  public record WaldTest(double f, double p) {}

  private final double[] coefficients;
  private final UnaryOperator<double[]> whiten;
  private final double scale;
  private final int degreesOfFreedom;

  /**
   * {@code whiten} gives a vector whose squared length, times the scale, is a contrast's variance.
   */
  FixedEffects(
      double[] coefficients, UnaryOperator<double[]> whiten, double scale, int degreesOfFreedom) {
    this.coefficients = coefficients;
    this.whiten = whiten;
    this.scale = scale;
    this.degreesOfFreedom = degreesOfFreedom;
  }

  /** Generalised least squares, on columns that were whitened by a known covariance. */
  public static FixedEffects ofWhitened(List<double[]> design, double[] response) {
    LeastSquares fit = LeastSquares.fit(design, response).orElseThrow(SpatialMixedModel::collinear);
    return new FixedEffects(fit.coefficients(), fit::whiten, 1, response.length - design.size());
  }

  /** An estimate with a t-test and a 95% interval. */
  public static Effect effect(double estimate, double se, double degreesOfFreedom) {
    if (se == 0) {
      return new Effect(estimate, 0, estimate == 0 ? 1 : 0, estimate, estimate);
    }
    double margin = se * StudentT.quantile(0.975, degreesOfFreedom);
    return new Effect(
        estimate,
        se,
        upperTail(estimate * estimate / (se * se), 1, degreesOfFreedom),
        estimate - margin,
        estimate + margin);
  }

  public double[] coefficients() {
    return coefficients;
  }

  /** The same estimates, for tests whose error has fewer degrees of freedom. */
  public FixedEffects on(int freedom) {
    return new FixedEffects(coefficients, whiten, scale, freedom);
  }

  public int degreesOfFreedom() {
    return degreesOfFreedom;
  }

  /** The coefficients' covariance matrix, row by row. */
  public double[] covariance() {
    int size = coefficients.length;
    CrossProducts products =
        CrossProducts.of(IntStream.range(0, size).mapToObj(this::term).map(whiten).toList());
    return Stats.tabulate(size * size, k -> scale * products.at(k / size, k % size));
  }

  /** The contrast that picks one coefficient. */
  public double[] term(int index) {
    return Stats.tabulate(coefficients.length, i -> i == index ? 1 : 0);
  }

  public Effect effect(double[] contrast) {
    double[] white = whiten.apply(contrast);
    return effect(
        Stats.dot(contrast, coefficients),
        Math.sqrt(scale * Stats.dot(white, white)),
        degreesOfFreedom);
  }

  public Effect difference(double[] contrast, double[] other) {
    return effect(less(contrast, other));
  }

  /** Tests that all the contrasts have the same value. */
  public WaldTest testEqual(List<double[]> contrasts) {
    return test(
        contrasts.stream().skip(1).map(contrast -> less(contrast, contrasts.get(0))).toList());
  }

  public static double[] less(double[] contrast, double[] other) {
    double[] difference = new double[contrast.length];
    for (int i = 0; i < difference.length; i++) {
      difference[i] = contrast[i] - other[i];
    }
    return difference;
  }

  /** Tests that all the contrasts are zero. */
  public WaldTest test(List<double[]> contrasts) {
    int count = contrasts.size();
    double[] covariance = RowProducts.gram(contrasts.stream().map(whiten).toList());
    if (Cholesky.factor(covariance, count) < count) {
      throw InputException.of("spatial.confounded");
    }
    double[] estimates =
        contrasts.stream().mapToDouble(contrast -> Stats.dot(contrast, coefficients)).toArray();
    Cholesky.forward(covariance, count, estimates, count);
    double f = Stats.dot(estimates, estimates) / (scale * count);
    return new WaldTest(f, upperTail(f, count, degreesOfFreedom));
  }

  /** Computed directly, since one less the distribution function is 0 below 1e-16. */
  public static double upperTail(double f, double numerator, double denominator) {
    return Beta.regularizedBeta(
        denominator / (denominator + numerator * f), denominator / 2, numerator / 2);
  }
}
