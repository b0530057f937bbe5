package org.windrow.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.windrow.cli.Client;
import org.windrow.messaging.cache.Event;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.messaging.kafka.TopicReader;
import org.windrow.model.Json;
import org.windrow.model.event.DeadLetter;
import org.windrow.model.event.Service;
import org.windrow.model.event.Topic;
import org.windrow.model.result.SurfaceSummary;
import org.windrow.simulator.SimulatedField;
import org.windrow.simulator.StripTrial;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.GeoJson;
import org.windrow.testbroker.TestBroker;

/** The packaged services as six processes on one broker. */
class SeparateServicesTest {
  private static final String READING =
      "{\"machine\":\"A\",\"time\":\"2025-10-14T15:00:02Z\",\"lon\":-93.6037,\"lat\":42.0004,\"value\":9.4}";

  @TempDir static Path folder;
  private static TestBroker broker;
  private static ServiceProcesses services;
  private static Cluster cluster;
  private static Path description;

  @BeforeAll
  static void analyseAFieldAfterRubbishOnEveryTopic() throws IOException {
    broker = new TestBroker(folder.resolve("kafka"));
    services = new ServiceProcesses(broker.address(), folder);
    for (Service service : Service.values()) {
      services.start(service, "cache");
    }
    services.awaitReady();
    cluster = new Cluster(Map.of("bootstrap.servers", broker.address()), 3);
    for (Topic topic : Topic.values()) {
      ProducerRecord<byte[], byte[]> rubbish =
          new ProducerRecord<>(
              topic.kafkaName(),
              cluster.partitionOf("sim"),
              "sim/rubbish".getBytes(UTF_8),
              "{\"half\": [".getBytes(UTF_8));
      rubbish.headers().add("ce_specversion", "nonsense".getBytes(UTF_8));
      cluster.send(List.of(rubbish));
    }
    description =
        new SimulatedField(StripTrial.Settings.typical(2000, 1))
            .write(folder.resolve("field"), "sim");
    Files.writeString(
        description,
        Files.readString(description)
            .replace(
                "\"layers\": [\n",
                "\"boundary\": \"edge.geojson\", \"stability\": {\"layers\": [\"conductivity\","
                    + " \"elevation\"]},  \"layers\": [\n"));
    Geometry edge =
        new GeometryFactory().toGeometry(new Envelope(450_020, 450_200, 4_650_020, 4_650_200));
    Files.writeString(
        description.resolveSibling("edge.geojson"),
        GeoJson.write(Crs.named(StripTrial.CRS).toLonLat(edge)));
    new Client(services.url(Service.INGEST)).append("cab", "yield", List.of(READING));
    analyse("apart");
  }

  private static void analyse(String out) {
    Cli run =
        Cli.run(
            "analyze",
            description,
            "--server",
            services.url(Service.INGEST),
            "--results-server",
            services.url(Service.DASHBOARD),
            "--out",
            folder.resolve(out),
            "--timeout",
            180);
    assertThat(run.exitCode()).as(run.err()).isZero();
  }

  @AfterAll
  static void stop() {
    services.close();
    if (cluster != null) {
      cluster.close();
    }
    broker.close();
  }

  private static List<ConsumerRecord<byte[], byte[]>> events(Topic topic) {
    List<ConsumerRecord<byte[], byte[]>> all = new ArrayList<>();
    Map<TopicPartition, Long> starts =
        IntStream.range(0, 3)
            .boxed()
            .collect(
                Collectors.toMap(
                    number -> new TopicPartition(topic.kafkaName(), number), number -> 0L));
    try (TopicReader reader = new TopicReader(cluster)) {
      reader.read(
          starts, reader.ends(starts.keySet()), (records, reached) -> records.forEach(all::add));
    }
    // Records that the test or a gateway wrote are not Windrow's events.
    return all.stream()
        .filter(
            record ->
                record.value() != null
                    && record.headers().lastHeader("from") == null
                    && record.headers().lastHeader(Event.SENT_AT_HEADER) == null
                    && !new String(record.key(), UTF_8).endsWith("rubbish"))
        .toList();
  }

