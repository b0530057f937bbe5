package org.windrow.dashboard.report;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.windrow.model.data.Names;
import org.windrow.model.field.Prices;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.field.TrialDescription;
import org.windrow.model.field.TrialInputs;
import org.windrow.model.field.UnitSystem;
import org.windrow.model.result.CleaningSummary;
import org.windrow.model.result.DecisionSummary;
import org.windrow.model.result.EffectsSummary;
import org.windrow.model.result.FieldStatus;
import org.windrow.model.result.GwrSummary;
import org.windrow.model.result.JointEffectsSummary;
import org.windrow.model.result.LayoutSummary;
import org.windrow.model.result.LmmSummary;
import org.windrow.model.result.PoolSummary;
import org.windrow.model.result.ReplantingSummary;
import org.windrow.model.result.ResponseSummary;
import org.windrow.model.result.SurfaceSummary;
import org.windrow.model.result.VariogramSummary;
import org.windrow.model.result.ZoneModelSummary;
import org.windrow.model.result.ZonesSummary;
import org.windrow.text.Decimals;

/** The methods and settings that were used, and what was not computed. */
final class MethodsSection {
  private final Sources sources;
  private final List<List<String>> steps = new ArrayList<>();

  private MethodsSection(Sources sources) {
    this.sources = sources;
  }

  static Section of(Sources sources) {
    MethodsSection methods = new MethodsSection(sources);
    sources.field().layers().forEach(layer -> methods.addLayer(layer.id()));
    methods.add(
        Names.ZONES,
        ZonesSummary.class,
        "Zones",
        zones ->
            "Fuzzy k-means ("
                + requireNonNull(zones.settings().method()).label()
                + "). "
                + zones.reasons().stream().map(Section::sentence).collect(Collectors.joining(" ")));
    for (TrialDescription trial : sources.field().trials()) {
      methods.add(
          Names.jointEffects(trial.id()),
          JointEffectsSummary.class,
          "Verdict on " + trial.id(),
          model ->
              "Both inputs and their interaction were fitted together"
                  + (model.errors() == EffectsSummary.Errors.PASSES
                      ? ", each through its own blur. The intervals are checked against designs"
                          + " dealt at random."
                      : "."));
      TrialInputs.of(sources.field(), trial).forEach(part -> methods.addTrial(part.id()));
    }
    methods.add(
        Names.POOL,
        PoolSummary.class,
        "Pool",
        pool -> "Ratios of yields, with a mean and a random effect for each trial, by REML.");
    Section section = new Section("Methods and settings");
    if (!sources.field().layers().isEmpty()) {
      section
          .paragraphs()
          .add(
              "Neighbouring readings are alike, so they tell less than their number suggests. Every"
                  + " interval here allows for that. The results describe this field in these"
                  + " seasons; another year's weather may give another response.");
    }
    section.list("What was done", List.of("Step", "Method"), methods.steps.stream());
    section.list(
        "What was not",
        List.of("Result", "State", "Why"),
        sources.status().results().entrySet().stream()
            .filter(
                result ->
                    result.getValue().state() != FieldStatus.State.DONE
                        && !result.getKey().endsWith("/readings"))
            .map(
                result ->
                    List.of(
                        result.getKey(),
                        result.getValue().state().label(),
                        Section.sentence(
                            requireNonNullElse(
                                result.getValue().error(),
                                result.getValue().awaitingData()
                                    ? "it waits for data"
                                    : "it is being computed")))));
    return section;
  }

  private void addLayer(String layer) {
    add(
        Names.cleaning(layer),
        CleaningSummary.class,
        "Cleaning of " + layer,
        cleaned ->
            "Preset "
                + cleaned.settings().preset().label()
                + ". "
                + thresholds(cleaned)
                + (cleaned.standardMoisture() == null
                    ? ""
                    : "Moisture basis: " + cleaned.standardMoisture() + "."));
    add(
        Names.surface(layer),
        SurfaceSummary.class,
        "Map of " + layer,
        map ->
            Section.sentence(
                map.method().label()
                    + " on cells of "
                    + length(map.cellSize())
                    + " in "
                    + map.crs()
                    + (map.variogram() == null ? "" : ", with " + covariance(map.variogram()))));
  }

  private static String thresholds(CleaningSummary cleaned) {
    String applied =
        cleaned.filters().entrySet().stream()
            .filter(
                filter -> filter.getValue().state() == CleaningSummary.FilterReport.State.APPLIED)
            .map(
                filter ->
                    filter.getKey().label()
                        + Optional.ofNullable(filter.getValue().threshold())
                            .map(threshold -> " (" + Decimals.rough(threshold) + ")")
                            .orElse(""))
            .collect(Collectors.joining(", "));
    return applied.isEmpty() ? "" : "Filters, with their thresholds: " + applied + ". ";
  }

