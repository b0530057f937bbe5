package org.windrow.zoning.seasons;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.data.Blob;
import org.windrow.model.data.Document;
import org.windrow.model.data.Table;
import org.windrow.model.field.StabilitySettings;
import org.windrow.model.field.ZoningSettings;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Task;
import org.windrow.model.result.StabilitySummary;
import org.windrow.model.result.SurfaceSummary;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.GeoJson;
import org.windrow.spatial.geometry.Grid;
import org.windrow.spatial.geometry.Squares;
import org.windrow.spatial.geometry.ZonePolygons;
import org.windrow.zoning.method.Clustering;
import org.windrow.zoning.method.FarmableZones;
import org.windrow.zoning.method.LayerStack;

/**
 * Córdoba's chapter V: each cell's mean and spread over seasons, and how well their classes agree.
 */
public final class Stability {
  private static final int DEFAULT_CLASSES = 2;
  private static final int BOOTSTRAP_BLOCKS = 36;
  private static final int ADVISED_SEASONS = 3;

  private record Part(
      @Nullable String season, int zone, boolean unstable, double areaHa, double mean) {}

  private final LayerStack stack;
  private final int classes;
  private final double[] mean;
  private final double[] temporalSd;
  private final double[] rankShiftSd;
  private final double unstableAbove;
  private final List<GeoJson.Feature> features = new ArrayList<>();

  private Stability(LayerStack stack, int classes, boolean standardise) {
    this.stack = stack;
    this.classes = classes;
    double[][] values =
        standardise ? stack.standardised() : stack.layers().values().toArray(double[][]::new);
    double[][] deviations = Arrays.stream(values).map(Stats::centred).toArray(double[][]::new);
    mean = overSeasons(values, (value, cell) -> value);
    double[] meanDeviation = overSeasons(deviations, (value, cell) -> value);
    temporalSd = roots(overSeasons(deviations, (value, cell) -> value * value));
    rankShiftSd =
        roots(overSeasons(deviations, (value, cell) -> Math.pow(value - meanDeviation[cell], 2)));
    unstableAbove = Stats.quantile(temporalSd, 0.75);
  }

  private interface Term {
    double of(double value, int cell);
  }

  private static double[] overSeasons(double[][] seasons, Term term) {
    return Stats.tabulate(
        seasons[0].length,
        cell ->
            Arrays.stream(seasons).mapToDouble(season -> term.of(season[cell], cell)).sum()
                / seasons.length);
  }

  private static double[] roots(double[] squares) {
    return Arrays.stream(squares).map(Math::sqrt).toArray();
  }

  public static Document compare(Task.CompareSeasons task, Map<String, Document> surfaces) {
    LayerStack stack = LayerStack.of(surfaces, task.cellSize());
    if (!stack.constant().isEmpty()) {
      throw InputException.of("zoning.flat-season", "layers", stack.constant()).about("layers");
    }
    List<SurfaceSummary> maps =
        surfaces.values().stream().map(surface -> surface.summary(SurfaceSummary.class)).toList();
    Optional<Fact> difference =
        Comparability.difference(
            maps.stream().map(SurfaceSummary::crop), maps.stream().map(SurfaceSummary::unit));
    boolean standardise = requireNonNullElse(task.standardise(), difference.isPresent());
    List<Fact> notes = new ArrayList<>(List.of(Fact.of("zoning.temporal-sd")));
    List<Fact> warnings = new ArrayList<>();
    if (difference.isPresent()) {
      Fact mixed =
          Fact.of(
              "zoning.mixed-seasons", "difference", difference.get(), "standardised", standardise);
      (standardise ? notes : warnings).add(mixed);
    }
    if (maps.size() < ADVISED_SEASONS) {
      warnings.add(Fact.of("zoning.two-seasons"));
    }
    return new Stability(stack, requireNonNullElse(task.classes(), DEFAULT_CLASSES), standardise)
        .result(standardise ? "" : maps.get(0).unit(), standardise, notes, warnings);
  }

