package org.windrow.model.result;

import org.jspecify.annotations.Nullable;
import org.windrow.model.field.CovarianceModel;

/**
 * A fitted variogram or covariance, with lengths in metres.
 *
 * @param range the scale parameter
 * @param practicalRange where the correlation has fallen to 5%, or to 0 in the spherical model
 * @param structuredShare the share of the sill that is not nugget
 */
public record VariogramSummary(
    CovarianceModel model,
    double nugget,
    double partialSill,
    double range,
    @Nullable Double smoothness,
    @Nullable ShortRange shortRange,
    double practicalRange,
    double structuredShare) {
  /** An exponential structure that is added to the main one. */
  public record ShortRange(double partialSill, double range) {}
}
