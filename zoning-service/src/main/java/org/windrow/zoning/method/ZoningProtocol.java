package org.windrow.zoning.method;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.windrow.model.InputException;
import org.windrow.model.data.Document;
import org.windrow.model.data.Table;
import org.windrow.model.field.ZoningSettings;
import org.windrow.model.plan.Names;
import org.windrow.model.plan.Task;
import org.windrow.model.result.ZonesSummary;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Grid;
import org.windrow.spatial.geometry.Points;

/** Córdoba's protocol: components, fuzzy classes, the class count, filtering, polygons. */
public final class ZoningProtocol {
  private static final List<Integer> DEFAULT_CLASSES = List.of(2, 3, 4, 5);
  private static final double DEFAULT_FUZZINESS = 1.3;
  private static final double DEFAULT_RADIUS_IN_CELLS = 1.5;
  private static final int DEFAULT_FILTER_CELLS = 5;
  private static final double DEFAULT_LEAST_HECTARES = 0.25;
  private static final double LEAST_SHARE_OF_A_SMALL_FIELD = 0.05;

  private ZoningProtocol() {}

  /** Draws zones on the given surfaces, in the task's order of layers. */
  public static Document draw(Task.DrawZones task, Map<String, Document> surfaces) {
    ZoningSettings given = task.settings();
    LayerStack stack = LayerStack.of(surfaces, task.cellSize());
    Grid grid = stack.grid();
    double cellHectares = task.cellSize() * task.cellSize() / 10_000;
    double radius = requireNonNullElse(given.radius(), DEFAULT_RADIUS_IN_CELLS * task.cellSize());
    double fuzziness = requireNonNullElse(given.fuzziness(), DEFAULT_FUZZINESS);
    int filterCells = requireNonNullElse(given.filterSize(), DEFAULT_FILTER_CELLS);
    double leastHectares =
        requireNonNullElse(
            given.minZoneArea(),
            Math.min(
                DEFAULT_LEAST_HECTARES, LEAST_SHARE_OF_A_SMALL_FIELD * grid.size() * cellHectares));
    List<Integer> counts =
        requireNonNullElse(given.classes(), DEFAULT_CLASSES).stream().distinct().sorted().toList();

    double[][] standardised = stack.standardised();
    MultispatiPca pca = new MultispatiPca(standardised, grid, radius);
    List<MultispatiPca.Component> components =
        switch (given.method()) {
          case KM_SPC -> pca.spatialComponents();
          case KM_PC -> pca.ordinaryComponents();
          case KM_SV -> List.of();
        };
    List<MultispatiPca.Component> leading = MultispatiPca.leading(components);
    FuzzyKMeans kMeans =
        new FuzzyKMeans(
            leading.isEmpty()
                ? standardised
                : leading.stream().map(MultispatiPca.Component::scores).toArray(double[][]::new),
            fuzziness);
    List<FuzzyPartition> partitions =
        counts.stream()
            .flatMap(count -> kMeans.solve(count).stream())
            .map(solution -> FuzzyPartition.of(kMeans, solution.centres()))
            .filter(partition -> Double.isFinite(partition.xieBeni()))
            .toList();
    List<ZonesSummary.Candidate> candidates = FuzzyPartition.score(partitions);
    FuzzyPartition chosen =
        partitions.get(
            candidates.indexOf(
                candidates.stream()
                    .min(Comparator.comparingDouble(ZonesSummary.Candidate::score))
                    .orElseThrow(
                        () ->
                            new InputException(
                                "the maps have too few distinct values for "
                                    + counts.get(0)
                                    + " classes; lower zoning.classes"))));

    int[] classes = chosen.numberedBy(stack.layers().values().iterator().next());
    int[] labels =
        PatchMerger.apply(
            grid, MajorityFilter.apply(grid, classes, filterCells), leastHectares / cellHectares);
    List<ZonesSummary.Zone> zones =
        Arrays.stream(labels)
            .distinct()
            .sorted()
            .mapToObj(zone -> describe(zone, labels, stack, cellHectares))
            .toList();

    List<String> used = List.copyOf(stack.layers().keySet());
    List<String> warnings = new ArrayList<>();
    task.layers().stream()
        .filter(id -> !used.contains(id))
        .forEach(
            id ->
                warnings.add(
                    "the layer '"
                        + id
                        + "' was left out, because "
                        + (stack.constant().contains(id) ? "it is constant" : "it has no map")));
    if (zones.size() < chosen.classes()) {
      warnings.add(
          "filtering left "
              + zones.size()
              + " of "
              + chosen.classes()
              + " classes; the others were too scattered to farm");
    }
    Points centres = grid.centres();
    return Document.of(
            new ZonesSummary(
                stack.crs().name(),
                grid.size(),
                new ZoningSettings(
                    used,
                    given.method(),
                    counts,
                    fuzziness,
                    radius,
                    filterCells,
                    leastHectares,
                    null),
                components.stream().map(component -> describe(component, used)).toList(),
                leading.size(),
                candidates,
                chosen.classes(),
                zones,
                warnings))
        .with(
            Names.ZONE_CELLS,
            new Table(grid.size())
                .with("x", centres.x())
                .with("y", centres.y())
                .with("class", classes)
                .with("zone", labels))
        .with("zones.geojson", ZonePolygons.geoJson(grid, labels, zones, stack.crs()));
  }

  private static ZonesSummary.Component describe(
      MultispatiPca.Component component, List<String> layers) {
    Map<String, Double> loadings = new LinkedHashMap<>();
    layers.forEach(id -> loadings.put(id, component.loadings()[layers.indexOf(id)]));
    return new ZonesSummary.Component(
        component.eigenvalue(), component.variance(), component.moran(), loadings);
  }

  private static ZonesSummary.Zone describe(
      int zone, int[] labels, LayerStack stack, double cellHectares) {
    int[] cells = IntStream.range(0, labels.length).filter(cell -> labels[cell] == zone).toArray();
    Map<String, Double> means = new LinkedHashMap<>();
    stack.layers().forEach((id, values) -> means.put(id, Stats.mean(Stats.select(values, cells))));
    return new ZonesSummary.Zone(zone, cells.length, cells.length * cellHectares, means);
  }
}
