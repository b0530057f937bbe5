package org.windrow.cleaning.method;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.Instant;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.windrow.model.data.Blob;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.event.LiveReading;
import org.windrow.model.field.CleaningFilter;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.job.JobGraph;
import org.windrow.model.job.Task;
import org.windrow.model.result.CleaningSummary;
import org.windrow.model.result.CleaningSummary.FilterReport;
import org.windrow.simulator.CleaningScore;
import org.windrow.simulator.FaultyHarvest;
import org.windrow.simulator.StripTrial;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.GeoJson;
import org.windrow.spatial.geometry.Shapes;
import org.windrow.wording.Wording;

@Tag("slow")
class AutoCleaningTest {
  private static final FaultyHarvest HARVEST = new FaultyHarvest(12_000, 1);
  private static final Crs UTM = Crs.named(StripTrial.CRS);

  private static Document clean(
      String field, Map<String, Document> inputs, List<LiveReading> readings) {
    return LayerCleaner.clean(
        (Task.CleanLayer)
            new JobGraph(DescriptionReader.read(("id: f\n" + field).getBytes(UTF_8), null))
                .job(Names.cleaning("a"))
                .orElseThrow()
                .task(),
        inputs,
        readings,
        null);
  }

  private static Document clean(String layer, List<LiveReading> readings) {
    return clean(
        "trials: [{id: t, layer: a, rate: nitrogen}]\nlayers: [{id: a, " + layer + "}]",
        Map.of(),
        readings);
  }

  private static CleaningSummary summary(String layer, List<LiveReading> readings) {
    return clean(layer, readings).summary(CleaningSummary.class);
  }

  private static List<LiveReading> changed(
      BiFunction<LiveReading, Map<ColumnRole, Double>, LiveReading> change) {
    return HARVEST.logged().stream()
        .map(reading -> change.apply(reading, new EnumMap<>(reading.measured())))
        .toList();
  }

