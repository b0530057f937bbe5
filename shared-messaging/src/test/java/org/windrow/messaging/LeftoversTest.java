package org.windrow.messaging;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.windrow.broker.EmbeddedBroker;
import org.windrow.messaging.cache.FieldCache;
import org.windrow.messaging.cache.StoredFiles;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.messaging.kafka.Outbox;
import org.windrow.messaging.kafka.TopicLayout;
import org.windrow.messaging.kafka.TopicReader;
import org.windrow.model.data.Blob;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.event.Chunk;
import org.windrow.model.event.Chunks;
import org.windrow.model.event.LiveBatch;
import org.windrow.model.event.RecordKey;
import org.windrow.model.event.Service;
import org.windrow.model.event.Status;
import org.windrow.model.event.Topic;
import org.windrow.model.json.Json;

/** What must not stay behind in Kafka, on a broker that frees its disk without delay. */
@Tag("slow")
class LeftoversTest {
  private static final Duration ERASE_WITHIN = Duration.ofSeconds(8);
  private static final String FILE = Names.file("yield");

  @TempDir static Path folder;
  private static EmbeddedBroker broker;
  private static Cluster cluster;

  @BeforeAll
  static void start() throws IOException {
    Awaitility.setDefaultTimeout(Duration.ofMinutes(1));
    broker =
        new EmbeddedBroker(
            folder.resolve("kafka"),
            EmbeddedBroker.freePort(),
            "windrow-test-cluster-0",
            Map.of(
                "log.initial.task.delay.ms",
                "0",
                "log.retention.check.interval.ms",
                "200",
                "log.segment.delete.delay.ms",
                "0",
                "compression.type",
                "uncompressed"));
    cluster =
        new Cluster(
            Map.of("bootstrap.servers", broker.address()),
            new TopicLayout.Wanted(1, 0, ERASE_WITHIN));
  }

  @AfterAll
  static void stop() {
    cluster.close();
    broker.close();
  }

  private static Replica replica(Service service, String disk) {
    return new Replica(
        broker.address(),
        folder.resolve(disk),
        service,
        (task, inputs) -> Document.of(Map.of()),
        Duration.ofMinutes(1),
        ERASE_WITHIN);
  }

  private static Outbox outbox() {
    return new Outbox(cluster, Service.INGEST);
  }

  private static void append(String field, String machine) {
    cluster.send(
        outbox()
            .add(
                Topic.READINGS_RAW,
                RecordKey.of(field),
                "readings",
                "{\"machine\":\"%s\",\"time\":\"2025-10-14T15:00:02Z\",\"lon\":1,\"lat\":2,\"value\":3}"
                    .formatted(machine)
                    .getBytes(UTF_8))
            .records());
  }

  private static boolean isOnTheBrokersDisk(String text) throws IOException {
    try (Stream<Path> files =
        Files.list(folder.resolve("kafka/" + Topic.READINGS_RAW.kafkaName() + "-0"))) {
      for (Path file : files.filter(each -> each.toString().contains(".log")).toList()) {
        if (new String(Files.readAllBytes(file), UTF_8).contains(text)) {
          return true;
        }
      }
    }
    return false;
  }

  @Test
  void deletedReadingsLeaveTheBrokersDiskThoughTheReplicaChangesMeanwhile() throws IOException {
    append("neighbour", "before");
    append("secret", "secret-combine");
    assertThat(isOnTheBrokersDisk("secret-combine")).isTrue();
    cluster.send(
        outbox()
            .add(Topic.READINGS_RAW, RecordKey.of("secret"), "clear", LiveBatch.clearing(""))
            .erasure("secret", "")
            .records());
    // This keeps the segment in use past the first cut.
    append("neighbour", "after");
    try (Replica first = replica(Service.CLEANING, "first");
        TopicReader reader = new TopicReader(cluster)) {
      await().until(() -> !reader.starts(cluster.partitions(Topic.READINGS_RAW)).containsValue(0L));
      assertThat(first.subscription.cache().live().marks().layers("secret")).isEmpty();
    }
    try (Replica second = replica(Service.CLEANING, "second")) {
      await()
          .ignoreException(java.nio.file.NoSuchFileException.class)
          .until(() -> !isOnTheBrokersDisk("secret"));
      await().until(() -> second.subscription.cache().live().erasures().open().isEmpty());
    }
    try (Replica third = replica(Service.CLEANING, "third")) {
      assertThat(
              third
                  .subscription
                  .cache()
                  .live()
                  .marks()
                  .of("neighbour", "yield")
                  .orElseThrow()
                  .readings())
          .isEqualTo(2);
    }
  }

  /**
   * Writes the file of an upload that knows of no earlier one, and returns the status that goes
   * with it.
   */
  private static Status upload(String field, String content) {
    Outbox outbox = outbox();
    Status.Stored stored =
        outbox.replace(
            Topic.FILES,
            Chunks.encode(
                field,
                FILE,
                Map.of(),
                Document.of(Map.of()).with(Names.CONTENT, new Blob(content.getBytes(UTF_8)))),
            Optional.empty());
    cluster.send(outbox.records());
    return Status.ofUpload(field, FILE, stored);
  }

  @Test
  void uploadsThatCrossedLeaveOneWholeFileAndOneThatCrossedADeletionLeavesNone() {
    Status loser = upload("crossed", "first");
    Status winner = upload("crossed", "second");
    Status deleted = upload("deleted", "third");
    cluster.send(outbox().status(winner).status(loser).remove(deleted).status(deleted).records());
    cluster.send(
        outbox()
            .add(
                Topic.FILES,
                RecordKey.ofChunk("restoring", FILE, "set", 0),
                "chunk",
                Json.write(Chunk.of("start".getBytes(UTF_8))))
            .status(upload("calm", "fourth"))
            .records());
    try (Replica ingest = replica(Service.INGEST, "ingest")) {
      FieldCache cache = ingest.subscription.cache();
      await()
          .untilAsserted(
              () -> {
                assertThat(cache.fields().statuses("crossed").get(FILE)).isEqualTo(winner);
                assertThat(cache.files().of("crossed").sets())
                    .map(StoredFiles.ChunkSet::id)
                    .containsExactly(winner.stored().orElseThrow().set());
                assertThat(cache.fields().statuses("crossed").get(Names.readings("yield")).state())
                    .isEqualTo(Status.State.DONE);
                assertThat(cache.fields().statuses("deleted")).isEmpty();
              });
      assertThat(cache.files().fields()).containsOnly("crossed", "restoring", "calm");
    }
  }
}
