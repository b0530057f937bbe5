package org.windrow.model.story;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Stream;
import org.windrow.fact.Fact;
import org.windrow.model.data.Names;
import org.windrow.model.field.CleaningFilter;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.json.Json;
import org.windrow.model.result.CleaningSummary;
import org.windrow.model.result.Effect;
import org.windrow.model.result.FieldStatus;
import org.windrow.model.result.GwrSummary;
import org.windrow.model.result.LayoutSummary;
import org.windrow.model.result.LmmSummary;
import org.windrow.model.result.SurfaceSummary;
import org.windrow.model.result.VariogramSummary;
import org.windrow.model.result.ZoneValidation;
import org.windrow.model.result.ZonesSummary;
import org.windrow.quantity.Estimate;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.text.Decimals;
import org.windrow.wording.Wording;

/**
 * The facts of a field's results that more than one reader is told.
 *
 * @param summaries by the name of a result
 */
public record Story(Function<String, Optional<JsonNode>> summaries, Wording words) {
  public <T> Optional<T> summary(String result, Class<T> type) {
    return summaries.apply(result).map(json -> Json.convert(json, type));
  }

  public Optional<Conclusion> conclusion(String result) {
    return summaries.apply(result).flatMap(json -> Conclusion.of(json, words));
  }

  /** One of the unit of a layer's values. */
  public Quantity unitOf(String layer) {
    return summary(Names.cleaning(layer), CleaningSummary.class)
        .map(cleaned -> Quantity.ofLayer(1, cleaned.unit(), cleaned.crop()))
        .orElse(Quantity.of(1, Unit.NONE));
  }

  /** The check of the zones against each layer. */
  public Map<String, ZoneValidation> validations() {
    Map<String, ZoneValidation> all = new LinkedHashMap<>();
    summaries
        .apply(Names.VALIDATION)
        .ifPresent(
            layers ->
                layers.forEachEntry(
                    (layer, json) -> all.put(layer, Json.convert(json, ZoneValidation.class))));
    return all;
  }

  /** A layer's mean is that of its readings, and never its map's. */
  public static Fact readings(CleaningSummary cleaned) {
    Double mean = cleaned.values().mean();
    return Fact.of(
        "story.readings",
        "kept",
        cleaned.kept(),
        "read",
        cleaned.read(),
        "all",
        cleaned.kept() == cleaned.read(),
        "mean",
        mean == null ? null : Quantity.ofLayer(mean, cleaned.unit(), cleaned.crop()));
  }

  /** Those that removed anything, the commonest first. */
  public static List<Removal> removals(CleaningSummary cleaned) {
    return cleaned.removed().entrySet().stream()
        .map(each -> new Removal(each.getKey(), each.getValue()))
        .filter(removal -> removal.count() > 0)
        .sorted(Comparator.comparing(Removal::count).reversed().thenComparing(Removal::reason))
        .toList();
  }

  /** The readings that cleaning removed for one reason, which need not be a filter. */
  public record Removal(String reason, int count) {
    public Fact title() {
      return filter().map(CleaningFilter::title).orElse(Fact.of("story.title-" + reason));
    }

    public Fact why() {
      return filter().map(CleaningFilter::why).orElse(Fact.of("story.why-" + reason));
    }

    private Optional<CleaningFilter> filter() {
      return Stream.of(CleaningFilter.values()).filter(one -> one.label().equals(reason)).findAny();
    }
  }

  public static double hectares(SurfaceSummary map) {
    return map.cells() * map.cellSize() * map.cellSize() / 10_000;
  }

  public static Fact map(SurfaceSummary map) {
    Quantity max = Quantity.ofLayer(map.max(), map.unit(), map.crop());
    return Fact.of(
        "story.map",
        "area",
        Quantity.hectares(hectares(map)),
        "min",
        max.with(map.min()),
        "max",
        max);
  }

