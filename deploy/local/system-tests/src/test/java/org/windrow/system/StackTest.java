package org.windrow.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.GeometryFactory;
import org.windrow.cli.Analysis;
import org.windrow.cli.Client;
import org.windrow.cli.FieldFiles;
import org.windrow.cli.LocalStack;
import org.windrow.cli.ResultFolder;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.model.event.Manifest;
import org.windrow.model.event.RecordKey;
import org.windrow.model.event.Topic;
import org.windrow.model.input.Problem;
import org.windrow.model.json.Json;
import org.windrow.model.result.FieldStatus;
import org.windrow.model.result.GwrSummary;
import org.windrow.model.result.Receipt;
import org.windrow.quantity.UnitSystem;
import org.windrow.simulator.SimulatedField;
import org.windrow.simulator.StripTrial;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.GeoJson;
import org.windrow.wording.Language;
import org.windrow.wording.Wording;

/** All services in one JVM on the embedded broker, as users meet them. */
@Tag("slow")
class StackTest {
  @TempDir static Path data;
  private static LocalStack stack;
  private static Client client;

  @TempDir Path folder;

  @BeforeAll
  static void start() throws IOException {
    Awaitility.setDefaultTimeout(Duration.ofMinutes(2));
    stack = new LocalStack(LocalStack.freePort(), data, SharedStack.JVM_OPTIONS);
    client = new Client(stack.url());
  }

  @AfterAll
  static void stop() {
    stack.close();
  }

  private Cli analyse(Path description, String out) {
    return Cli.analyse(description, stack.url(), folder.resolve(out));
  }

  private Path simulate(String id) throws IOException {
    Path description =
        new SimulatedField(StripTrial.Settings.typical(1200, 1)).write(folder.resolve("field"), id);
    Cli run = analyse(description, "first");
    assertThat(run.exitCode()).as(run.err()).isZero();
    assertThat(run.out())
        .contains(
            "Layer yield: kept", "Map:", "Zones:", "mixed model", "GWR", "Verdict on nitrogen");
    return description;
  }

  private static HttpResponse<String> send(String method, String path, String body) {
    return Http.send(method, stack.url() + path, body);
  }

  private static List<String> computed(String field) throws IOException {
    return Pattern.compile(field + ": (\\S+) computed")
        .matcher(Files.readString(stack.log()))
        .results()
        .map(match -> match.group(1))
        .toList();
  }

  @Test
  void aNewSettingRecomputesOnlyWhatDependsOnIt() throws Exception {
    String text = Files.readString(simulate("settings"));
    int before = computed("settings").size();
    String changed =
        text.replace("\"crop\": \"corn\"", "\"crop\": \"corn\", \"mapping\": {\"neighbours\": 12}")
            .replace("\"rate\": \"nitrogen\"", "\"rate\": \"nitrogen\", \"stripWidth\": 20");
    String revision =
        Json.read(
                send("PUT", "/api/v1/fields/settings", changed).body().getBytes(UTF_8),
                Receipt.class)
            .revision();
    await()
        .until(
            () ->
                client
                    .status("settings")
                    .filter(
                        status ->
                            status.description().equals(revision)
                                && status.state() == FieldStatus.State.DONE)
                    .isPresent());
    assertThat(computed("settings").stream().skip(before))
        .containsExactlyInAnyOrder(
            "layers/yield/surface",
            "layers/correlations",
            "trials/nitrogen/layout",
            "trials/nitrogen/effects",
            "trials/nitrogen/moisture",
            "trials/nitrogen/response",
            "trials/nitrogen/gwr",
            "trials/nitrogen/zone-model",
            "trials/nitrogen/decision",
            "trials/nitrogen/prescription",
            "trials/nitrogen/verdict",
            "trials/nitrogen/estimates",
            "trials/nitrogen/curves");
    assertThat(
            Json.read(
                    client.result("settings", "trials/nitrogen/gwr.json").orElseThrow(),
                    GwrSummary.class)
                .bandwidth())
        .isEqualTo(30);
  }

