package org.windrow.trial.verdict;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.field.LayerKind;
import org.windrow.model.result.DecisionSummary;
import org.windrow.model.result.Effect;
import org.windrow.model.result.EffectsSummary;
import org.windrow.model.result.LayoutSummary;
import org.windrow.model.result.PrescriptionSummary;
import org.windrow.model.result.VerdictSummary.Disagreement;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.trial.response.InputLevels;
import org.windrow.trial.response.Response;

/** What a farmer should know before acting on a verdict, the weightiest first. */
final class Caveats {
  private static final double LEAST_SHARE_UNTRIED = 0.1;
  private static final double MOST_CORRELATION = 0.5;

  private final Findings findings;
  private final Response response;
  private final LayoutSummary layout;
  private final @Nullable String id;

  /** Of all the inputs. */
  private final List<Fact> caveats;

  private Caveats(Findings findings, List<Fact> caveats) {
    this.findings = findings;
    this.caveats = caveats;
    response = findings.response();
    layout = findings.layout();
    id = findings.id();
  }

  /** Takes the contrast that the verdict quotes of the first input. */
  static List<Fact> of(
      List<Findings> inputs,
      Findings.Contrast quoted,
      List<Disagreement> disagreements,
      boolean controlGiven) {
    List<Fact> caveats = new ArrayList<>();
    List<Caveats> each = inputs.stream().map(input -> new Caveats(input, caveats)).toList();
    Caveats first = each.get(0);
    if (inputs.size() > 1 && inputs.stream().noneMatch(Findings::isShown)) {
      caveats.add(Fact.of("verdict.shows-little"));
    }
    each.forEach(Caveats::onDesign);
    caveats.addAll(first.response.warnings());
    each.forEach(input -> caveats.addAll(input.layout.caveats()));
    if (first.response.errors() == EffectsSummary.Errors.INDEPENDENT
        && inputs.stream()
            .noneMatch(input -> input.layout().design() == LayoutSummary.Design.PLOTS)) {
      caveats.add(Fact.of("verdict.independent"));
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
    inputs.forEach(
        input ->
            Adjustments.explained(input, Disagreements.widestContrast(input).treatment())
                .ifPresent(caveats::add));
    caveats.addAll(Disagreements.facts(first.findings, disagreements));
    if (!first.response.history().isEmpty()) {
      caveats.add(Fact.of("verdict.history", "layers", first.response.history()));
    }
    each.forEach(input -> input.onLevels(controlGiven));
    // The message sees from the unit of an area whether its reader would want bushels.
    boolean lacksCrop =
        first.layout.crop() == null && first.layout.unit().equals(LayerKind.YIELD.unit());
    caveats.add(Fact.of("verdict.one-season", "area", lacksCrop ? Unit.HECTARE : null));
    return caveats.stream().distinct().toList();
  }

  private boolean restsOnOtherPlaces() {
    return layout.confounded() != null && response.tellsFromPlace(layout);
  }

  private void onDesign() {
    List<Object> single =
        layout.treatments().stream()
            .filter(treatment -> treatment.replicates() < 2)
            .map(treatment -> findings.treatment(treatment.name()))
            .toList();
    int replicated = layout.treatments().size() - single.size();
    if (restsOnOtherPlaces()) {
      caveats.add(
          Fact.of(
              "verdict.one-place",
              "input",
              id,
              "past",
              !response.history().isEmpty(),
              "gain",
              findings.amount(findings.detectable())));
    } else if (layout.confounded() != null) {
      caveats.add(
          Fact.of(
              layout.isUnreplicated() ? "verdict.unreplicated" : "verdict.rate-follows-place",
              "input",
              id));
    } else if (!single.isEmpty() && replicated > 0) {
      caveats.add(
          Fact.of(
              "verdict.single-plots", "input", id, "treatments", single, "count", single.size()));
    }
  }

  private void onEvidence(Findings.Contrast quoted) {
    if (!findings.isShown() && !restsOnOtherPlaces()) {
      caveats.add(
          Fact.of(
              "verdict.detectable", "input", id, "gain", findings.amount(findings.detectable())));
    } else if (findings.isShown()
        && !layout.numeric()
        && layout.treatments().size() > 2
        && !quoted.ofAll()) {
      caveats.add(Fact.of("verdict.best-of", "count", layout.treatments().size()));
    }
  }

  private void onRates(DecisionSummary decision) {
    InputLevels levels = findings.levels();
    Quantity lower = findings.bestRateEnd(0);
    Quantity upper = findings.bestRateEnd(1);
    Quantity lowest = findings.rate(levels.lowest());
    Quantity highest = findings.rate(levels.highest());
    if (lower.value() < upper.value()
        && decision.action() != DecisionSummary.Action.KEEP_IF_AS_GOOD) {
      caveats.add(Fact.of("verdict.best-range", "input", id, "lower", lower, "upper", upper));
    }
    if (upper.value() >= highest.value() && findings.isShown()) {
      caveats.add(Fact.of("verdict.none-above", "input", id, "rate", highest));
    } else if (lower.value() <= lowest.value() && lowest.value() > 0) {
      caveats.add(Fact.of("verdict.none-below", "input", id, "rate", lowest));
    }
    Double usual = decision.usualRate();
    if (usual != null && !levels.spans(usual)) {
      caveats.add(
          Fact.of("verdict.usual-untried", "input", id, "lowest", lowest, "highest", highest));
    }
  }

  private void onInteraction(Effect interaction) {
    if (Math.abs(response.correlation()) > MOST_CORRELATION) {
      caveats.add(Fact.of("verdict.correlated"));
    }
    caveats.add(
        interaction.p() >= Response.LEVEL
            ? Fact.of("verdict.no-interaction")
            : Fact.of("verdict.interaction", "more", interaction.estimate() > 0));
    if (layout.hasPositions()) {
      caveats.add(Fact.of("verdict.taken-as-even"));
    }
  }

  private void onVariation() {
    DecisionSummary decision = findings.decision();
    if (!response.varies()) {
      if (response.variation().isPresent()) {
        caveats.add(Fact.of(findings.isUneven() ? "verdict.varies-little" : "verdict.even"));
      }
    } else if (decision == null || !layout.hasPositions()) {
      caveats.add(Fact.of("verdict.varies"));
    } else if (findings.isMapped()) {
      Fact single = Fact.of(layout.numeric() ? "verdict.single-rate" : "verdict.single-treatment");
      caveats.add(
          0,
          Fact.of(
              "verdict.map-earns", "difference", findings.profit(decision.variableGain(), single)));
    } else {
      caveats.add(Fact.of("verdict.map-does-not-pay"));
    }
  }

  private void onPrescription(PrescriptionSummary prescription) {
    if (prescription.triedHa() < (1 - LEAST_SHARE_UNTRIED) * prescription.areaHa()) {
      caveats.add(
          Fact.of(
              "verdict.untried-ground",
              "input",
              id,
              "tried",
              Quantity.hectares(prescription.triedHa()),
              "area",
              Quantity.hectares(prescription.areaHa()),
              "advised",
              prescription.settings().defaultRate() != null
                  ? null
                  : findings.treatment(requireNonNull(findings.decision()).uniform().treatment())));
    }
    if (prescription.warnings().stream().anyMatch(warning -> warning.is("prescription.bounded"))) {
      caveats.add(Fact.of("verdict.bounded"));
    }
  }

  private void onLevels(boolean controlGiven) {
    caveats.add(
        Fact.of(
            controlGiven || !findings.levels().lacksControl()
                ? "verdict.control"
                : "verdict.stand-in-control",
            "input",
            id,
            "control",
            findings.treatment(findings.control())));
    if (layout.numeric() && layout.rateUnit() == null) {
      caveats.add(Fact.of("verdict.no-rate-unit"));
    }
  }
}
