package org.windrow.spatial.covariance;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.CovarianceModel;
import org.windrow.model.result.VariogramSummary;
import org.windrow.vector.Kernels;

/**
 * A stationary, isotropic covariance. The range is the scale parameter, in metres.
 *
 * @param shortRange a second, exponential structure, such as a harvester's smearing of the grain
 */
public record Covariance(
    CorrelationFunction function,
    double nugget,
    double partialSill,
    double range,
    VariogramSummary.@Nullable ShortRange shortRange) {
  private static final double LEAST_GAUSSIAN_NUGGET_SHARE = 0.01;

  public Covariance(CorrelationFunction function, double nugget, double partialSill, double range) {
    this(function, nugget, partialSill, range, null);
  }

  /** The covariance of two different readings this far apart, so without the nugget even at 0. */
  public double between(double distance) {
    double main = partialSill * function.correlation(distance / range);
    return shortRange == null
        ? main
        : main + shortRange.partialSill() * Matern.EXPONENTIAL.at(distance / shortRange.range());
  }

  /** {@link #between} for the first so many distances, in place. */
  void replaceDistances(double[] distances, int count) {
    double[] near = shortRange == null ? distances : Arrays.copyOf(distances, count);
    function.replaceDistances(distances, count, range, partialSill);
    if (shortRange != null) {
      Kernels.BEST.decay(near, count, 1 / shortRange.range(), shortRange.partialSill());
      Kernels.BEST.addScaled(1, near, 0, distances, 0, count);
    }
  }

  public double sill() {
    return nugget + partialSill + (shortRange == null ? 0 : shortRange.partialSill());
  }

  /** False for a Gaussian model with almost no nugget, under which predictions overshoot wildly. */
  public boolean isStable() {
    return function.model() != CovarianceModel.GAUSSIAN
        || sill() - partialSill >= LEAST_GAUSSIAN_NUGGET_SHARE * sill();
  }

  public Covariance scaled(double factor) {
    return new Covariance(
        function,
        nugget * factor,
        partialSill * factor,
        range,
        shortRange == null
            ? null
            : new VariogramSummary.ShortRange(
                shortRange.partialSill() * factor, shortRange.range()));
  }

  public VariogramSummary summary() {
    return new VariogramSummary(
        function.model(),
        nugget,
        partialSill,
        range,
        function.smoothness(),
        shortRange,
        partialSill > 0 ? range * function.practicalFactor() : 0,
        sill() > 0 ? 1 - nugget / sill() : 0);
  }
}
