package org.windrow.cleaning.method;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.windrow.cleaning.CleaningStage;
import org.windrow.messaging.compute.Inputs;
import org.windrow.messaging.compute.Stage;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.event.Chunks;
import org.windrow.model.event.LiveBatch;
import org.windrow.model.event.LiveReading;
import org.windrow.model.event.LiveSorting;
import org.windrow.model.field.AddedLayers;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.HarvestLayers;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.job.JobGraph;
import org.windrow.model.job.Task;
import org.windrow.model.result.CleaningSummary;
import org.windrow.model.result.ReadingsSummary;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.Positions;

/** Cleaning and the adding of layers, in turn until they agree, as the services run them. */
class HarvestSplitTest {
  private static final String FIRST = "2025-10-14";

  private final CleaningStage stage = new CleaningStage();
  private final List<byte[]> log = new ArrayList<>();
  private final Map<String, Document> files = new HashMap<>();
  private final Map<String, LiveSorting> sortings = new HashMap<>();
  private FieldDescription field = described("");

  private static FieldDescription described(String settings) {
    return DescriptionReader.read(
        ("layers: [{id: yield, cleaning: {preset: none}, " + settings + "}]").getBytes(UTF_8), "f");
  }

  /** Passes of 50 readings, 9 m apart, of which the first lies so many swaths east. */
  private static List<LiveReading> passes(String day, double firstPass, int readings) {
    Instant start = Instant.parse(day + "T15:00:00Z");
    return IntStream.range(0, readings)
        .mapToObj(
            i ->
                new LiveReading(
                    "A",
                    start.plusSeconds(i),
                    "",
                    -93 + 9 * (firstPass + Math.floorDiv(i, 50)) / 82_851,
                    42 + 2.0 * (i % 50) / 111_073,
                    Map.of(ColumnRole.VALUE, 9 + Math.sin(i), ColumnRole.SWATH_WIDTH, 9.0),
                    Map.of()))
        .toList();
  }

  private void send(List<LiveReading> readings) {
    log.addAll(LiveBatch.encode("yield", readings));
  }

  private void send(String day, double firstPass, int readings) {
    send(passes(day, firstPass, readings));
  }

  private Optional<Document> clean(String layer) {
    Task task = new JobGraph(field).job(Names.cleaning(layer)).orElseThrow().task();
    List<byte[]> own =
        log.stream()
            .filter(
                record ->
                    !LiveBatch.parse(record).clear()
                        && task.liveLayers().contains(LiveBatch.parse(record).layer()))
            .toList();
    Stage.Prepared prepared =
        stage.prepare(
            task, new Inputs(files, own, stage.context(task, field, name -> Optional.empty())));
    sortings.put(layer, prepared.sorting());
    return prepared.compute().apply(share -> {});
  }

  /** How many readings each layer has. */
  private Map<String, Integer> settled() {
    Map<String, Integer> read = new TreeMap<>();
    for (LayerDescription layer : field.layers()) {
      read.put(
          layer.id(),
          clean(layer.id())
              .map(cleaned -> cleaned.summary(CleaningSummary.class).read())
              .orElse(0));
      FieldDescription next = AddedLayers.with(field, sortings.get(layer.id()).harvests());
      if (!next.equals(field)) {

        field = next;
        return settled();
      }
    }
    return read;
  }

  private String revision(String layer) {
    return Chunks.encode("f", layer, Map.of(), clean(layer).orElseThrow()).manifest().revision();
  }

  private void upload(String layer, List<LiveReading> rows, boolean dated, String season) {
    Table table = LiveTable.of(rows, List.of()).numberedAfter(0);
    Points metres =
        Positions.workingCrs(Points.lonLatOf(table), "EPSG:32615")
            .fromLonLat(Points.lonLatOf(table));
    table =
        table
            .only(table.names().stream().filter(name -> dated || !name.equals("time")).toList())
            .with("x", metres.x())
            .with("y", metres.y());
    ReadingsSummary summary =
        new ReadingsSummary(
            "csv",
            rows.size(),
            null,
            null,
            null,
            List.of(),
            Map.of(),
            Map.of(),
            null,
            season,
            "EPSG:4326",
            "EPSG:32615",
            "t/ha",
            List.of(),
            List.of());
    files.put(
        Names.readings(layer),
        Document.of(summary)
            .with(Names.READINGS, table)
            .with(Names.ATTRIBUTES, new Table(rows.size())));
  }

  @ParameterizedTest
  @CsvSource({
    "2025-11-27, 0, ''",
    "2025-11-29, 0, yield-2025-2",
    "2025-11-29, 0.5, yield-2025-2",
    "2026-03-20, 8, ''",
    "2026-03-20, 3, yield-2026",
    "2026-10-14, 8, yield-2026"
  })
  void onlyAReturnToCoveredGroundOrAnotherYearIsAnotherHarvest(
      String day, double firstPass, String added) {
    send(FIRST, 0, 400);
    send(day, firstPass, 50);

    assertThat(settled())
        .isEqualTo(added.isEmpty() ? Map.of("yield", 450) : Map.of("yield", 400, added, 50));
  }

