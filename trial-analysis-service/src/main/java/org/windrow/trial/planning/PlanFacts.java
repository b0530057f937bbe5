package org.windrow.trial.planning;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.result.PlanSummary;
import org.windrow.model.result.PlotsSummary;
import org.windrow.quantity.Quantity;

/** Chooses what a plan's forecast says, the conclusion first. */
record PlanFacts(PlotsSummary plots, Map<String, PlanSummary.Input> inputs, @Nullable String crop) {
  /** The comparison of layouts is too rough to advise a change for less. */
  private static final double CLEARLY_BETTER = 0.85;

  /** Takes the harvests behind the figures, and the profit that the trial will cost. */
  List<Fact> of(List<String> history, double meanYield, double tonnes, @Nullable Quantity money) {
    List<String> weak =
        inputs.entrySet().stream()
            .filter(input -> !input.getValue().worthRunning())
            .map(Map.Entry::getKey)
            .toList();
    List<Fact> facts = new ArrayList<>();
    facts.add(
        weak.isEmpty()
            ? Fact.of("plan.worth-running")
            : weak.size() == inputs.size()
                ? Fact.of("plan.not-worth-running")
                : Fact.of("plan.weak-input", "input", weak.get(0)));
    inputs.forEach((id, input) -> facts.add(onInput(id, input)));
    if (!weak.isEmpty()) {
      facts.add(Fact.of("plan.would-show-more"));
    }
    facts.add(
        Fact.of(
            "plan.size",
            "plots",
            plots.plots(),
            "layout",
            plots.layout(),
            "width",
            Quantity.metres(plots.plotWidth()),
            "length",
            Quantity.metres(plots.plotLength()),
            "area",
            Quantity.hectares(plots.plotsHa()),
            "field",
            Quantity.hectares(plots.areaHa())));
    betterLayout().ifPresent(facts::add);
    facts.add(
        Fact.of(
            "plan.cost",
            "inputs",
            inputs.size(),
            "money",
            money,
            "grain",
            Quantity.yieldOf(tonnes / plots.plotsHa(), crop)));
    facts.add(
        history.isEmpty()
            ? Fact.of("plan.typical-field", "yield", Quantity.yieldOf(meanYield, crop))
            : Fact.of("plan.own-history", "history", history));
    return facts;
  }

  private Fact onInput(String id, PlanSummary.Input input) {
    Quantity lowest = Quantity.of(input.rates().get(0), input.rateUnit());
    return Fact.of(
        "plan.will-show",
        "input",
        id,
        "from",
        lowest,
        "to",
        lowest.with(input.rates().get(input.rates().size() - 1)),
        "detectable",
        Quantity.yieldOf(input.detectable(), crop),
        "plausible",
        Quantity.yieldOf(input.plausibleGain(), crop));
  }

  private Optional<Fact> betterLayout() {
    double own =
        plots.layouts().stream()
            .filter(PlotsSummary.Candidate::drawn)
            .findFirst()
            .orElseThrow()
            .detectableShare();
    return plots.layouts().stream()
        .min(Comparator.comparingDouble(PlotsSummary.Candidate::detectableShare))
        .filter(best -> best.detectableShare() < CLEARLY_BETTER * own)
        .map(
            best ->
                Fact.of(
                    "plan.better-layout",
                    "layout",
                    best.layout(),
                    "share",
                    1 - best.detectableShare() / own));
  }
}
