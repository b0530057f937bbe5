package org.windrow.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.windrow.cli.Client;
import org.windrow.cli.Windrow;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.messaging.kafka.Outbox;
import org.windrow.model.data.Names;
import org.windrow.model.event.RecordKey;
import org.windrow.model.event.Service;
import org.windrow.model.event.Topic;
import org.windrow.model.json.Json;
import org.windrow.model.result.CleaningSummary;
import org.windrow.model.result.FieldStatus;
import org.windrow.simulator.SimulatedField;
import org.windrow.simulator.StripTrial;
import org.windrow.testbroker.Ports;

/**
 * One stack whose temporary folder, caches and broker each have a disk that fills, and which is
 * killed.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Timeout(value = 5, unit = TimeUnit.MINUTES)
@Tag("slow")
class DisksTest {
  private static final String FIELD = "disks";
  private static final Duration PATIENCE = Duration.ofMinutes(1);
  private static final List<String> READINGS =
      new SimulatedField(StripTrial.Settings.typical(20_000, 1)).liveReadings();
  private static final int BATCH = 50;

  @TempDir static Path folder;
  private static Path data;
  private static Path temporary;
  private static Optional<SmallDisks> disks;
  private static Process stack;
  private static StringWriter log;
  private static String url;
  private static Client client;
  private static final AtomicInteger acknowledged = new AtomicInteger();

  @BeforeAll
  static void start() throws IOException {
    data = folder.resolve("data");
    temporary = Files.createDirectories(folder.resolve("tmp"));
    disks = SmallDisks.mount(temporary, data, data.resolve("cache"));
    up();
    describe("");
  }

  @AfterAll
  static void stop() {
    stack.destroyForcibly().onExit().join();
    disks.ifPresent(SmallDisks::close);
  }

  private static Process java(Object... arguments) throws IOException {
    List<String> command = new ArrayList<>(disks.map(SmallDisks::inside).orElse(List.of()));
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(SharedStack.JVM_OPTIONS);
    command.add("-Djava.io.tmpdir=" + temporary);
    Arrays.stream(arguments).map(Object::toString).forEach(command::add);
    return new ProcessBuilder(command).redirectErrorStream(true).start();
  }

  private static Process launch(int port) throws IOException {
    Path jar = Root.PATH.resolve("deploy/local/stack/target/quarkus-app/quarkus-run.jar");
    return java("-jar", jar, "--port", port, "--data-dir", data, "--stop-with-input");
  }

  private static Process analyse(Path file) throws IOException {
    Path app = Root.PATH.resolve("deploy/local/stack/target/quarkus-app");
    String classes = "%1$s/app/*:%1$s/lib/main/*:%1$s/lib/boot/*".formatted(app);
    return java(
        "@" + Root.PATH.resolve("deploy/local/one-off.options"),
        "-cp",
        classes,
        Windrow.class.getName(),
        "analyze",
        file,
        "--out",
        folder.resolve("out"));
  }

  /** Connects the moment that the address is printed. */
  private static void up() throws IOException {
    int port = Ports.reserve();
    stack = launch(port);
    log = new StringWriter();
    BufferedReader lines = stack.inputReader();
    while (!log.toString().contains("Windrow is at")) {
      String line = lines.readLine();
      assertThat(line).as(log::toString).isNotNull();
      log.append(line).append('\n');
    }
    new Socket(InetAddress.getLoopbackAddress(), port).close();
    StringWriter own = log;
    new Thread(() -> lines.lines().forEach(line -> own.append(line).append('\n'))).start();
    url = "http://127.0.0.1:" + port;
    client = new Client(url);
    await().atMost(PATIENCE).until(client::isReady);
  }

  private static String failure(Process process) throws IOException {
    String said = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.onExit().join().exitValue()).as(said).isEqualTo(1);
    return said;
  }

  private static void describe(String ofSoil) {
    String layers =
        "layers: [{id: yield, cleaning: {preset: none}, mapping: {method: none}},"
            + " {id: soil, kind: soil, mapping: {method: none}, columns: {value: ph}%s}]";
    assertThat(
            Http.send("PUT", url + "/api/v1/fields/" + FIELD, layers.formatted(ofSoil))
                .statusCode())
        .isEqualTo(200);
  }

  /** Samples where the harvest is, and then so many bytes of empty lines. */
  private static String soil(int samples, int padding) {
    return READINGS.stream()
        .limit(samples)
        .map(line -> Json.read(line.getBytes(UTF_8), JsonNode.class))
        .map(reading -> reading.get("lon") + "," + reading.get("lat") + ",6.5\n")
        .collect(Collectors.joining("", "lon,lat,ph\n", "\n".repeat(padding)));
  }

  private static HttpResponse<String> upload(String content) {
    return Http.send("PUT", url + "/api/v1/fields/" + FIELD + "/layers/soil", content);
  }

  /** The next batch of live readings, or the last again if that was refused. */
  private static HttpResponse<String> append() {
    String lines =
        String.join("\n", READINGS.subList(acknowledged.get(), acknowledged.get() + BATCH));
    HttpResponse<String> answer =
        Http.send(
            "POST",
            url + "/api/v1/fields/" + FIELD + "/layers/yield/readings",
            lines,
            "Content-Type",
            "application/x-ndjson");
    if (answer.statusCode() < 300) {
      acknowledged.addAndGet(BATCH);
    }
    return answer;
  }

  /** A long description, straight to Kafka, since ingest may be the first to have no room. */
  private static void sendWhatEveryCacheStores(Cluster cluster) {
    String id = "long-" + UUID.randomUUID();
    byte[] description = ("{\"id\": \"" + id + "\"" + " ".repeat(200_000) + "}").getBytes(UTF_8);
    cluster.send(
        new Outbox(cluster, Service.INGEST)
            .add(Topic.FIELDS, RecordKey.of(id), "field", description)
            .records());
  }

  private static void awaitRead(String layer, int readings) {
    await()
        .atMost(PATIENCE)
        .untilAsserted(
            () -> {
              assertThat(
                      client
                          .status(FIELD)
                          .map(status -> status.results().get(Names.cleaning(layer)))
                          .map(FieldStatus.Result::state))
                  .as(log::toString)
                  .contains(FieldStatus.State.DONE);
              byte[] cleaned = client.result(FIELD, Names.cleaning(layer) + ".json").orElseThrow();
              assertThat(Json.read(cleaned, CleaningSummary.class).read()).isEqualTo(readings);
            });
  }

  private static SmallDisks disks() {
    assumeTrue(disks.isPresent(), "no file system can be mounted");
    return disks.get();
  }

  private static List<String> names(Path parent, int depth) throws IOException {
    Path reached = disks.map(own -> own.reach(parent)).orElse(parent);
    try (Stream<Path> files = Files.walk(reached, depth)) {
      return files.skip(1).map(file -> reached.relativize(file).toString()).toList();
    }
  }

  @Test
  @Order(1)
  void aFullTemporaryFolderRefusesUploadsAndHoldsUpReading() throws IOException {
    disks();
    assertThat(upload(soil(20, 0)).statusCode()).isEqualTo(200);
    awaitRead("soil", 20);
    Path filler = disks().fill(temporary, 6 << 20);
    HttpResponse<String> tooLarge = upload(soil(30, 20 << 20));
    Path packed = folder.resolve("soil.zip");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(packed))) {
      zip.putNextEntry(new ZipEntry("soil.csv"));
      zip.write(soil(30, 20 << 20).getBytes(UTF_8));
    }
    for (Path file :
        List.of(packed, Files.writeString(folder.resolve("soil.csv"), soil(30, 20 << 20)))) {
      assertThatThrownBy(() -> client.upload(FIELD, "layers/soil", file))
          .hasMessageContaining("on the server, the temporary folder cannot be used");
    }

    disks().fill(temporary, 0);
    assertThat(List.of(tooLarge, upload(soil(30, 0))))
        .allSatisfy(
            answer -> {
              assertThat(answer.statusCode()).as(answer.body()).isEqualTo(507);
              assertThat(answer.body())
                  .contains("the temporary folder cannot be used", "make room");
            });
    assertThat(failure(analyse(Files.writeString(folder.resolve("few.csv"), soil(30, 0)))))
        .startsWith("windrow: " + temporary + ": the temporary folder cannot be used");
    assertThat(append().statusCode()).isLessThan(300);
    // The stored file must be read again for this, which needs room.
    describe(", separator: ','");
    await()
        .atMost(PATIENCE)
        .until(() -> log.toString().contains(FIELD + ": will try again after: " + temporary));

    Files.delete(filler);
    awaitRead("soil", 20);
    assertThat(upload(soil(30, 0)).statusCode()).isEqualTo(200);
    awaitRead("soil", 30);
    awaitRead("yield", acknowledged.get());
  }

  @Test
  @Order(2)
  void aFullCacheSaysSoAndCatchesUp() throws IOException {
    Path cache = data.resolve("cache");
    Path filler = disks().fill(cache, 0);
    String cause = "the disk under windrow.cache-dir is full";
    String status = url + "/api/v1/results/" + FIELD + "/status";
    String broker =
        "127.0.0.1:" + Files.readString(disks().reach(data.resolve("kafka-port"))).strip();
    try (Cluster cluster = Cluster.existing(Map.of("bootstrap.servers", broker))) {
      await()
          .atMost(PATIENCE)
          .until(
              () -> {
                // A cache gives room back whenever it empties its log.
                disks().fill(cache, 0);
                sendWhatEveryCacheStores(cluster);
                HttpResponse<String> answer = append();
                assertThat(
                        answer.statusCode() < 300
                            || (answer.statusCode() == 503 && answer.body().contains(cause)))
                    .as(answer.body())
                    .isTrue();
                return Http.send("GET", status, "");
              },
              answer -> answer.statusCode() == 503 && answer.body().contains(cause));
    }
    await()
        .atMost(PATIENCE)
        .untilAsserted(
            () ->
                assertThat(Http.send("GET", url + "/q/health/ready", "").body())
                    .contains("DOWN", cause));

    Files.delete(filler);
    await().atMost(PATIENCE).until(client::isReady);
    assertThat(append().statusCode()).isLessThan(300);
    awaitRead("yield", acknowledged.get());
    assertThat(log.toString()).doesNotContain("Dead letter", " failed");
  }

  @Test
  @Order(3)
  void aFullBrokerStopsTheStackWithItsCauseAndLosesNothing() throws IOException {
    disks();
    int before = acknowledged.get();
    CompletableFuture<Void> logger =
        CompletableFuture.runAsync(() -> Stream.generate(DisksTest::append).forEach(answer -> {}));
    await().atMost(PATIENCE).until(() -> acknowledged.get() > before);
    Path filler = disks().fill(data, 0);
    assertThat(stack.onExit().join().exitValue()).isEqualTo(1);
    await().until(logger::isDone);
    String cause = "windrow: the disk of " + data + " is full";
    await().until(() -> log.toString().contains(cause));
    assertThat(failure(launch(Ports.reserve()))).contains(cause);

    Files.delete(filler);
    up();
    // This is the batch that got no answer, and it may have been stored.
    assertThat(append().statusCode()).isLessThan(300);
    awaitRead("yield", acknowledged.get());
  }

  @Test
  @Order(4)
  void theNextStartClearsWhatAKillLeftAndNothingElse() throws IOException {
    Path harvest =
        new SimulatedField(StripTrial.Settings.typical(3000, 1))
            .write(folder.resolve("field"), "killed");
    List<String> running = names(temporary, 1);
    assertThat(running).hasSize(2);
    Process analysis = analyse(harvest);
    Path out = Files.createDirectories(folder.resolve("out"));
    await()
        .atMost(PATIENCE)
        .pollInterval(Duration.ofMillis(10))
        .until(() -> names(out, 1).size() == 2);
    analysis.destroyForcibly().onExit().join();
    List<String> ofTheAnalysis =
        names(temporary, 1).stream().filter(name -> !running.contains(name)).toList();
    assertThat(ofTheAnalysis).hasSize(2);

    Path tiny = Files.writeString(folder.resolve("tiny.yaml"), "id: tiny\nlayers: [{id: later}]");
    try (Socket halfSent =
        new Socket(InetAddress.getLoopbackAddress(), URI.create(url).getPort())) {
      String request =
          "PUT /api/v1/fields/"
              + FIELD
              + "/layers/soil HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Length: 9999\r\n\r\nlon,";
      halfSent.getOutputStream().write(request.getBytes(UTF_8));
      await()
          .ignoreExceptions()
          .until(
              () ->
                  names(temporary, 3).stream()
                      .anyMatch(
                          name ->
                              !name.startsWith(ofTheAnalysis.get(0).replace(".lock", ""))
                                  && name.contains("/part")));
      analyse(tiny).onExit().join();
      assertThat(names(temporary, 1)).containsExactlyInAnyOrderElementsOf(running);
      assertThat(names(temporary, 3))
          .anyMatch(name -> name.contains("/part"))
          .anyMatch(name -> name.contains("sqlite"));
      assertThat(names(out, 1)).noneMatch(name -> name.contains("scratch"));
      stack.destroyForcibly().onExit().join();
    }
    analyse(tiny).onExit().join();
    assertThat(names(temporary, 1)).isEmpty();
  }
}
