package org.windrow.trial.planning;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.apache.sis.referencing.CRS;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.windrow.model.data.Blob;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.field.PlanDescription;
import org.windrow.model.field.PlanLayers;
import org.windrow.model.input.InputException;
import org.windrow.model.job.DrawingContext;
import org.windrow.model.job.Task;
import org.windrow.model.json.Json;
import org.windrow.model.result.PlanSummary;
import org.windrow.model.result.PlotsSummary;
import org.windrow.model.result.VerdictSummary;
import org.windrow.quantity.UnitSystem;
import org.windrow.simulator.Documents;
import org.windrow.simulator.RandomField;
import org.windrow.simulator.StripTrial;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.FieldArea;
import org.windrow.spatial.geometry.GeoJson;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.Shapes;
import org.windrow.trial.Trials;
import org.windrow.wording.Language;
import org.windrow.wording.Wording;

@Tag("slow")
class PlannerTest {
  private static final Crs CRS = Crs.named(StripTrial.CRS);
  private static final GeometryFactory GEOMETRY = new GeometryFactory();
  private static final double EAST = 450_000;
  private static final double NORTH = 4_650_000;
  private static final String NITROGEN = "{id: n, usualRate: 150, rateUnit: kg/ha, width: 18}";

  private record Plot(Geometry shape, JsonNode properties) {
    double rate(String input) {
      return properties.get(input).asDouble();
    }
  }

  private static Geometry box(double width, double height) {
    return GEOMETRY.toGeometry(new Envelope(EAST, EAST + width, NORTH, NORTH + height));
  }

  private static Map<String, Document> field(Geometry outline) {
    return new HashMap<>(
        Map.of(
            Names.BOUNDARY,
            Document.of(Map.of())
                .with(Names.OUTLINE, Blob.of(GeoJson.write(CRS.toLonLat(outline))))));
  }

  private static PlanDescription described(String settings) {
    return DescriptionReader.read(
            ("boundary: b\nplans: [{id: p, " + settings + "}]").getBytes(UTF_8), "f")
        .plans()
        .get(0);
  }

  private static Document draw(String settings, Map<String, Document> inputs) {
    Function<String, List<String>> ifThere =
        id -> inputs.containsKey(Names.cleaning(id)) ? List.of(id) : List.of();
    return Planner.draw(
        described(settings),
        new DrawingContext(
            1, new PlanLayers(ifThere.apply("past"), ifThere.apply("soil")), false, false),
        inputs);
  }

  private static PlanSummary forecast(String settings, Map<String, Document> inputs) {
    inputs.put(Names.plots("p"), draw(settings, inputs));
    return Forecast.of(
            new Task.ForecastTrial(described(settings), List.of("past"), List.of()), inputs)
        .summary(PlanSummary.class);
  }

  private static List<Plot> features(Document plan, String part, String role) {
    return Json.read(plan.blob(part).bytes(), JsonNode.class)
        .get("features")
        .valueStream()
        .filter(feature -> feature.at("/properties/role").asText().equals(role))
        .map(
            feature ->
                new Plot(
                    CRS.fromLonLat(GeoJson.read(feature.get("geometry").toString())),
                    feature.get("properties")))
        .toList();
  }

