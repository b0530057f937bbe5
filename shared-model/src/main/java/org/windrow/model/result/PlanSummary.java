package org.windrow.model.result;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.field.PlanDescription;
import org.windrow.quantity.Unit;

/**
 * What a planned trial will show and cost. Yields are in t/ha and lengths in metres.
 *
 * @param history the harvests that the figures come from; none if they are those of a typical field
 * @param meanYield that the figures assume
 * @param costTonnes the profit that the whole trial is expected to cost, as grain; {@code cost} is
 *     that as money
 * @param worthRunning whether the trial could show something of at least one input
 * @param boundaryChanged true if the plots were drawn on another boundary than today's; likewise
 *     {@code abLineChanged}
 * @param sentences all this in words, the conclusion first; publishing adds {@code sentencesUs}, in
 *     US units
 */
public record PlanSummary(
    PlanDescription.Layout layout,
    int plots,
    double plotWidth,
    double plotLength,
    List<String> history,
    double meanYield,
    @Nullable String crop,
    Map<String, Input> inputs,
    double costTonnes,
    @Nullable Double cost,
    boolean worthRunning,
    List<PlotsSummary.Candidate> layouts,
    @Nullable Boolean boundaryChanged,
    @Nullable Boolean abLineChanged,
    List<Fact> sentences,
    @Nullable List<String> sentencesUs,
    List<Fact> warnings) {
  /**
   * What the trial will show of one input.
   *
   * @param se the expected standard error of the highest rate against the lowest, where that gains
   *     {@code plausibleGain}
   * @param reportedSe the same where the gain is just detectable
   * @param detectable the least such gain that the verdict shows four times in five
   * @param plausibleGain that gain on a typical crop, if the usual rate is a quarter too low
   * @param seasons the standard error by each harvest of the history
   */
  public record Input(
      List<Double> rates,
      Unit rateUnit,
      double usualRate,
      double se,
      double reportedSe,
      double detectable,
      double plausibleGain,
      boolean worthRunning,
      Map<String, Double> seasons) {}
}
