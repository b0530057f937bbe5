package org.windrow.messaging;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.windrow.messaging.compute.Inputs;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.messaging.kafka.Outbox;
import org.windrow.messaging.kafka.TopicReader;
import org.windrow.messaging.kafka.Transactions;
import org.windrow.messaging.kafka.UnavailableException;
import org.windrow.messaging.runtime.Threads;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.event.DeadLetter;
import org.windrow.model.event.LiveBatch;
import org.windrow.model.event.Manifest;
import org.windrow.model.event.RecordKey;
import org.windrow.model.event.Service;
import org.windrow.model.event.Status;
import org.windrow.model.event.Topic;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Task;
import org.windrow.model.json.Json;
import org.windrow.testbroker.TestBroker;

/** The loop on a real broker, around a stage whose behaviour each test picks by the crop's name. */
@Tag("slow")
class BackboneTest {
  private static final Duration NO_LIMIT = Duration.ofMinutes(5);
  private static final String RESULT = Names.cleaning("yield");
  private static final int LARGE = 200_000;

  @TempDir static Path shared;
  private static TestBroker broker;
  private static Cluster cluster;
  private static Replica ingest;

  @TempDir Path cacheDir;
  private final List<String> started = new CopyOnWriteArrayList<>();
  private final CountDownLatch interrupted = new CountDownLatch(1);

  @BeforeAll
  static void start() throws IOException {
    Awaitility.setDefaultTimeout(Duration.ofMinutes(1));
    broker = new TestBroker(shared.resolve("kafka"));
    cluster = new Cluster(Map.of("bootstrap.servers", broker.address()), 4);
    ingest =
        new Replica(
            broker.address(),
            shared,
            Service.INGEST,
            (task, inputs) -> Document.of(Map.of()),
            NO_LIMIT);
  }

  @AfterAll
  static void stop() {
    ingest.close();
    cluster.close();
    broker.close();
  }

  private Document compute(Task task, Inputs inputs) {
    String behaviour = requireNonNullElse(((Task.CleanLayer) task).crop(), "plain");
    started.add(behaviour);
    switch (behaviour) {
      case "refused" -> throw new InputException("too wet");
      case "faulty" -> throw new IllegalStateException("secret detail");
      case "endless" -> {
        try {
          Threads.pause(Duration.ofHours(1));
        } finally {
          interrupted.countDown();
        }
      }
      default -> {}
    }
    double[] values =
        new Random(behaviour.hashCode())
            .doubles(behaviour.startsWith("large") ? LARGE : 1)
            .toArray();
    return Document.of(Map.of("records", inputs.live().size(), "behaviour", behaviour))
        .with("values.csv", new Table(values.length).with("value", values));
  }

  private Replica cleaning(String folder, Duration timeLimit) {
    return new Replica(
        broker.address(), cacheDir.resolve(folder), Service.CLEANING, this::compute, timeLimit);
  }

  private static Outbox outbox() {
    return new Outbox(cluster, Service.INGEST);
  }

  private static byte[] reading() {
    return "{\"machine\":\"A\",\"time\":\"2025-10-14T15:00:02Z\",\"lon\":1,\"lat\":2,\"value\":3}"
        .getBytes(UTF_8);
  }

  private static void describe(String field, String behaviour) {
    cluster.send(
        outbox()
            .add(
                Topic.FIELDS,
                RecordKey.of(field),
                "field",
                "{\"id\":\"%s\",\"layers\":[{\"id\":\"yield\",\"crop\":\"%s\"}]}"
                    .formatted(field, behaviour)
                    .getBytes(UTF_8))
            .records());
  }

  private static void harvest(String field, String behaviour) {
    describe(field, behaviour);
    await().until(() -> status(field).isPresent());
    cluster.send(
        outbox().add(Topic.READINGS_RAW, RecordKey.of(field), "readings", reading()).records());
  }

  private static void remove(String field) {
    cluster.send(
        outbox()
            .delete(Topic.FIELDS, RecordKey.of(field))
            .add(Topic.READINGS_RAW, RecordKey.of(field), "clear", LiveBatch.clearing(""))
            .records());
    await().until(() -> ingest.subscription.cache().fields().statuses(field).isEmpty());
  }

  private static Optional<Status> status(String field) {
    return Optional.ofNullable(ingest.subscription.cache().fields().statuses(field).get(RESULT));
  }

  private static Status awaitState(String field, Status.State state) {
    return await()
        .until(() -> status(field).filter(status -> status.state() == state), Optional::isPresent)
        .orElseThrow();
  }

