package org.windrow.zoning.method;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.windrow.fact.Fact;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.field.ZoningSettings;
import org.windrow.model.job.Task;
import org.windrow.model.result.ZonesSummary;
import org.windrow.model.runtime.Parallel;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.GeoJson;
import org.windrow.spatial.geometry.Grid;
import org.windrow.spatial.geometry.ZonePolygons;

/** Córdoba's protocol: components, fuzzy classes, the class count, filtering, polygons. */
public final class ZoningProtocol {
  private static final List<Integer> DEFAULT_CLASSES = List.of(2, 3, 4, 5);
  private static final double DEFAULT_RADIUS_IN_CELLS = 1.5;

  private ZoningProtocol() {}

  /** Draws zones on the given surfaces, in the task's order of layers. */
  public static Document draw(Task.DrawZones task, Map<String, Document> surfaces) {
    ZoningSettings given = task.settings();
    LayerStack stack = LayerStack.of(surfaces, task.cellSize());
    Grid grid = stack.grid();
    double radius =
        Quantity.or(given.radius(), Unit.METRE, DEFAULT_RADIUS_IN_CELLS * task.cellSize());
    double fuzziness = requireNonNullElse(given.fuzziness(), Clustering.DEFAULT_FUZZINESS);
    List<Integer> counts =
        requireNonNullElse(given.classes(), DEFAULT_CLASSES).stream().distinct().sorted().toList();

    Ordination ordination = Ordination.of(stack, radius, given);
    Clustering clustering =
        Clustering.of(
            Metric.apply(given.distance(), ordination.variables()), counts, fuzziness, "zoning");
    FuzzyPartition.Classes classes =
        clustering.chosen().numberedBy(stack.layers().values().iterator().next());
    FarmableZones farmable = FarmableZones.of(given, grid);
    int[] labels = farmable.apply(grid, classes.labels());

    double[] certainty =
        Stats.tabulate(grid.size(), cell -> classes.memberships()[labels[cell] - 1][cell]);
    List<ZonesSummary.Zone> zones =
        Arrays.stream(labels)
            .distinct()
            .sorted()
            .mapToObj(zone -> describe(zone, labels, certainty, stack))
            .toList();
    Map<String, Double> explained = new LinkedHashMap<>();
    stack.layers().forEach((id, values) -> explained.put(id, VarianceExplained.of(values, labels)));
    int count = clustering.chosen().classes();
    List<Fact> reasons = new ArrayList<>(ordination.reasons());
    if (counts.size() > 1) {
      reasons.add(Fact.of("zoning.classes", "classes", count, "tried", counts));
    }
    List<Fact> warnings = new ArrayList<>(stack.leftOut(task.layers()));
    if (ordination.test().p() > 0.05) {
      warnings.add(Fact.of("zoning.no-structure"));
    }
    if (zones.size() < count) {
      warnings.add(Fact.of("zoning.scattered", "zones", zones.size(), "classes", count));
    }
    ZonesSummary summary =
        new ZonesSummary(
            stack.crs().name(),
            grid.cellSize(),
            grid.size(),
            new ZoningSettings(
                List.copyOf(stack.layers().keySet()),
                given.method(),
                given.distance(),
                ordination.used() == 0 ? null : ordination.used(),
                counts,
                fuzziness,
                Quantity.metres(radius),
                farmable.filterCells(),
                Quantity.hectares(farmable.leastHectares()),
                null,
                null),
            ordination.describe(ordination.own()),
            ordination.used(),
            ordination.describe(ordination.spatial()),
            ordination.describe(ordination.ordinary()),
            ordination.test(),
            clustering.candidates(),
            count,
            zones,
            explained,
            reasons,
            warnings);
    Table memberships = grid.table().with("certainty", certainty);
    IntStream.range(0, count)
        .forEach(c -> memberships.with("class" + (c + 1), classes.memberships()[c]));
    return Document.of(summary)
        .with(Names.ZONE_CELLS, grid.table().with("class", classes.labels()).with("zone", labels))
        .with("memberships.csv", memberships)
        .with("biplot.csv", ordination.biplot(labels))
        .with(
            "zones.geojson",
            GeoJson.features(
                Parallel.list(
                    zones.size(),
                    k ->
                        ZonePolygons.feature(
                            grid, labels, zones.get(k).zone(), zones.get(k), stack.crs()))));
  }

  private static ZonesSummary.Zone describe(
      int zone, int[] labels, double[] certainty, LayerStack stack) {
    int[] cells = Stats.where(labels.length, cell -> labels[cell] == zone);
    Map<String, Double> means = new LinkedHashMap<>();
    stack.layers().forEach((id, values) -> means.put(id, Stats.mean(Stats.select(values, cells))));
    return new ZonesSummary.Zone(
        zone,
        cells.length,
        cells.length * stack.grid().cellHectares(),
        means,
        Stats.mean(Stats.select(certainty, cells)));
  }
}
