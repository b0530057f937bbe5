package org.windrow.trial.verdict;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.result.DecisionSummary;
import org.windrow.model.result.Effect;
import org.windrow.model.result.EffectsSummary;
import org.windrow.model.result.LayoutSummary;
import org.windrow.model.result.PrescriptionSummary;
import org.windrow.model.result.ResponseSummary;
import org.windrow.model.result.VerdictSummary;
import org.windrow.quantity.Estimate;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.spatial.Stats;
import org.windrow.text.Decimals;
import org.windrow.trial.response.Gains;
import org.windrow.trial.response.InputLevels;
import org.windrow.trial.response.Response;

/**
 * All that a verdict says of one input, before it is put into words.
 *
 * @param decision absent without prices, or while a question about them is open
 * @param effects each level but the control, over it
 * @param plain the means that can be checked by hand
 * @param headline the contrast that was settled before any yield was seen
 */
record Findings(
    Response response,
    int input,
    LayoutSummary layout,
    @Nullable DecisionSummary decision,
    @Nullable PrescriptionSummary prescription,
    Map<String, Effect> effects,
    PlainMeans plain,
    Contrast headline) {

  /**
   * What one dose gains over another.
   *
   * @param ofAll whether it is the mean of all but the control, for which {@code to} stands
   */
  record Contrast(double from, double to, boolean ofAll, Effect gain) {}

  /** Takes the job's results by name. */
  static Findings of(
      Response response,
      int input,
      LayoutSummary layout,
      String trial,
      Map<String, Document> results) {
    InputLevels levels = response.inputs().get(input);
    double[] doses = levels.doses();
    int control = levels.control();
    // The curves know a level better where it is no treatment, has one plot, or is blurred with
    // others.
    Optional<Gains> own =
        response
            .gains()
            .filter(
                gains ->
                    !levels.numeric()
                        || (layout.treatments().size() == doses.length
                            && gains.areReplicated()
                            && response.errors() != EffectsSummary.Errors.PASSES));
    BiFunction<Integer, Integer, Effect> gain =
        (level, over) ->
            own.map(gains -> gains.of(level, over))
                .orElseGet(() -> response.gain(input, doses[over], doses[level]));
    Map<String, Effect> effects = new LinkedHashMap<>();
    IntStream.range(0, doses.length)
        .filter(level -> level != control)
        .forEach(level -> effects.put(levels.names().get(level), gain.apply(level, control)));
    int[] order = Stats.order(doses);
    Contrast headline;
    if (layout.numeric()) {
      Effect span = gain.apply(order[order.length - 1], order[0]);
      headline = new Contrast(levels.lowest(), levels.highest(), false, span);
    } else {
      double[] shares =
          Stats.tabulate(doses.length, level -> level == control ? 0 : 1.0 / (doses.length - 1));
      Effect mean = response.gains().orElseThrow().ofShares(shares, control);
      headline =
          new Contrast(levels.baseline(), doses[control == 0 ? 1 : 0], doses.length > 2, mean);
    }
    return new Findings(
        response,
        input,
        layout,
        summary(results, Names.analysis(trial, TrialAnalysis.DECISION), DecisionSummary.class),
        summary(results, Names.prescription(trial), PrescriptionSummary.class),
        effects,
        new PlainMeans(requireNonNull(results.get(Names.layout(trial))), levels),
        headline);
  }

  static <S> @Nullable S summary(Map<String, Document> results, String name, Class<S> type) {
    return Optional.ofNullable(results.get(name)).map(result -> result.summary(type)).orElse(null);
  }

  InputLevels levels() {
    return response.inputs().get(input);
  }

  String control() {
    return levels().names().get(levels().control());
  }

  /** Absent for a trial's only input. */
  @Nullable String id() {
    return levels().id();
  }

  /** It is known only once it has been decided on. */
  @Nullable Double usualRate() {
    return decision == null ? null : decision.usualRate();
  }

  Quantity rate(double rate) {
    return Quantity.of(rate, requireNonNullElse(layout.rateUnit(), Unit.NONE));
  }

  /** An end of the best rate's interval: 0 or 1. */
  Quantity bestRateEnd(int end) {
    return rate(Double.parseDouble(requireNonNull(decision).uniform().asGood().get(end)));
  }

  /** A level as a fact's value. */
  Object treatment(String name) {
    if (!layout.numeric() || Decimals.parse(name).isEmpty()) {
      return Fact.of("verdict.name", "name", name);
    }
    Quantity rate = rate(Double.parseDouble(name));
    return layout.rateUnit() == null ? Fact.of("verdict.bare-rate", "rate", rate) : rate;
  }

  Object treatment(double dose) {
    return treatment(levels().name(dose));
  }

  Quantity amount(double value) {
    return Quantity.ofLayer(value, layout.unit(), layout.crop());
  }

  Fact gain(Effect gain, Object over) {
    return difference(amount(gain.estimate()), gain, over);
  }

  Fact profit(Effect profit, Object over) {
    return difference(
        requireNonNull(decision).prices().money(profit.estimate(), Unit.HECTARE), profit, over);
  }

  private static Fact difference(Quantity size, Effect effect, Object over) {
    return Fact.of(
        "common.difference",
        "gain",
        new Estimate(size, effect.lower(), effect.upper()),
        "over",
        over);
  }

  /** Whether the response clearly varies, by however little. */
  boolean isUneven() {
    return response
        .variation()
        .filter(test -> test.p() < EffectsSummary.Variation.LEVEL)
        .isPresent();
  }

  boolean isShown() {
    return response.isShown(input);
  }

  boolean isMapped() {
    return decision != null && decision.prescription() == DecisionSummary.Prescription.VARIABLE;
  }

  /**
   * The least gain, of the highest rate or of a typical treatment, that four trials in five would
   * show.
   */
  double detectable() {
    return Gains.detectable(
        layout.numeric()
            ? headline.gain().se()
            : Stats.median(effects.values().stream().mapToDouble(Effect::se).toArray()),
        response.freedom());
  }

  /** Takes the trial's response, if it has one. */
  VerdictSummary.Input figures(@Nullable ResponseSummary curves) {
    return new VerdictSummary.Input(
        response.p(input),
        control(),
        effects,
        headline.gain().estimate() / levels().span(),
        detectable(),
        levels().blur(),
        curves == null
            ? null
            : curves.inputs() == null
                ? curves.bestRate()
                : requireNonNull(curves.inputs().get(levels().id())).bestRate(),
        decision == null ? null : decision.uniform().rate(),
        plain.ofLevels());
  }
}