  private static List<ConsumerRecord<byte[], byte[]>> read(Topic topic, String keyPrefix) {
    List<ConsumerRecord<byte[], byte[]>> all = new ArrayList<>();
    Map<TopicPartition, Long> starts =
        IntStream.range(0, 4)
            .boxed()
            .collect(
                Collectors.toMap(
                    number -> new TopicPartition(topic.kafkaName(), number), number -> 0L));
    try (TopicReader reader = new TopicReader(cluster)) {
      reader.read(
          starts, reader.ends(starts.keySet()), (records, reached) -> records.forEach(all::add));
    }
    return all.stream()
        .filter(record -> new String(record.key(), UTF_8).startsWith(keyPrefix))
        .toList();
  }

  private static List<JsonNode> summaries(String field) {
    return read(Topic.LAYERS_CLEANED, field + "/").stream()
        .filter(record -> record.value() != null && RecordKey.parse(record.key()).item().isEmpty())
        .map(record -> Json.read(record.value(), Manifest.class).summary())
        .toList();
  }

  @Test
  void aSubscriberAlwaysHasTheWholeOfALargeResultAndDeletionLeavesNothing() {
    try (Replica replica = cleaning("a", NO_LIMIT)) {
      harvest("large", "large-1");
      awaitState("large", Status.State.DONE);
      describe("large", "large-2");
      await().until(() -> summaries("large").size() == 2);
      remove("large");
      assertThat(replica.subscription.cache().live().marks().layers("large")).isEmpty();
    }
    Map<RecordKey, byte[]> seen = new HashMap<>();
    for (ConsumerRecord<byte[], byte[]> record : read(Topic.LAYERS_CLEANED, "large/")) {
      assertThat(record.partition()).isEqualTo(cluster.partitionOf("large"));
      seen.compute(RecordKey.parse(record.key()), (key, old) -> record.value());
      if (seen.containsKey(RecordKey.of("large", RESULT))) {
        Manifest manifest = Json.read(seen.get(RecordKey.of("large", RESULT)), Manifest.class);
        assertThat(manifest.stored().chunks()).isGreaterThan(4);
        assertThat(IntStream.range(0, manifest.stored().chunks()))
            .allMatch(i -> seen.containsKey(RecordKey.ofChunk("large", RESULT, manifest.set(), i)));
      }
    }
    assertThat(seen).isEmpty();
  }

  @Test
  void malformedRecordsBecomeDeadLettersAndAWipedCacheRepeatsNothing() {
    int home = cluster.partitionOf("sturdy");
    String raw = Topic.READINGS_RAW.kafkaName();
    try (Replica replica = cleaning("a", NO_LIMIT)) {
      cluster.send(
          List.of(
              new ProducerRecord<>(raw, home, "sturdy".getBytes(UTF_8), "{oops".getBytes(UTF_8)),
              new ProducerRecord<>(raw, home, null, reading()),
              new ProducerRecord<>(raw, home, "sturdy".getBytes(UTF_8), null)));
      harvest("sturdy", "plain");
      awaitState("sturdy", Status.State.DONE);
      assertThat(replica.subscription.isReady()).isTrue();
    }
    started.clear();
    try (Replica replica = cleaning("wiped", NO_LIMIT)) {
      assertThat(
              replica
                  .subscription
                  .cache()
                  .live()
                  .marks()
                  .of("sturdy", "yield")
                  .orElseThrow()
                  .readings())
          .isEqualTo(1);
      describe("sturdy", "changed");
      await().until(() -> summaries("sturdy").size() == 2);
    }
    assertThat(started).containsExactly("changed");
    assertThat(
            read(Topic.DEAD_LETTERS, raw).stream()
                .map(record -> Json.read(record.value(), DeadLetter.class).cause()))
        .satisfiesExactly(
            cause -> assertThat(cause).contains("not valid JSON"),
            cause -> assertThat(cause).contains("no key"),
            cause -> assertThat(cause).contains("no reading"));
  }

  @Test
  void aGatewayNeedsNoDescriptionAndMayUseAnyPartition() {
    try (Replica replica = cleaning("a", NO_LIMIT)) {
      cluster.send(
          IntStream.range(0, 4)
              .mapToObj(
                  number ->
                      new ProducerRecord<>(
                          Topic.READINGS_RAW.kafkaName(),
                          number,
                          "gateway".getBytes(UTF_8),
                          reading()))
              .toList());
      await()
          .until(
              () ->
                  summaries("gateway").stream()
                      .anyMatch(summary -> summary.path("records").asInt() == 4));
      remove("gateway");
      assertThat(replica.subscription.cache().live().marks().layers("gateway")).isEmpty();
    }
  }