  private static Geometry box(double west, double east) {
    return UTM.toLonLat(
        new GeometryFactory()
            .toGeometry(new Envelope(450_000 + west, 450_000 + east, 4_649_000, 4_652_000)));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9})
  void removesPlantedFaultsAndLeavesTheEffect(int seed) {
    FaultyHarvest harvest = new FaultyHarvest(20_000, seed);
    CleaningScore score = CleaningScore.of(harvest, clean("", harvest.logged()));
    assertThat(score.faultsRemoved()).isGreaterThan(0.95);
    assertThat(score.soundRemoved()).isLessThan(0.05);
    assertThat(score.worstDelayError()).isLessThanOrEqualTo(1);
    assertThat(Math.abs(score.gainError())).isLessThan(0.03);
    assertThat(Math.abs(score.effectChange())).isLessThan(0.03);
  }

  @ParameterizedTest
  @CsvSource({
    "gps-stray,gps-stray",
    "pass-start,pass-start",
    "overlap,overlap",
    "part-width,part-width",
    "speed,too-slow"
  })
  void eachFaultIsMostlyRemovedUnderItsOwnName(String fault, String reason) {
    String[] reasons = clean("", HARVEST.logged()).table(Names.POINTS).textColumn("removedBy");
    Map<String, Long> counts =
        IntStream.range(0, reasons.length)
            .filter(i -> HARVEST.readings().get(i).fault().equals(fault))
            .boxed()
            .collect(Collectors.groupingBy(i -> reasons[i], Collectors.counting()));
    assertThat(Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey())
        .isEqualTo(reason);
  }

  @Test
  void aFilterCanBeSwitchedOffOrGivenItsThreshold() {
    CleaningSummary summary =
        summary(
            "cleaning: {filters: {overlap: false, flow-delay: 4, too-slow: 0.01}}",
            HARVEST.logged());
    assertThat(summary.filters())
        .containsEntry(CleaningFilter.OVERLAP, FilterReport.OFF)
        .containsEntry(CleaningFilter.FLOW_DELAY, FilterReport.applied(4.0));
    assertThat(summary.removed()).doesNotContainKey("overlap").containsEntry("too-slow", 0);
    assertThat(summary.machines().get("B").delaySeconds()).isEqualTo(4);
  }

  @Test
  void aFilterWithoutItsInputsIsSkippedAndSaysSo() {
    Random random = new Random(1);
    List<LiveReading> shuffled =
        changed(
            (reading, measured) ->
                new LiveReading(
                    "A",
                    Instant.ofEpochMilli(random.nextInt()),
                    "",
                    reading.lon(),
                    reading.lat(),
                    Map.of(ColumnRole.VALUE, 9 + random.nextGaussian()),
                    Map.of()));
    Map<CleaningFilter, FilterReport> filters = summary("", shuffled).filters();
    assertThat(
            Stream.of(
                    CleaningFilter.HEADER_UP,
                    CleaningFilter.FLOW_DELAY,
                    CleaningFilter.MOISTURE,
                    CleaningFilter.OUTSIDE_BOUNDARY)
                .map(filter -> Wording.DEFAULT.say(requireNonNull(filters.get(filter).reason()))))
        .containsExactly(
            "the readings have no header status",
            "the readings do not follow a machine's way; if they are from several, map"
                + " columns.machine",
            "the readings have no moisture",
            "the field has no boundary");
  }

  @Test
  void soilGetsOnlyTheStatisticalFiltersAndMayBeNegative() {
    Random random = new Random(1);
    CleaningSummary summary =
        summary(
            "kind: soil",
            Layers.grid(Stats.tabulate(1600, i -> i == 700 ? 90 : -70 + random.nextGaussian())));
    assertThat(summary.removed())
        .containsOnlyKeys("no-position", "no-value", "limits", "outlier", "inlier")
        .containsEntry("outlier", 1);
    assertThat(summary.kept()).isGreaterThan(1590);
  }

  @Test
  void aLogThatIsAlreadyCorrectedIsNotShiftedAgain() {
    double[] values = clean("", HARVEST.logged()).table(Names.POINTS).column("value");
    List<LiveReading> corrected =
        IntStream.range(0, values.length)
            .filter(i -> values[i] > 0)
            .mapToObj(
                i -> {
                  LiveReading reading = HARVEST.readings().get(i).logged();
                  return new LiveReading(
                      reading.machine(),
                      reading.time(),
                      "",
                      reading.lon(),
                      reading.lat(),
                      Map.of(ColumnRole.VALUE, values[i]),
                      reading.attributes());
                })
            .toList();
    assertThat(summary("", corrected).machines().values())
        .allMatch(
            machine -> machine.delaySeconds() == 0 && Math.abs(machine.relativeGain() - 1) < 0.02);
  }

  @Test
  void aMachineThatCutExactlyOneTreatmentKeepsItsDifference() {
    List<LiveReading> confounded =
        changed(
            (reading, measured) -> {
              measured.compute(
                  ColumnRole.MASS_FLOW,
                  (role, flow) -> flow * (reading.machine().equals("B") ? 1.3 : 1));
              return new LiveReading(
                  reading.machine(),
                  reading.time(),
                  "",
                  reading.lon(),
                  reading.lat(),
                  measured,
                  Map.of("nitrogen", reading.machine()));
            });

    assertThat(summary("", confounded).machines().get("B").relativeGain())
        .isCloseTo(1, within(0.001));
  }

  @Test
  void calibrationKeepsTheLoggedTotalAndWarnsOfALargeCorrection() {
    List<LiveReading> low =
        changed(
            (reading, measured) -> {
              measured.compute(
                  ColumnRole.MASS_FLOW,
                  (role, flow) ->
                      flow * (reading.machine().equals("B") ? 0.7 / HARVEST.gain() : 1));
              return new LiveReading(
                  reading.machine(),
                  reading.time(),
                  "",
                  reading.lon(),
                  reading.lat(),
                  measured,
                  reading.attributes());
            });
    CleaningSummary levelled = summary("", low);

    assertThat(levelled.machines().get("B").relativeGain()).isCloseTo(0.7, within(0.03));
    assertThat(levelled.values().mean())
        .isCloseTo(
            summary("cleaning: {filters: {calibration: false}}", low).values().mean(),
            withinPercentage(0.5));
    assertThat(levelled.warnings())
        .map(Wording.DEFAULT::say)
        .singleElement()
        .asString()
        .containsPattern("'A' by -1\\d%, 'B' by \\+\\d\\d%.*weighedTonnes");
  }

  @Test
  void aWeighedTotalSetsTheScale() {
    double tonnes =
        HARVEST.readings().stream()
            .filter(reading -> reading.logged().measured().get(ColumnRole.MASS_FLOW) < 30)
            .mapToDouble(
                reading ->
                    reading.logged().measured().get(ColumnRole.MASS_FLOW)
                        * HARVEST.intervalSeconds()
                        / 1000)
            .sum();
    CleaningSummary weighed =
        summary("cleaning: {weighedTonnes: " + 1.1 * tonnes + "}", HARVEST.logged());
    assertThat(weighed.weighedFactor()).isCloseTo(1.1, withinPercentage(3));
    assertThat(weighed.values().mean())
        .isCloseTo(
            weighed.weighedFactor() * summary("", HARVEST.logged()).values().mean(), within(1e-9));
    assertThatThrownBy(
            () -> summary("cleaning: {weighedTonnes: " + 1000 * tonnes + "}", HARVEST.logged()))
        .hasMessageContaining("check the units");
  }

  @ParameterizedTest
  @CsvSource({"bu, 0.02540117272", "lb, 0.00045359237"})
  void aWeighedTotalMayBeInBushelsOrPounds(String unit, double tonnesInOne) {
    double tonnes =
        HARVEST.logged().stream()
            .mapToDouble(
                reading ->
                    reading.measured().get(ColumnRole.MASS_FLOW) * HARVEST.intervalSeconds() / 1000)
            .sum();
    CleaningSummary inTonnes =
        summary("cleaning: {weighedTonnes: " + tonnes + "}", HARVEST.logged());
    CleaningSummary typed =
        summary(
            "cleaning: {weighedTonnes: " + tonnes / tonnesInOne + " " + unit + "}",
            HARVEST.logged());
    assertThat(typed.weighedFactor()).isCloseTo(inTonnes.weighedFactor(), within(1e-9));
    assertThat(typed.settings().weighedTonnes().isBare()).isTrue();
    assertThat(typed.settings().weighedTonnes().value()).isCloseTo(tonnes, within(1e-6));
  }

  @Test
  void theBoundaryRemovesAndTheDesignLabels() {
    Document cleaned =
        clean(
            "boundary: b\nlayers: [{id: a}]\ntrials: [{id: t, design: d}]",
            Map.of(
                Names.BOUNDARY,
                Document.of(Map.of()).with(Names.OUTLINE, Blob.of(GeoJson.write(box(0, 180)))),
                Names.design("t"),
                Document.of(Map.of())
                    .with(
                        Names.SHAPES,
                        new Shapes(
                                List.of(box(0, 36), box(36, 72)), List.of("control", "56.04255781"))
                            .blob())),
            HARVEST.logged());
    double[] x = cleaned.table(Names.POINTS).column("x");
    String[] reasons = cleaned.table(Names.POINTS).textColumn("removedBy");
    String[] labels = cleaned.table(Names.ATTRIBUTES).textColumn("t.treatment");
    assertThat(reasons).contains("outside-boundary");
    IntStream.range(0, x.length)
        .filter(i -> reasons[i].isEmpty())
        .forEach(
            i -> {
              assertThat(x[i] - 450_000).isBetween(0.0, 180.0);
              assertThat(labels[i])
                  .isEqualTo(x[i] < 450_036 ? "control" : x[i] < 450_072 ? "56.0426" : "");
            });
  }
}
