package org.windrow.trial.response;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.windrow.model.result.EffectsSummary;
import org.windrow.model.result.JointEffectsSummary;
import org.windrow.spatial.Cholesky;
import org.windrow.spatial.Stats;
import org.windrow.spatial.mixed.FixedEffects;

/**
 * One surface of yield on two rates: some curves of each, and the product of two. Rates are shares
 * of the range that was tried.
 *
 * @param covariance of the heights, row by row, for errors of variance 1
 */
record SurfaceFit(List<Term> terms, double[] heights, double[] covariance, double rss) {
  /** A curve of one input, less its mean over the rates tried. */
  record Factor(Curve curve, double mean) {
    double at(double rate) {
      return curve.at(rate) - mean;
    }
  }

  /** A curve of one input, or the product of a curve of each. */
  record Term(@Nullable Factor first, @Nullable Factor second) {
    @Nullable Factor of(int input) {
      return input == 0 ? first : second;
    }

    double at(int input, double rate) {
      Factor factor = of(input);
      return factor == null ? 1 : factor.at(rate);
    }

    double at(double[] rates) {
      return at(0, rates[0]) * at(1, rates[1]);
    }

    boolean isProduct() {
      return first != null && second != null;
    }
  }

  /** The terms of a joint model, made independent and of equal variance for fitting. */
  static final class Fitter {
    private final JointEffectsSummary model;
    private final List<InputLevels> inputs;
    private final WhitenedGains account;
    private final Falls falls;
    private final double[] white;

    Fitter(JointEffectsSummary model, List<InputLevels> inputs, EffectsSummary.LevelGains terms) {
      this.model = model;
      this.inputs = inputs;
      // An account measures from a control, which here is an added term that is always 0.
      int size = terms.gains().size();
      account =
          new WhitenedGains(
              Arrays.copyOf(Stats.unboxed(terms.gains()), size + 1), terms.covariance(), size);
      falls = new Falls(account, inputs);
      white = falls.without(account.white());
    }

    Falls falls() {
      return falls;
    }

    /** What a reading of the falls gives. */
    double read(double[] reading) {
      return Stats.dot(reading, account.white());
    }

    /** What it would give of a term of height 1. */
    double read(double[] reading, Term term) {
      return reading.length == 0 ? 0 : Stats.dot(reading, account.whiten(column(term)));
    }

    /** The sum of squares with no term at all. */
    double total() {
      return model.residual() + Stats.dot(white, white);
    }

    SurfaceFit fit(List<Term> terms) {
      List<double[]> columns =
          terms.stream().map(this::column).map(account::whiten).map(falls::without).toList();
      FixedEffects fit = FixedEffects.ofWhitened(columns, white);
      double[] left =
          FixedEffects.less(
              white, Stats.combine(columns.toArray(double[][]::new), fit.coefficients()));
      return new SurfaceFit(
          terms,
          fit.coefficients(),
          fit.covariance(),
          Math.max(1e-200, model.residual() + Stats.dot(left, left)));
    }

    Factor factor(int input, Curve curve) {
      return new Factor(curve, Arrays.stream(tried(input)).map(curve::at).average().orElseThrow());
    }

    private double[] tried(int input) {
      InputLevels levels = inputs.get(input);
      return Arrays.stream(levels.doses()).map(levels::share).toArray();
    }

    /** What a term of height 1 makes of each of the model's. */
    private double[] column(Term term) {
      double[] first = rises(term, 0);
      double[] second = rises(term, 1);
      double[] column = new double[account.white().length + 1];
      if (term.isProduct()) {
        for (int pair = 0; pair < first.length * second.length; pair++) {
          column[first.length + second.length + pair] =
              first[pair / second.length] * second[pair % second.length];
        }
      } else {
        System.arraycopy(first, 0, column, 0, first.length);
        System.arraycopy(second, 0, column, first.length, second.length);
      }
      return column;
    }

    private double[] rises(Term term, int input) {
      return Arrays.stream(tried(input))
          .skip(1)
          .map(rate -> term.at(input, rate) - term.at(input, 0))
          .toArray();
    }
  }

  double[] contrast(ToDoubleFunction<Term> rise) {
    return terms.stream().mapToDouble(rise).toArray();
  }

  /** For errors of variance 1. */
  double variance(double[] contrast) {
    double variance = 0;
    for (int k = 0; k < covariance.length; k++) {
      variance += covariance[k] * contrast[k / contrast.length] * contrast[k % contrast.length];
    }
    return Math.max(0, variance);
  }

  /** The heights at which the sum of squares has risen to the limit, in some direction. */
  double[] heightsAt(double limit, double[] direction) {
    int size = heights.length;
    double[] factor = covariance.clone();
    int rank = Cholesky.factor(factor, size);
    double reach = Math.sqrt(Math.max(0, limit - rss) / Stats.dot(direction, direction));
    return Stats.tabulate(
        size,
        k ->
            heights[k]
                + (k < rank ? reach * Cholesky.dot(factor, k * size, direction, 0, k + 1) : 0));
  }
}
