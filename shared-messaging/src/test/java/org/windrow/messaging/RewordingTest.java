package org.windrow.messaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.windrow.fact.Fact;
import org.windrow.messaging.compute.Inputs;
import org.windrow.messaging.runtime.Tuning;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.event.Manifest;
import org.windrow.model.event.RecordKey;
import org.windrow.model.event.Service;
import org.windrow.model.event.Status;
import org.windrow.model.event.Topic;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Task;
import org.windrow.model.json.Json;
import org.windrow.quantity.Quantity;
import org.windrow.wording.Wording;

/** A change of units or language, in a service that does not follow its own topic. */
@Tag("slow")
class RewordingTest {
  private static final String RESULT = Names.cleaning("yield");
  private static final Fact WARNING =
      Fact.of("common.both", "first", Quantity.hectares(10), "second", "x");

  @TempDir static Path shared;
  private static Harvests harvests;

  @TempDir Path disks;
  private final AtomicInteger computed = new AtomicInteger();

  @BeforeAll
  static void start() throws IOException {
    harvests = new Harvests(shared);
  }

  @AfterAll
  static void stop() {
    harvests.close();
  }

  private Document compute(Task task, Inputs inputs) {
    computed.incrementAndGet();
    if ("refused".equals(((Task.CleanLayer) task).crop())) {
      throw new InputException(WARNING).about("crop");
    }
    return Document.of(Map.of("records", inputs.live().size(), "warnings", List.of(WARNING)))
        .with("values.csv", new Table(1).with("value", new double[] {1}));
  }

  private Replica cleaning(String disk) {
    return new Replica(
        harvests.broker.address(),
        disks.resolve(disk),
        Service.CLEANING,
        this::compute,
        new Tuning(Duration.ZERO, Duration.ofMillis(200), Tuning.DEFAULT.cacheBytes()));
  }

  private static void describe(String field, String crop, String units, String language) {
    Object layers = List.of(Map.of("id", "yield", "crop", crop));
    byte[] description =
        Json.write(Map.of("id", field, "units", units, "language", language, "layers", layers));
    harvests.cluster.send(
        harvests.outbox().add(Topic.FIELDS, RecordKey.of(field), "field", description).records());
  }

  private static void harvest(String field, String crop, Status.State expected) {
    describe(field, crop, "metric", "en");
    await().ignoreExceptions().until(() -> status(field).outcome() != null);
    harvests.append(field, 1);
    await().until(() -> status(field).state() == expected);
  }

  private static Map<String, byte[]> records(String field) {
    return harvests.newest(Topic.LAYERS_CLEANED.kafkaName(), field + "/");
  }

  private static Manifest manifest(String field) {
    return Json.read(records(field).get(field + "/" + RESULT), Manifest.class);
  }

  private static Status status(String field) {
    return Json.read(
        harvests.newest(Topic.STATUS.kafkaName(), field + "/").get(field + "/" + RESULT),
        Status.class);
  }

  private static void awaitWarning(String field, String expected) {
    await()
        .untilAsserted(
            () ->
                assertThat(manifest(field).summary().at("/warnings/0").asText())
                    .isEqualTo(expected));
  }

  private static List<Long> ends() {
    return List.copyOf(
        harvests
            .cluster
            .offsets(
                harvests.cluster.partitions(Topic.LAYERS_CLEANED),
                org.apache.kafka.clients.admin.OffsetSpec.latest())
            .values());
  }

  @Test
  void onlyTheSentencesChangeWhicheverReplicaOwnsTheField() {
    Manifest first;
    Map<String, byte[]> before;
    try (Replica replica = cleaning("first")) {
      harvest("north", "corn", Status.State.DONE);
      first = manifest("north");
      before = records("north");
      describe("north", "corn", "us", "en");
      awaitWarning("north", "24.7 ac; and x");
      assertThat(replica.subscription.isReady()).isTrue();
    }
    describe("north", "corn", "us", "es");
    try (Replica withNoCache = cleaning("second")) {
      awaitWarning("north", "24,7 ac; y x");
      describe("north", "corn", "metric", "en");
      await().untilAsserted(() -> assertThat(manifest("north")).isEqualTo(first));
      assertThat(withNoCache.subscription.isReady()).isTrue();
    }
    assertThat(records("north")).containsExactlyInAnyOrderEntriesOf(before);
    List<Long> ends = ends();
    try (Replica restarted = cleaning("second")) {
      await()
          .during(Duration.ofSeconds(2))
          .until(() -> restarted.subscription.isReady() && ends().equals(ends));
    }
    assertThat(computed).hasValue(1);
  }

  @Test
  void aManifestIsFoundThoughTheClocksDisagree() {
    try (Replica replica = cleaning("only")) {
      harvest("early", "corn", Status.State.DONE);
      Status status = status("early");
      Status.Outcome ahead = status.outcome().wordedIn(Wording.DEFAULT, Long.MAX_VALUE / 2);
      harvests.cluster.send(
          harvests
              .outbox()
              .status(new Status("early", RESULT, status.topic(), status.state(), ahead))
              .records());
      await()
          .until(
              () ->
                  ahead.equals(
                      replica
                          .subscription
                          .cache()
                          .fields()
                          .statuses("early")
                          .get(RESULT)
                          .outcome()));
      describe("early", "corn", "us", "en");
      awaitWarning("early", "24.7 ac; and x");
    }
    assertThat(computed).hasValue(1);
  }

  @Test
  void anErrorKeepsItsFactAndItsQuestion() {
    try (Replica replica = cleaning("only")) {
      harvest("wet", "refused", Status.State.FAILED);
      describe("wet", "refused", "us", "es");
      await()
          .untilAsserted(
              () -> assertThat(status("wet").outcome().error()).isEqualTo("24,7 ac; y x"));
      assertThat(replica.subscription.isReady()).isTrue();
    }
    assertThat(status("wet").outcome().fact()).isEqualTo(WARNING);
    assertThat(status("wet").outcome().questions())
        .containsExactly(
            new InputException.Question(List.of("layers", "yield", "crop"), List.of()));
    assertThat(computed).hasValue(1);
  }
}
