package org.windrow.trial.verdict;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.field.LayerKind;
import org.windrow.model.field.Prices;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.field.UnitSystem;
import org.windrow.model.input.InputException;
import org.windrow.model.job.AdviceSettings;
import org.windrow.model.result.DecisionSummary;
import org.windrow.model.result.EffectsSummary;
import org.windrow.model.result.LayoutSummary;
import org.windrow.model.result.PrescriptionSummary;
import org.windrow.model.result.ResponseSummary;
import org.windrow.model.result.VerdictSummary;
import org.windrow.trial.decision.Options;

/** Answers the farmer: what to apply, what it gains, what that is worth, and what to doubt. */
public final class Verdict {
  private final Findings findings;
  private final Options options;
  private final Wording words;

  private Verdict(Findings findings, UnitSystem units) {
    this.findings = findings;
    options = findings.options();
    words = new Wording(findings.layout(), findings.settings().prices(), units);
  }

  /** Takes the job's inputs by name. */
  public static Document of(
      String trial, LayoutSummary layout, AdviceSettings settings, Map<String, Document> inputs) {
    return of(trial, layout, settings, inputs, List.of());
  }

  /** Before the papers' methods are done. */
  public static Document early(
      String trial, LayoutSummary layout, AdviceSettings settings, Map<String, Document> inputs) {
    return of(
        trial,
        layout,
        settings,
        inputs,
        List.of("The other methods have not checked this verdict yet, and may add warnings."));
  }

  private static Document of(
      String trial,
      LayoutSummary layout,
      AdviceSettings settings,
      Map<String, Document> inputs,
      List<String> provisos) {
    Function<TrialAnalysis, Optional<Document>> results =
        analysis -> Optional.ofNullable(inputs.get(Names.analysis(trial, analysis)));
    EffectsSummary model =
        results
            .apply(TrialAnalysis.EFFECTS)
            .orElseThrow(() -> new InputException("the trial's effects could not be estimated"))
            .summary(EffectsSummary.class);
    Findings findings =
        Findings.of(
            layout,
            model,
            settings,
            results
                .apply(TrialAnalysis.DECISION)
                .map(result -> result.summary(DecisionSummary.class))
                .orElse(null),
            Optional.ofNullable(inputs.get(Names.prescription(trial)))
                .map(result -> result.summary(PrescriptionSummary.class))
                .orElse(null));
    List<VerdictSummary.Disagreement> disagreements = Disagreements.of(findings, results);
    VerdictSummary.Sentences metric =
        new Verdict(findings, UnitSystem.METRIC).sentences(disagreements, provisos);
    VerdictSummary.Sentences us =
        new Verdict(findings, UnitSystem.US).sentences(disagreements, provisos);
    return Document.of(
        new VerdictSummary(
            metric.text(),
            us.text(),
            metric.advice(),
            metric.gain(),
            metric.money(),
            metric.caveats(),
            us,
            findings.p(),
            model.control(),
            findings.effects(),
            layout.numeric() ? findings.headline().gain().estimate() / findings.span() : null,
            findings.detectable(),
            model.varies(),
            model.blur(),
            results
                .apply(TrialAnalysis.RESPONSE)
                .map(result -> result.summary(ResponseSummary.class).bestRate())
                .orElse(null),
            disagreements));
  }

  private VerdictSummary.Sentences sentences(
      List<VerdictSummary.Disagreement> disagreements, List<String> provisos) {
    DecisionSummary decision = findings.decision();
    Findings.Contrast quoted = quoted();
    return new VerdictSummary.Sentences(
        decision == null
            ? withoutDecision(findings.layout(), findings.settings().prices())
            : advice(decision),
        gain(quoted),
        decision == null ? null : money(quoted, decision.prices()),
        Stream.concat(
                provisos.stream(), Caveats.of(findings, quoted, disagreements, words).stream())
            .toList());
  }

