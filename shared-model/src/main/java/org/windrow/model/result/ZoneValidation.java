package org.windrow.model.result;

import java.util.List;
import java.util.Map;
import org.windrow.fact.Fact;
import org.windrow.model.field.LmmSettings;

/**
 * The zone means of one layer under a spatial mixed model.
 *
 * @param f the Wald test that all zone means are equal
 * @param differ whether its p is below 0.05
 * @param varianceExplained one less the variance within zones over that of the whole layer
 * @param selected the one of {@code models} that the means come from
 * @param outside points that lie in no zone and were left out
 * @param sites what the model was fitted to: the points, or their means on squares of {@code
 *     siteSize}
 */
public record ZoneValidation(
    Fact verdict,
    boolean differ,
    Map<String, Mean> zones,
    List<Difference> differences,
    double f,
    double p,
    double varianceExplained,
    String selected,
    List<LikelihoodSummary> models,
    double aic,
    double logLik,
    VariogramSummary covariance,
    LmmSettings.Likelihood likelihood,
    int points,
    int outside,
    int sites,
    double siteSize,
    List<Fact> warnings) {
  /**
   * A zone's mean under the model, beside the plain average of its points.
   *
   * @param letters zones that share one were not shown to differ
   */
  public record Mean(double mean, double se, String letters, double plainMean, int points) {}

  /** The mean of {@code zone} less that of {@code other}. */
  public record Difference(int zone, int other, Effect effect) {}
}
