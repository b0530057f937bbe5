package org.windrow.dashboard.report;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.stream.Stream;
import org.windrow.dashboard.export.StoredResult;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.field.UnitSystem;
import org.windrow.model.json.Json;
import org.windrow.model.result.SeasonTrend;
import org.windrow.model.result.StabilitySummary;
import org.windrow.model.result.ZoneValidation;
import org.windrow.model.result.ZonesSummary;
import org.windrow.text.Decimals;
import org.windrow.wording.Interim;

/** Management zones, and stability over seasons. */
final class ZoneSections {
  private ZoneSections() {}

  static Section zones(Sources sources) {
    Section section = new Section("Management zones");
    sources.result(Names.ZONES).ifPresent(result -> addZones(sources, result, section));
    sources
        .result(Names.VALIDATION)
        .ifPresent(
            result ->
                result
                    .manifest()
                    .summary()
                    .properties()
                    .forEach(
                        layer ->
                            addValidation(
                                sources,
                                layer.getKey(),
                                Json.convert(layer.getValue(), ZoneValidation.class),
                                section)));
    return section;
  }

  static Section stability(Sources sources) {
    Section section = new Section("Stability over seasons");
    sources
        .summary(Names.SEASON_TREND, SeasonTrend.class)
        .ifPresent(trend -> section.paragraphs().add(Section.sentence(trend.verdict())));
    sources.result(Names.STABILITY).ifPresent(result -> addStability(sources, result, section));
    return section;
  }

  private static void addZones(Sources sources, StoredResult result, Section section) {
    ZonesSummary summary = result.summary(ZonesSummary.class);
    List<String> layers = List.copyOf(summary.varianceExplained().keySet());
    List<Integer> numbers = summary.zones().stream().map(ZonesSummary.Zone::zone).toList();
    section
        .paragraphs()
        .add(
            "The field falls into "
                + numbers.size()
                + (numbers.size() == 1 ? " zone" : " zones")
                + ", drawn on "
                + String.join(", ", layers)
                + ".");
    Table cells = result.values(Names.ZONE_CELLS).table();
    section.show(
        sources
            .drawer()
            .classes(
                "Zones",
                cells,
                summary.cellSize(),
                cell -> numbers.indexOf((int) cells.numbersOrNaN("zone")[cell]),
                numbers.stream()
                    .map(zone -> new Figure.Key(Legend.SHARED.category(zone - 1), "Zone " + zone))
                    .toList()));
    section.list(
        "The zones and their means",
        Stream.concat(Stream.of("Zone", "Area"), layers.stream()).toList(),
        summary.zones().stream()
            .map(
                zone ->
                    Stream.concat(
                            Stream.of(
                                String.valueOf(zone.zone()),
                                sources.units().area().amount(zone.areaHa())),
                            layers.stream()
                                .map(
                                    layer ->
                                        sources
                                            .measure(layer)
                                            .amount(requireNonNull(zone.means().get(layer)))))
                        .toList()));
    section.warn(summary.warnings());
  }

  private static void addValidation(
      Sources sources, String layer, ZoneValidation validation, Section section) {
    UnitSystem.Measure measure = sources.measure(layer);
    section.list(
        "Checked against "
            + layer
            + ": the zones "
            + (validation.differ() ? "differ" : "were not shown to differ")
            + ". Zones that share a letter cannot be told apart.",
        List.of("Zone", "Mean", "Standard error", "Letters"),
        validation.zones().entrySet().stream()
            .map(
                zone ->
                    List.of(
                        zone.getKey(),
                        measure.amount(zone.getValue().mean()),
                        measure.number(zone.getValue().se()),
                        zone.getValue().letters())));
    section.warn(validation.warnings());
  }

  private static void addStability(Sources sources, StoredResult result, Section section) {
    StabilitySummary summary = result.summary(StabilitySummary.class);
    UnitSystem.Measure measure =
        Boolean.TRUE.equals(summary.settings().standardise())
            ? new UnitSystem.Measure(1, summary.unit())
            : sources.measure(summary.seasons().keySet().iterator().next());
    Table cells = result.values("stability.csv").table();
    double[] means = cells.column("mean");
    section.show(
        sources.drawer().values("Mean over seasons", cells, summary.cellSize(), means, measure));
    section.show(
        sources
            .drawer()
            .classes(
                "Where it changes most",
                cells,
                summary.cellSize(),
                cell -> Boolean.parseBoolean(cells.textColumn("unstable")[cell]) ? 1 : 0,
                List.of(
                    new Figure.Key(Legend.SHARED.muted(), "Stable"),
                    new Figure.Key(Legend.SHARED.category(1), "Unstable"))));
    section.list(
        "How well the seasons' patterns agree",
        List.of("Season", "With", "Kappa", "95% interval", "Agreement"),
        summary.agreement().entrySet().stream()
            .flatMap(
                first ->
                    first.getValue().entrySet().stream()
                        .map(
                            later ->
                                List.of(
                                    first.getKey(),
                                    later.getKey(),
                                    Decimals.rough(later.getValue().kappa()),
                                    Section.interval(
                                        new UnitSystem.Measure(1, ""),
                                        later.getValue().lower(),
                                        later.getValue().upper()),
                                    Interim.text(later.getValue().strength())))));
    section.warn(summary.warnings());
  }
}
