package org.windrow.zoning.method;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.windrow.model.field.ZoningSettings;
import org.windrow.spatial.Stats;

/**
 * Recasts variables so that the Euclidean distance between rows is the distance that was asked for.
 */
final class Metric {
  private static final double NO_VARIANCE = 1e-9;

  private Metric() {}

  /** Takes centred variables. A direction in which they do not vary is dropped. */
  static double[][] apply(ZoningSettings.Distance distance, double[][] variables) {
    return switch (distance) {
      case EUCLIDEAN -> variables;
      case DIAGONAL ->
          Arrays.stream(variables)
              .filter(Metric::varies)
              .map(Stats::standardised)
              .toArray(double[][]::new);
      case MAHALANOBIS -> orthonormal(variables);
    };
  }

  /** Gram-Schmidt, which makes the covariance matrix the identity. */
  private static double[][] orthonormal(double[][] variables) {
    List<double[]> basis = new ArrayList<>();
    for (double[] variable : variables) {
      double[] rest = variable.clone();
      for (double[] earlier : basis) {
        double share = Stats.dot(rest, earlier) / rest.length;
        Arrays.setAll(rest, row -> rest[row] - share * earlier[row]);
      }
      if (varies(rest)) {
        basis.add(Stats.standardised(rest));
      }
    }
    return basis.toArray(double[][]::new);
  }

  private static boolean varies(double[] centred) {
    return Stats.dot(centred, centred) > NO_VARIANCE * centred.length;
  }
}