  static String withoutDecision(LayoutSummary layout, @Nullable Prices prices) {
    return !layout.unit().equals(LayerKind.YIELD.unit())
        ? "Nothing is advised, because only a yield can be priced."
        : prices == null
            ? "To learn what to apply, give the trial its prices."
            : "Nothing is advised, because the profit could not be worked out.";
  }

  private String advice(DecisionSummary decision) {
    DecisionSummary.Choice uniform = decision.uniform();
    String advised = words.treatment(uniform.treatment());
    if (decision.prescription() == DecisionSummary.Prescription.VARIABLE) {
      return "Apply the prescription map.";
    }
    if (uniform.rate() == null) {
      return (uniform.treatment().equals(decision.baseline()) ? "Stay with " : "Apply ")
          + advised
          + ".";
    }
    return onRate(
        uniform, findings.settings().usualRate(), findings.layout(), findings.isShown(), words);
  }

  static String onRate(
      DecisionSummary.Choice uniform,
      @Nullable Double usual,
      LayoutSummary layout,
      boolean shown,
      Wording words) {
    String advised = words.treatment(uniform.treatment());
    if (usual != null) {
      return usual.equals(uniform.rate())
          ? "Keep your usual rate of " + words.rate(usual) + "."
          : "Apply " + advised + " in place of your usual " + words.rate(usual) + ".";
    }
    if (layout.confounded() != null) {
      return "Keep your usual rate: this trial only hints at " + advised + ".";
    }
    double least = Double.parseDouble(uniform.asGood().get(0));
    double most = Double.parseDouble(uniform.asGood().get(1));
    return shown || least == most
        ? "Apply " + advised + "."
        : "Keep your usual rate if it is from "
            + words.rates(least, most)
            + ". Otherwise apply "
            + advised
            + ".";
  }

  /**
   * The advice against what it replaces, once an effect is shown. Otherwise the contrast that was
   * settled beforehand, since the largest of several is partly luck.
   */
  private Findings.Contrast quoted() {
    DecisionSummary decision = findings.decision();
    if (decision == null || !findings.isShown()) {
      return findings.headline();
    }
    int advised = options.names().indexOf(decision.uniform().treatment());
    Double usual = findings.settings().usualRate();
    int over =
        usual != null && options.at(usual) != advised ? options.at(usual) : options.baseline();
    int[] tried = options.tried();
    return advised == over
            || Arrays.binarySearch(tried, advised) < 0
            || Arrays.binarySearch(tried, over) < 0
        ? findings.headline()
        : new Findings.Contrast(
            options.names().get(advised), options.names().get(over), options.gain(advised, over));
  }

  private String subject(Findings.Contrast contrast) {
    String treatment = contrast.treatment();
    DecisionSummary decision = findings.decision();
    boolean mapped =
        decision != null && decision.prescription() == DecisionSummary.Prescription.VARIABLE;
    return treatment == null
        ? "on average the other treatments"
        : words.treatment(treatment) + (mapped ? " everywhere" : "");
  }

  private String gain(Findings.Contrast contrast) {
    boolean apart = contrast.gain().lower() > 0 || contrast.gain().upper() < 0;
    String finding =
        findings.isShown()
            ? findings.layout().confounded() != null
                ? "The treated ground differed"
                : apart
                    ? "The treatment had an effect"
                    : "The treatments differed, but not clearly these"
            : apart
                ? "The evidence of an effect is weak"
                : findings.model().varies()
                    ? "Over the whole field no effect was shown"
                    : "No effect was shown";
    return finding
        + ": "
        + subject(contrast)
        + " gave "
        + words.gain(contrast.gain(), words.treatment(contrast.over()))
        + ".";
  }

  private String money(Findings.Contrast contrast, Prices prices) {
    String treatment = contrast.treatment();
    double cost =
        treatment == null
            ? prices.ofInput()
            : options.cost(options.names().indexOf(treatment), prices)
                - options.cost(options.names().indexOf(contrast.over()), prices);
    return "After costs, "
        + subject(contrast)
        + " earned "
        + words.profit(
            options.profit(contrast.gain(), cost, prices), words.treatment(contrast.over()))
        + ".";
  }
}
