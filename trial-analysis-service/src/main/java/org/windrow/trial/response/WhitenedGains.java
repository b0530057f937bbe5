package org.windrow.trial.response;

import java.util.List;
import org.windrow.model.input.InputException;
import org.windrow.spatial.Cholesky;
import org.windrow.spatial.Stats;

/** The levels' gains with their covariance, made independent and of equal variance for fitting. */
final class WhitenedGains {
  private final double[] gains;
  private final List<List<Double>> covariance;
  private final int control;

  /** Of the covariance of every level but the control. */
  private final double[] factor;

  private final double[] white;

  WhitenedGains(double[] gains, List<List<Double>> covariance, int control) {
    this.gains = gains;
    this.covariance = covariance;
    this.control = control;
    int size = gains.length - 1;
    factor = Stats.tabulate(size * size, k -> covariance.get(level(k / size)).get(level(k % size)));
    if (Cholesky.factor(factor, size) < size) {
      throw InputException.of("effects.too-mixed");
    }
    white = whiten(gains);
  }

  private int level(int other) {
    return other < control ? other : other + 1;
  }

  double[] white() {
    return white;
  }

  /** Does to any value for each level what was done to the gains. */
  double[] whiten(double[] values) {
    double[] over = Stats.tabulate(values.length - 1, k -> values[level(k)] - values[control]);
    Cholesky.forward(factor, over.length, over, over.length);
    return over;
  }

  double estimate(double[] contrast) {
    return Stats.dot(contrast, gains);
  }

  /** For errors of variance 1. */
  double variance(double[] contrast) {
    return Math.max(
        0,
        Stats.dot(
            contrast,
            covariance.stream()
                .mapToDouble(row -> Stats.dot(contrast, Stats.unboxed(row)))
                .toArray()));
  }
}
