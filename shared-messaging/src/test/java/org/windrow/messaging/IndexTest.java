package org.windrow.messaging;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.windrow.messaging.cache.FieldCache;
import org.windrow.messaging.cache.LiveLog;
import org.windrow.messaging.cache.LiveMarks;
import org.windrow.messaging.kafka.Outbox;
import org.windrow.messaging.runtime.Threads;
import org.windrow.messaging.runtime.Tuning;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.event.Chunks;
import org.windrow.model.event.Manifest;
import org.windrow.model.event.RecordKey;
import org.windrow.model.event.Service;
import org.windrow.model.event.Topic;

/** Replicas that start on empty disks, and leave the bulk in Kafka. */
@Tag("slow")
class IndexTest {
  private static final Tuning EAGER = new Tuning(Duration.ZERO, Duration.ofMillis(200), 1L << 30);
  private static final String RESULT = Names.cleaning("yield");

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

  private Replica replica(Service service, String disk) {
    return new Replica(
        harvests.broker.address(), folder.resolve(disk), service, Harvests.COUNTING, EAGER);
  }

  private static void awaitIndex(Replica replica) {
    FieldCache cache = replica.subscription.cache();
    await()
        .during(Duration.ofMillis(600))
        .until(
            () ->
                replica.subscription.owners().leased().stream()
                    .allMatch(
                        partition ->
                            cache.index().changes(partition).isEmpty()
                                && cache
                                    .live()
                                    .unkept()
                                    .layers(partition, Duration.ZERO, Duration.ZERO)
                                    .isEmpty()));
  }

  @Test
  void cleaningStartsWithoutItsHistoryAndStillComputesFromAllOfIt() {
    try (Replica first = replica(Service.CLEANING, "first")) {
      Outbox outbox = harvests.outbox();
      byte[] padded = (new String(Harvests.READING, UTF_8) + " ".repeat(500_000)).getBytes(UTF_8);
      IntStream.range(0, 20)
          .forEach(n -> outbox.add(Topic.READINGS_RAW, RecordKey.of("old"), "readings", padded));
      harvests.cluster.send(outbox.records());
      await().until(() -> harvests.computed("old") == 20);
      awaitIndex(first);
    }
    try (Replica second = replica(Service.CLEANING, "second")) {
      assertThat(second.subscription.cache().eviction().bytesInUse()).isLessThan(2_000_000);
      harvests.append("old", 1);
      await().until(() -> harvests.computed("old") == 21);

      harvests.delete("old");
      await()
          .untilAsserted(
              () -> {
                assertThat(harvests.newest(Topic.READINGS_KEPT.kafkaName(), "old/")).isEmpty();
                assertThat(harvests.screened("old")).isEmpty();
              });
    }
  }

  @Test
  void anyMixOfReadingsClearingsDeletionsAndLostDisksEndsWithTheRightReadings() {
    Random random = new Random(Long.getLong("windrow.faultSeed", 1));
    Map<String, Integer> expected = new TreeMap<>();
    for (int life = 0; life < Integer.getInteger("windrow.faultRounds", 1) * 5; life++) {
      try (Replica replica =
          replica(Service.CLEANING, "disk-" + (random.nextBoolean() ? 0 : life))) {
        for (int step = 0; step < 12; step++) {
          String field = "mixed-" + random.nextInt(6);
          int choice = random.nextInt(12);
          if (choice == 0) {
            harvests.delete(field);
          } else if (choice == 1) {
            harvests.clear(field);
          } else {
            harvests.append(field, choice);
          }
          expected.merge(
              field, choice < 2 ? 0 : choice, (before, more) -> more == 0 ? 0 : before + more);
          Threads.pause(Duration.ofMillis(random.nextInt(300)));
        }
        assertThat(replica.subscription.isReady()).isTrue();
      }
    }
    try (Replica last = replica(Service.CLEANING, "last")) {
      LiveLog live = last.subscription.cache().live();
      expected.forEach(
          (field, records) ->
              await()
                  .untilAsserted(
                      () -> {
                        assertThat(
                                live.marks()
                                    .of(field, "yield")
                                    .map(mark -> live.records(field, "yield", mark).size())
                                    .orElse(0))
                            .as(field)
                            .isEqualTo(records);
                        assertThat(
                                live.marks()
                                    .of(field, "yield")
                                    .map(LiveMarks.Mark::readings)
                                    .orElse(0L))
                            .isEqualTo((long) records);
                        assertThat(harvests.newest(Topic.READINGS_KEPT.kafkaName(), field + "/"))
                            .hasSize(records);
                        assertThat(harvests.screened(field)).hasSize(records);
                      }));
    }
  }

