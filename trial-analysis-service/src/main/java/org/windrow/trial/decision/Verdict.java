package org.windrow.trial.decision;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.windrow.model.Decimals;
import org.windrow.model.InputException;
import org.windrow.model.data.Document;
import org.windrow.model.field.GwrSettings;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.field.UnitSystem;
import org.windrow.model.result.DecisionSummary;
import org.windrow.model.result.Effect;
import org.windrow.model.result.GwrSummary;
import org.windrow.model.result.LayoutSummary;
import org.windrow.model.result.LmmSummary;
import org.windrow.model.result.VerdictSummary;
import org.windrow.model.result.ZoneModelSummary;

/** Answers the farmer: did the treatment work, where, did it pay, and what to apply. */
public final class Verdict {
  private static final double LEVEL = 0.05;

  private final LayoutSummary layout;
  private final UnitSystem.Measure values;
  private final UnitSystem.Measure rate;
  private final UnitSystem.Measure profit;

  private Verdict(LayoutSummary layout, UnitSystem units) {
    this.layout = layout;
    values = units.value(layout.unit(), layout.crop());
    rate = units.rate(layout.rateUnit());
    profit = units.profit();
  }

  /** Takes whichever analyses have a result. */
  public static Document of(
      LayoutSummary layout, Function<TrialAnalysis, Optional<Document>> results) {
    return Document.of(
        new VerdictSummary(
            new Verdict(layout, UnitSystem.METRIC).words(results),
            new Verdict(layout, UnitSystem.US).words(results)));
  }

  private String words(Function<TrialAnalysis, Optional<Document>> results) {
    Optional<GwrSummary> gwr =
        results.apply(TrialAnalysis.GWR).map(result -> result.summary(GwrSummary.class));
    Optional<ZoneModelSummary> zones =
        results
            .apply(TrialAnalysis.ZONE_MODEL)
            .map(result -> result.summary(ZoneModelSummary.class));
    List<String> sentences = new ArrayList<>();
    results
        .apply(TrialAnalysis.LMM)
        .map(result -> effect(result.summary(LmmSummary.class)))
        .or(() -> gwr.map(this::effect))
        .ifPresent(sentences::add);
    gwr.filter(found -> found.selection() != null)
        .ifPresent(
            found ->
                sentences.add(
                    found.model() == GwrSettings.Model.LOCAL
                        ? "The response varies across the field, "
                            + (found.significantShare() < 0.005
                                ? "but is not clear in any one place."
                                : "and is clear on "
                                    + Math.round(100 * found.significantShare())
                                    + "% of it.")
                        : "There is no sign that the response varies smoothly across the field."));
    zones.ifPresent(
        found ->
            sentences.add(
                requireNonNull(found.tests().get("interaction")).p() < LEVEL
                    ? "The zones respond differently."
                    : "The zones were not shown to respond differently."));
    results
        .apply(TrialAnalysis.DECISION)
        .ifPresent(result -> sentences.addAll(advice(result.summary(DecisionSummary.class))));
    if (sentences.isEmpty()) {
      throw new InputException("no analysis that a verdict rests on has a result");
    }
    String confounded = layout.confounded();
    if (confounded != null) {
      sentences.add("Take this as a hint and no more: " + confounded + ".");
    }
    return String.join(" ", sentences);
  }

  private String effect(LmmSummary model) {
    Map.Entry<String, Effect> largest =
        Collections.max(
            model.effects().entrySet(),
            Comparator.comparingDouble(entry -> Math.abs(entry.getValue().estimate())));
    String control = model.control();
    return control == null
        ? slope(model.p() < LEVEL, largest.getValue())
        : gain(model.p() < LEVEL, largest.getKey(), control, largest.getValue());
  }

  private String effect(GwrSummary gwr) {
    List<Map.Entry<String, Effect>> gains =
        gwr.globalEffects().entrySet().stream()
            .filter(entry -> entry.getKey().startsWith("gain."))
            .toList();
    if (gains.isEmpty()) {
      return slope(gwr.globalEffect().p() < LEVEL, gwr.globalEffect());
    }
    Map.Entry<String, Effect> clearest =
        Collections.min(gains, Comparator.comparingDouble(entry -> entry.getValue().p()));
    return gain(
        clearest.getValue().p() * gains.size() < LEVEL,
        clearest.getKey().substring("gain.".length()),
        gwr.baseline(),
        clearest.getValue());
  }

  private String slope(boolean clear, Effect effect) {
    return finding(
        clear,
        rate.unit().isEmpty() ? "each unit of the rate" : "each added " + rate.unit(),
        effect,
        values.factor() / rate.factor(),
        "");
  }

  private String gain(boolean clear, String treatment, String control, Effect effect) {
    return finding(clear, name(treatment), effect, values.factor(), " than " + name(control));
  }

  private String finding(
      boolean clear, String subject, Effect effect, double factor, String comparison) {
    return (!clear
            ? "No effect of the treatment was shown: "
            : layout.confounded() == null
                ? "The treatment had an effect: "
                : "The treated ground differed: ")
        + subject
        + " gave "
        + new UnitSystem.Measure(factor, values.unit()).amount(Math.abs(effect.estimate()))
        + (effect.estimate() < 0 ? " less" : " more")
        + comparison
        + " "
        + interval(effect, effect.estimate() < 0 ? -factor : factor)
        + ".";
  }

  private List<String> advice(DecisionSummary decision) {
    DecisionSummary.Choice uniform = decision.uniform();
    String best = name(uniform.treatment());
    String baseline = name(decision.baseline());
    Effect gain = decision.variableGain();
    List<String> asGood = uniform.asGood().stream().distinct().toList();
    return List.of(
        uniform.treatment().equals(decision.baseline())
            ? "At these prices nothing paid better than " + baseline + "."
            : "At these prices "
                + best
                + " paid best, by "
                + profit.amount(uniform.profit().estimate())
                + " over "
                + baseline
                + " "
                + interval(uniform.profit(), profit.factor())
                + ".",
        decision.prescription() == DecisionSummary.Prescription.VARIABLE
            ? "Apply the prescription map: on data not used to draw it, it beat one rate for the"
                + " whole field by "
                + profit.amount(gain.estimate())
                + " "
                + interval(gain, profit.factor())
                + "."
            : "Varying it across the field was not shown to pay, so apply "
                + best
                + " everywhere"
                + (asGood.size() < 2
                    ? ""
                    : layout.numeric()
                        ? "; any rate from "
                            + amount(asGood.get(0))
                            + " to "
                            + amount(asGood.get(1))
                            + " may do as well"
                        : "; "
                            + InputException.quote(asGood)
                            + " were not shown to differ in profit")
                + ".");
  }

  private String name(String treatment) {
    return layout.numeric() && Decimals.parse(treatment).isPresent()
        ? "a rate of " + amount(treatment)
        : InputException.quote(treatment);
  }

  private String amount(String number) {
    return rate.amount(Double.parseDouble(number));
  }

  private static String interval(Effect effect, double factor) {
    return "(95% interval "
        + Decimals.rough(Math.min(factor * effect.lower(), factor * effect.upper()))
        + " to "
        + Decimals.rough(Math.max(factor * effect.lower(), factor * effect.upper()))
        + ")";
  }
}
