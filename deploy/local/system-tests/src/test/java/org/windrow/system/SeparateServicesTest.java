package org.windrow.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.windrow.system.FieldRoutes.etag;
import static org.windrow.system.FieldRoutes.ok;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.windrow.cli.Analysis;
import org.windrow.cli.Client;
import org.windrow.cli.FieldFiles;
import org.windrow.cli.ResultFolder;
import org.windrow.messaging.cache.Event;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.model.event.DeadLetter;
import org.windrow.model.event.Service;
import org.windrow.model.event.Topic;
import org.windrow.model.json.Json;
import org.windrow.model.result.FieldStatus;
import org.windrow.model.result.SurfaceSummary;
import org.windrow.simulator.SimulatedField;
import org.windrow.simulator.StripTrial;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.GeoJson;
import org.windrow.testbroker.Ports;
import org.windrow.testbroker.TestBroker;

/** The packaged services as six processes on one broker. */
@Tag("slow")
class SeparateServicesTest {
  private static final String READING =
      "{\"machine\":\"A\",\"time\":\"2025-10-14T15:00:02Z\",\"lon\":-93.6037,\"lat\":42.0004,\"value\":9.4}";

  @TempDir static Path folder;
  private static TestBroker broker;
  private static ServiceProcesses services;
  private static Cluster cluster;
  private static TraceCollector traces;
  private static Path description;

