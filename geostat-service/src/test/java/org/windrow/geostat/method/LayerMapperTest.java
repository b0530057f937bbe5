package org.windrow.geostat.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.windrow.model.data.Blob;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.field.Anisotropy;
import org.windrow.model.field.LayerKind;
import org.windrow.model.field.MappingSettings;
import org.windrow.model.field.Trend;
import org.windrow.model.field.VariogramSettings;
import org.windrow.model.job.Task;
import org.windrow.model.result.SurfaceSummary;
import org.windrow.simulator.Documents;
import org.windrow.simulator.Layouts;
import org.windrow.simulator.SimulatedLayer;
import org.windrow.simulator.StripTrial;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.GeoJson;
import org.windrow.spatial.geometry.Grid;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.Shapes;
import org.windrow.wording.Wording;

@Tag("slow")
class LayerMapperTest {
  private static final Points PASSES = Layouts.passes(300, 9, 2.5, 1);

  private static Document map(Points points, double[] values, String mapping) {
    return LayerMapper.map(
        Documents.task(
            "layers: [{id: a, mapping: {" + mapping + "}}]",
            Names.surface("a"),
            Task.MapLayer.class),
        Documents.cleaned(points, values),
        Optional.empty());
  }

  private static SurfaceSummary summary(Document map) {
    return map.summary(SurfaceSummary.class);
  }

  private static double[] column(Document map, String name) {
    return map.table(Names.SURFACE).column(name);
  }

  @Test
  void variancesGrowUntilTheirIntervalsHoldNewReadings() {
    Random random = new Random(1);
    IntToDoubleFunction reading =
        i -> 20 + 0.3 * random.nextGaussian() + (random.nextDouble() < 0.17 ? 8 : 0);
    Document map = map(PASSES, Stats.tabulate(PASSES.size(), reading), "");
    double[] values = column(map, "value");
    double[] variances = column(map, "variance");
    int[] held =
        Stats.where(
            values.length,
            i -> Math.abs(reading.applyAsDouble(i) - values[i]) < 1.96 * Math.sqrt(variances[i]));
    assertThat((double) held.length / values.length).isBetween(0.92, 0.98);
    assertThat(summary(map).warnings()).noneMatch(w -> w.kind().equals("mapping.overconfident"));
  }

  private static double[] errors(Document map, SimulatedLayer layer) {
    double[] truth = layer.read(Points.of(map.table(Names.SURFACE)));
    return Stats.tabulate(truth.length, i -> column(map, "value")[i] - truth[i]);
  }

  private static double coverage(Points points, SimulatedLayer layer) {
    Document map = map(points, layer.read(points), "");
    double[] errors = errors(map, layer);
    return Stats.mean(
        Stats.tabulate(
            errors.length,
            i -> Math.abs(errors[i]) < 1.96 * Math.sqrt(column(map, "variance")[i]) ? 1 : 0));
  }

  @ParameterizedTest
  @ValueSource(doubles = {15, 80})
  void intervalsCoverTheTruthOnAHarvest(double range) {
    assertThat(coverage(PASSES, new SimulatedLayer(range, 0.5, 1))).isBetween(0.92, 0.98);
  }

  @Test
  void intervalsCoverTheTruthFromFifteenSamples() {
    assertThat(
            Stats.mean(
                Stats.tabulate(
                    30,
                    seed ->
                        coverage(
                            Layouts.scattered(15, 300, seed), new SimulatedLayer(60, 0.4, seed)))))
        .isBetween(0.9, 0.98);
  }

  @Test
  void usesAnisotropyOnlyWhereItIsClear() {
    SurfaceSummary stretched =
        summary(
            map(
                PASSES,
                new SimulatedLayer(80, 0.2, new Anisotropy(60.0, 4.0), 0, 1).read(PASSES),
                ""));
    assertThat(stretched.kriging().anisotropy().direction()).isCloseTo(60, within(10.0));
    assertThat(stretched.kriging().anisotropy().ratio()).isBetween(2.5, 6.0);
    assertThat(stretched.reasons())
        .map(Wording.DEFAULT::say)
        .anyMatch(reason -> reason.endsWith("this is used"));
    SurfaceSummary round = summary(map(PASSES, new SimulatedLayer(30, 0.2, 1).read(PASSES), ""));
    assertThat(round.kriging().anisotropy()).isEqualTo(Anisotropy.NONE);
    assertThat(round.kriging().candidates())
        .filteredOn(SurfaceSummary.Candidate::chosen)
        .hasSize(1);
  }