  public static Fact mapping(SurfaceSummary map) {
    return Fact.of(
        "story.mapping",
        "method",
        map.method().name(),
        "cell",
        Quantity.metres(map.cellSize()),
        "crs",
        map.crs(),
        "covariance",
        map.variogram() == null ? null : covariance(map.variogram()));
  }

  public static Optional<Fact> mapError(SurfaceSummary map) {
    return Optional.ofNullable(map.crossValidation())
        .map(
            check ->
                Fact.of(
                    "story.map-error",
                    "error",
                    Quantity.ofLayer(check.rmse(), map.unit(), map.crop()),
                    "coverage",
                    check.coverage()));
  }

  public static Fact zones(ZonesSummary zones) {
    return Fact.of(
        "story.zones", "count", zones.zones().size(), "layers", zones.varianceExplained().keySet());
  }

  /**
   * The readings that a trial used are those of its fitted effects. Its layout counts fewer, where
   * the cross-checks leave out the edges of plots.
   *
   * @param part the id under which one input has its results
   */
  public Fact design(String trial, String part, LayoutSummary layout) {
    int used =
        summaries
            .apply(Names.analysis(part, TrialAnalysis.EFFECTS))
            .or(() -> summaries.apply(Names.jointEffects(trial)))
            .map(model -> model.path("points").asInt())
            .orElse(layout.points());
    boolean withEdges = used > layout.points();
    return Fact.of(
        "story.design",
        "design",
        layout.design().name(),
        "width",
        layout.stripWidth() == null ? null : Quantity.metres(layout.stripWidth()),
        "continuous",
        layout.treatments().isEmpty(),
        "treatments",
        layout.treatments().size(),
        "plots",
        layout.plots(),
        "used",
        used,
        "dropped",
        layout.dropped().entrySet().stream()
            .filter(each -> each.getValue() > 0)
            .filter(each -> !withEdges || !LayoutSummary.NEAR_EDGES.contains(each.getKey()))
            .map(
                each -> Fact.of("story.dropped", "reason", each.getKey(), "count", each.getValue()))
            .toList());
  }

  /** One of the unit of a trial's rates, which may have none. */
  public static Quantity rateUnit(LayoutSummary layout) {
    return Quantity.of(1, requireNonNullElse(layout.rateUnit(), Unit.NONE));
  }

  /** One of the unit of what a trial measured. */
  public static Quantity valueUnit(LayoutSummary layout) {
    return Quantity.ofLayer(1, layout.unit(), layout.crop());
  }

  /** A treatment's name, or else its rate. */
  public static Object treatment(LayoutSummary layout, String name) {
    OptionalDouble rate = Decimals.parse(name);
    return layout.numeric() && rate.isPresent() ? rateUnit(layout).with(rate.getAsDouble()) : name;
  }

  public static Estimate estimate(Effect effect, Quantity unit) {
    return new Estimate(unit.with(effect.estimate()), effect.lower(), effect.upper());
  }

  public static Fact mixedModel(LmmSummary model) {
    return Fact.of(
        "story.mixed-model", "covariance", covariance(model.covariance()), "trend", model.trend());
  }

  public static Fact gwr(GwrSummary gwr) {
    return Fact.of(
        "story.gwr",
        "model",
        gwr.model(),
        "kernel",
        gwr.kernel(),
        "adaptive",
        gwr.adaptive(),
        "bandwidth",
        Quantity.of(gwr.bandwidth(), gwr.adaptive() ? Unit.NONE : Unit.METRE));
  }

  /** Why a result failed or was skipped. An older release stored that only in words. */
  public static Optional<Fact> failure(FieldStatus.Result result) {
    return Optional.ofNullable(result.fact())
        .or(() -> Optional.ofNullable(result.error()).map(Fact::verbatim));
  }

  private static Fact covariance(VariogramSummary variogram) {
    return Fact.of(
        "story.covariance",
        "model",
        variogram.model(),
        "range",
        Quantity.metres(variogram.practicalRange()));
  }
}
