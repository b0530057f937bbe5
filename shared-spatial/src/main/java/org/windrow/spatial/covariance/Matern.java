package org.windrow.spatial.covariance;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.special.Gamma;
import org.windrow.spatial.Stats;

/**
 * The Matérn correlation u^ν K_ν(u) / (2^(ν−1) Γ(ν)). Commons Math has no K_ν, so its integral is
 * tabulated once and interpolated by cubics in log u, to within 1e-8.
 */
final class Matern implements DoubleUnaryOperator {
  private static final double FIRST_LOG = Math.log(1e-9);
  private static final double STEP = 0.02;
  private static final int NODES = (int) ((Math.log(80) - FIRST_LOG) / STEP);
  private static final double INTEGRAL_STEP = 0.08;
  private static final int INTEGRAL_TERMS = 330;

  private final double[] values = new double[NODES];
  private final double[] slopes = new double[NODES];

  private Matern(double smoothness) {
    double logNorm = (smoothness - 1) * Math.log(2) + Gamma.logGamma(smoothness);
    // K_ν(u) is the integral of exp(−u cosh t) cosh νt, where the trapezoid rule converges
    // exponentially.
    double[] cosh = Stats.tabulate(INTEGRAL_TERMS, k -> Math.cosh(k * INTEGRAL_STEP));
    double[] order = Stats.tabulate(INTEGRAL_TERMS, k -> Math.cosh(smoothness * k * INTEGRAL_STEP));
    double[] orderBelow =
        Stats.tabulate(INTEGRAL_TERMS, k -> Math.cosh((smoothness - 1) * k * INTEGRAL_STEP));
    for (int node = 0; node < NODES; node++) {
      double log = FIRST_LOG + node * STEP;
      double u = Math.exp(log);
      for (int k = 0; k < INTEGRAL_TERMS && u * cosh[k] < 200; k++) {
        double weight =
            (k == 0 ? 0.5 : 1) * INTEGRAL_STEP * Math.exp(smoothness * log - logNorm - u * cosh[k]);
        values[node] += weight * order[k];
        slopes[node] -= weight * orderBelow[k] * u * STEP;
      }
    }
  }

  static DoubleUnaryOperator of(double smoothness) {
    if (smoothness == 0.5) {
      return u -> Math.exp(-u);
    }
    if (smoothness == 1.5) {
      return u -> (1 + u) * Math.exp(-u);
    }
    if (smoothness == 2.5) {
      return u -> (1 + u + u * u / 3) * Math.exp(-u);
    }
    return new Matern(smoothness);
  }

  @Override
  public double applyAsDouble(double u) {
    if (u <= 0) {
      return 1;
    }
    double position = Math.max(0, (Math.log(u) - FIRST_LOG) / STEP);
    if (position >= NODES - 1) {
      return 0;
    }
    int node = (int) position;
    double t = position - node;
    double rise = values[node + 1] - values[node];
    return values[node]
        + t
            * (slopes[node]
                + t
                    * (3 * rise
                        - 2 * slopes[node]
                        - slopes[node + 1]
                        + t * (slopes[node] + slopes[node + 1] - 2 * rise)));
  }
}
