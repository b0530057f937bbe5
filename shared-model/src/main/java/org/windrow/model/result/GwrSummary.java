package org.windrow.model.result;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.GwrSettings;

/**
 * GWR of a trial. A response is in the layer's unit for each unit of the rate column.
 *
 * @param model {@code local} for basic GWR and {@code global} for mixed GWR
 * @param bandwidthRule {@code given}, {@code design} or {@code aicc}
 * @param globalResponse the one slope of mixed GWR, whichever model was chosen
 * @param globalEffect that slope with its uncertainty under correlated errors
 * @param significantShare of the cells with a response, those whose adjusted p is below 0.05
 * @param maskedShare of all cells, those whose window holds too little spread of rates
 * @param errorCovariance the covariance behind the standard errors
 */
public record GwrSummary(
    int points,
    String column,
    String unit,
    String crs,
    GwrSettings.Model model,
    GwrSettings.Kernel kernel,
    double bandwidth,
    String bandwidthRule,
    @Nullable Double aicc,
    double rss,
    double effectiveParameters,
    double globalResponse,
    Effect globalEffect,
    @Nullable Double meanResponse,
    double significantShare,
    double maskedShare,
    @Nullable Selection selection,
    Design design,
    VariogramSummary errorCovariance,
    List<String> warnings) {
  /** Basic and mixed GWR compared at the bandwidth where basic GWR fits best. */
  public record Selection(
      double bandwidth, double localAicc, double globalAicc, GwrSettings.Model byAicc) {}

  /** The trial's layout, as given or detected. */
  public record Design(List<Double> rates, @Nullable Double stripWidth) {}
}