  @Test
  void drivingOverStubbleToWhatWasLeftIsNoReturn() {
    send(FIRST, 0, 400);
    send(
        passes("2026-01-20", 0, 200).stream()
            .map(
                fix ->
                    new LiveReading(
                        "A",
                        fix.time(),
                        "",
                        fix.lon(),
                        fix.lat(),
                        Map.of(ColumnRole.VALUE, 0.0),
                        Map.of()))
            .toList());
    send("2026-01-21", 8, 100);

    assertThat(settled()).isEqualTo(Map.of("yield", 700));
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
  void theOrderOfArrivalAndResendsChangeNothing(long seed) {
    List<List<LiveReading>> batches = new ArrayList<>();
    int size = 200;
    for (String day :
        List.of("2025-06-01", "2025-08-01", "2026-06-01", "2026-08-01", "2026-10-01")) {
      List<LiveReading> cut = passes(day, 0, size++);
      batches.addAll(
          List.of(cut.subList(0, 100), cut.subList(100, cut.size()), cut.subList(50, 150)));
    }
    Collections.shuffle(batches, new Random(seed));
    for (List<LiveReading> batch : batches) {
      send(batch);
      settled();
    }

    assertThat(settled())
        .isEqualTo(
            Map.of(
                "yield",
                200,
                "yield-2025-2",
                201,
                "yield-2026",
                202,
                "yield-2026-2",
                203,
                "yield-2026-3",
                204));
  }

  @ParameterizedTest
  @ValueSource(strings = {"1970-01-01", "2006-02-28", "2026-03-01", "2099-01-01"})
  void aWrongClockMakesNoLayerTakesNoNameAndIsCounted(String day) {
    send(FIRST, 0, 400);
    String before = revision("yield");
    IntStream.range(0, 40).forEach(again -> send(day, 0, 3));

    assertThat(settled()).isEqualTo(Map.of("yield", 400));
    assertThat(sortings.get("yield").unplaced()).isEqualTo(3);

    send("2026-10-14", 0, 300);

    assertThat(settled()).isEqualTo(Map.of("yield", 400, "yield-2026", 300));
    assertThat(revision("yield")).isEqualTo(before);
    assertThat(sortings.values().stream().mapToInt(LiveSorting::unplaced).sum()).isEqualTo(3);
  }

  @Test
  void aStrayReadingBridgesNoPause() {
    send("2025-06-01", 0, 400);
    send("2025-07-01", 0, 1);
    send("2025-08-05", 0, 300);

    assertThat(settled()).isEqualTo(Map.of("yield", 401, "yield-2025-2", 300));
  }

  @ParameterizedTest
  @ValueSource(strings = {"1970-01-01", "2006-02-28"})
  void aSecondMachineWithAWrongClockStillFillsItsPart(String day) {
    send(FIRST, 0, 400);
    send(day, 8, 400);

    assertThat(settled()).isEqualTo(Map.of("yield", 800));
  }

  @Test
  void theFirstReadingsOfNextYearWaitAndThenCount() {
    send(FIRST, 0, 400);
    String before = revision("yield");
    send("2026-10-14", 0, 5);
    assertThat(revision("yield")).isEqualTo(before);

    send("2026-10-14", 0, 60);

    assertThat(settled()).isEqualTo(Map.of("yield", 400, "yield-2026", 60));
    assertThat(sortings.get("yield").until())
        .isEqualTo(Instant.parse("2026-10-14T15:00:00Z").getEpochSecond());
    assertThat(sortings.get("yield-2026")).isEqualTo(LiveSorting.NONE);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aFileKeepsItsLayerFromLaterAndEarlierHarvests(boolean dated) {
    upload("yield", passes(FIRST, 0, 400), dated, "2025");
    String before = revision("yield");
    send("2026-10-14", 0, 300);
    send("2024-10-14", 0, 200);

    assertThat(settled()).isEqualTo(Map.of("yield", 400, "yield-2024", 200, "yield-2026", 300));
    assertThat(revision("yield")).isEqualTo(before);
  }

  @Test
  void aDescribedSeasonKeepsItsLayerFromAnEarlierHarvest() {
    field = described("season: '2025'");
    send(FIRST, 0, 400);
    send("2024-10-14", 0, 200);

    assertThat(settled()).isEqualTo(Map.of("yield", 400, "yield-2024", 200));
    assertThat(sortings.get("yield").until()).isNull();
    assertThat(
            HarvestLayers.of(field, "yield")
                .layerAt((double) Instant.parse(FIRST + "T15:00:00Z").getEpochSecond()))
        .isEqualTo("yield");
  }

  @Test
  void clearingOneHarvestLeavesTheOthers() {
    send(FIRST, 0, 400);
    send("2026-10-14", 0, 300);
    send("2027-10-14", 0, 200);
    settled();

    log.addAll(LiveBatch.clearings(field, "yield-2026"));
    field = field.withoutLayer("yield-2026");
    assertThat(settled()).isEqualTo(Map.of("yield", 400, "yield-2027", 200));

    log.addAll(LiveBatch.clearings(field, "yield"));
    field = field.withoutLayer("yield");
    send("2028-10-14", 0, 100);
    assertThat(settled()).isEqualTo(Map.of("yield-2027", 200, "yield-2028", 100));
  }

  @Test
  void aLayerThatWasMadeInAdvanceTakesItsHarvestButNotAnotherCrop() {
    field = described("}, {id: yield-2026, cleaning: {preset: none}");
    send(FIRST, 0, 400);
    send("2026-10-14", 0, 300);
    assertThat(settled()).isEqualTo(Map.of("yield", 400, "yield-2026", 300));
    assertThat(field.defaultLayers()).hasSize(2);

    upload("yield-2026", passes("2026-07-01", 0, 250), true, "2026");

    assertThat(settled()).isEqualTo(Map.of("yield", 400, "yield-2026", 250));
    assertThat(sortings.get("yield-2026").unplaced()).isEqualTo(300);
  }
}