  /** Passes 9 m apart that run at a bearing, on a field of 360 by 400 m. */
  private static Points passes(double bearing) {
    double turn = Math.toRadians(bearing);
    double[] across = Stats.tabulate(40 * 100, i -> 9 * Math.floorDiv(i, 100));
    double[] along = Stats.tabulate(across.length, i -> 4 * (i % 100));
    return new Points(
        Stats.tabulate(
            across.length, i -> EAST + across[i] * Math.cos(turn) + along[i] * Math.sin(turn)),
        Stats.tabulate(
            across.length, i -> NORTH - across[i] * Math.sin(turn) + along[i] * Math.cos(turn)));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
  void onAnyBoundaryThePlotsLieInsideFollowTheLineAndAreBalanced(int seed) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    Coordinate[] corners =
        IntStream.range(0, 14)
            .mapToObj(
                k -> {
                  double radius = random.nextDouble(230, 380);
                  return new Coordinate(
                      EAST + radius * Math.cos(k * Math.PI / 7),
                      NORTH + radius * Math.sin(k * Math.PI / 7));
                })
            .toArray(Coordinate[]::new);
    Geometry outline =
        GEOMETRY
            .createPolygon(
                Stream.concat(Arrays.stream(corners), Stream.of(corners[0]))
                    .toArray(Coordinate[]::new))
            .difference(
                GEOMETRY
                    .createPoint(new Coordinate(EAST + random.nextDouble(-100, 100), NORTH))
                    .buffer(random.nextDouble(5, 40)));
    double turn = random.nextDouble(Math.PI);
    Coordinate a = new Coordinate(EAST + random.nextDouble(50), NORTH);
    LineSegment line =
        new LineSegment(a, new Coordinate(a.x + 200 * Math.sin(turn), a.y + 200 * Math.cos(turn)));
    double[] widths =
        List.of(
                new double[] {18, 9, 6},
                new double[] {9.144, 18.288, 9.144},
                new double[] {24, 12, 8},
                new double[] {6, 4, 4})
            .get(seed % 4);
    boolean strips = seed % 3 == 0;
    Map<String, Document> inputs = field(outline);
    inputs.put(
        Names.abLine("p"),
        Document.of(Map.of())
            .with(
                Names.SHAPES,
                new Shapes(List.of(CRS.toLonLat(line.toGeometry(GEOMETRY))), List.of("")).blob()));

    Document plan =
        draw(
            "seed: "
                + seed
                + ", abLine: l, headland: 15, layout: "
                + (strips ? "strips" : "checkerboard")
                + ", harvesterWidth: "
                + widths[2]
                + ", inputs: [{id: n, rateUnit: kg/ha, usualRate: 150, width: "
                + widths[0]
                + "}, {id: s, rateUnit: kg/ha, rates: [60, 70, 80, 90], mostJump: 20, usualRate:"
                + " 70, width: "
                + widths[1]
                + "}]",
            inputs);

    PlotsSummary summary = plan.summary(PlotsSummary.class);
    List<Plot> plots = features(plan, Names.PLOTS, "plot");
    List<Plot> border = features(plan, Names.PLOTS, "border");
    assertThat(plots)
        .hasSize(summary.plots())
        .allMatch(
            plot ->
                outline.contains(plot.shape())
                    && plot.shape().distance(outline.getBoundary()) >= 15);
    assertThat(border).isNotEmpty().allMatch(part -> part.rate("n") == 150 && part.rate("s") == 70);
    List<Geometry> all = Stream.concat(plots.stream(), border.stream()).map(Plot::shape).toList();
    assertThat(all.stream().mapToDouble(Geometry::getArea).sum())
        .isCloseTo(outline.getArea(), within(2.0));
    assertThat(OverlayNGRobust.union(all).getArea()).isCloseTo(outline.getArea(), within(2.0));

    List<Plot> guidance = features(plan, Names.AB_LINE, "");
    assertThat(line.distancePerpendicular(guidance.get(0).shape().getCoordinate()))
        .isLessThan(0.01);
    for (int machine = 0; machine < widths.length; machine++) {
      Coordinate[] ends = guidance.get(machine).shape().getCoordinates();
      LineSegment own = new LineSegment(ends[0], ends[1]);
      double width = widths[machine];
      assertThat(Math.IEEEremainder(own.angle() - line.angle(), Math.PI))
          .isCloseTo(0, within(1e-5));
      // Every corner lies midway between two of this machine's passes.
      assertThat(plots.stream().flatMap(plot -> Arrays.stream(plot.shape().getCoordinates())))
          .allMatch(
              corner ->
                  Math.abs(Math.IEEEremainder(own.distancePerpendicular(corner) - width / 2, width))
                      < 0.01);
    }
    assertThat(plots).allMatch(plot -> plot.shape().getArea() / summary.plotWidth() > 59.99);

    for (String input : List.of("n", "s")) {
      Collection<Long> counts =
          plots.stream()
              .collect(Collectors.groupingBy(plot -> plot.rate(input), Collectors.counting()))
              .values();
      assertThat(counts).hasSize(input.equals("n") ? 5 : 4);
      assertThat(Collections.max(counts) - Collections.min(counts)).isLessThanOrEqualTo(1);
    }
    assertThat(
            plots.stream()
                .collect(Collectors.groupingBy(plot -> plot.properties().get("block")))
                .values())
        .allMatch(
            block -> block.stream().map(plot -> plot.rate("n")).distinct().count() == block.size());
    for (Plot first : plots) {
      Coordinate centre = first.shape().getCentroid().getCoordinate();
      assertThat(
              plots.stream()
                  .filter(
                      next ->
                          next.shape()
                                      .getEnvelopeInternal()
                                      .distance(first.shape().getEnvelopeInternal())
                                  < 1
                              && next.shape().distance(first.shape()) < 0.01)
                  .filter(
                      next ->
                          Math.abs(
                                  (next.shape().getCentroid().getX() - centre.x) * Math.cos(turn)
                                      - (next.shape().getCentroid().getY() - centre.y)
                                          * Math.sin(turn))
                              < 1))
          .allMatch(
              next ->
                  Math.abs(next.rate("n") - first.rate("n")) <= 60
                      && Math.abs(next.rate("s") - first.rate("s")) <= 20);
    }
    assertThat(
            new PearsonsCorrelation()
                .correlation(
                    plots.stream().mapToDouble(plot -> plot.rate("n")).toArray(),
                    plots.stream().mapToDouble(plot -> plot.rate("s")).toArray()))
        .isCloseTo(0, within(strips ? 0.2 : 0.05));
  }

