package org.windrow.model.result;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.field.TrialAnalysis;

/**
 * A trial's outcome, in figures and in facts. Publishing adds {@code verdict}, {@code verdictUs}
 * and {@code us}. A verdict of format 1 has only the first two.
 *
 * @param verdict all the sentences in one text, as {@code verdictUs} is in US units
 * @param advice what to apply
 * @param gain the yield that it gains, with its interval
 * @param money what that is worth; it needs prices
 * @param us those sentences and the caveats in US units
 * @param p that the treatment has no effect
 * @param effects each level over the control
 * @param response the gain from the lowest to the highest rate, over their difference
 * @param detectable the least gain that the trial would show four times in five
 * @param disagreements the papers' methods whose answers differ by more than their uncertainty
 * @param inputs with two inputs, the figures from {@code control} to {@code bestRate} for each
 * @param interaction with two inputs, the coefficient of the product of their rates
 * @param unit of the yields
 * @param means the plain means of the levels, the control included
 * @param margins what each level earns on a hectare over the control; it needs prices
 * @param adjustments how each of {@code effects} follows from the plain means
 */
public record VerdictSummary(
    @Nullable String verdict,
    @Nullable String verdictUs,
    @Nullable Fact advice,
    @Nullable Fact gain,
    @Nullable Fact money,
    @Nullable List<Fact> caveats,
    @Nullable Sentences us,
    @Nullable Double p,
    @Nullable String control,
    @Nullable Map<String, Effect> effects,
    @Nullable Double response,
    @Nullable Double detectable,
    @Nullable Boolean varies,
    @Nullable Blur blur,
    @Nullable BestRate bestRate,
    @Nullable List<Disagreement> disagreements,
    @Nullable Map<String, Input> inputs,
    @Nullable Effect interaction,
    @Nullable String unit,
    @Nullable Map<String, Mean> means,
    @Nullable Map<String, Effect> margins,
    @Nullable Map<String, Adjustment> adjustments) {

  /**
   * The parts whose sum is a level's gain.
   *
   * @param plain its plain mean less the control's
   * @param blur what the machines hid by mixing the plots
   * @param ground for the places that the two lay in, as this harvest shows them
   * @param past the same, as past harvests show them
   * @param otherInput with two inputs, for the other's rates where the two lay, since the gain is
   *     at their middle
   */
  public record Adjustment(
      double plain, double blur, double ground, double past, @Nullable Double otherInput) {}

  /** The unweighted mean of a level's readings, and of their {@code rate} if they have one. */
  public record Mean(double yield, int readings, int plots, @Nullable Double rate) {}

  /**
   * The figures of one of two inputs, at the middle of the other's rates. They mean what those of a
   * whole verdict do.
   */
  public record Input(
      double p,
      String control,
      Map<String, Effect> effects,
      double response,
      double detectable,
      Blur blur,
      @Nullable BestRate bestRate,
      @Nullable Double advisedRate,
      @Nullable Map<String, Mean> means,
      @Nullable Map<String, Effect> margins,
      @Nullable Map<String, Adjustment> adjustments) {}

  /** A verdict as it is published in US units, in the order in which it is read. */
  public record Sentences(
      String advice, String gain, @Nullable String money, List<String> caveats) {}

  /**
   * Another method's answer.
   *
   * @param gain its gain of {@code treatment} over {@code control}; all three are absent if it
   *     differs on whether the response varies
   */
  public record Disagreement(
      TrialAnalysis method,
      @Nullable String treatment,
      @Nullable String control,
      @Nullable Effect gain) {}
}