  @Test
  void aSlowFieldHoldsUpNoOtherAndStopsWhenItIsSuperseded() {
    try (Replica replica = cleaning("a", NO_LIMIT)) {
      harvest("slow", "endless");
      await().until(() -> started.contains("endless"));
      harvest("quick", "plain");
      awaitState("quick", Status.State.DONE);
      assertThat(replica.subscription.cache().fields().statuses("slow").get(RESULT).state())
          .isEqualTo(Status.State.PENDING);
      describe("slow", "plain");
      awaitState("slow", Status.State.DONE);
      assertThat(interrupted.getCount()).isZero();
    }
  }

  @Test
  void aSmallFieldPassesMoreLargeOnesThanThereAreWorkers() {
    List<String> large = List.of("wide-1", "wide-2", "wide-3");
    byte[] padded = (new String(reading(), UTF_8) + " ".repeat(800_000)).getBytes(UTF_8);
    for (String field : large) {
      describe(field, "endless");
      Outbox outbox = outbox();
      IntStream.range(0, 3)
          .forEach(i -> outbox.add(Topic.READINGS_RAW, RecordKey.of(field), "readings", padded));
      cluster.send(outbox.records());
    }
    try (Replica replica = cleaning("a", NO_LIMIT)) {
      await().until(() -> Collections.frequency(started, "endless") == 2);
      harvest("narrow", "plain");
      awaitState("narrow", Status.State.DONE);
      assertThat(Collections.frequency(started, "endless")).isEqualTo(2);

      large.forEach(field -> describe(field, "plain"));
      large.forEach(field -> awaitState(field, Status.State.DONE));
      assertThat(summaries("wide-3"))
          .last()
          .matches(summary -> summary.path("records").asInt() == 3);
      large.forEach(BackboneTest::remove);
      assertThat(replica.subscription.cache().live().marks().layers("wide-3")).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource({"refused,too wet", "faulty,a fault in Windrow", "endless,longer than the limit"})
  void aFailureWithdrawsTheOldResultAndSaysWhy(String behaviour, String error) {
    try (Replica replica = cleaning("a", Duration.ofSeconds(3))) {
      harvest(behaviour, "plain");
      awaitState(behaviour, Status.State.DONE);
      describe(behaviour, behaviour);
      assertThat(awaitState(behaviour, Status.State.FAILED).outcome().error())
          .contains(error)
          .doesNotContain("secret");
      assertThat(read(Topic.LAYERS_CLEANED, behaviour + "/"))
          .last()
          .matches(record -> record.value() == null);
      remove(behaviour);
      assertThat(replica.subscription.isReady()).isTrue();
    }
  }

  @Test
  void replicasShareTheFieldsAndOneThatWasReplacedCannotPublish() {
    try (Replica first = cleaning("a", NO_LIMIT)) {
      ConsumerGroupMetadata outdated = first.subscription.ownership().lease(0).orElseThrow();
      try (Replica second = cleaning("b", NO_LIMIT);
          Transactions zombie = new Transactions(cluster, "zombie", 1)) {
        for (Replica replica : List.of(first, second)) {
          await()
              .until(
                  () ->
                      IntStream.range(0, 4)
                              .filter(
                                  number ->
                                      replica.subscription.ownership().lease(number).isPresent())
                              .count()
                          == 2);
        }
        List<String> fields = IntStream.range(0, 8).mapToObj(i -> "shared-" + i).toList();
        fields.forEach(field -> harvest(field, field));
        fields.forEach(field -> awaitState(field, Status.State.DONE));
        assertThat(started).containsExactlyInAnyOrderElementsOf(fields);

        Outbox late =
            outbox()
                .status(
                    new Status("zombie", RESULT, Topic.LAYERS_CLEANED, Status.State.PENDING, null));
        assertThatThrownBy(
                () ->
                    zombie.commit(
                        late,
                        Optional.of(
                            new Transactions.Fence(
                                outdated, new TopicPartition(Topic.FIELDS.kafkaName(), 0), 0))))
            .isInstanceOf(UnavailableException.class);
        assertThat(read(Topic.STATUS, "zombie/")).isEmpty();
      }
    }
  }

  @Test
  void topicsWithUnlikePartitionCountsStopTheStart() throws Exception {
    try (TestBroker other = new TestBroker(cacheDir.resolve("kafka"));
        Admin admin = Admin.create(Map.of("bootstrap.servers", other.address()))) {
      admin
          .createTopics(
              List.of(
                  new NewTopic(Topic.FIELDS.kafkaName(), 1, (short) 1),
                  new NewTopic(Topic.STATUS.kafkaName(), 2, (short) 1)))
          .all()
          .get();
      assertThatThrownBy(() -> new Cluster(Map.of("bootstrap.servers", other.address()), 1).close())
          .hasMessageContaining("windrow.status.v1 has 2 partitions");
    }
  }
}
