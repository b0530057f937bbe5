package org.windrow.trial.planning;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.PlanDescription;
import org.windrow.model.field.Prices;
import org.windrow.model.field.UnitSystem;
import org.windrow.model.input.InputException;
import org.windrow.model.result.PlanSummary;
import org.windrow.model.result.PlotsSummary;
import org.windrow.trial.verdict.Wording;

/** A plan's forecast in plain sentences, in one system of units. */
final class PlanWording {
  /** The comparison of layouts is too rough to advise a change for less. */
  private static final double CLEARLY_BETTER = 0.85;

  private final PlotsSummary plots;
  private final Map<String, PlanSummary.Input> inputs;
  private final @Nullable Prices prices;
  private final Function<PlanSummary.Input, Wording> ofInput;
  private final Wording words;

  PlanWording(
      PlotsSummary plots,
      Map<String, PlanSummary.Input> inputs,
      @Nullable String crop,
      @Nullable Prices prices,
      UnitSystem units) {
    this.plots = plots;
    this.inputs = inputs;
    this.prices = prices;
    ofInput = input -> new Wording(crop, input.rateUnit(), prices, units);
    words = new Wording(crop, null, prices, units);
  }

  /**
   * Takes the harvests behind the figures, and the profit that the trial will cost as tonnes of
   * grain.
   */
  List<String> sentences(List<String> history, double meanYield, double tonnes) {
    List<String> weak =
        inputs.entrySet().stream()
            .filter(input -> !input.getValue().worthRunning())
            .map(Map.Entry::getKey)
            .toList();
    List<String> sentences = new ArrayList<>();
    sentences.add(
        weak.isEmpty()
            ? "This trial is worth running."
            : weak.size() == inputs.size()
                ? "This trial is not worth running as planned: it would probably show nothing."
                : "This trial would probably show nothing of " + weak.get(0) + ".");
    inputs.forEach((id, input) -> sentences.add(onInput(id, input)));
    if (!weak.isEmpty()) {
      sentences.add(
          "Rates that lie further apart, fewer rates or a larger field would show more. So would"
              + " repeating it and pooling the trials.");
    }
    sentences.add(
        "It has "
            + plots.plots()
            + " "
            + (plots.layout() == PlanDescription.Layout.STRIPS ? "strips" : "plots")
            + ", "
            + words.length(plots.plotWidth())
            + " wide and "
            + (plots.layout() == PlanDescription.Layout.STRIPS ? "typically " : "")
            + words.length(plots.plotLength())
            + " long, on "
            + words.area(plots.plotsHa())
            + " of the field's "
            + words.area(plots.areaHa())
            + ".");
    betterLayout().ifPresent(sentences::add);
    sentences.add(
        "If your usual "
            + (inputs.size() == 1 ? "rate is" : "rates are")
            + " already right, expect it to cost "
            + (prices == null
                ? "the worth of "
                    + words.amount(tonnes / plots.plotsHa())
                    + " on the plots. Give the plan prices.grain to see that as money."
                : "about " + words.sum(tonnes * prices.grain().value()) + " in lost profit."));
    sentences.add(
        history.isEmpty()
            ? "This field has no usable history, so the figures are those of a typical field that"
                + " yields "
                + words.amount(meanYield)
                + ". Yours may be twice as noisy, or half."
            : "The figures come from this field's own "
                + (history.size() == 1 ? "harvest " : "harvests ")
                + InputException.quote(history)
                + ". Another season may be noisier.");
    return sentences;
  }

  private String onInput(String id, PlanSummary.Input input) {
    Wording own = ofInput.apply(input);
    return "Four times in five it will show a gain of "
        + own.amount(input.detectable())
        + " or more, as "
        + id
        + " goes from "
        + own.rates(input.rates().get(0), input.rates().get(input.rates().size() - 1))
        + ". If your usual rate were a quarter too low, a typical crop would gain "
        + own.amount(input.plausibleGain())
        + ".";
  }

  private Optional<String> betterLayout() {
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
                "The layout '"
                    + best.layout().label()
                    + "' would be better: it would show a gain "
                    + Math.round(100 * (1 - best.detectableShare() / own))
                    + "% smaller.");
  }
}
