package org.windrow.spatial.mixed;

import org.apache.commons.math3.special.Gamma;
import org.jspecify.annotations.Nullable;
import org.windrow.model.result.LikelihoodSummary;

/**
 * A maximised log-likelihood.
 *
 * @param parameters the fixed effects and the estimated covariance parameters
 * @param observations less the fixed effects under REML, as in nlme
 */
public record LogLikelihood(double value, int parameters, int observations) {
  public double aic() {
    return -2 * value + 2 * parameters;
  }

  public double bic() {
    return -2 * value + parameters * Math.log(observations);
  }

  /** The p-value of the likelihood ratio against a model nested in this one. */
  public double pAgainst(LogLikelihood simpler) {
    return Gamma.regularizedGammaQ(
        Math.max(1, parameters - simpler.parameters) / 2.0, Math.max(0, value - simpler.value));
  }

  /**
   * Its figures beside simpler covariances. Those set a variance to its boundary, which halves p.
   */
  public LikelihoodSummary summary(
      String name, @Nullable LogLikelihood independent, @Nullable LogLikelihood withoutNugget) {
    return new LikelihoodSummary(
        name,
        value,
        aic(),
        bic(),
        independent == null ? null : pAgainst(independent) / 2,
        withoutNugget == null ? null : pAgainst(withoutNugget) / 2);
  }
}