  private Document result(
      String unit, boolean standardised, List<Fact> notes, List<Fact> warnings) {
    Grid grid = stack.grid();
    // Seasons that mirror each other can have a mean that is the same everywhere.
    int[] overall =
        Stats.sd(mean) > 1e-9 * Stats.max(temporalSd)
            ? classesOf(mean)
            : IntStream.range(0, mean.length).map(cell -> 1).toArray();
    List<StabilitySummary.Zone> zones = split(null, overall, mean);
    Blob polygons = GeoJson.features(features);
    features.clear();

    Map<String, int[]> labels = new LinkedHashMap<>();
    Map<String, StabilitySummary.Season> seasons = new LinkedHashMap<>();
    Table bySeason = grid.table();
    for (Map.Entry<String, double[]> layer : stack.layers().entrySet()) {
      String id = layer.getKey();
      double[] values = layer.getValue();
      int[] own = classesOf(values);
      labels.put(id, own);
      bySeason.with("class." + id, own);
      seasons.put(
          id,
          new StabilitySummary.Season(
              Stats.mean(values), Stats.sd(values), split(id, own, values)));
    }
    return Document.of(
            new StabilitySummary(
                stack.crs().name(),
                stack.grid().cellSize(),
                unit,
                grid.size(),
                new StabilitySettings(List.copyOf(labels.keySet()), classes, standardised),
                unstableAbove,
                seasons,
                agreement(labels, warnings),
                zones,
                notes,
                warnings))
        .with(
            "stability.csv",
            grid.table()
                .with("mean", mean)
                .with("temporalSd", temporalSd)
                .with("rankShiftSd", rankShiftSd)
                .with(
                    "unstable",
                    Arrays.stream(temporalSd)
                        .mapToObj(sd -> String.valueOf(sd > unstableAbove))
                        .toArray(String[]::new))
                .with("class", overall))
        .with("stability.geojson", polygons)
        .with("seasons.csv", bySeason)
        .with("seasons.geojson", GeoJson.features(features));
  }

  private int[] classesOf(double[] values) {
    double[][] variables = {Stats.standardised(values)};
    Clustering clustering =
        Clustering.of(variables, List.of(classes), Clustering.DEFAULT_FUZZINESS, "stability");
    return clustering.chosen().numberedBy(values).labels();
  }

  /** Splits each class into a stable and an unstable zone, and keeps their polygons. */
  private List<StabilitySummary.Zone> split(
      @Nullable String season, int[] classOf, double[] values) {
    Grid grid = stack.grid();
    int[] labels =
        FarmableZones.of(ZoningSettings.DEFAULT, grid)
            .apply(
                grid,
                IntStream.range(0, classOf.length)
                    .map(cell -> 2 * classOf[cell] + (temporalSd[cell] > unstableAbove ? 1 : 0))
                    .toArray());
    List<StabilitySummary.Zone> zones = new ArrayList<>();
    for (int label : Arrays.stream(labels).distinct().sorted().toArray()) {
      double[] own =
          Stats.select(values, Stats.where(labels.length, cell -> labels[cell] == label));
      StabilitySummary.Zone zone =
          new StabilitySummary.Zone(
              label / 2, label % 2 == 1, own.length * grid.cellHectares(), Stats.mean(own));
      zones.add(zone);
      Part part = new Part(season, zone.zone(), zone.unstable(), zone.areaHa(), zone.mean());
      features.add(ZonePolygons.feature(grid, labels, label, part, stack.crs()));
    }
    return zones;
  }

  private Map<String, Map<String, StabilitySummary.Agreement>> agreement(
      Map<String, int[]> labels, List<Fact> warnings) {
    Squares blocks =
        Squares.atMost(stack.grid().centres(), BOOTSTRAP_BLOCKS, stack.grid().cellSize());
    List<Map.Entry<String, int[]>> seasons = List.copyOf(labels.entrySet());
    Map<String, Map<String, StabilitySummary.Agreement>> agreement = new LinkedHashMap<>();
    for (int a = 0; a < seasons.size(); a++) {
      for (Map.Entry<String, int[]> later : seasons.subList(a + 1, seasons.size())) {
        String earlier = seasons.get(a).getKey();
        StabilitySummary.Agreement kappa =
            Kappa.of(seasons.get(a).getValue(), later.getValue(), classes, blocks);
        agreement.computeIfAbsent(earlier, id -> new LinkedHashMap<>()).put(later.getKey(), kappa);
        if (!kappa.sameOrder() && kappa.lower() > 0) {
          warnings.add(Fact.of("zoning.other-order", "earlier", earlier, "later", later.getKey()));
        }
      }
    }
    return agreement;
  }
}