  @Test
  void theSeedAloneDecidesTheDraw() {
    Function<Integer, String> plots =
        seed ->
            draw(
                    "seed: " + seed + ", plotLength: 80, inputs: [" + NITROGEN + "]",
                    field(box(200, 300)))
                .blob(Names.PLOTS)
                .text();
    assertThat(plots.apply(1)).isEqualTo(plots.apply(1)).isNotEqualTo(plots.apply(2));
  }

  @Test
  void withNoLineThePlotsFollowTheLongestEdgeAndTheRatesLieAroundTheUsualOne() {
    PlotsSummary plots =
        draw(
                "inputs: [" + NITROGEN + ", {id: seed, usualRate: 80000, rateUnit: seeds/ha}]",
                field(box(500, 200)))
            .summary(PlotsSummary.class);
    assertThat(plots.direction()).isCloseTo(90, within(0.001));
    assertThat(plots.inputs().get("n").rates()).containsExactly(90.0, 120.0, 150.0, 180.0, 210.0);
    assertThat(plots.inputs().get("seed").rates())
        .containsExactly(64_000.0, 72_000.0, 80_000.0, 88_000.0, 96_000.0);
    assertThat(plots.layouts())
        .filteredOn(PlotsSummary.Candidate::drawn)
        .singleElement()
        .matches(
            drawn ->
                plots.layouts().stream()
                    .filter(other -> other.layout() == drawn.layout())
                    .allMatch(other -> other.detectableShare() >= drawn.detectableShare()));
  }

  @Test
  void withAHistoryThePlotsLieBetweenItsPassesAndTheRatesFollowNeitherYieldNorSoil() {
    Points points = passes(25);
    Map<String, double[]> layers =
        Map.of(
            "past",
            Arrays.stream(new RandomField(80, 1).at(points)).map(value -> 10 + value).toArray(),
            "soil",
            new RandomField(80, 2).at(points));
    Map<String, Document> inputs = new HashMap<>();
    layers.forEach(
        (id, values) -> inputs.put(Names.cleaning(id), Documents.cleaned(points, values)));
    Document plan = draw("inputs: [{id: n, rateUnit: kg/ha, usualRate: 150}]", inputs);
    PlotsSummary summary = plan.summary(PlotsSummary.class);
    assertThat(summary.direction()).isCloseTo(25, within(0.01));
    assertThat(summary.harvesterWidth()).isCloseTo(9, within(0.01));
    List<Plot> plots = features(plan, Names.PLOTS, "plot");
    LineSegment pass =
        new LineSegment(points.x()[0], points.y()[0], points.x()[99], points.y()[99]);
    assertThat(plots)
        .allMatch(
            plot ->
                Math.abs(
                        Math.IEEEremainder(
                            pass.distancePerpendicular(plot.shape().getCoordinate()) - 4.5, 9))
                    < 0.3);
    layers.forEach(
        (id, values) -> {
          double[] means =
              plots.stream()
                  .mapToDouble(
                      plot ->
                          IntStream.range(0, values.length)
                              .filter(new FieldArea(plot.shape(), CRS, points, true).holds(points))
                              .mapToDouble(i -> values[i])
                              .average()
                              .orElseThrow())
                  .toArray();
          assertThat(
                  new PearsonsCorrelation()
                      .correlation(
                          means, plots.stream().mapToDouble(plot -> plot.rate("n")).toArray()))
              .isCloseTo(0, within(0.03))
              .isCloseTo(summary.inputs().get("n").correlations().get(id), within(0.001));
        });
  }

