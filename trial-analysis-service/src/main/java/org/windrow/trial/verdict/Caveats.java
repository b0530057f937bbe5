package org.windrow.trial.verdict;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.field.UnitSystem;
import org.windrow.model.result.DecisionSummary;
import org.windrow.model.result.Effect;
import org.windrow.model.result.EffectsSummary;
import org.windrow.model.result.LayoutSummary;
import org.windrow.model.result.PrescriptionSummary;
import org.windrow.model.result.VerdictSummary.Disagreement;
import org.windrow.trial.decision.Prescription;
import org.windrow.trial.response.InputLevels;
import org.windrow.trial.response.Response;
import org.windrow.wording.Interim;

/** What a farmer should know before acting on a verdict, the weightiest first. */
final class Caveats {
  private static final double LEAST_SHARE_UNTRIED = 0.1;
  private static final double MOST_CORRELATION = 0.5;

  private final Findings findings;
  private final Response response;
  private final LayoutSummary layout;
  private final Wording words;

  /** Of all the inputs. */
  private final List<String> caveats;

  private Caveats(Findings findings, UnitSystem units, List<String> caveats) {
    this.findings = findings;
    this.caveats = caveats;
    response = findings.response();
    layout = findings.layout();
    words = findings.words(units);
  }

  /** Takes the contrast that the verdict quotes of the first input. */
  static List<String> of(
      List<Findings> inputs,
      Findings.Contrast quoted,
      List<Disagreement> disagreements,
      UnitSystem units) {
    List<String> caveats = new ArrayList<>();
    List<Caveats> each = inputs.stream().map(input -> new Caveats(input, units, caveats)).toList();
    Caveats first = each.get(0);
    if (inputs.size() > 1 && inputs.stream().noneMatch(Findings::isShown)) {
      caveats.add("This trial shows little.");
    }
    each.forEach(Caveats::onDesign);
    if (first.response.errors() == EffectsSummary.Errors.INDEPENDENT
        && inputs.stream()
            .noneMatch(input -> input.layout().design() == LayoutSummary.Design.PLOTS)) {
      caveats.add(
          "The readings were taken as independent. Neighbours are alike, so the intervals are too"
              + " narrow.");
    }
    for (Caveats input : each) {
      input.onEvidence(quoted);
      Optional.ofNullable(input.findings.decision())
          .filter(decision -> input.layout.numeric())
          .ifPresent(input::onRates);
    }
    first.response.interaction().ifPresent(first::onInteraction);
    first.onVariation();
    each.forEach(
        input ->
            Optional.ofNullable(input.findings.prescription()).ifPresent(input::onPrescription));
    first.onMethods(disagreements);
    each.forEach(Caveats::onUnits);
    caveats.add("This is one season. Other weather may give another answer.");
    return caveats.stream().distinct().toList();
  }

  private void onDesign() {
    List<String> single =
        layout.treatments().stream()
            .filter(treatment -> treatment.replicates() < 2)
            .map(treatment -> words.treatment(treatment.name()))
            .toList();
    if (layout.confounded() != null) {
      caveats.add(
          (findings.ofInput().isEmpty() ? "Take this" : "Take what this says" + findings.ofInput())
              + " as a hint and no more. "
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
                  + findings.ofInput()
                  + ", so its own gain may be that of its ground."
              : single.size()
                  + " treatments"
                  + findings.ofInput()
                  + " had one plot each, so their own gains may be those of their ground.");
    }
  }

  private void onEvidence(Findings.Contrast quoted) {
    if (!findings.isShown()) {
      caveats.add(
          "There may still be an effect"
              + findings.ofInput()
              + ". This trial could only be counted on to show a gain of "
              + words.amount(findings.detectable())
              + " or more.");
    } else if (!layout.numeric() && layout.treatments().size() > 2 && !quoted.ofAll()) {
      caveats.add(
          "It was the best of "
              + layout.treatments().size()
              + " treatments, partly by luck. The intervals are widened for that.");
    }
  }

  private void onRates(DecisionSummary decision) {
    InputLevels levels = findings.levels();
    String of = findings.ofInput();
    double least = Double.parseDouble(decision.uniform().asGood().get(0));
    double most = Double.parseDouble(decision.uniform().asGood().get(1));
    Double usual = findings.settings().usualRate();
    boolean inAdvice =
        !findings.isShown() && usual == null && layout.confounded() == null && !findings.isMapped();
    if (least < most && !inAdvice) {
      caveats.add(
          "The best single rate"
              + of
              + " could be anywhere from "
              + words.rates(least, most)
              + ".");
    }
    if (most == levels.highest() && findings.isShown()) {
      caveats.add("Nothing above " + words.rate(most) + of + " was tried, and more may pay.");
    } else if (least == levels.lowest() && least > 0) {
      caveats.add(
          "Nothing below " + words.rate(least) + of + " was tried, and less may pay better.");
    }
    if (usual != null && !levels.spans(usual)) {
      caveats.add(
          "Your usual rate"
              + of
              + " lies outside those tried, "
              + words.rates(levels.lowest(), levels.highest())
              + ".");
    }
  }

  private void onInteraction(Effect interaction) {
    if (Math.abs(response.correlation()) > MOST_CORRELATION) {
      caveats.add(
          "The two rates mostly changed together, so their effects are hard to tell apart.");
    }
    caveats.add(
        interaction.p() >= Response.LEVEL
            ? "The two inputs were not shown to depend on each other."
            : "Each input gained "
                + (interaction.estimate() > 0 ? "more" : "less")
                + " where there was more of the other. The gains above are at the middle of the"
                + " other's rates.");
    if (layout.hasPositions()) {
      caveats.add("With two inputs, the response is taken to be the same across the field.");
    }
  }

  private void onVariation() {
    DecisionSummary decision = findings.decision();
    if (!response.varies()) {
      if (response.variation().isPresent()) {
        caveats.add(
            findings.isUneven()
                ? "The response differs too little across the field to act on."
                : "The response was not shown to vary across the field.");
      }
    } else if (decision == null || !layout.hasPositions()) {
      caveats.add("The response varies across the field.");
    } else if (findings.isMapped()) {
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
              + ". The prescription"
              + findings.ofInput()
              + " gives the rest "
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
              + words.treatment(findings.control())
              + " this verdict finds "
              + words.amount(own)
              + ", against "
              + onGain.stream()
                  .map(
                      other ->
                          words.amount(theirs.applyAsDouble(other)) + " by " + name(other.method()))
                  .collect(Collectors.joining(" and "))
              + ". "
              + (response.errors() != EffectsSummary.Errors.PASSES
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

  private void onUnits() {
    if (layout.numeric() && layout.rateUnit() == null) {
      caveats.add("Rates are as the file has them. State their unit to see it here.");
    }
    if (words.lacksBushels()) {
      caveats.add("Name the crop to see yields in bushels.");
    }
  }
}
