package org.windrow.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.windrow.cli.Client;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.model.event.DeadLetter;
import org.windrow.model.event.Topic;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.json.Json;
import org.windrow.model.result.CleaningSummary;
import org.windrow.model.result.FieldStatus;

/** Which live readings count, and in what units. */
@Tag("slow")
class LiveLayersTest {
  private static final String CLEANING = "layers/yield/cleaning";
  private static final Duration PATIENCE = Duration.ofMinutes(2);
  private static Client client;

  @TempDir Path folder;

  /** A reading of a logger with five a second and a clock of whole seconds, on 100 m passes. */
  private record Fix(Instant time, double lon, double lat, double value) {
    static Fix of(int i) {
      int pass = i / 300;
      int along = pass % 2 == 0 ? i % 300 : 299 - i % 300;
      return new Fix(
          Instant.parse("2025-10-14T15:00:00Z").plusSeconds(i / 5),
          -93.6 - 4e-6 * along,
          42 + 8e-5 * pass,
          9 + Math.sin(along / 40.0) + 0.3 * Math.sin(7.0 * i));
    }

    String line(String measures) {
      return "{\"machine\":\"A\",\"time\":\"%s\",\"lon\":%s,\"lat\":%s,%s}"
          .formatted(time, lon, lat, measures);
    }
  }

  @BeforeAll
  static void connect() throws IOException {
    client = SharedStack.client();
  }

  private static List<String> lines(int from, int to) {
    return IntStream.range(from, to)
        .mapToObj(Fix::of)
        .map(fix -> fix.line("\"value\":" + fix.value))
        .toList();
  }

  private static void describe(String field, String settings) {
    client.describe(
        DescriptionReader.read(
            "layers: [{id: yield, crop: corn, mapping: {method: none}, %s}]"
                .formatted(settings)
                .getBytes(UTF_8),
            field));
  }

  private void upload(String field, int rows) throws IOException {
    List<String> csv = new ArrayList<>(List.of("time,lon,lat,yield (t/ha)"));
    IntStream.range(0, rows)
        .mapToObj(Fix::of)
        .forEach(fix -> csv.add(fix.time + "," + fix.lon + "," + fix.lat + "," + fix.value));
    client.upload(field, "layers/yield", Files.write(folder.resolve("yield.csv"), csv));
  }

  private static CleaningSummary cleaned(String field, Predicate<CleaningSummary> wanted) {
    return await()
        .atMost(PATIENCE)
        .until(
            () ->
                client
                    .result(field, CLEANING + ".json")
                    .map(json -> Json.read(json, CleaningSummary.class)),
            summary -> summary.filter(wanted).isPresent())
        .orElseThrow();
  }

  private static FieldStatus.Result settled(String field) {
    return await()
        .atMost(PATIENCE)
        .until(
            () ->
                client
                    .status(field)
                    .map(status -> status.results().get(CLEANING))
                    .filter(result -> result.state() != FieldStatus.State.PENDING),
            Optional::isPresent)
        .orElseThrow();
  }

  @Test
  void aFastLoggerLosesNothingAndIsCleanedAsItsFileIs() throws IOException {
    List.of("fast-live", "fast-file").forEach(field -> describe(field, "cleaning: {preset: auto}"));
    List<String> sent = new ArrayList<>(lines(0, 1500));
    sent.addAll(lines(203, 601));
    Collections.shuffle(sent, new Random(1));
    client.append("fast-live", "yield", sent);
    upload("fast-file", 1500);
    CleaningSummary live = cleaned("fast-live", summary -> summary.read() >= 1500);
    CleaningSummary file = cleaned("fast-file", summary -> true);
    assertThat(live.read()).isEqualTo(1500);
    assertThat(live.corrected()).isZero();
    assertThat(live.removed()).isEqualTo(file.removed());
    assertThat(live.values().mean()).isCloseTo(file.values().mean(), within(1e-6));
  }

  @Test
  void readingsThatTheFileHasCountOnce() throws IOException {
    describe("resent", "cleaning: {preset: auto}");
    upload("resent", 600);
    CleaningSummary file = cleaned("resent", summary -> true);
    client.append("resent", "yield", lines(0, 600));
    assertThat(cleaned("resent", summary -> summary.alreadyInFile() != null))
        .usingRecursiveComparison()
        .ignoringFields("alreadyInFile")
        .isEqualTo(file);
    client.append("resent", "yield", lines(500, 900));
    assertThat(cleaned("resent", summary -> summary.read() > 600))
        .extracting(CleaningSummary::read, CleaningSummary::alreadyInFile)
        .containsExactly(900, 600);
  }

  @Test
  void aFilesUnitsAreAskedAboutAndLiveUnitsObeyed() {
    describe("pounds", "cleaning: {preset: none}, units: {massFlow: lb/s}");
    client.append(
        "pounds",
        "yield",
        IntStream.range(0, 100)
            .mapToObj(i -> Fix.of(i).line("\"massFlow\":20,\"speed\":1.6,\"swathWidth\":9"))
            .toList());
    assertThat(settled("pounds").questions())
        .singleElement()
        .matches(
            question ->
                question.setting().equals(List.of("layers", "yield", "liveUnits", "massFlow")));
    describe("pounds", "cleaning: {preset: none}, liveUnits: {massFlow: lb/s}");
    assertThat(cleaned("pounds", summary -> true).values().mean())
        .isCloseTo(20 * 0.45359237 / (1.6 * 9) * 10, within(1e-3));
  }

  @Test
  void aRecordsGoodLinesAreKeptAndItsBadOnesCounted() throws IOException {
    describe("one-bad", "cleaning: {preset: none}");
    List<String> sent = new ArrayList<>(lines(0, 200));
    sent.set(99, "{oops");
    try (Cluster cluster =
        Cluster.existing(Map.of("bootstrap.servers", Topics.brokerOf(SharedStack.stack())))) {
      cluster.send(
          List.of(
              new ProducerRecord<>(
                  Topic.READINGS_RAW.kafkaName(),
                  (cluster.partitionOf("one-bad") + 1) % cluster.layout().partitions(),
                  "one-bad".getBytes(UTF_8),
                  String.join("\n", sent).getBytes(UTF_8))));
      assertThat(cleaned("one-bad", summary -> true).read()).isEqualTo(199);
      assertThat(settled("one-bad").badLines()).isOne();
      await()
          .atMost(PATIENCE)
          .untilAsserted(
              () ->
                  assertThat(
                          Topics.records(cluster, Topic.DEAD_LETTERS).stream()
                              .filter(record -> record.value() != null)
                              .map(record -> Json.read(record.value(), DeadLetter.class))
                              .filter(letter -> "one-bad".equals(letter.key()))
                              .map(
                                  letter ->
                                      new String(
                                          Base64.getDecoder().decode(letter.valueBase64()), UTF_8)))
                      .containsExactly("{oops"));
    }
  }
}