  @Test
  void onWhiteNoiseTheForecastIsTheErrorThatAVerdictOnAnotherHarvestStates() {
    Points points = passes(0);
    Random random = new Random(1);
    Map<String, Document> inputs =
        new HashMap<>(
            Map.of(
                Names.cleaning("past"),
                Documents.cleaned(
                    points, Stats.tabulate(points.size(), i -> 10 + random.nextGaussian()))));
    PlanSummary plan =
        forecast(
            "layout: strips, harvesterWidth: 9, inputs: [{id: n, rateUnit: kg/ha, rates: [0, 100],"
                + " width: 36}]",
            inputs);
    double detectable = plan.inputs().get("n").detectable();
    Document drawn = inputs.get(Names.plots("p"));
    int[] plots = PlotFiles.grid(drawn).finder().apply(points);
    int[] inPlots = Stats.where(plots.length, i -> plots[i] >= 0);
    double[] rates = Stats.select(PlotFiles.rates(drawn, "n"), Stats.select(plots, inPlots));
    double[] yields =
        Arrays.stream(rates)
            .map(rate -> 10 + detectable * rate / 100 + random.nextGaussian())
            .toArray();
    VerdictSummary verdict =
        Trials.of(
                "rateUnit: kg/ha, response: {}",
                points.select(inPlots),
                yields,
                Documents.texts(rates))
            .findings();

    // No model does better than half of the readings against the other half.
    assertThat(plan.inputs().get("n").reportedSe())
        .isGreaterThan(2 / Math.sqrt(inPlots.length))
        .isCloseTo(verdict.effects().get("100").se(), withinPercentage(25));
    assertThat(plan.history()).containsExactly("past");
  }

  private static final String STRIPS =
      "layout: strips, harvesterWidth: 9, inputs: [{id: n, rateUnit: kg/ha, usualRate: 150, width:"
          + " 18}]";

  /** Each season has the same patches of soil, and noise of its own. */
  private static Document harvest(@Nullable String season, int seed) {
    Points points = passes(0);
    double[] soil = new RandomField(25, 1).at(points);
    Random random = new Random(seed);
    Document cleaned =
        Documents.cleaned(
            points, Stats.tabulate(points.size(), i -> 10 + soil[i] + 0.2 * random.nextGaussian()));
    ObjectNode summary = cleaned.summary().deepCopy();
    return new Document(summary.put("season", season), cleaned.parts());
  }

  /** Of plots that were drawn on a layer named "past", from layers named 0, 1 and so on. */
  private static PlanSummary forecastFrom(List<String> harvests, Document... layers) {
    Map<String, Document> inputs = new HashMap<>(Map.of(Names.cleaning("past"), harvest(null, 0)));
    inputs.put(Names.plots("p"), draw(STRIPS, inputs));
    List<String> ids = IntStream.range(0, layers.length).mapToObj(String::valueOf).toList();
    IntStream.range(0, layers.length)
        .forEach(k -> inputs.put(Names.cleaning(ids.get(k)), layers[k]));
    List<String> history = ids.stream().filter(id -> !harvests.contains(id)).toList();
    return Forecast.of(new Task.ForecastTrial(described(STRIPS), history, harvests), inputs)
        .summary(PlanSummary.class);
  }

  @Test
  void theForecastTakesNoCreditForRatesThatWereBalancedOnItsOwnHarvest() {
    PlanSummary own =
        forecast(STRIPS, new HashMap<>(Map.of(Names.cleaning("past"), harvest(null, 0))));
    assertThat(own.inputs().get("n").se())
        .isEqualTo(forecastFrom(List.of(), harvest(null, 0)).inputs().get("n").se());
  }

