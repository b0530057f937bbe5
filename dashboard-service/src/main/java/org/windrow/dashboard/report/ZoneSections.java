package org.windrow.dashboard.report;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.windrow.dashboard.export.StoredResult;
import org.windrow.fact.Fact;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.result.SeasonTrend;
import org.windrow.model.result.StabilitySummary;
import org.windrow.model.result.ZoneValidation;
import org.windrow.model.result.ZonesSummary;
import org.windrow.model.story.Story;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;

/** Management zones, and stability over seasons. */
final class ZoneSections {
  private ZoneSections() {}

  static Section zones(Sources sources) {
    Section section = sources.section(Fact.of("report.zones"));
    Story story = sources.story();
    sources.result(Names.ZONES).ifPresent(result -> addZones(story, result, section));
    story
        .validations()
        .forEach((layer, found) -> addValidation(layer, story.unitOf(layer), found, section));
    return section;
  }

  static Section stability(Sources sources) {
    Section section = sources.section(Fact.of("report.stability"));
    Story story = sources.story();
    story
        .summary(Names.SEASON_TREND, SeasonTrend.class)
        .ifPresent(trend -> section.tell(trend.verdict()));
    sources.result(Names.STABILITY).ifPresent(result -> addStability(story, result, section));
    return section;
  }

  private static void addZones(Story story, StoredResult result, Section section) {
    ZonesSummary summary = result.summary(ZonesSummary.class);
    List<String> layers = List.copyOf(summary.varianceExplained().keySet());
    List<Integer> numbers = summary.zones().stream().map(ZonesSummary.Zone::zone).toList();
    section.tell(Story.zones(summary));
    Table cells = result.table(Names.ZONE_CELLS);
    section.classify(
        Fact.of("story.zoning"),
        cells,
        summary.cellSize(),
        cell -> numbers.indexOf((int) cells.numbersOrNaN("zone")[cell]),
        numbers.stream()
            .map(
                zone ->
                    section.key(
                        Legend.SHARED.category(zone - 1), Fact.of("report.zone", "zone", zone)))
            .toList());
    List<List<?>> rows = new ArrayList<>();
    for (ZonesSummary.Zone zone : summary.zones()) {
      List<Object> row = new ArrayList<>(List.of(zone.zone(), Quantity.hectares(zone.areaHa())));
      layers.forEach(id -> row.add(story.unitOf(id).with(requireNonNull(zone.means().get(id)))));
      rows.add(row);
    }
    section.list(
        Fact.of("report.zone-means"),
        Fact.of("report.zone-means-columns", "layers", String.join("|", layers)),
        rows.stream());
    section.warn(summary.warnings());
  }

  private static void addValidation(
      String layer, Quantity unit, ZoneValidation validation, Section section) {
    section.tell(validation.verdict());
    section.list(
        Fact.of("report.validation", "layer", layer),
        Fact.of("report.validation-columns"),
        validation.zones().entrySet().stream()
            .map(
                zone ->
                    List.of(
                        zone.getKey(),
                        unit.with(zone.getValue().mean()),
                        unit.with(zone.getValue().se()),
                        zone.getValue().letters())));
    section.warn(validation.warnings());
  }

  private static void addStability(Story story, StoredResult result, Section section) {
    StabilitySummary summary = result.summary(StabilitySummary.class);
    Quantity unit =
        Boolean.TRUE.equals(summary.settings().standardise())
            ? Quantity.of(1, Unit.NONE)
            : story.unitOf(summary.seasons().keySet().iterator().next());
    Table cells = result.table("stability.csv");
    double[] means = cells.column("mean");
    section.shade(
        Fact.of("report.season-mean"),
        cells,
        summary.cellSize(),
        means,
        Ramp.ofValues(means),
        unit);
    section.classify(
        Fact.of("report.changes"),
        cells,
        summary.cellSize(),
        cell -> Boolean.parseBoolean(cells.textColumn("unstable")[cell]) ? 1 : 0,
        List.of(
            section.key(Legend.SHARED.muted(), Fact.of("report.stable")),
            section.key(Legend.SHARED.category(1), Fact.of("report.unstable"))));
    List<List<?>> rows = new ArrayList<>();
    summary
        .agreement()
        .forEach(
            (first, others) ->
                others.forEach(
                    (later, kappa) ->
                        rows.add(
                            List.of(
                                first,
                                later,
                                Fact.of(
                                    "report.kappa",
                                    "kappa",
                                    kappa.kappa(),
                                    "lower",
                                    kappa.lower(),
                                    "upper",
                                    kappa.upper()),
                                kappa.strength()))));
    section.list(Fact.of("report.agreement"), Fact.of("report.agreement-columns"), rows.stream());
    section.warn(summary.warnings());
  }
}