  private void addTrial(String trial) {
    add(
        Names.analysis(trial, TrialAnalysis.EFFECTS),
        EffectsSummary.class,
        "Verdict on " + trial,
        model ->
            switch (model.errors()) {
              case INDEPENDENT -> "Least squares, with independent errors.";
              case SPATIAL ->
                  "Plots that lie close together are taken to be alike. The intervals are checked"
                      + " against designs dealt at random.";
              case PASSES ->
                  "Each reading mixes the plots around it, by about "
                      + length(model.blur().along())
                      + " along the pass and "
                      + length(model.blur().across())
                      + " across it. The gains allow for that, and their intervals are checked"
                      + " against designs dealt at random.";
            });
    add(
        Names.analysis(trial, TrialAnalysis.RESPONSE),
        ResponseSummary.class,
        "Curves of " + trial,
        response ->
            response.models().isEmpty()
                ? "A straight line through the two rates."
                : "Weighed together: "
                    + response.models().entrySet().stream()
                        .map(
                            model ->
                                model.getKey().label()
                                    + " "
                                    + Math.round(100 * model.getValue().weight())
                                    + "%")
                        .collect(Collectors.joining(", "))
                    + ".");
    add(
        Names.analysis(trial, TrialAnalysis.LMM),
        LmmSummary.class,
        "Cross-check of " + trial,
        model ->
            "A spatial mixed model by REML, with "
                + covariance(model.covariance())
                + ". Trend: "
                + model.trend().label()
                + ".");
    add(
        Names.analysis(trial, TrialAnalysis.GWR),
        GwrSummary.class,
        "Gain maps of " + trial,
        gwr ->
            "Geographically weighted regression with a "
                + gwr.model().label()
                + " response, the "
                + gwr.kernel().label()
                + " kernel and a bandwidth of "
                + (gwr.adaptive()
                    ? Decimals.rough(gwr.bandwidth()) + " points"
                    : length(gwr.bandwidth()))
                + ". Its p-values are adjusted for the number of tests.");
    add(
        Names.analysis(trial, TrialAnalysis.ZONE_MODEL),
        ZoneModelSummary.class,
        "Zone means of " + trial,
        model ->
            "A mixed model on the means of "
                + model.plots()
                + " plots, with the covariance "
                + model.selected()
                + ".");
    add(
        Names.analysis(trial, TrialAnalysis.REPLANTING),
        ReplantingSummary.class,
        "Field effect of " + trial,
        replanting ->
            "Virtual replanting of "
                + replanting.plots()
                + " plots, with σ = "
                + Decimals.rough(replanting.sigma())
                + " and η = "
                + Decimals.rough(replanting.eta())
                + ".");
    add(
        Names.analysis(trial, TrialAnalysis.DECISION),
        DecisionSummary.class,
        "Decision on " + trial,
        decision ->
            sources
                    .summary(Names.layout(trial), LayoutSummary.class)
                    .map(layout -> prices(decision.prices(), layout))
                    .orElse("")
                + "Variable rates are prescribed only if the response varies and a map clearly"
                + " pays.");
  }

  private String prices(Prices prices, LayoutSummary layout) {
    UnitSystem units = sources.units();
    UnitSystem.Measure grain = units.value(layout.unit(), layout.crop());
    UnitSystem.Measure rate = units.rate(layout.rateUnit());
    double area = units.area().factor();
    return "Grain at "
        + Decimals.brief(prices.grain().value() / grain.factor() / area)
        + " per "
        + grain.unit().replaceFirst("/.*", "")
        + ", and the input at "
        + Decimals.brief(prices.ofInput() / area / (layout.numeric() ? rate.factor() : 1))
        + " "
        + units.profit().unit()
        + (layout.numeric() ? " for each " + (rate.unit().isEmpty() ? "unit" : rate.unit()) : "")
        + (prices.currency() == null ? "" : ", in " + prices.currency())
        + ". ";
  }

  private <T> void add(String result, Class<T> type, String step, Function<T, String> words) {
    sources
        .summary(result, type)
        .ifPresent(summary -> steps.add(List.of(step, words.apply(summary))));
  }

  private String covariance(VariogramSummary variogram) {
    return "the "
        + variogram.model().label()
        + " covariance, which reaches "
        + length(variogram.practicalRange());
  }

  private String length(double metres) {
    return sources.units().length().amount(metres);
  }
}
