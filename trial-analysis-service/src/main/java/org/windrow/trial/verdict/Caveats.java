package org.windrow.trial.verdict;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.result.DecisionSummary;
import org.windrow.model.result.EffectsSummary;
import org.windrow.model.result.LayoutSummary;
import org.windrow.model.result.PrescriptionSummary;
import org.windrow.model.result.VerdictSummary.Disagreement;
import org.windrow.trial.decision.Prescription;
import org.windrow.trial.response.WeighedCurves;
import org.windrow.wording.Interim;

/** What a farmer should know before acting on a verdict, the weightiest first. */
final class Caveats {
  static final String ONE_SEASON = "This is one season. Other weather may give another answer.";
  static final String INDEPENDENT =
      "The readings were taken as independent. Neighbours are alike, so the intervals are too"
          + " narrow.";
  private static final double LEAST_SHARE_UNTRIED = 0.1;

  private final Findings findings;
  private final LayoutSummary layout;
  private final Wording words;
  private final List<String> caveats = new ArrayList<>();

  private Caveats(Findings findings, Wording words) {
    this.findings = findings;
    this.words = words;
    layout = findings.layout();
  }

  static List<String> of(
      Findings findings,
      Findings.Contrast quoted,
      List<Disagreement> disagreements,
      Wording words) {
    Caveats all = new Caveats(findings, words);
    all.onDesign();
    all.onEvidence(quoted);
    Optional.ofNullable(findings.decision())
        .filter(decision -> findings.layout().numeric())
        .ifPresent(all::onRates);
    all.onVariation();
    Optional.ofNullable(findings.prescription()).ifPresent(all::onPrescription);
    all.onMethods(disagreements);
    all.caveats.addAll(onUnits(findings.layout(), words));
    all.caveats.add(ONE_SEASON);
    return all.caveats;
  }

  private void onDesign() {
    List<String> single =
        layout.treatments().stream()
            .filter(treatment -> treatment.replicates() < 2)
            .map(treatment -> words.treatment(treatment.name()))
            .toList();
    if (layout.confounded() != null) {
      caveats.add(
          "Take this as a hint and no more. "
              + (!single.isEmpty() && layout.treatments().size() - single.size() < 2
                  ? "The trial is not replicated, so the treatment cannot be told from the ground"
                      + " that it lies on."
                  : "The rate rises from one side of the trial to the other, and so may the"
                      + " soil."));
    } else if (!single.isEmpty()
        && layout.treatments().stream().anyMatch(treatment -> treatment.replicates() > 1)) {
      caveats.add(
          single.size() == 1
              ? "Only one plot had "
                  + single.get(0)
                  + ", so its own gain may be that of its ground."
              : single.size()
                  + " treatments had one plot each, so their own gains may be those of their"
                  + " ground.");
    }
    if (findings.model().errors() == EffectsSummary.Errors.INDEPENDENT
        && layout.design() != LayoutSummary.Design.PLOTS) {
      caveats.add(INDEPENDENT);
    }
  }

  private void onEvidence(Findings.Contrast quoted) {
    if (!findings.isShown()) {
      caveats.add(
          "There may still be an effect. This trial could only be counted on to show a gain of "
              + words.amount(findings.detectable())
              + " or more.");
    } else if (!layout.numeric() && layout.treatments().size() > 2 && quoted.treatment() != null) {
      caveats.add(
          "It was the best of "
              + layout.treatments().size()
              + " treatments, partly by luck. The intervals are widened for that.");
    }
  }

  private void onRates(DecisionSummary decision) {
    WeighedCurves curves = findings.options().curves().orElseThrow();
    double least = Double.parseDouble(decision.uniform().asGood().get(0));
    double most = Double.parseDouble(decision.uniform().asGood().get(1));
    Double usual = findings.settings().usualRate();
    boolean inAdvice =
        !findings.isShown()
            && usual == null
            && layout.confounded() == null
            && decision.prescription() == DecisionSummary.Prescription.UNIFORM;
    if (least < most && !inAdvice) {
      caveats.add("The best single rate could be anywhere from " + words.rates(least, most) + ".");
    }
    if (most == curves.highest() && findings.isShown()) {
      caveats.add("Nothing above " + words.rate(most) + " was tried, and more may pay.");
    } else if (least == curves.lowest() && least > 0) {
      caveats.add("Nothing below " + words.rate(least) + " was tried, and less may pay better.");
    }
    if (usual != null && (usual < curves.lowest() || usual > curves.highest())) {
      caveats.add(
          "Your usual rate lies outside those tried, "
              + words.rates(curves.lowest(), curves.highest())
              + ".");
    }
  }

