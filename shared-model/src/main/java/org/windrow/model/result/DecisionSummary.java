package org.windrow.model.result;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.Prices;
import org.windrow.text.Labelled;

/**
 * What to apply. Profits are for a hectare, in the prices' currency.
 *
 * @param breakEvenRatio the kilograms of grain that pay for a unit of input
 * @param baseline the control or lowest rate, from which profits are measured
 * @param variableGain of a map of a few rates over the best single one; 0 unless the response
 *     varies
 * @param prescription variable only if that gain's interval lies above zero
 */
public record DecisionSummary(
    String crs,
    double cellSize,
    Prices prices,
    double breakEvenRatio,
    String baseline,
    Choice uniform,
    Map<String, Choice> zones,
    Effect variableGain,
    Prescription prescription,
    List<String> warnings) {
  /** Whether one rate is prescribed, or each cell's own. */
  public enum Prescription implements Labelled {
    UNIFORM,
    VARIABLE
  }

  /**
   * The most profitable treatment among those tried, or rate within them. The control, or the usual
   * rate, stands unless the evidence is against it.
   *
   * @param asGood the treatments, or the lowest and highest rate, not shown to be less profitable
   */
  public record Choice(
      String treatment, @Nullable Double rate, Effect profit, List<String> asGood) {}
}