  @BeforeAll
  static void analyseAFieldAfterRubbishOnEveryTopic() throws IOException {
    broker = new TestBroker(folder.resolve("kafka"));
    traces = new TraceCollector();
    services =
        new ServiceProcesses(
            broker.address(), folder, Map.of("OTEL_EXPORTER_OTLP_ENDPOINT", traces.url()));
    services.awaitReady();
    cluster = Cluster.existing(Map.of("bootstrap.servers", broker.address()));
    // A deletion puts the readings that there are on the topic of kept ones.
    services.client().append("early", "yield", List.of(READING));
    services.client().delete("nothing");
    await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () ->
                events(Topic.READINGS_RAW).stream()
                    .noneMatch(record -> Topics.key(record).equals("early")));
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
    services.client().append("cab", "yield", List.of(READING));
    analyse(services.client(), "apart");
  }

  private static void analyse(Client client, String out) throws IOException {
    FieldStatus status =
        new Analysis(client, FieldFiles.open(description), new PrintWriter(Writer.nullWriter()))
            .await(Duration.ofMinutes(3));
    assertThat(status.state()).isEqualTo(FieldStatus.State.DONE);
    new ResultFolder(folder.resolve(out)).download(client, status);
  }

  @AfterAll
  static void stop() {
    services.close();
    if (cluster != null) {
      cluster.close();
    }
    broker.close();
    traces.close();
  }

  private static List<ConsumerRecord<byte[], byte[]>> events(Topic topic) {
    // Records that the test or a gateway wrote are not Windrow's events.
    return Topics.records(cluster, topic).stream()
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
    Cli run =
        Cli.run(
            "analyze",
            description,
            "--server",
            SharedStack.stack().url(),
            "--out",
            folder.resolve("together"));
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

  /** Each editor adds layers to one field, and another writer keeps to a field beside it. */
  @Test
  void editorsOnTwoReplicasLoseNoLayer() throws IOException {
    services.add(Service.INGEST);
    services.add(Service.DASHBOARD);
    services.awaitReady();
    String beside =
        IntStream.range(0, 100)
            .mapToObj(n -> "beside-" + n)
            .filter(id -> cluster.partitionOf(id) == cluster.partitionOf("raced"))
            .findFirst()
            .orElseThrow();
    ok(routes("raced", 0, 0).send("PUT", "", "layers: []"));

    List<Runnable> writers = new ArrayList<>();
    for (int replica : List.of(0, 1)) {
      FieldRoutes raced = routes("raced", replica, 1 - replica);
      writers.add(() -> IntStream.range(0, 8).forEach(n -> addLayer(raced, replica + "-" + n)));
      FieldRoutes other = routes(beside, replica, replica);
      writers.add(
          () -> IntStream.range(0, 16).forEach(n -> ok(other.send("PUT", "", "name: n" + n))));
    }
    ExecutorService threads = Executors.newFixedThreadPool(writers.size());
    writers.stream()
        .map(writer -> CompletableFuture.runAsync(writer, threads))
        .toList()
        .forEach(CompletableFuture::join);
    threads.shutdown();

    assertThat(routes("raced", 0, 0).layers()).hasSize(16);
    for (int n = 0; n < 10; n++) {
      String written = etag(ok(routes(beside, n % 2, 0).send("PUT", "", "name: last" + n)));
      assertThat(routes(beside, 0, n / 2 % 2).etag()).isEqualTo(written);
    }
  }

  private static FieldRoutes routes(String field, int ingest, int dashboard) {
    return new FieldRoutes(
        services.all(Service.INGEST).get(ingest).url(),
        services.all(Service.DASHBOARD).get(dashboard).url(),
        field,
        List.of("Authorization", "Bearer " + ServiceProcesses.TOKEN));
  }

  private static void addLayer(FieldRoutes field, String layer) {
    HttpResponse<String> answer;
    do {
      HttpResponse<String> fetched = ok(field.get("description"));
      JsonNode edited = FieldRoutes.json(fetched);
      edited.withArrayProperty("layers").addObject().put("id", layer);
      answer = field.with("If-Match", etag(fetched)).send("PUT", "", edited.toString());
    } while (answer.statusCode() == 412);
    ok(answer);
  }

  @Test
  void theProxyJoinsThemOnOnePort() throws IOException {
    int port = Ports.reserve();
    String url = "http://127.0.0.1:" + port;
    Process proxy =
        Deployment.proxy(
            folder.resolve("proxy"),
            port,
            services.of(Service.INGEST).port,
            services.of(Service.DASHBOARD).port);
    int deadPort = Ports.reserve();
    Process deadEnd =
        Deployment.proxy(folder.resolve("dead-end"), deadPort, Ports.reserve(), Ports.reserve());
    try {
      Client client = new Client(url, url, ServiceProcesses.TOKEN);
      await().until(client::isReady);
      analyse(client, "proxied");
      assertThat(
              Cli.results(folder.resolve("proxied")).equals(Cli.results(folder.resolve("apart"))))
          .isTrue();
      try (Stream<String> events =
          Http.CLIENT
              .sendAsync(
                  Http.request(
                      "GET",
                      client.resultUrl("sim", "events"),
                      "",
                      "Cookie",
                      "windrow-token=" + ServiceProcesses.TOKEN,
                      "Origin",
                      url),
                  HttpResponse.BodyHandlers.ofLines())
              .join()
              .body()) {
        assertThat(events.filter(line -> line.startsWith("data:")).findFirst().orElseThrow())
            .contains("\"state\":\"done\"");
      }
      assertThat(Http.send("GET", url + "/", "").body()).contains("<title>Windrow");
      assertThat(Http.status("GET", url + "/api/v1/results", "")).isEqualTo(401);
      assertThat(Http.status("GET", url + "/q/metrics", "")).isEqualTo(404);
      assertThat(
              Http.send(
                  "POST",
                  "http://127.0.0.1:" + deadPort + "/api/v1/fields/sim/layers/yield/readings",
                  READING))
          .matches(
              answer ->
                  answer.statusCode() == 503
                      && answer.headers().firstValue("Retry-After").isPresent());
    } finally {
      proxy.destroy();
      deadEnd.destroy();
    }
  }

  @Test
  void everyMetricThatTheDeploymentUsesExists() throws IOException {
    String scraped =
        Arrays.stream(Service.values())
            .map(service -> services.of(service).metrics())
            .collect(Collectors.joining());
    assertThat(scraped)
        .doesNotContain("\"sim")
        .containsPattern("windrow_removals_total\\{reason=\"outlier\",step=\"cleaned\"} [1-9]");
    for (String folder : List.of("monitoring", "kubernetes")) {
      assertThat(
              Pattern.compile("(windrow|jvm)_\\w+")
                  .matcher(
                      String.join("", Cli.results(Root.PATH.resolve("deploy/" + folder)).values()))
                  .results())
          .isNotEmpty()
          .allSatisfy(
              name ->
                  assertThat(scraped.contains("\n" + name.group() + "{"))
                      .as(name.group())
                      .isTrue());
    }
  }

  @Test
  void eachAutoscalerNamesOnlyItsOwnServicesMetrics() throws IOException {
    Map<String, JsonNode> objects = Deployment.kubernetes();
    for (Service service : Service.values()) {
      JsonNode metrics =
          objects
              .get("HorizontalPodAutoscaler/" + service.label() + "-service")
              .at("/spec/metrics");
      List<String> names =
          metrics.findValues("metric").stream().map(metric -> metric.get("name").asText()).toList();
      assertThat(metrics).isNotEmpty();
      assertThat(names)
          .allSatisfy(
              name -> assertThat(services.of(service).metrics()).contains("\n" + name + "{"));
      // Every dashboard reads every record, so another would not lessen its lag.
      assertThat(names.contains("windrow_backlog_records")).isEqualTo(service != Service.DASHBOARD);
    }
  }

  @Test
  void oneTraceLeadsFromTheUploadToTheZonesAndTheLogNamesIt() {
    TraceCollector.Span zones =
        await()
            .atMost(Duration.ofMinutes(1))
            .until(
                () ->
                    traces.spans.stream()
                        .filter(
                            span ->
                                traces
                                    .path(span)
                                    .equals(
                                        List.of(
                                            "upload", "readings", "cleaning", "surface", "zones")))
                        .findFirst(),
                Optional::isPresent)
            .orElseThrow();
    String revision =
        services.client().status("sim").orElseThrow().results().get("zones/zones").revision();
    assertThat(
            Programs.text(services.of(Service.ZONING).log)
                .lines()
                .filter(line -> line.contains("computed in"))
                .map(line -> Json.read(line.getBytes(UTF_8), JsonNode.class).get("mdc")))
        .anyMatch(line -> line.path("traceId").asText().equals(zones.trace()))
        .anyMatch(
            line ->
                line.path("field").asText().equals("sim")
                    && line.path("revision").asText().equals(revision));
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
    Client client = services.client();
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
    return Programs.run(
        input,
        "kcat",
        Stream.concat(Stream.of("-b", broker.address()), Arrays.stream(arguments)).toArray());
  }
}
