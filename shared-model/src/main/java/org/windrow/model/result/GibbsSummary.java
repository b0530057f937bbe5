package org.windrow.model.result;

import java.util.List;
import java.util.Map;
import org.windrow.fact.Fact;
import org.windrow.model.field.CurvesSettings;

/**
 * The response curves by Gibbs sampling.
 *
 * @param converged whether every quantity has an R-hat below 1.05 and 100 effective draws
 */
public record GibbsSummary(
    CurvesSettings.Gibbs settings,
    boolean converged,
    Map<String, Posterior> quantities,
    List<Fact> warnings) {
  /** A posterior mean and 95% interval, with split R-hat and the effective number of draws. */
  public record Posterior(
      double mean, double lower, double upper, double rHat, double effectiveDraws) {}
}
