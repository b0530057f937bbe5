package org.windrow.messaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.windrow.messaging.cache.FieldCache;
import org.windrow.messaging.cache.FieldDirectory;
import org.windrow.messaging.cache.LogTail;
import org.windrow.messaging.change.Draft;
import org.windrow.messaging.change.FieldCommits;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.messaging.kafka.Outbox;
import org.windrow.messaging.kafka.Transactions;
import org.windrow.messaging.runtime.Threads;
import org.windrow.model.data.Names;
import org.windrow.model.event.RecordKey;
import org.windrow.model.event.Service;
import org.windrow.model.event.Status;
import org.windrow.model.event.Topic;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.json.Json;
import org.windrow.testbroker.TestBroker;

/** Two replicas on one partition. Each test puts the other's write at the worst moment. */
@Tag("slow")
@Timeout(60)
class FieldCommitsTest {
  private record Writer(FieldDirectory directory, FieldCommits commits) {
    static Writer open(String name) {
      FieldDirectory directory =
          new FieldDirectory(
              cluster, new FieldCache(folder, name, cluster.layout(), Clock.systemUTC()));
      return new Writer(directory, new FieldCommits(cluster, directory, Service.INGEST, name, 1));
    }

    /**
     * Adds a layer, with {@code meanwhile} after its first look, and returns how often it tried.
     */
    int add(String field, String layer, Runnable meanwhile) {
      AtomicInteger tries = new AtomicInteger();
      return commits.change(
          field,
          draft -> {
            if (tries.incrementAndGet() == 1) {
              meanwhile.run();
            }
            draft.describe(withLayer(draft, layer));
            return tries.get();
          });
    }
  }

  private static final TopicPartition DESCRIPTIONS =
      new TopicPartition(Topic.FIELDS.kafkaName(), 0);

  @TempDir static Path folder;
  private static TestBroker broker;
  private static Cluster cluster;
  private static Writer one;
  private static Writer other;

  @BeforeAll
  static void start() throws IOException {
    broker = new TestBroker(folder.resolve("kafka"));
    cluster = new Cluster(Map.of("bootstrap.servers", broker.address()), 1);
    one = Writer.open("one");
    other = Writer.open("other");
  }

  @AfterAll
  static void stop() {
    for (Writer writer : List.of(one, other)) {
      writer.commits.close();
      writer.directory.close();
    }
    cluster.close();
    broker.close();
  }

  private static FieldDescription withLayer(Draft draft, String layer) {
    Stream<String> present = draft.stored().inForce().layers().stream().map(LayerDescription::id);
    return FieldDescription.implied(
        draft.stored().id(), Stream.concat(present, Stream.of(layer)).toList());
  }

  private static List<String> layers(String field) {
    return other.directory.description(field).orElseThrow().layers().stream()
        .map(LayerDescription::id)
        .toList();
  }

  private static Outbox describing(String field, String layer) {
    byte[] json = Json.write(FieldDescription.implied(field, List.of(layer)));
    return new Outbox(cluster, Service.INGEST)
        .add(Topic.FIELDS, RecordKey.of(field), "field", json);
  }

  private static long end() {
    return cluster.offsets(List.of(DESCRIPTIONS), OffsetSpec.latest()).get(DESCRIPTIONS);
  }

  @Test
  void aChangeStartsAgainOnWhatAnotherReplicaCommitted() {
    assertThat(one.add("raced", "a", () -> other.add("raced", "b", () -> {}))).isEqualTo(2);
    assertThat(layers("raced")).containsExactly("a", "b");
  }

  @Test
  void andOnWhatAnEarlierReleaseWroteWithNoTransaction() {
    one.add("mixed", "a", () -> cluster.send(describing("mixed", "b").records()));

    assertThat(layers("mixed")).containsExactly("a", "b");
  }

  @Test
  void andOnAnUploadThatLeftTheDescriptionAlone() {
    Status upload =
        Status.ofUpload("sent", Names.file("b"), new Status.Stored("r", "s", 0, Map.of()));

    one.add(
        "sent", "a", () -> other.commits.change("sent", draft -> draft.outbox().status(upload)));

    assertThat(layers("sent")).containsExactly("a", "b");
  }

  @Test
  void butNotOnAChangeToAnotherFieldOfItsPartition() {
    assertThat(one.add("alone", "a", () -> other.add("beside", "b", () -> {}))).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void itWaitsForAnEarlierTransactionThatIsStillOpen(boolean commits) {
    String field = "open-" + commits;
    CompletableFuture<Long> written = new CompletableFuture<>();
    List<CompletableFuture<Boolean>> rival = new ArrayList<>();
    try (Transactions transactions = new Transactions(cluster, "rival", 1)) {
      Runnable endOnceOvertaken =
          () -> {
            rival.add(
                CompletableFuture.supplyAsync(
                    () ->
                        transactions.commitIf(
                            describing(field, "b"),
                            offset -> {
                              written.complete(offset);
                              await().until(() -> end() > offset + 1);
                              return commits;
                            }),
                    work -> Threads.named("rival").newThread(work).start()));
            written.join();
          };

      assertThat(one.add(field, "a", endOnceOvertaken)).isEqualTo(commits ? 2 : 1);
      assertThat(rival.get(0).join()).isEqualTo(commits);
    }
    assertThat(layers(field)).isEqualTo(commits ? List.of("a", "b") : List.of("a"));
  }

  @Test
  void anOpenTransactionHoldsUpNoLiveReadingAndNoDashboard() {
    one.add("live", "a", () -> {});
    one.directory.recentDescription("live");
    try (Transactions transactions = new Transactions(cluster, "crashed", 1);
        LogTail tail = new LogTail(cluster);
        FieldCache behind = new FieldCache(folder, "behind", cluster.layout(), Clock.systemUTC())) {
      transactions.commitIf(
          describing("live", "b"),
          offset -> {
            assertThat(tail.field(behind, "live").inForce().layer("a")).isPresent();
            // That took over a second, so the directory asks Kafka again.
            assertThat(one.directory.recentDescription("live").orElseThrow().layer("a"))
                .isPresent();
            return false;
          });
    }
  }
}
