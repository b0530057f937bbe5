package org.windrow.model.result;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.windrow.quantity.Unit;

/**
 * A trial's result, as pools read it. It has a curve if the treatment is a rate, and effects
 * otherwise.
 *
 * @param input for one of two inputs, whose curve is that at the middle of the other's rates
 * @param inputNames the input's id, column and layer, by which a pool tells it from other inputs
 * @param controlYield under the control, or at the curve's lowest rate
 * @param confounded whether its treatment cannot be told from its place
 * @param controlGiven whether the trial named its control itself
 * @param fileRateUnit that of the as-applied file, if it is not the curve's and the trial named
 *     none
 */
public record EstimatesSummary(
    String trial,
    @Nullable String input,
    @Nullable List<String> inputNames,
    @Nullable String season,
    @Nullable String crop,
    String unit,
    double controlYield,
    boolean confounded,
    @Nullable String control,
    @Nullable Boolean controlGiven,
    @Nullable Unit fileRateUnit,
    @Nullable Map<String, Effect> effects,
    @Nullable Curve curve) {
  /**
   * The gains over the lowest rate, at evenly spaced rates, with their covariance.
   *
   * @param harmful how many rates follow those, at which the crop was harmed
   */
  public record Curve(
      @Nullable Unit rateUnit,
      List<Double> rates,
      List<Double> gains,
      List<List<Double>> covariance,
      @Nullable Integer harmful) {}
}