  @Test
  void remlFindsATrendAndANugget() {
    Points samples = Layouts.scattered(150, 300, 1);
    SurfaceSummary map =
        summary(
            map(
                samples,
                new SimulatedLayer(25, 0.7, Anisotropy.NONE, 0.03, 2).read(samples),
                "variogram: {fit: reml}"));
    assertThat(map.kriging().trend()).isEqualTo(Trend.LINEAR);
    assertThat(map.kriging().trendCheck().get(Trend.LINEAR).p()).isLessThan(0.01);
    assertThat(map.variogram().nugget()).isBetween(0.2, 1.0);
    List<SurfaceSummary.Candidate> withTrend =
        map.kriging().candidates().stream()
            .filter(candidate -> candidate.trend() == Trend.LINEAR)
            .toList();
    assertThat(withTrend).hasSize(7);
    assertThat(
            Collections.min(
                    withTrend,
                    Comparator.comparingDouble(candidate -> candidate.likelihood().aic()))
                .chosen())
        .isTrue();
  }

  @Test
  void pureNoiseGivesItsMean() {
    SplittableRandom random = new SplittableRandom(1);
    double[] noise = Stats.tabulate(PASSES.size(), i -> 10 + random.nextGaussian());
    Document map = map(PASSES, noise, "");
    assertThat(column(map, "value")).containsOnly(new double[] {Stats.mean(noise)}, within(1e-9));
    assertThat(column(map, "variance"))
        .containsOnly(
            new double[] {Math.pow(Stats.sd(noise), 2) * (1 + 1.0 / noise.length)}, within(1e-9));
    assertThat(summary(map).warnings())
        .map(Wording.DEFAULT::say)
        .anyMatch(warning -> warning.contains("no spatial structure"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "variogram: {model: gaussian, nugget: 0}",
        "variogram: {model: gaussian, nugget: 0, partialSill: 1, range: 60}",
        "variogram: {model: exponential, nugget: 0}",
        "method: idw"
      })
  void repeatedPositionsAndNoNuggetGiveASoundMap(String mapping) {
    Points repeated =
        PASSES.select(
            IntStream.range(0, 2 * PASSES.size())
                .map(i -> i % 3 == 0 ? i / 2 : i / 4 * 2)
                .toArray());
    SimulatedLayer layer = new SimulatedLayer(40, 0.3, 1);
    Document map = map(repeated, layer.read(repeated), mapping);
    assertThat(Stats.sd(errors(map, layer))).isLessThan(0.6);
    assertThat(Arrays.stream(column(map, "variance"))).noneMatch(variance -> variance < 0);
  }

  @Test
  void noYieldIsNegative() {
    double[] patchy =
        Arrays.stream(new SimulatedLayer(40, 0, 1).read(PASSES))
            .map(value -> value > 10 ? 10 : 0)
            .toArray();
    SurfaceSummary map =
        summary(
            map(
                PASSES,
                patchy,
                "variogram: {model: gaussian, nugget: 0.5, partialSill: 25, range: 20}"));
    assertThat(map.min()).isZero();
    assertThat(map.warnings())
        .map(Wording.DEFAULT::say)
        .anyMatch(warning -> warning.contains("below zero"));
  }

  @Test
  void aPondAndALaneStayUnmapped() {
    BiPredicate<Double, Double> bare =
        (x, y) ->
            Math.hypot(x - Layouts.WEST - 100, y - Layouts.SOUTH - 150) < 45
                || Math.abs(x - Layouts.WEST - 220) < 25;
    Points points =
        PASSES.select(
            IntStream.range(0, PASSES.size())
                .filter(i -> !bare.test(PASSES.x()[i], PASSES.y()[i]))
                .toArray());
    Grid cells =
        Grid.holding(
            Points.of(
                map(points, new SimulatedLayer(40, 0.3, 1).read(points), "").table(Names.SURFACE)),
            10);
    assertThat(
            DoubleStream.of(35, 75, 105, 125, 175, 205, 225, 235, 265)
                .mapToObj(east -> cells.cellAt(Layouts.WEST + east, Layouts.SOUTH + 155) >= 0))
        .containsExactly(true, false, false, false, true, false, false, false, true);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "method: nearest | 1 | 2",
        "method: idw, neighbours: 7 | 7 | 2",
        "method: idw, power: 1 | 30 | 1"
      })
  void inverseDistanceIsItsDefinition(String mapping, int neighbours, double power) {
    Points points = Layouts.scattered(30, 100, 1);
    double[] values = new SimulatedLayer(40, 0.3, 1).read(points);
    Document map = map(points, values, mapping);
    assertThat(column(map, "value"))
        .containsExactly(
            Stats.tabulate(
                summary(map).cells(),
                cell -> {
                  double[] distances =
                      Stats.tabulate(
                          30,
                          i ->
                              Math.hypot(
                                  points.x()[i] - column(map, "x")[cell],
                                  points.y()[i] - column(map, "y")[cell]));
                  int[] near = Arrays.copyOf(Stats.order(distances), neighbours);
                  double[] weights =
                      Arrays.stream(near)
                          .mapToDouble(i -> Math.pow(distances[i], -power))
                          .toArray();
                  return Stats.dot(weights, Stats.select(values, near))
                      / Arrays.stream(weights).sum();
                }),
            within(1e-9));
  }

