package org.windrow.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.windrow.cli.Analysis;
import org.windrow.cli.Client;
import org.windrow.cli.FieldFiles;
import org.windrow.cli.LocalStack;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.model.data.Names;
import org.windrow.model.event.Service;
import org.windrow.model.event.Topic;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.json.Json;
import org.windrow.model.result.FieldStatus;
import org.windrow.model.runtime.ScratchFolder;
import org.windrow.simulator.SimulatedField;
import org.windrow.simulator.StripTrial;
import org.windrow.system.ServiceProcesses.Replica;
import org.windrow.testbroker.Ports;
import org.windrow.testbroker.TestBroker;

/**
 * Format 1, built from this repository's history, beside today's services. It takes some ten
 * minutes.
 */
@org.junit.jupiter.api.condition.EnabledIfSystemProperty(
    named = "windrow.mixedReleases",
    matches = "true")
@Timeout(value = 30, unit = TimeUnit.MINUTES)
@Tag("slow")
class MixedReleasesTest {
  private static final String FORMAT_1 = "d9a21c5";
  private static final Path OLD = Root.PATH.resolve("deploy/local/system-tests/target/format-1");
  private static final Path LOGS = OLD.resolveSibling("mixed");
  private static final int READINGS = 1200;
  private static final SimulatedField FIELD =
      new SimulatedField(StripTrial.Settings.typical(READINGS, 1));

  @BeforeAll
  static void buildFormat1() throws Exception {
    Awaitility.setDefaultTimeout(Duration.ofMinutes(4));
    new ScratchFolder(LOGS).close();
    Files.createDirectories(LOGS);
    if (!Files.exists(OLD.resolve("built"))) {
      Process build =
          new ProcessBuilder(
                  "bash",
                  "-ec",
                  "git archive \"$1\" | tar -x -C \"$2\"; cd \"$2\"; mvn -B -q -Dquick -DskipTests"
                      + " -pl deploy/local/stack,deploy/local/cli -am package; touch built",
                  "build",
                  FORMAT_1,
                  Files.createDirectories(OLD).toString())
              .directory(Root.PATH.toFile())
              .redirectErrorStream(true)
              .redirectOutput(LOGS.resolve("build.log").toFile())
              .start();
      assertThat(build.waitFor()).as(() -> Programs.text(LOGS.resolve("build.log"))).isZero();
    }
  }

  /** A trial with prices, whose harvest is streamed and whose soil is uploaded. */
  private static void send(Client client, String id) throws IOException {
    Path description = FIELD.write(LOGS.resolve(id), id);
    // Without the keys that format 1 does not have.
    Files.writeString(
        description,
        SimulatedField.description(id, null)
            .replaceAll("\"usualRate\": \\d+,|, \"currency\": \"\\$\"", ""));
    new Analysis(client, FieldFiles.open(description), new PrintWriter(Writer.nullWriter()))
        .await(Duration.ofMinutes(4));
    client.append(id, "yield", FIELD.liveReadings());
  }

  /** Every file can be fetched, and so can the report. */
  private static FieldStatus finished(Client client, String id) throws IOException {
    FieldStatus status = Topics.awaitDone(client, id, READINGS);
    assertThat(status.state()).as(status::toString).isEqualTo(FieldStatus.State.DONE);
    assertThat(
            Stream.of(
                "zones/zones",
                "trials/nitrogen/gwr",
                "trials/nitrogen/verdict",
                "trials/nitrogen/prescription"))
        .allSatisfy(
            name ->
                assertThat(status.results().get(name).state())
                    .as(status.results().get(name) + " " + name)
                    .isEqualTo(FieldStatus.State.DONE));
    status.results().values().stream()
        .flatMap(result -> result.files().stream())
        .forEach(file -> assertThat(client.result(id, file)).as(file).isPresent());
    assertThat(new String(client.result(id, Names.REPORT).orElseThrow(), UTF_8))
        .contains("nitrogen");
    return status;
  }

  private static void run(ServiceProcesses services, Set<Service> today) throws IOException {
    for (Service service : Service.values()) {
      Replica replica = services.of(service);
      Path release = today.contains(service) ? Root.PATH : OLD;
      if (!release.equals(replica.release)) {
        replica.terminate();
        replica.release = release;
        replica.start();
      }
    }
    services.awaitReady();
  }

