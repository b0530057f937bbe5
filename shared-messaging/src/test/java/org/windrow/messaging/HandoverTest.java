package org.windrow.messaging;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.windrow.messaging.consume.Ownership;
import org.windrow.messaging.consume.Subscription;
import org.windrow.messaging.runtime.Threads;
import org.windrow.messaging.runtime.Tuning;
import org.windrow.model.event.Service;
import org.windrow.model.event.Topic;

/** Replicas that come and go, on a real broker. */
@Tag("slow")
class HandoverTest {
  private static final Tuning PATIENT =
      new Tuning(Duration.ofHours(1), Duration.ofHours(1), 1L << 30);

  @TempDir static Path shared;
  private static Harvests harvests;
  @TempDir Path folder;

  @BeforeAll
  static void start() throws IOException {
    harvests = new Harvests(shared);
  }

  @AfterAll
  static void stop() {
    harvests.close();
  }

  private Replica cleaning(String disk) {
    return new Replica(
        harvests.broker.address(),
        folder.resolve(disk),
        Service.CLEANING,
        Harvests.COUNTING,
        PATIENT);
  }

  @Test
  void aStandInScreensWithoutHistoryAndARestartMovesNothing() {
    try (Replica survivor = cleaning("survivor")) {
      List<Integer> theirs;
      String field;
      try (Replica restarting = cleaning("restarting")) {
        theirs = restarting.subscription.ownership().leased();
        field = harvests.fieldOn(theirs.get(0), "moved-");
        harvests.describe(field, "barley");
        // Kafka keeps no order between topics, so readings could overtake their description.
        await()
            .until(() -> restarting.subscription.cache().fields().description(field).isPresent());
        harvests.append(field, 2);
        await().until(() -> harvests.computed(field) == 2);
      }
      Ownership own = survivor.subscription.ownership();
      List<Integer> kept = own.leased();
      List<String> restored = new CopyOnWriteArrayList<>();
      survivor.subscription.observe(
          new Subscription.Observer() {
            @Override
            public void changed(String changed) {
              // Only restores matter here.
            }

            @Override
            public void restored(String again) {
              restored.add(again);
            }
          });
      String neighbour = harvests.fieldOn(kept.get(0), "kept-");
      harvests.append(field, 1);
      harvests.append(neighbour, 1);

      await()
          .untilAsserted(
              () ->
                  assertThat(harvests.screened(field))
                      .hasSize(3)
                      .allMatch(chunk -> chunk.contains("barley")));
      await().until(() -> harvests.computed(neighbour) == 1);
      assertThat(survivor.subscription.cache().live().marks().layers(field)).isEmpty();

      try (Replica back = cleaning("restarting")) {
        assertThat(back.subscription.ownership().leased()).hasSize(2).hasSameElementsAs(theirs);
        await().until(() -> harvests.computed(field) == 3);
        assertThat(own.leased()).hasSize(2).hasSameElementsAs(kept);
        assertThat(restored).isEmpty();
      }
    }
  }

  @Test
  void whatCameFirstIsJudgedByTheBrokersClockAndNeverTheGateways() {
    Function<String, ProducerRecord<byte[], byte[]>> astray =
        field ->
            new ProducerRecord<>(
                Topic.READINGS_RAW.kafkaName(),
                (harvests.cluster.partitionOf(field) + 1) % Harvests.PARTITIONS,
                field.equals("slow") ? 1000L : System.currentTimeMillis() + 600_000,
                field.getBytes(UTF_8),
                Harvests.READING);
    harvests.clear("slow");
    harvests.cluster.send(List.of(astray.apply("slow"), astray.apply("fast")));
    Threads.pause(Duration.ofMillis(5));
    harvests.clear("fast");
    harvests.append("fast", 2);

    try (Replica replica = cleaning("a")) {
      await().until(() -> harvests.computed("slow") == 1);
      await()
          .during(Duration.ofSeconds(1))
          .untilAsserted(() -> assertThat(harvests.screened("fast")).hasSize(2));
      assertThat(
              replica
                  .subscription
                  .cache()
                  .live()
                  .marks()
                  .of("fast", "yield")
                  .orElseThrow()
                  .readings())
          .isEqualTo(2);
    }
  }
}
