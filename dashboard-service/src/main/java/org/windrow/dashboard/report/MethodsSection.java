package org.windrow.dashboard.report;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.data.Names;
import org.windrow.model.field.CleaningFilter;
import org.windrow.model.field.Prices;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.field.TrialDescription;
import org.windrow.model.field.TrialInputs;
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
import org.windrow.model.result.ZoneModelSummary;
import org.windrow.model.result.ZonesSummary;
import org.windrow.model.story.Story;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.text.Decimals;

/** The methods and settings that were used, and what was not computed. */
final class MethodsSection {
  private final Story story;
  private final List<List<?>> steps = new ArrayList<>();

  private MethodsSection(Story story) {
    this.story = story;
  }

  static Section of(Sources sources) {
    MethodsSection methods = new MethodsSection(sources.story());
    sources.field().layers().forEach(layer -> methods.addLayer(layer.id()));
    methods.add(
        Names.ZONES,
        ZonesSummary.class,
        Fact.of("story.zoning"),
        zones ->
            Fact.of(
                "report.zoning", "method", zones.settings().method(), "reasons", zones.reasons()));
    for (TrialDescription trial : sources.field().trials()) {
      methods.add(
          Names.jointEffects(trial.id()),
          JointEffectsSummary.class,
          Fact.of("story.verdict", "id", trial.id()),
          model -> Fact.of("report.joint-fit", "errors", model.errors()));
      TrialInputs.of(sources.field(), trial).forEach(part -> methods.addTrial(part.id()));
    }
    methods.add(
        Names.POOL, PoolSummary.class, Fact.of("story.pool"), pool -> Fact.of("report.pooling"));
    Section section = sources.section(Fact.of("report.methods"));
    if (!sources.field().layers().isEmpty()) {
      section.tell(Fact.of("report.scope"));
    }
    section.list(Fact.of("report.done"), Fact.of("report.done-columns"), methods.steps.stream());
    section.list(
        Fact.of("report.not-done"),
        Fact.of("report.not-done-columns"),
        sources.status().results().entrySet().stream()
            .filter(each -> each.getValue().state() != FieldStatus.State.DONE)
            .filter(each -> !each.getKey().endsWith("/readings"))
            .map(each -> notDone(each.getKey(), each.getValue())));
    return section;
  }

  private static List<?> notDone(String name, FieldStatus.Result result) {
    return List.of(
        name,
        Fact.of("report.state", "state", result.state()),
        Fact.of(
            "report.why",
            "failure",
            Story.failure(result).orElse(null),
            "waits",
            result.awaitingData()));
  }

  private void addLayer(String id) {
    add(
        Names.cleaning(id),
        CleaningSummary.class,
        Fact.of("report.step-cleaning", "id", id),
        MethodsSection::cleaning);
    add(
        Names.surface(id),
        SurfaceSummary.class,
        Fact.of("report.step-map", "id", id),
        Story::mapping);
  }

  private static Fact cleaning(CleaningSummary cleaned) {
    String basis = requireNonNullElse(cleaned.standardMoisture(), "");
    return Fact.of(
        "report.cleaning",
        "preset",
        cleaned.settings().preset(),
        "filters",
        cleaned.filters().entrySet().stream()
            .filter(each -> each.getValue().state() == CleaningSummary.FilterReport.State.APPLIED)
            .map(each -> filter(each.getKey(), each.getValue().threshold()))
            .toList(),
        "moisture",
        Decimals.parse(basis).stream().boxed().toList(),
        "basis",
        basis.isEmpty() ? null : basis);
  }

  private static Fact filter(CleaningFilter filter, @Nullable Double threshold) {
    Unit unit =
        switch (filter.unit()) {
          case METRES -> Unit.METRE;
          case SECONDS -> Unit.SECOND;
          case METRES_PER_SECOND -> Unit.M_PER_S;
          default -> Unit.NONE;
        };
    return threshold == null
        ? filter.title()
        : Fact.of(
            "report.filter",
            "title",
            filter.title(),
            "unit",
            filter.unit().name(),
            "limit",
            Quantity.of(threshold, unit));
  }