  @Test
  void eitherHalfMayBeUpgradedFirstAndEachServiceOneReplicaAtATime() throws Exception {
    try (TestBroker broker = new TestBroker(LOGS.resolve("kafka"));
        ServiceProcesses services =
            new ServiceProcesses(
                broker.address(),
                LOGS,
                Map.of("WINDROW_INDEX_EVERY", "PT2S", "WINDROW_HANDOVER_DELAY", "PT1S"),
                OLD)) {
      services.awaitReady();
      List<String> fields = new ArrayList<>(List.of("before"));
      send(services.client(), "before");
      finished(services.client(), "before");
      EnumSet<Service> half = EnumSet.of(Service.CLEANING, Service.ZONING, Service.DASHBOARD);
      for (Set<Service> today : List.of(half, EnumSet.complementOf(half))) {
        run(services, today);
        fields.add("mixed-" + fields.size());
        send(services.client(), fields.get(fields.size() - 1));
        finished(services.client(), fields.get(fields.size() - 1));
        assertThat(
                Http.send(
                        "GET",
                        services.of(Service.DASHBOARD).url() + "/api/v1/results",
                        "",
                        "Authorization",
                        "Bearer " + ServiceProcesses.TOKEN)
                    .body())
            .contains(fields);
      }

      Replica old = services.of(Service.CLEANING);
      Replica fresh = services.add(Service.CLEANING);
      fresh.awaitReady();
      await().until(() -> old.partitions() == 2 && fresh.partitions() == 2);
      for (int n = 0; n < 6; n++) {
        services.client().append("shared-" + n, "yield", FIELD.liveReadings());
      }
      for (int n = 0; n < 6; n++) {
        Topics.awaitDone(services.client(), "shared-" + n, READINGS);
      }
      old.stop();

      run(services, EnumSet.allOf(Service.class));
      send(services.client(), "after");
      Map<String, String> expected = Topics.revisions(finished(services.client(), "after"));
      for (String field : fields) {
        await()
            .untilAsserted(
                () ->
                    assertThat(Topics.revisions(services.client().status(field).orElseThrow()))
                        .as(field)
                        .isEqualTo(expected));
      }
      try (Cluster cluster = Cluster.existing(Map.of("bootstrap.servers", broker.address()))) {
        assertThat(Topics.records(cluster, Topic.DEAD_LETTERS)).isEmpty();
      }
    }
  }

  @Test
  void itsDataFolderOpensWhole() throws Exception {
    Path data = LOGS.resolve("data");
    int port = Ports.reserve();
    Process old =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-jar",
                OLD.resolve("deploy/local/stack/target/quarkus-app/quarkus-run.jar").toString(),
                "--port",
                String.valueOf(port),
                "--data-dir",
                data.toString())
            .redirectErrorStream(true)
            .redirectOutput(LOGS.resolve("up.log").toFile())
            .start();
    try {
      Client client = new Client("http://127.0.0.1:" + port);
      await().until(client::isReady);
      send(client, "stored");
      // This moves the harvest to the kept topic, and cuts the raw one short.
      client.delete("nothing");
      finished(client, "stored");
    } finally {
      old.destroy();
      old.waitFor();
    }
    try (LocalStack stack =
        new LocalStack(LocalStack.freePort(), data, List.of("-XX:TieredStopAtLevel=1"))) {
      Client client = new Client(stack.url());
      send(client, "new");
      Map<String, String> expected = Topics.revisions(finished(client, "new"));
      await()
          .untilAsserted(
              () ->
                  assertThat(Topics.revisions(client.status("stored").orElseThrow()))
                      .isEqualTo(expected));
      client.describe(
          DescriptionReader.read(
              "pool: {trials: [stored/nitrogen, new/nitrogen]}".getBytes(UTF_8), "both"));
      await()
          .until(
              () ->
                  client
                      .result("both", "pool/pool.json")
                      .filter(json -> Json.read(json, JsonNode.class).path("trials").asInt() == 2)
                      .isPresent());
      assertThat(Programs.text(stack.log())).doesNotContain("Dead letter");
    }
  }
}
