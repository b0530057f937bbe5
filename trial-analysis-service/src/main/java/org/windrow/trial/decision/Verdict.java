package org.windrow.trial.decision;

import static java.util.Objects.requireNonNull;
import static org.windrow.model.InputException.quote;

import java.math.BigDecimal;
import java.math.MathContext;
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

  private Verdict() {}

  /** Takes whichever analyses have a result. */
  public static Document of(
      LayoutSummary layout, Function<TrialAnalysis, Optional<Document>> results) {
    Optional<GwrSummary> gwr =
        results.apply(TrialAnalysis.GWR).map(result -> result.summary(GwrSummary.class));
    Optional<ZoneModelSummary> zones =
        results
            .apply(TrialAnalysis.ZONE_MODEL)
            .map(result -> result.summary(ZoneModelSummary.class));
    List<String> sentences = new ArrayList<>();
    results
        .apply(TrialAnalysis.LMM)
        .map(result -> effect(layout, result.summary(LmmSummary.class)))
        .or(() -> gwr.map(found -> effect(layout, found)))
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
        .ifPresent(
            result -> sentences.addAll(advice(layout, result.summary(DecisionSummary.class))));
    if (sentences.isEmpty()) {
      throw new InputException("no analysis that a verdict rests on has a result");
    }
    String confounded = layout.confounded();
    if (confounded != null) {
      sentences.add("Take this as a hint and no more: " + confounded + ".");
    }
    return Document.of(new VerdictSummary(String.join(" ", sentences)));
  }

  private static String effect(LayoutSummary layout, LmmSummary model) {
    Map.Entry<String, Effect> largest =
        Collections.max(
            model.effects().entrySet(),
            Comparator.comparingDouble(entry -> Math.abs(entry.getValue().estimate())));
    String control = model.control();
    return finding(
        layout,
        model.p() < LEVEL,
        control == null ? "each unit of the rate" : name(layout, largest.getKey()),
        largest.getValue(),
        control == null ? "" : " than " + name(layout, control));
  }

  private static String effect(LayoutSummary layout, GwrSummary gwr) {
    List<Map.Entry<String, Effect>> gains =
        gwr.globalEffects().entrySet().stream()
            .filter(entry -> entry.getKey().startsWith("gain."))
            .toList();
    if (gains.isEmpty()) {
      return finding(
          layout, gwr.globalEffect().p() < LEVEL, "each unit of the rate", gwr.globalEffect(), "");
    }
    Map.Entry<String, Effect> clearest =
        Collections.min(gains, Comparator.comparingDouble(entry -> entry.getValue().p()));
    return finding(
        layout,
        clearest.getValue().p() * gains.size() < LEVEL,
        name(layout, clearest.getKey().substring("gain.".length())),
        clearest.getValue(),
        " than " + name(layout, gwr.baseline()));
  }

  private static String finding(
      LayoutSummary layout, boolean clear, String subject, Effect effect, String comparison) {
    return (!clear
            ? "No effect of the treatment was shown: "
            : layout.confounded() == null
                ? "The treatment had an effect: "
                : "The treated ground differed: ")
        + subject
        + " gave "
        + plain(Math.abs(effect.estimate()))
        + (layout.unit().isEmpty() ? "" : " " + layout.unit())
        + (effect.estimate() < 0 ? " less" : " more")
        + comparison
        + " "
        + interval(effect, effect.estimate() < 0 ? -1 : 1)
        + ".";
  }

  private static List<String> advice(LayoutSummary layout, DecisionSummary decision) {
    DecisionSummary.Choice uniform = decision.uniform();
    String best = name(layout, uniform.treatment());
    String baseline = name(layout, decision.baseline());
    Effect gain = decision.variableGain();
    List<String> asGood = uniform.asGood().stream().distinct().toList();
    return List.of(
        uniform.treatment().equals(decision.baseline())
            ? "At these prices nothing paid better than " + baseline + "."
            : "At these prices "
                + best
                + " paid best, by "
                + plain(uniform.profit().estimate())
                + " a hectare over "
                + baseline
                + " "
                + interval(uniform.profit(), 1)
                + ".",
        decision.prescription() == DecisionSummary.Prescription.VARIABLE
            ? "Apply the prescription map: on data not used to draw it, it beat one rate for the"
                + " whole field by "
                + plain(gain.estimate())
                + " a hectare "
                + interval(gain, 1)
                + "."
            : "Varying it across the field was not shown to pay, so apply "
                + best
                + " everywhere"
                + (asGood.size() < 2
                    ? ""
                    : layout.numeric()
                        ? "; any rate from "
                            + asGood.get(0)
                            + " to "
                            + asGood.get(1)
                            + " may do as well"
                        : "; " + quote(asGood) + " were not shown to differ in profit")
                + ".");
  }

  private static String name(LayoutSummary layout, String treatment) {
    return layout.numeric() && Decimals.parse(treatment).isPresent()
        ? "a rate of " + treatment
        : quote(treatment);
  }

  private static String interval(Effect effect, int sign) {
    return "(95% interval "
        + plain(Math.min(sign * effect.lower(), sign * effect.upper()))
        + " to "
        + plain(Math.max(sign * effect.lower(), sign * effect.upper()))
        + ")";
  }

  private static String plain(double value) {
    return Decimals.exact(
        new BigDecimal(value).round(new MathContext(Math.abs(value) < 1 ? 2 : 3)).doubleValue());
  }
}
