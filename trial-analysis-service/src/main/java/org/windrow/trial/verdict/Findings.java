package org.windrow.trial.verdict;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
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
import org.windrow.trial.response.Profits;
import org.windrow.trial.response.Response;
import org.windrow.trial.response.Trait;

/**
 * All that a verdict says of one input, before it is put into words.
 *
 * @param profits absent without prices, or while a question about them is open
 * @param decision likewise
 * @param effects each level but the control, over it
 * @param plain the means that can be checked by hand
 * @param headline the contrast that was settled before any yield was seen
 */
record Findings(
    Response response,
    int input,
    LayoutSummary layout,
    @Nullable Profits profits,
    @Nullable DecisionSummary decision,
    @Nullable PrescriptionSummary prescription,
    Map<String, Effect> effects,
    PlainMeans plain,
    Contrast headline) {

  /**
   * What one dose gains over another.
   *
   * @param ofAll whether it is the mean of all but the control, for which {@code to} stands
   * @param reading how the gain is read off the yield, and so off a trait
   */
  record Contrast(
      double from, double to, boolean ofAll, Effect gain, Function<Response, Effect> reading) {
    static Contrast of(
        Response yield, double from, double to, boolean ofAll, Function<Response, Effect> reading) {
      return new Contrast(from, to, ofAll, reading.apply(yield), reading);
    }
  }

  /** Takes the job's results by name. */
  static Findings of(
      Response response,
      int input,
      LayoutSummary layout,
      @Nullable Profits profits,
      String trial,
      Map<String, Document> results) {
    InputLevels levels = response.inputs().get(input);
    double[] doses = levels.doses();
    int control = levels.control();
    Map<String, Effect> effects = new LinkedHashMap<>();
    IntStream.range(0, doses.length)
        .filter(level -> level != control)
        .forEach(
            level ->
                effects.put(
                    levels.names().get(level),
                    contrast(response, input, layout, control, level).gain()));
    int[] order = Stats.order(doses);
    Contrast headline;
    if (layout.numeric()) {
      headline = contrast(response, input, layout, order[0], order[order.length - 1]);
    } else {
      double[] from = {levels.baseline()};
      List<double[]> others = others(levels);
      headline =
          Contrast.of(
              response,
              from[0],
              others.get(0)[0],
              others.size() > 1,
              each -> each.gain(from, others, evenShares(others)));
    }
    return new Findings(
        response,
        input,
        layout,
        profits,
        summary(results, Names.analysis(trial, TrialAnalysis.DECISION), DecisionSummary.class),
        summary(results, Names.prescription(trial), PrescriptionSummary.class),
        effects,
        new PlainMeans(requireNonNull(results.get(Names.layout(trial))), levels),
        headline);
  }

  private static List<double[]> others(InputLevels levels) {
    return Arrays.stream(levels.doses())
        .filter(dose -> dose != levels.baseline())
        .mapToObj(dose -> new double[] {dose})
        .toList();
  }

  private static double[] evenShares(List<double[]> doses) {
    return Stats.tabulate(doses.size(), k -> 1.0 / doses.size());
  }

  private static Contrast contrast(
      Response response, int input, LayoutSummary layout, int over, int level) {
    InputLevels levels = response.inputs().get(input);
    double[] doses = levels.doses();
    // The curves know a level better where it is no treatment, has one plot, or is blurred with
    // others.
    return Contrast.of(
        response,
        doses[over],
        doses[level],
        false,
        each ->
            each.gains()
                .filter(
                    gains ->
                        !levels.numeric()
                            || (layout.treatments().size() == doses.length
                                && gains.names().equals(levels.names())
                                && gains.areReplicated()
                                && each.errors() != EffectsSummary.Errors.PASSES))
                .map(gains -> gains.of(level, over))
                .orElseGet(() -> each.gain(input, doses[over], doses[level])));
  }

  /** One level over the control. */
  Contrast contrast(int level) {
    return contrast(response, input, layout, levels().control(), level);
  }

  /** A dose of this input, at the middle of any other's rates. */
  private double[] withOthers(double dose) {
    return Response.with(response.doses(InputLevels::middle), input, dose);
  }

  double level(Trait trait, double dose) {
    return trait.level(withOthers(dose));
  }

  /** What a contrast earned. It needs prices. */
  Effect margin(Contrast contrast) {
    double[] from = withOthers(contrast.from());
    List<double[]> others = others(levels());
    return contrast.ofAll()
        ? requireNonNull(profits).between(from, others, evenShares(others))
        : requireNonNull(profits).between(from, withOthers(contrast.to()), contrast.reading());
  }

  private Map<String, Effect> margins() {
    Map<String, Effect> margins = new LinkedHashMap<>();
    effects
        .keySet()
        .forEach(name -> margins.put(name, margin(contrast(levels().names().indexOf(name)))));
    return margins;
  }

  /** Whether costs or a trait settle the advice, whatever the yield did. */
  boolean paysOtherwise() {
    if (decision == null || profits == null || !response.tellsFromPlace(layout)) {
      return false;
    }
    return levels().numeric()
        ? profits.paysThroughATrait(input, bestRateEnd(0).value())
        : decision.action() == DecisionSummary.Action.APPLY;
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
        plain.ofLevels(),
        profits == null ? null : margins(),
        Adjustments.of(this));
  }
}
