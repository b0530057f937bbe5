package org.windrow.model.result;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.field.Prices;
import org.windrow.text.Labelled;

/**
 * What to apply. Profits are for a hectare, in the prices' currency.
 *
 * @param prices of a tonne, and of one of what the rate counts or of a treated hectare, as bare
 *     numbers
 * @param breakEvenRatio the kilograms of grain that pay for that one
 * @param action what the verdict and the prescription both say; an earlier release stored none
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
    @Nullable Double usualRate,
    @Nullable Action action,
    Choice uniform,
    Map<String, Choice> zones,
    Effect variableGain,
    Prescription prescription,
    List<Fact> warnings) {
  /** What to do about the uniform choice. */
  public enum Action implements Labelled {
    APPLY,
    /** It is the usual rate, or the control among named treatments. */
    KEEP,
    /** No effect was shown, so any usual rate that is as good stands. */
    KEEP_IF_AS_GOOD,
    /** Treatment cannot be told from place, so any usual rate stands. */
    HINT,
    MAP
  }

  /** Whether one rate is prescribed, or each cell's own. */
  public enum Prescription implements Labelled {
    UNIFORM,
    VARIABLE
  }

  /**
   * The most profitable treatment among those tried, or rate within them. The control, or the usual
   * rate, stands unless the evidence is against it.
   *
   * @param asGood the treatments, or the lowest and highest rate, not shown to be less profitable.
   *     For the whole field those are the ends of the best rate's interval.
   */
  public record Choice(
      String treatment, @Nullable Double rate, Effect profit, List<String> asGood) {}
}
