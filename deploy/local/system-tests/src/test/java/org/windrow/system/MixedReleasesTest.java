package org.windrow.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.windrow.cli.Client;
import org.windrow.cli.FieldFiles;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.model.data.Names;
import org.windrow.model.event.Service;
import org.windrow.model.event.Topic;
import org.windrow.model.result.FieldStatus;
import org.windrow.model.runtime.ScratchFolder;
import org.windrow.simulator.SimulatedField;
import org.windrow.simulator.StripTrial;
import org.windrow.system.ServiceProcesses.Replica;
import org.windrow.testbroker.TestBroker;

/** A rolling upgrade from the last release, in the documented order. It takes some five minutes. */
@org.junit.jupiter.api.condition.EnabledIfSystemProperty(
    named = "windrow.mixedReleases",
    matches = "true")
@Timeout(value = 30, unit = TimeUnit.MINUTES)
@Tag("slow")
class MixedReleasesTest {
  private static final List<Service> ORDER =
      List.of(
          Service.DASHBOARD,
          Service.TRIAL_ANALYSIS,
          Service.ZONING,
          Service.GEOSTAT,
          Service.CLEANING,
          Service.INGEST);
  private static final Path LOGS = Root.PATH.resolve("deploy/local/system-tests/target/mixed");
  private static final int READINGS = 1200;
  private static final SimulatedField FIELD =
      new SimulatedField(StripTrial.Settings.typical(READINGS, 1));

  @BeforeAll
  static void prepare() throws IOException {
    Awaitility.setDefaultTimeout(Duration.ofMinutes(4));
    new ScratchFolder(LOGS).close();
    Files.createDirectories(LOGS);
  }

  /** A trial with prices, whose harvest is streamed and whose soil is uploaded. */
  private static void send(Client client, String id) throws IOException {
    Path description = FIELD.write(LOGS.resolve(id), id);
    Files.writeString(description, SimulatedField.description(id, null));
    // An older ingest takes a description and its files one by one.
    FieldFiles files = FieldFiles.open(description);
    client.describe(files.field());
    for (Map.Entry<String, Path> upload : files.uploads().entrySet()) {
      client.upload(id, upload.getKey(), upload.getValue());
    }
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

  /** Replicas of both releases share the group for a while, and both compute. */
  private static void replaceOneAtATime(ServiceProcesses services, Service service)
      throws IOException {
    Replica old = services.of(service);
    Replica fresh = services.add(service);
    fresh.awaitReady();
    await().until(() -> old.partitions() == 2 && fresh.partitions() == 2);
    for (int n = 0; n < 6; n++) {
      services.client().append("shared-" + n, "yield", FIELD.liveReadings());
    }
    for (int n = 0; n < 6; n++) {
      Topics.awaitDone(services.client(), "shared-" + n, READINGS);
    }
    old.stop();
  }

  @Test
  void fieldsFinishAfterEveryStepAndEndAsANewOneDoes() throws Exception {
    Path last = OldRelease.FORMAT_2.services();
    try (TestBroker broker = new TestBroker(LOGS.resolve("kafka"));
        ServiceProcesses services =
            new ServiceProcesses(
                broker.address(),
                LOGS,
                Map.of("WINDROW_INDEX_EVERY", "PT2S", "WINDROW_HANDOVER_DELAY", "PT1S"),
                last)) {
      services.awaitReady();
      List<String> fields = new ArrayList<>(List.of("before"));
      send(services.client(), "before");
      finished(services.client(), "before");
      for (Service service : ORDER) {
        if (service == Service.CLEANING) {
          replaceOneAtATime(services, service);
        } else {
          Replica replica = services.of(service);
          replica.terminate();
          replica.release = Root.PATH;
          replica.start();
          replica.awaitReady();
        }
        String field = "after-" + service.label();
        send(services.client(), field);
        finished(services.client(), field);
        finished(services.client(), "before");
        fields.add(field);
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
      Map<String, String> expected = Topics.revisions(finished(services.client(), "after-ingest"));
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
}
