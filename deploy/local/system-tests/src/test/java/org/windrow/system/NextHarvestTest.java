package org.windrow.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.windrow.system.FieldRoutes.json;
import static org.windrow.system.FieldRoutes.ok;
import static org.windrow.system.FieldRoutes.refused;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.URI;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.model.data.Names;
import org.windrow.model.event.Topic;
import org.windrow.model.result.FieldStatus;
import org.windrow.simulator.SimulatedField;
import org.windrow.simulator.StripTrial;

/** Next year's harvest on last year's live layer. */
@Tag("slow")
class NextHarvestTest {
  static final int READINGS = 1200;
  private static final SimulatedField FIELD =
      new SimulatedField(StripTrial.Settings.typical(READINGS, 1));
  private static final String DESCRIPTION =
      """
      layers: [{id: yield, crop: corn, liveUnits: {speed: m/s}}]
      trials: [{id: n, rate: nitrogen, rateUnit: kg/ha, lmm: {}}]
      """;

  /** The same harvest, in the given year. */
  static List<String> harvest(int year) {
    return FIELD.liveReadings().stream()
        .map(line -> line.replaceFirst("(\"time\":\")\\d{4}", "$1" + year))
        .toList();
  }

  /** Once the field has just these layers with so many readings, and nothing is pending. */
  static FieldStatus awaitLayers(FieldRoutes field, Map<String, Integer> readings) {
    await()
        .atMost(Duration.ofMinutes(2))
        .untilAsserted(
            () ->
                assertThat(
                        field.layers().stream()
                            .collect(
                                Collectors.toMap(
                                    layer -> layer,
                                    layer ->
                                        json(field.get(Names.cleaning(layer) + ".json"))
                                            .path("read")
                                            .asInt())))
                    .isEqualTo(readings));
    return field.status(status -> status.state() != FieldStatus.State.PENDING);
  }

  private static FieldRoutes field(String id) throws IOException {
    return new FieldRoutes(SharedStack.stack().url(), id);
  }

  private static void append(FieldRoutes field, List<String> lines) {
    ok(field.send("POST", "/layers/yield/readings", String.join("\n", lines)));
  }

  @Test
  void itBecomesALayerThatChangesNothingAndIsEditedAndDeletedLikeAnyOther() throws IOException {
    FieldRoutes field = field("two-years");
    ok(field.send("PUT", "", DESCRIPTION));
    append(field, harvest(2025));
    Map<String, String> lastYear = Topics.revisions(awaitLayers(field, Map.of("yield", READINGS)));
    assertThat(lastYear).containsKeys(Names.ZONES, "trials/n/verdict");
    String seen = field.etag();

    append(field, List.of(harvest(2026).get(0).replaceFirst("2026-\\d\\d", "2026-02")));
    field.status(
        status -> status.results().get(Names.cleaning("yield")).unplacedReadings() != null);
    append(field, harvest(2026).subList(500, READINGS));
    append(field, harvest(2026).subList(0, 700));

    Map<String, Integer> both = Map.of("yield", READINGS, "yield-2026", READINGS);
    assertThat(Topics.revisions(awaitLayers(field, both)))
        .containsAllEntriesOf(lastYear)
        .containsKey(Names.surface("yield-2026"));
    JsonNode added = json(field.get("description")).at("/layers/1");
    assertThat(added.path("season").asText()).isEqualTo("2026");
    assertThat(added.at("/liveUnits/speed").asText()).isEqualTo("m/s");
    assertThat(added.has("crop")).isFalse();
    assertThat(firstLiveLayers(field)).containsExactly("yield", "yield-2026");

    refused(412, field.with("If-Match", seen).send("PUT", "", DESCRIPTION));
    ObjectNode edited = (ObjectNode) json(field.get("description"));
    edited.withObject("/layers/1").put("crop", "soybean");
    ok(field.send("PUT", "", edited.toString()));
    ok(field.send("PUT", "", DESCRIPTION));
    assertThat(Topics.revisions(awaitLayers(field, both))).containsAllEntriesOf(lastYear);
    assertThat(json(field.get("layers/yield-2026/cleaning.json")).path("crop").asText())
        .isEqualTo("soybean");

    ok(field.send("DELETE", "/layers/yield-2026", ""));
    append(field, harvest(2027).subList(0, 300));
    assertThat(Topics.revisions(awaitLayers(field, Map.of("yield", READINGS, "yield-2027", 300))))
        .containsAllEntriesOf(lastYear);
  }

  private static List<String> firstLiveLayers(FieldRoutes field) throws IOException {
    URL live = URI.create(field.dashboard() + "/api/v1/results/" + field.field() + "/live").toURL();
    try (BufferedReader events =
        new BufferedReader(new InputStreamReader(live.openStream(), UTF_8))) {
      return events
          .lines()
          .takeWhile(line -> !line.contains("current"))
          .filter(line -> line.contains("\"layer\""))
          .map(line -> line.replaceFirst(".*?\"layer\":\"([^\"]+)\".*", "$1"))
          .distinct()
          .toList();
    }
  }

  @Test
  void straightToKafkaTheNewestMayComeFirstAndTheFieldNeedsNoDescription() throws IOException {
    FieldRoutes field = field("gateway-years");
    try (Cluster cluster =
        Cluster.existing(Map.of("bootstrap.servers", Topics.brokerOf(SharedStack.stack())))) {
      Consumer<List<String>> produce =
          lines ->
              cluster.send(
                  List.of(
                      new ProducerRecord<>(
                          Topic.READINGS_RAW.kafkaName(),
                          field.field().getBytes(UTF_8),
                          String.join("\n", lines).getBytes(UTF_8))));
      produce.accept(harvest(2026).subList(0, 300));
      await()
          .atMost(Duration.ofMinutes(2))
          .until(() -> field.get(Names.cleaning("yield") + ".json").statusCode() == 200);
      produce.accept(harvest(2025).subList(0, 400));
      awaitLayers(field, Map.of("yield", 400, "yield-2026", 300));
    }

    ok(field.send("DELETE", "/layers/yield", ""));
    append(field, harvest(2026).subList(300, 350));

    assertThat(awaitLayers(field, Map.of("yield-2026", 350)).results())
        .doesNotContainKey(Names.cleaning("yield"));
  }

  @Test
  void lastYearsFileKeepsItsLayerAndReplacingItKeepsThisYearsReadings(@TempDir Path folder)
      throws IOException {
    FieldRoutes field = field("file-then-live");
    Path file = FIELD.write(folder, "unused").resolveSibling("yield.csv");
    ok(
        field.send(
            "PUT",
            "",
            "layers: [{id: yield, file: yield.csv, crop: corn, mapping: {method: none}}]"));
    SharedStack.client().upload(field.field(), "layers/yield", file);
    Map<String, String> lastYear = Topics.revisions(awaitLayers(field, Map.of("yield", READINGS)));

    append(field, harvest(2026).subList(0, 300));
    assertThat(Topics.revisions(awaitLayers(field, Map.of("yield", READINGS, "yield-2026", 300))))
        .containsAllEntriesOf(lastYear);

    SharedStack.client()
        .upload(
            field.field(),
            "layers/yield",
            Files.write(file, Files.readAllLines(file).subList(0, 1001)));
    append(field, harvest(2026).subList(300, 310));
    awaitLayers(field, Map.of("yield", 1000, "yield-2026", 310));
  }
}
