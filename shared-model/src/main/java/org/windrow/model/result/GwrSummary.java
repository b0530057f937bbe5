package org.windrow.model.result;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.field.GwrSettings;

/**
 * GWR of a trial. A response is in the layer's unit for each unit of the rate, or over the control.
 *
 * @param model {@code local} for basic GWR and {@code global} for mixed GWR
 * @param curve absent for named treatments
 * @param bandwidth in metres, or under {@code adaptive} in points
 * @param bandwidthRule {@code given}, {@code spread} or one of those that can be asked for
 * @param baseline the control, or the rate from which gains are measured
 * @param globalResponse the one response of mixed GWR, whichever model was chosen
 * @param globalEffect that response with its uncertainty under correlated errors
 * @param globalEffects the same for each quantity that is mapped
 * @param significantShare of the cells with a response, those whose adjusted p is below 0.05
 * @param maskedShare of all cells, those whose window holds too little spread of treatments
 * @param errorCovariance the covariance behind the standard errors
 * @param plotSd of an error that a whole strip or plot shares, which they also allow for
 */
public record GwrSummary(
    int points,
    String column,
    String unit,
    String crs,
    double cellSize,
    GwrSettings.Model model,
    GwrSettings.@Nullable Curve curve,
    GwrSettings.Kernel kernel,
    double bandwidth,
    boolean adaptive,
    String bandwidthRule,
    String baseline,
    List<String> covariates,
    @Nullable Double aicc,
    double rss,
    double effectiveParameters,
    double globalResponse,
    Effect globalEffect,
    Map<String, Effect> globalEffects,
    @Nullable Double meanResponse,
    double significantShare,
    double maskedShare,
    @Nullable Selection selection,
    VariogramSummary errorCovariance,
    double plotSd,
    List<Fact> warnings) {

  /**
   * Basic and mixed GWR compared at the bandwidth where basic GWR fits best.
   *
   * @param p of the verdict's test that the response is the same everywhere, which decides the
   *     model
   */
  public record Selection(
      double bandwidth, double localAicc, double globalAicc, GwrSettings.Model byAicc, double p) {}
}