  private void onVariation() {
    DecisionSummary decision = findings.decision();
    if (!findings.model().varies()) {
      if (findings.model().variation() != null) {
        caveats.add(
            findings.isUneven()
                ? "The response differs too little across the field to act on."
                : "The response was not shown to vary across the field.");
      }
    } else if (decision == null || !layout.hasPositions()) {
      caveats.add("The response varies across the field.");
    } else if (decision.prescription() == DecisionSummary.Prescription.VARIABLE) {
      caveats.add(
          0,
          "The response varies across the field. The map should earn "
              + words.profit(
                  decision.variableGain(),
                  "the best single " + (layout.numeric() ? "rate" : "treatment"))
              + ".");
    } else {
      caveats.add("The response varies across the field, but a map was not shown to pay.");
    }
  }

  private void onPrescription(PrescriptionSummary prescription) {
    double tried = prescription.triedHa();
    if (tried < (1 - LEAST_SHARE_UNTRIED) * prescription.areaHa()) {
      caveats.add(
          "The trial covered "
              + words.area(tried)
              + " of the field's "
              + words.area(prescription.areaHa())
              + ". The prescription gives the rest "
              + (prescription.settings().defaultRate() != null && prescription.unit() != null
                  ? "your default rate"
                  : words.treatment(requireNonNull(findings.decision()).uniform().treatment()))
              + ".");
    }
    if (prescription.warnings().contains(Prescription.BOUNDED)) {
      caveats.add(
          "Your limits changed some of the prescription's rates, so it will earn another sum.");
    }
  }

  private void onMethods(List<Disagreement> disagreements) {
    List<Disagreement> onGain =
        disagreements.stream().filter(other -> other.gain() != null).toList();
    if (!onGain.isEmpty()) {
      String level = requireNonNull(onGain.get(0).treatment());
      double own = requireNonNull(findings.effects().get(level)).estimate();
      ToDoubleFunction<Disagreement> theirs = other -> requireNonNull(other.gain()).estimate();
      boolean smaller =
          onGain.stream().allMatch(other -> Math.abs(theirs.applyAsDouble(other)) < Math.abs(own));
      caveats.add(
          "Not every method agrees. For "
              + words.treatment(level)
              + " over "
              + words.treatment(findings.model().control())
              + " this verdict finds "
              + words.amount(own)
              + ", against "
              + onGain.stream()
                  .map(
                      other ->
                          words.amount(theirs.applyAsDouble(other)) + " by " + name(other.method()))
                  .collect(Collectors.joining(" and "))
              + ". "
              + (findings.model().errors() != EffectsSummary.Errors.PASSES
                  ? "Such methods make other assumptions about how the ground varies."
                  : smaller
                      ? "Such methods do not allow for the way that machines blur plots together,"
                          + " which hides part of a gain."
                      : "Such methods weigh the readings otherwise, and allow neither for blur nor"
                          + " for errors that run along a pass."));
    }
    disagreements.stream()
        .filter(other -> other.gain() == null)
        .forEach(
            other ->
                caveats.add(
                    (other.method() == TrialAnalysis.GWR
                            ? "The response map shows differences from place to place."
                            : other.method() == TrialAnalysis.ZONE_MODEL
                                ? "The zone model finds that zones respond differently."
                                : "The response differs from place to place by "
                                    + name(other.method())
                                    + ".")
                        + " Uneven ground can do that alone, so do not act on it."));
  }

  private static String name(TrialAnalysis analysis) {
    return Interim.text(analysis.title());
  }

  static List<String> onUnits(LayoutSummary layout, Wording words) {
    List<String> caveats = new ArrayList<>();
    if (layout.numeric() && layout.rateUnit() == null) {
      caveats.add("Rates are as the file has them. State their unit to see it here.");
    }
    if (words.lacksBushels()) {
      caveats.add("Name the crop to see yields in bushels.");
    }
    return caveats;
  }
}
