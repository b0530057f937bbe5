package org.windrow.spatial.covariance;

import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Gamma;
import org.windrow.spatial.Stats;

/**
 * The Matérn correlation u^ν K_ν(u) / (2^(ν−1) Γ(ν)). Commons Math has no K_ν, so it is integrated.
 */
final class Matern {
  private static final double INTEGRAL_STEP = 0.16;
  private static final int INTEGRAL_TERMS = 170;
  private static final double[] DECAY =
      Stats.tabulate(CorrelationTable.NODES, node -> Math.exp(-CorrelationTable.node(node)));

  /** At ν = ½. */
  static final CorrelationTable EXPONENTIAL = new CorrelationTable(DECAY, DECAY);

  /** exp(−u cosh t) at each node and step of the integral, which is the same for every ν. */
  private static final class Integrand {
    static final double[][] AT_NODES =
        IntStream.range(0, CorrelationTable.NODES)
            .mapToObj(
                node ->
                    IntStream.range(0, INTEGRAL_TERMS)
                        .mapToDouble(
                            k -> CorrelationTable.node(node) * Math.cosh(k * INTEGRAL_STEP))
                        .takeWhile(exponent -> exponent < 200)
                        .map(exponent -> Math.exp(-exponent))
                        .toArray())
            .toArray(double[][]::new);
  }

  private Matern() {}

  static CorrelationTable of(double smoothness) {
    if (smoothness == 0.5) {
      return EXPONENTIAL;
    }
    double logNorm = (smoothness - 1) * Math.log(2) + Gamma.logGamma(smoothness);
    // K_ν(u) is the integral of exp(−u cosh t) cosh νt, where the trapezoid rule converges
    // exponentially.
    DoubleFunction<double[]> scaledBessel =
        order -> {
          double[] weights =
              Stats.tabulate(
                  INTEGRAL_TERMS,
                  k -> (k == 0 ? 0.5 : 1) * INTEGRAL_STEP * Math.cosh(order * k * INTEGRAL_STEP));
          return Stats.tabulate(
              CorrelationTable.NODES,
              node ->
                  Math.exp(smoothness * Math.log(CorrelationTable.node(node)) - logNorm)
                      * Stats.dot(Integrand.AT_NODES[node], weights));
        };
    return new CorrelationTable(scaledBessel.apply(smoothness), scaledBessel.apply(smoothness - 1));
  }
}