  @Test
  void theDefaultNeighboursOfACellOnAPassComeFromSeveralPasses() {
    Points dense = Layouts.passes(200, 12, 0.3, 1);
    Readings readings = Readings.of(dense, new double[dense.size()]);
    Function<Integer, Long> passes =
        count ->
            Arrays.stream(
                    new NeighbourChoice(readings, count).new Search()
                        .find(Layouts.WEST + 102, Layouts.SOUTH + 100, i -> false))
                .map(i -> (int) ((dense.x()[i] - Layouts.WEST) / 12))
                .distinct()
                .count();
    assertThat(passes.apply(48)).isEqualTo(1);
    assertThat(passes.apply(null)).isGreaterThanOrEqualTo(3);
  }

  @Test
  void aStretchIsTheReadingsOfOnePassWhicheverWayItRuns() {
    Points turned = PASSES.stretched(new Anisotropy(35.0, 1.0001));
    int middle = 120 * 15 + 60;
    assertThat(
            IntStream.range(0, turned.size())
                .filter(
                    CrossValidation.stretchAround(
                        Readings.of(turned, new double[turned.size()]), middle, 42)))
        .containsExactlyElementsOf(IntStream.rangeClosed(middle - 8, middle + 8).boxed().toList());
  }

  private static Geometry box(double west, double width) {
    return Crs.named(StripTrial.CRS)
        .toLonLat(
            new GeometryFactory()
                .toGeometry(
                    new Envelope(
                        Layouts.WEST + west,
                        Layouts.WEST + west + width,
                        Layouts.SOUTH,
                        Layouts.SOUTH + 100)));
  }

  @Test
  void aKnownMeanMayBeInAnyUnitOfTheLayer() {
    double[] values = new SimulatedLayer(30, 0.2, 1).read(PASSES);
    Document typed = map(PASSES, values, "mean: 8000 kg/ha");
    assertThat(summary(typed).kriging().mean()).isEqualTo(8);
    assertThat(column(typed, "value")).isEqualTo(column(map(PASSES, values, "mean: 8"), "value"));
    assertThatThrownBy(() -> map(PASSES, values, "mean: 130 bu/ac"))
        .hasMessageContainingAll("mapping.mean is 130 bu/ac", "'crop'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "seeds/ha"})
  void anAppliedMapKeepsTheUnitOfItsLayer(String unit) {
    Document cleaned = Documents.cleaned(PASSES, Stats.tabulate(PASSES.size(), i -> 70_000 + i));
    ((ObjectNode) cleaned.summary()).put("unit", unit);
    Task.MapLayer task =
        new Task.MapLayer(
            "a",
            LayerKind.APPLIED,
            10,
            new MappingSettings(
                MappingSettings.Method.NEAREST,
                null,
                null,
                null,
                VariogramSettings.DEFAULT,
                null,
                null,
                null));
    assertThat(summary(LayerMapper.map(task, cleaned, Optional.empty())).unit()).isEqualTo(unit);
  }

  private static SurfaceSummary soilMap(Document cleaned, Optional<Document> boundary) {
    return summary(
        LayerMapper.map(
            Documents.task(
                "layers: [{id: a, kind: soil}]", Names.surface("a"), Task.MapLayer.class),
            cleaned,
            boundary));
  }

  @Test
  void zonesCoverTheirPolygons() {
    Points centroids =
        new Points(
            new double[] {Layouts.WEST + 50, Layouts.WEST + 250},
            new double[] {Layouts.SOUTH + 50, Layouts.SOUTH + 50});
    SurfaceSummary map =
        soilMap(
            Documents.cleaned(centroids, new double[] {10, 30})
                .with(
                    Names.SHAPES,
                    new Shapes(List.of(box(0, 100), box(100, 300)), List.of("10", "30")).blob()),
            Optional.empty());

    assertThat(map.cells()).isEqualTo(400);
    assertThat(map.mean()).isEqualTo(25);
  }

  @Test
  void groundFarFromAnyReadingIsNotMapped() {
    Points points = Layouts.passes(100, 9, 2.5, 1);
    SurfaceSummary map =
        soilMap(
            Documents.cleaned(points, new SimulatedLayer(30, 0.2, 1).read(points)),
            Optional.of(
                Document.of(Map.of()).with(Names.OUTLINE, Blob.of(GeoJson.write(box(0, 1000))))));

    assertThat(map.cells()).isBetween(130, 150);
    assertThat(map.warnings())
        .map(Wording.DEFAULT::say)
        .anyMatch(warning -> warning.contains("far from any reading"));
  }

  @Test
  void samplesAboveZeroAreMappedAboveZero() {
    Points samples = Layouts.scattered(60, 300, 3);
    double[] skewed =
        Arrays.stream(Stats.standardised(new SimulatedLayer(90, 0.01, 3).read(samples)))
            .map(value -> Math.exp(2.5 * value))
            .toArray();
    SurfaceSummary map = soilMap(Documents.cleaned(samples, skewed), Optional.empty());

    assertThat(map.min()).isPositive();
    assertThat(map.warnings())
        .map(Wording.DEFAULT::say)
        .anyMatch(warning -> warning.contains("set to the lowest reading"));
  }
}
