package org.windrow.model.result;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.field.UnitSystem;

/**
 * A trial's outcome, in figures and in plain sentences. A verdict that an earlier release stored
 * has only the first two, until it is computed again.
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
 */
public record VerdictSummary(
    String verdict,
    String verdictUs,
    @Nullable String advice,
    @Nullable String gain,
    @Nullable String money,
    @Nullable List<String> caveats,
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
    @Nullable Effect interaction) {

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
      @Nullable Double advisedRate) {}

  /** A verdict in one system of units, in the order in which it is read. */
  public record Sentences(
      String advice, String gain, @Nullable String money, List<String> caveats) {
    public String text() {
      return Stream.concat(Stream.of(advice, gain, money), caveats.stream())
          .filter(sentence -> sentence != null && !sentence.isEmpty())
          .collect(Collectors.joining(" "));
    }
  }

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

  public Sentences in(UnitSystem units) {
    if (us == null || advice == null) {
      return new Sentences(units == UnitSystem.US ? verdictUs : verdict, "", null, List.of());
    }
    return units == UnitSystem.US
        ? us
        : new Sentences(
            advice, requireNonNullElse(gain, ""), money, requireNonNullElse(caveats, List.of()));
  }
}