  private static void assertHasResult(FieldCache cache, String field) {
    Manifest manifest =
        await()
            .pollDelay(Duration.ZERO)
            .until(
                () -> cache.fields().manifest(Topic.LAYERS_CLEANED, field, RESULT),
                Optional::isPresent)
            .orElseThrow();
    Manifest.Entry part = manifest.parts().get(0);
    assertThat(
            ((Table)
                    Chunks.join(
                        part,
                        cache.fields().chunks(Topic.LAYERS_CLEANED, manifest, part).orElseThrow()))
                .column("value"))
        .isEqualTo(new Random(1).doubles(30_000).toArray());
  }

  private static void assertAnswers(Replica dashboard, List<String> fields) {
    FieldCache cache = dashboard.subscription.cache();
    for (String field : fields) {
      assertHasResult(cache, field);
      assertThat(cache.screened().after(field, -1, 1 << 20)).hasSize(3);
      assertThat(cache.screened().after(field, -1, 1)).hasSize(1);
    }
  }

  @Test
  void aComputingServiceReadsLargeChunksAndStoresNone() {
    List<String> fields = IntStream.range(0, 8).mapToObj(n -> "bulky-" + n).toList();
    try (Replica cleaning = replica(Service.CLEANING, "cleaning");
        Replica zoning = replica(Service.ZONING, "zoning")) {
      FieldCache cache = zoning.subscription.cache();
      long before = cache.eviction().bytesInUse();
      for (String field : fields) {
        harvests.describe(field, "corn");
        await()
            .until(
                () -> cleaning.subscription.cache().fields().statuses(field).containsKey(RESULT));
        harvests.append(field, 1);
        assertHasResult(cache, field);
      }
      // Each result has over 500 KB.
      assertThat(cache.eviction().bytesInUse() - before).isLessThan(500_000);
      fields.forEach(harvests::delete);
      await()
          .until(() -> fields.stream().allMatch(field -> cache.fields().statuses(field).isEmpty()));
    }
  }

  @Test
  void dashboardsShareTheBulkAndEachAnswersForEveryField() {
    List<String> fields =
        IntStream.range(0, 16)
            .mapToObj(n -> harvests.fieldOn(n % Harvests.PARTITIONS, "farm." + n + "-"))
            .toList();
    try (Replica cleaning = replica(Service.CLEANING, "cleaning");
        Replica first = replica(Service.DASHBOARD, "first")) {
      fields.forEach(field -> harvests.describe(field, "corn"));
      await()
          .until(
              () ->
                  fields.stream()
                      .allMatch(
                          field ->
                              cleaning
                                  .subscription
                                  .cache()
                                  .fields()
                                  .statuses(field)
                                  .containsKey(RESULT)));
      fields.forEach(field -> harvests.append(field, 3));
      await()
          .until(
              () ->
                  fields.stream()
                      .allMatch(
                          field ->
                              first
                                  .subscription
                                  .cache()
                                  .fields()
                                  .manifest(Topic.LAYERS_CLEANED, field, RESULT)
                                  .filter(found -> found.summary().get("records").asInt() == 3)
                                  .isPresent()));
      awaitIndex(first);
      long alone = first.subscription.cache().eviction().bytesInUse();
      assertThat(first.subscription.cache().listing().ofFarm("farm")).hasSameElementsAs(fields);
      assertThat(first.subscription.cache().listing().ofNoFarm())
          .doesNotContainAnyElementsOf(fields);

      try (Replica second = replica(Service.DASHBOARD, "second")) {
        assertThat(second.subscription.cache().eviction().bytesInUse()).isLessThan(alone / 5);
        await().until(() -> second.subscription.owners().leased().size() == 2);
        for (Replica dashboard : List.of(first, second)) {
          assertAnswers(dashboard, fields);
          await()
              .untilAsserted(
                  () -> {
                    dashboard.subscription.tidy(Duration.ofHours(1));
                    assertThat(dashboard.subscription.cache().eviction().bytesInUse())
                        .isBetween(alone * 4 / 10, alone * 6 / 10);
                  });
          assertAnswers(dashboard, fields);
        }
        first.subscription.cache().eviction().trim(0, List.of(0, 1, 2, 3));
        assertThat(first.subscription.cache().eviction().bytesInUse()).isLessThan(alone / 5);
        assertAnswers(first, fields);
      }
    }
  }
}
