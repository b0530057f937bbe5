package org.windrow.model.result;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.field.LmmSettings;
import org.windrow.model.field.Trend;

/**
 * The spatial mixed model of a trial.
 *
 * @param control the level that the effects are measured from; absent for a continuous rate
 * @param effects each level less the control, or under the column's name the slope of a continuous
 *     rate
 * @param independentEffects the same if errors were independent, for comparison only
 * @param f the Wald test that there is no treatment effect
 * @param trendAic by ML, for each trend that was compared
 */
public record LmmSummary(
    int points,
    String column,
    String unit,
    @Nullable String control,
    Map<String, Effect> effects,
    Map<String, Effect> independentEffects,
    Map<String, Effect> covariates,
    double f,
    double p,
    double logLik,
    double aic,
    VariogramSummary covariance,
    Trend trend,
    Map<Trend, Double> trendAic,
    @Nullable PlotEffect plotEffect,
    LmmSettings.Likelihood likelihood,
    List<Fact> warnings) {

  /**
   * The test for an error that a whole strip or plot shares. If {@code used}, the effects allow for
   * it.
   */
  public record PlotEffect(int plots, double sd, double p, boolean used) {}
}
