package org.windrow.model.result;

import java.util.List;
import java.util.Map;
import org.windrow.model.field.LmmSettings;

/**
 * The zone means of one layer under a spatial mixed model.
 *
 * @param f the Wald test that all zone means are equal
 * @param outside points that lie in no zone and were left out
 */
public record ZoneValidation(
    Map<String, Mean> zones,
    List<Difference> differences,
    double f,
    double p,
    double aic,
    double logLik,
    VariogramSummary covariance,
    LmmSettings.Likelihood likelihood,
    int points,
    int outside,
    List<String> warnings) {
  /** A zone's mean under the model, beside the plain average of its points. */
  public record Mean(double mean, double se, double plainMean, int points) {}

  /** The mean of {@code zone} less that of {@code other}. */
  public record Difference(int zone, int other, Effect effect) {}
}