  @Test
  void groundThatRecursNarrowsTheForecastIfAVerdictCouldLeanOnIt() {
    BiFunction<String, String, Double> detectable =
        (first, second) ->
            forecastFrom(List.of(), harvest(first, 1), harvest(second, 2))
                .inputs()
                .get("n")
                .detectable();
    double alone = detectable.apply(null, null);
    assertThat(detectable.apply("2023", "2024")).isLessThan(0.7 * alone);
    assertThat(detectable.apply("2024", "2024")).isEqualTo(alone);
  }

  @Test
  void theForecastComesFromTheLatestSeasonsBeforeItsTrial() {
    Document[] layers =
        Stream.of("2024", "2026", "wheat 2021", "2019", null, "2023", "2025")
            .map(season -> harvest(season, Objects.hashCode(season)))
            .toArray(Document[]::new);
    assertThat(forecastFrom(List.of("6"), layers).history()).containsExactly("2", "5", "0");
  }

  @Test
  void aLargeGainIsMeasuredLessExactlyAndMostSoFromASpreader() {
    Function<String, PlanSummary.Input> by =
        unit -> forecast(STRIPS.replace("kg/ha", unit), field(box(400, 600))).inputs().get("n");
    PlanSummary.Input spread = by.apply("kg/ha");
    PlanSummary.Input sprayed = by.apply("L/ha");
    assertThat(sprayed.detectable()).isLessThan(sprayed.plausibleGain());
    assertThat(sprayed.se()).isGreaterThan(sprayed.reportedSe()).isLessThan(0.9 * spread.se());
  }

  @Test
  void aLargerFieldShowsMoreAndCostsMore() {
    String settings =
        "plotLength: 90, prices: {grain: 200}, harvesterWidth: 12, inputs: [{id: n, usualRate: 150,"
            + " rateUnit: kg/ha, width: 24}]";
    PlanSummary small = forecast(settings, field(box(290, 410)));
    PlanSummary large = forecast(settings, field(box(530, 770)));
    assertThat(large.plots()).isEqualTo(4 * small.plots());
    assertThat(large.inputs().get("n").reportedSe() / small.inputs().get("n").reportedSe())
        .isCloseTo(0.5, within(0.08));
    // Rates of 0, 20 and 40% off lose 0.3 times their mean square, of 10 t/ha at 200.
    assertThat(small.cost())
        .isCloseTo(0.3 * 0.08 * 10 * 200 * 40 * 24 * 90 / 10_000, withinPercentage(0.1));
    assertThat(Wording.DEFAULT.say(large.sentences().get(0)))
        .isEqualTo("This trial is worth running.");
    assertThat(large.sentences())
        .map(Wording.DEFAULT::say)
        .last()
        .asString()
        .contains("typical field");
  }

  @Test
  void typedRatesGiveThePlanItsUnitAndBushelsItsCost() {
    String rest = "plotLength: 90, harvesterWidth: 30 ft, crop: corn, ";
    PlanSummary typed =
        forecast(
            rest
                + "expectedYield: 200 bu/ac, prices: {grain: $4.50/bu}, inputs: [{id: n, width: 60"
                + " ft, rates: [100 lb/ac, 150, 0.1 short-ton/ac], usualRate: 150 lb/ac, mostJump:"
                + " 100 lb/ac}]",
            field(box(290, 410)));
    PlanSummary bare =
        forecast(
            rest
                + "expectedYield: 12.5535, prices: {grain: 177.157}, inputs: [{id: n, width:"
                + " 18.288, rates: [100, 150, 200], usualRate: 150, mostJump: 100, rateUnit:"
                + " lb/ac}]",
            field(box(290, 410)));
    assertThat(typed.inputs().get("n").rateUnit()).hasToString("lb/ac");
    assertThat(typed.inputs().get("n").rates()).containsExactly(100.0, 150.0, 200.0);
    assertThat(typed.cost()).isCloseTo(bare.cost(), withinPercentage(0.01));
    for (Language language : Language.values()) {
      assertThat(new Wording(UnitSystem.US, language).value(typed.sentences(), "sentence"))
          .contains("bu/ac", "200 lb/ac", "60 ft", "$")
          .doesNotContainPattern("/ha|\\d (ha|kg|t|m)\\b");
    }
  }