  private void addTrial(String part) {
    String id = part.replaceFirst("/inputs/(.*)", " ($1)");
    add(
        Names.analysis(part, TrialAnalysis.EFFECTS),
        EffectsSummary.class,
        Fact.of("story.verdict", "id", id),
        model ->
            Fact.of(
                "report.fit",
                "errors",
                model.errors(),
                "along",
                Quantity.metres(model.blur().along()),
                "across",
                Quantity.metres(model.blur().across())));
    add(
        Names.analysis(part, TrialAnalysis.RESPONSE),
        ResponseSummary.class,
        Fact.of("report.step-curves", "id", id),
        MethodsSection::curves);
    add(
        Names.analysis(part, TrialAnalysis.LMM),
        LmmSummary.class,
        Fact.of("report.step-check", "id", id),
        Story::mixedModel);
    add(
        Names.analysis(part, TrialAnalysis.GWR),
        GwrSummary.class,
        Fact.of("report.step-gains", "id", id),
        Story::gwr);
    add(
        Names.analysis(part, TrialAnalysis.ZONE_MODEL),
        ZoneModelSummary.class,
        Fact.of("report.step-zone-means", "id", id),
        model -> Fact.of("report.zone-model", "plots", model.plots(), "model", model.selected()));
    add(
        Names.analysis(part, TrialAnalysis.REPLANTING),
        ReplantingSummary.class,
        Fact.of("report.step-field-effect", "id", id),
        fit ->
            Fact.of(
                "report.replanting", "plots", fit.plots(), "sigma", fit.sigma(), "eta", fit.eta()));
    story
        .summary(Names.layout(part), LayoutSummary.class)
        .ifPresent(
            layout ->
                add(
                    Names.analysis(part, TrialAnalysis.DECISION),
                    DecisionSummary.class,
                    Fact.of("report.step-decision", "id", id),
                    decision -> decision(decision.prices(), layout)));
  }

  private static Fact curves(ResponseSummary response) {
    List<Fact> curves = new ArrayList<>();
    response
        .models()
        .forEach(
            (model, fit) ->
                curves.add(Fact.of("report.curve", "model", model.name(), "weight", fit.weight())));
    return Fact.of("report.curves", "curves", curves);
  }

  /** Grain goes by the tonne, which in US units is a bushel or a short ton, and never a pound. */
  private static Fact decision(Prices prices, LayoutSummary layout) {
    Unit each = layout.numeric() ? Story.rateUnit(layout).unit().counted() : Unit.HECTARE;
    String crop = layout.crop();
    List<Fact> terms = new ArrayList<>();
    if (prices.input() != null) {
      terms.add(Fact.of("report.input-price", "price", prices.money(prices.input().value(), each)));
    }
    if (prices.costs() != null) {
      prices
          .costs()
          .forEach(
              (name, cost) ->
                  terms.add(
                      Fact.of(
                          "report.cost",
                          "name",
                          name,
                          "cost",
                          prices.money(cost.value(), Unit.HECTARE))));
    }
    if (prices.drying() != null) {
      terms.add(
          Fact.of(
              "report.drying",
              "cost",
              prices.money(prices.drying().value(), Unit.TONNE).ofCrop(crop)));
    }
    Prices.Quality quality = prices.quality();
    if (quality != null) {
      terms.add(
          Fact.of(
              "report.premiums",
              "name",
              quality.layer() != null ? quality.layer() : quality.column(),
              "steps",
              quality.premiums().stream()
                  .map(
                      step ->
                          Fact.of(
                              "report.premium",
                              "at",
                              step.at(),
                              "premium",
                              prices.money(step.premium().value(), Unit.TONNE).ofCrop(crop)))
                  .toList()));
    }
    return Fact.of(
        "report.decision",
        "grain",
        prices.money(prices.grain().value(), Unit.TONNE).ofCrop(crop),
        "terms",
        terms);
  }

  private <T> void add(String result, Class<T> type, Fact step, Function<T, Fact> method) {
    story
        .summary(result, type)
        .map(method)
        .ifPresent(fact -> steps.add(List.of(step, story.words().sentence(fact))));
  }
}