  @Test
  @Timeout(value = 240, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void readingsSentLateTwiceAndOutOfOrderEndLikeTheFile() throws Exception {
    Path description = simulate("file");
    Files.writeString(description, SimulatedField.description("live", null));
    Analysis live =
        new Analysis(client, FieldFiles.open(description), new PrintWriter(Writer.nullWriter()));
    assertThat(
            live.await(Duration.ofMinutes(2)).results().get("layers/yield/cleaning").awaitingData())
        .isTrue();
    List<String> readings =
        new ArrayList<>(new SimulatedField(StripTrial.Settings.typical(1200, 1)).liveReadings());
    readings.addAll(List.copyOf(readings.subList(0, 300)));
    Collections.shuffle(readings, new Random(1));
    try (Stream<String> events =
        Http.CLIENT
            .send(
                HttpRequest.newBuilder(URI.create(client.resultUrl("live", "events"))).build(),
                HttpResponse.BodyHandlers.ofLines())
            .body()) {
      IntStream.range(0, 5)
          .forEach(
              batch ->
                  client.append("live", "yield", readings.subList(300 * batch, 300 * (batch + 1))));
      Map<String, FieldStatus.Result> expected = client.status("file").orElseThrow().results();
      assertThat(
              events
                  .filter(line -> line.startsWith("data:"))
                  .map(line -> Json.read(line.substring(5).getBytes(UTF_8), FieldStatus.class))
                  .filter(status -> status.state() == FieldStatus.State.DONE)
                  .anyMatch(
                      status ->
                          Stream.of(
                                  "layers/yield/surface",
                                  "trials/nitrogen/gwr",
                                  "trials/nitrogen/verdict",
                                  "trials/nitrogen/lmm")
                              .allMatch(
                                  name ->
                                      status
                                          .results()
                                          .get(name)
                                          .revision()
                                          .equals(expected.get(name).revision()))))
          .isTrue();
    }
    assertThat(client.result("live", "layers/yield/points.csv").orElseThrow())
        .isEqualTo(Files.readAllBytes(folder.resolve("first/layers/yield/points.csv")));
  }

  @Test
  void stopsCleanlyAndHasEverythingBackEvenWithoutItsCaches() throws IOException {
    simulate("restart");
    assertThatThrownBy(
            () ->
                new LocalStack(
                        LocalStack.freePort(),
                        Files.createSymbolicLink(folder.resolve("same"), data),
                        List.of())
                    .close())
        .hasMessageContaining("another stack is using");
    stack.close();
    assertThat(data.resolve("kafka/.kafka_cleanshutdown")).exists();
    Files.move(data.resolve("cache"), data.resolve("old-cache"));
    start();
    new ResultFolder(folder.resolve("second"))
        .download(client, client.status("restart").orElseThrow());
    assertThat(Cli.results(folder.resolve("second")).equals(Cli.results(folder.resolve("first"))))
        .isTrue();
    assertThat(computed("restart")).isEmpty();
  }

  @Test
  void plotsInLocalCoordinatesAreSampledWithProgress() throws IOException {
    Random random = new Random(1);
    Files.write(
        folder.resolve("plots.csv"),
        Stream.concat(
                Stream.of("x,y,rate,yield (t/ha)"),
                IntStream.range(0, 240)
                    .mapToObj(
                        i ->
                            (i % 16)
                                + ","
                                + (i / 16)
                                + ","
                                + 50 * random.nextInt(4)
                                + ","
                                + (5 + random.nextDouble())))
            .toList());
    Files.writeString(
        folder.resolve("lane.geojson"),
        GeoJson.write(
            Crs.LOCAL.toLonLat(new GeometryFactory().toGeometry(new Envelope(2.5, 3.5, -1, 20)))));
    Cli run =
        analyse(
            Files.writeString(
                folder.resolve("field.yaml"),
                "id: plots\n"
                    + "layers: [{id: yield, file: plots.csv, mapping: {method: none}}]\n"
                    + "trials: [{id: t, exclusions: lane.geojson, curves: {knotCount: 30, gibbs:"
                    + " {iterations: 6000}}}]"),
            "out");
    assertThat(run.exitCode()).as(run.err()).isZero();
    assertThat(run.out())
        .contains("225 readings were used, leaving out 15 on excluded ground", "local origin");
    assertThat(run.err()).containsPattern("\\d+% +trials/t/gibbs");
  }

  @Test
  void newUnitsAndLanguageRewordTheTopicsAndRefitNothing() throws IOException {
    String text = Files.readString(simulate("worded"));
    int before = computed("worded").size();
    try (Cluster cluster = Cluster.existing(Map.of("bootstrap.servers", Topics.brokerOf(stack)))) {
      Map<String, Manifest> metric = manifests(cluster, "worded");
      assertThat(metric.get("TRIALS trials/nitrogen/verdict").summary().get("verdict").asText())
          .contains("kg/ha");
      send(
          "PUT",
          "/api/v1/fields/worded",
          text.replaceFirst("\\{", "{\"units\": \"us\", \"language\": \"es\","));
      Wording words = new Wording(UnitSystem.US, Language.ES);
      await()
          .atMost(Duration.ofSeconds(40))
          .untilAsserted(
              () -> {
                Map<String, Manifest> us = manifests(cluster, "worded");
                assertThat(us.keySet()).isEqualTo(metric.keySet());
                assertThat(
                        us.get("TRIALS trials/nitrogen/verdict").summary().get("verdict").asText())
                    .contains("lb/ac")
                    .doesNotContain("kg/ha");
                us.forEach(
                    (key, manifest) ->
                        assertThat(manifest)
                            .as(key)
                            .isEqualTo(
                                (key.matches(".*/(prescription|verdict)")
                                        ? manifest
                                        : metric.get(key))
                                    .worded(words)));
                assertThat(client.status("worded").orElseThrow().state())
                    .isEqualTo(FieldStatus.State.DONE);
              });
    }
    // The rates are rounded in the field's units, and the verdict reads the prescription.
    assertThat(computed("worded").stream().skip(before))
        .containsExactly("trials/nitrogen/prescription", "trials/nitrogen/verdict");
  }

  /** The newest on every topic of results, by topic and name. */
  private static Map<String, Manifest> manifests(Cluster cluster, String field) {
    Map<String, Manifest> newest = new TreeMap<>();
    for (Topic topic : Topic.values()) {
      if (topic.content() == Topic.Content.DOCUMENTS) {
        for (var record : Topics.records(cluster, topic)) {
          RecordKey key =
              Topics.key(record).startsWith(field + "/") ? RecordKey.parse(record.key()) : null;
          if (key != null && key.item().isEmpty()) {
            newest.compute(
                topic + " " + key.name(),
                (name, old) ->
                    record.value() == null ? null : Json.read(record.value(), Manifest.class));
          }
        }
      }
    }
    return newest;
  }

  @Test
  void aProblemHasItsFact() {
    Problem problem =
        Json.read(
            send("POST", "/api/v1/fields/any/layers/yield/readings", "{}").body().getBytes(UTF_8),
            Problem.class);
    assertThat(Wording.DEFAULT.say(problem.fact()))
        .isEqualTo(problem.detail())
        .contains("'machine' is missing");
  }

  @Test
  void openApiDescribesTheRoutes() throws Exception {
    JsonNode api = Json.MAPPER.readTree(send("GET", "/q/openapi?format=json", "").body());
    assertThat(api.get("paths").fieldNames())
        .toIterable()
        .contains(
            "/api/v1/fields/{field}",
            "/api/v1/fields/{field}/layers/{layer}",
            "/api/v1/fields/{field}/layers/{layer}/readings",
            "/api/v1/results/{field}/status");
    assertThat(api.at("/components/schemas/LayerKind/enum").toString()).contains("\"yield\"");
    assertThat(api.at("/components/schemas/Fact/properties/values").toString())
        .isEqualTo("{\"type\":\"object\"}");
    assertThat(api.at("/components/schemas/Quantity/type").toString()).contains("number", "string");
    assertThat(api.findValuesAsText("$ref"))
        .allMatch(ref -> !api.at(ref.substring(1)).isMissingNode());
  }
}
