package org.windrow.spatial.mixed;

import java.util.Optional;
import org.windrow.spatial.Stats;

/** The likelihood under one covariance, with the fixed effects and perhaps the scale solved for. */
record Profile(LeastSquares fit, double scale, double logLik, int observations) {
  /** Empty where the columns are collinear, or fit the response exactly. */
  static Optional<Profile> of(
      CrossProducts products, int terms, Criterion criterion, boolean freeScale) {
    boolean restricted = criterion == Criterion.REML;
    int observations = products.points() - (restricted ? terms : 0);
    return LeastSquares.solve(products.gram(), terms)
        .filter(fit -> fit.rss() > 0)
        .map(
            fit -> {
              double scale = freeScale ? fit.rss() / observations : 1;
              return new Profile(
                  fit,
                  scale,
                  -0.5
                      * (observations * Math.log(2 * Math.PI * scale)
                          + products.logDeterminant()
                          + (restricted ? fit.logDeterminant(terms) : 0)
                          + fit.rss() / scale),
                  observations);
            });
  }

  static double deviance(Optional<Profile> profile) {
    return profile.map(found -> -2 * found.logLik).orElse(Double.POSITIVE_INFINITY);
  }

  /** The effects, where this was fitted to the residuals of {@code ordinary}. */
  FixedEffects effects(LeastSquares ordinary, int points) {
    int terms = fit.coefficients().length;
    return new FixedEffects(
        Stats.tabulate(terms, i -> ordinary.coefficients()[i] + fit.coefficients()[i]),
        fit::whiten,
        scale,
        points - terms);
  }
}