  @Test
  void giveTheSameResultsAsOneJvm() throws IOException {
    Cli run = Cli.run("analyze", description, "--out", folder.resolve("together"));
    assertThat(run.exitCode()).as(run.err()).isZero();
    Map<String, String> together = Cli.results(folder.resolve("together"));
    assertThat(together)
        .containsKeys(
            "layers/yield/points.csv",
            "layers/yield/surface.csv",
            "zones/zones.geojson",
            "zones/validation.json",
            "zones/sampling.geojson",
            "layers/yield/autocorrelation.json",
            "layers/correlations.json",
            "stability/stability.csv",
            "trials/nitrogen/gwr.csv",
            "trials/nitrogen/sda.csv",
            "trials/nitrogen/curves.csv",
            "trials/nitrogen/prescription.geojson",
            "trials/nitrogen/lmm.json");
    Cli.results(folder.resolve("apart"))
        .forEach(
            (path, content) -> assertThat(content.equals(together.remove(path))).as(path).isTrue());
    assertThat(together).isEmpty();
    assertThat(
            Json.read(
                    Files.readAllBytes(folder.resolve("apart/layers/yield/surface.json")),
                    SurfaceSummary.class)
                .cells())
        .isEqualTo(18 * 18);
  }

  @Test
  void aKilledServiceWithAnEmptyDiskCarriesOn() throws IOException {
    for (Service service : List.of(Service.GEOSTAT, Service.DASHBOARD)) {
      services.kill(service);
      services.start(service, "new-cache");
    }
    services.awaitReady();
    analyse("again");
    assertThat(Cli.results(folder.resolve("again")).equals(Cli.results(folder.resolve("apart"))))
        .isTrue();
    assertThat(Files.readString(services.log(Service.GEOSTAT))).doesNotContain("sim: layers");
  }

  @Test
  void everyServiceReportsTheRubbishThatItRead() {
    await()
        .untilAsserted(
            () -> {
              List<DeadLetter> letters =
                  events(Topic.DEAD_LETTERS).stream()
                      .map(record -> Json.read(record.value(), DeadLetter.class))
                      .toList();
              for (Service service : Service.values()) {
                assertThat(
                        letters.stream()
                            .filter(letter -> letter.service() == service)
                            .map(letter -> Topic.named(letter.topic()))
                            .collect(Collectors.toSet()))
                    .isEqualTo(service.reads());
              }
            });
  }

  @Test
  void everyEventMeetsItsPublishedSchema() throws IOException {
    JsonNode api = Schemas.asyncApi();
    for (JsonNode channel : api.get("channels")) {
      assertThat(events(Topic.named(channel.get("address").asText())))
          .isNotEmpty()
          .allSatisfy(
              record -> {
                ObjectNode headers = Json.MAPPER.createObjectNode();
                record
                    .headers()
                    .forEach(
                        header -> headers.put(header.key(), new String(header.value(), UTF_8)));
                Schemas.check("headers", headers);
                String type =
                    headers.get("ce_type").asText().replace("org.windrow.", "").replace(".v1", "");
                assertThat(channel.get("messages").has(type)).as(type).isTrue();
                JsonNode event = Json.read(record.value(), JsonNode.class);
                Schemas.check(type, event);
                String result =
                    event.path("name").asText().replaceAll(".*/", "").replace("outline", "shapes");
                if (type.equals("manifest")) {
                  (result.equals("validation")
                          ? event.get("summary").valueStream()
                          : Stream.of(event.get("summary")))
                      .forEach(summary -> Schemas.check("summary-" + result, summary));
                }
              });
    }
  }

  @Test
  void kcatReadsEveryTopicAndCanActAsAGateway() throws Exception {
    Assumptions.assumeTrue(
        Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
            .anyMatch(directory -> Files.isExecutable(Path.of(directory, "kcat"))),
        "kcat is not installed");
    for (Topic topic : Topic.values()) {
      List<String> lines =
          kcat("", "-C", "-t", topic.kafkaName(), "-e", "-q")
              .lines()
              .filter(line -> !line.isEmpty() && !line.contains("half"))
              .toList();
      assertThat(lines)
          .as(topic.kafkaName())
          .isNotEmpty()
          .allMatch(line -> Json.read(line.getBytes(UTF_8), JsonNode.class).isObject());
    }
    Client client = new Client(services.url(Service.DASHBOARD));
    List<String> fields = List.of("north", "south", "east", "west");
    kcat(
        fields.stream().map(field -> field + "|" + READING + "\n").collect(Collectors.joining()),
        "-P",
        "-t",
        Topic.READINGS_RAW.kafkaName(),
        "-K",
        "|",
        "-H",
        "from=gateway");
    fields.forEach(
        field ->
            await()
                .atMost(Duration.ofMinutes(1))
                .until(() -> client.result(field, "layers/yield/points.csv").isPresent()));
  }

  private static String kcat(String input, String... arguments) throws Exception {
    Process process =
        new ProcessBuilder(
                Stream.concat(Stream.of("kcat", "-b", broker.address()), Arrays.stream(arguments))
                    .toList())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    try (OutputStream in = process.getOutputStream()) {
      in.write(input.getBytes(UTF_8));
    }
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).isZero();
    return out;
  }
}