  /** As a stored description has it, which is not checked again. */
  private static PlanDescription stored(String unit) {
    String json =
        "{'id': 'p', 'inputs': [{'id': 'n', 'usualRate': 150, 'width': 18, 'rateUnit': "
            + unit
            + "}]}";
    return Json.read(json.replace('\'', '"').getBytes(UTF_8), PlanDescription.class);
  }

  @Test
  void aRateWithNoUnitIsAskedAbout() {
    assertThatThrownBy(
            () -> Planner.draw(stored("null"), DrawingContext.of(Map.of()), field(box(200, 300))))
        .isInstanceOfSatisfying(
            InputException.class,
            fault ->
                assertThat(fault.questions().get(0).setting())
                    .containsExactly("inputs", "n", "rateUnit"));
  }

  @Test
  void theUnitOfAFertiliserDoesNotMoveThePlots() {
    assertThat(
            Stream.of("kg/ha", "lb/ac", "gal/ac")
                .map(unit -> "inputs: [{id: n, usualRate: 150, width: 18, rateUnit: " + unit + "}]")
                .map(settings -> draw(settings, field(box(200, 300))).blob(Names.PLOTS).text())
                .distinct())
        .hasSize(1);
  }

  @Test
  void plotsThatWereDrawnWithNoUnitKeepTheirRatesOnceItIsNamed() {
    Document drawn = draw("inputs: [" + NITROGEN + "]", field(box(200, 300)));
    ObjectNode summary = drawn.summary().deepCopy();
    summary.withObject("/inputs/n").put("unitAssumed", true);
    Function<String, PlanSummary> forecast =
        unit ->
            Forecast.of(
                    new Task.ForecastTrial(stored(unit), List.of(), List.of()),
                    Map.of(Names.plots("p"), new Document(summary, drawn.parts())))
                .summary(PlanSummary.class);
    assertThatThrownBy(() -> forecast.apply("null")).hasMessageContaining("set its rateUnit");
    PlanSummary named = forecast.apply("'seeds/m2'");
    assertThat(named.inputs().get("n").rateUnit()).hasToString("seeds/m2");
    assertThat(named.inputs().get("n").rates()).containsExactly(90.0, 120.0, 150.0, 180.0, 210.0);
    assertThat(named.warnings()).anyMatch(warning -> warning.is("plan.unit-named-later"));
  }

  @Test
  void ratesTooCloseTogetherAreNotWorthTrying() {
    PlanSummary plan =
        forecast(
            "inputs: [{id: n, rateUnit: kg/ha, rates: [140, 150, 160], width: 18}]",
            field(box(200, 300)));
    assertThat(plan.worthRunning()).isFalse();
    assertThat(Wording.DEFAULT.say(plan.sentences().get(0))).contains("not worth running");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          90 | inputs: [{id: n, rateUnit: kg/ha, usualRate: 150, width: 18}] | the field is too small | Try fewer rates
          20 | inputs: [{id: n, rateUnit: kg/ha, usualRate: 150, width: 18}] | has room for 0 plots | narrower headland
          600 | harvesterWidth: 12, inputs: [{id: n, rateUnit: kg/ha, usualRate: 150, width: 27}] | whole number of passes | set harvesterWidth to 9
          600 | inputs: [{id: n, rateUnit: kg/ha, usualRate: 150, width: 28}, {id: s, rateUnit: kg/ha, usualRate: 9, width: 9}] | whole number of passes | such as 27 m
          600 | inputs: [{id: n, rateUnit: kg/ha, rates: [0, 50, 150], mostJump: 60}] | neighbouring rates are 100 apart | raise it
          600 | layout: strips, inputs: [{id: n, rateUnit: kg/ha, rates: [0, 50, 100], usualRate: 100, mostJump: 50}] | from the usual rate in the border | raise mostJump
          """)
  void whatDoesNotFitIsRefusedWithItsRemedy(
      double side, String settings, String cause, String remedy) {
    assertThatThrownBy(() -> draw(settings, field(box(side, side))))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(cause, remedy);
  }
}
