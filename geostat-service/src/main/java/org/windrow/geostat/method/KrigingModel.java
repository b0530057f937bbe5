package org.windrow.geostat.method;

import java.util.Arrays;
import org.windrow.model.field.Trend;
import org.windrow.model.result.SurfaceSummary;
import org.windrow.spatial.covariance.Covariance;
import org.windrow.spatial.mixed.CovarianceCandidates;

/**
 * A fitted variogram with its trend and anisotropy, and how well it predicts.
 *
 * @param kriging of points, with the variances widened by {@code varianceFactor}
 * @param allowed false if it is there for comparison only
 */
record KrigingModel(
    Covariance fitted,
    Kriging kriging,
    double varianceFactor,
    Origin origin,
    boolean allowed,
    CrossValidation.Errors errors) {
  /** How a variogram was found. */
  sealed interface Origin {}

  /** By weighted least squares, on lags up to a cutoff. */
  record Wls(double cutoff, double weightedSse) implements Origin {}

  /** By REML. */
  record Reml(CovarianceCandidates.Candidate candidate) implements Origin {}

  /** As the layer's variance, all of it noise. */
  record Noise() implements Origin {}

  double aic() {
    return origin instanceof Reml reml ? reml.candidate().summary().aic() : Double.NaN;
  }

  /** The same estimates, with variances so many times as large. */
  KrigingModel widened(double factor) {
    return new KrigingModel(
        fitted,
        new Kriging(
            kriging.covariance().scaled(factor),
            kriging.trend(),
            kriging.mean(),
            kriging.anisotropy(),
            0),
        varianceFactor * factor,
        origin,
        allowed,
        new CrossValidation.Errors(
            errors.errors(),
            Arrays.stream(errors.variances()).map(variance -> variance * factor).toArray(),
            errors.stretch()));
  }

  boolean isFlat() {
    return fitted.partialSill() == 0 && kriging.trend() == Trend.NONE;
  }

  SurfaceSummary.Candidate summary(boolean chosen) {
    return new SurfaceSummary.Candidate(
        fitted.summary(),
        kriging.trend(),
        kriging.anisotropy(),
        origin instanceof Wls wls ? wls.cutoff() : null,
        origin instanceof Wls wls ? wls.weightedSse() : null,
        origin instanceof Reml reml ? reml.candidate().summary() : null,
        errors.summary().orElse(null),
        chosen);
  }
}
