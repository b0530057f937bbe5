package org.windrow.model.result;

import org.jspecify.annotations.Nullable;
import org.windrow.model.field.CovarianceModel;

/**
 * A fitted variogram or covariance, with lengths in metres.
 *
 * @param range the scale parameter
 * @param practicalRange where the correlation has fallen to 5%, or to 0 in the spherical model
 * @param structuredShare the partial sill over the whole sill
 */
public record VariogramSummary(
    CovarianceModel model,
    double nugget,
    double partialSill,
    double range,
    @Nullable Double smoothness,
    double practicalRange,
    double structuredShare) {}
