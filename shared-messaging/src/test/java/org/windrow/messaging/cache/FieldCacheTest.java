package org.windrow.messaging.cache;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.windrow.messaging.kafka.TopicLayout;
import org.windrow.model.event.KeptKey;
import org.windrow.model.event.LiveBatch;
import org.windrow.model.event.RecordKey;
import org.windrow.model.event.Topic;

class FieldCacheTest {
  private static final TopicPartition FIELDS = new TopicPartition(Topic.FIELDS.kafkaName(), 0);
  private static final TopicPartition RAW = new TopicPartition(Topic.READINGS_RAW.kafkaName(), 0);
  private static final TopicLayout TOPICS = new TopicLayout(1, "first");
  private static final String READING =
      "{\"machine\":\"A\",\"time\":\"2025-10-14T15:00:02Z\",\"lon\":1,\"lat\":2,\"value\":3}";

  @TempDir Path folder;

  private FieldCache open(TopicLayout topics, int day) {
    return new FieldCache(
        folder,
        "test",
        topics,
        Clock.fixed(Instant.EPOCH.plus(Duration.ofDays(day)), ZoneOffset.UTC));
  }

  private static void apply(FieldCache cache, TopicPartition partition, long offset, String value) {
    cache.apply(
        List.of(
            Event.of(
                new ConsumerRecord<>(
                    partition.topic(), 0, offset, "f".getBytes(UTF_8), value.getBytes(UTF_8)))),
        Map.of(partition, offset + 1));
  }

  @Test
  void aRecordThatComesAgainChangesNothing() {
    try (FieldCache cache = open(TOPICS, 0)) {
      apply(cache, FIELDS, 1, "{\"id\":\"f\",\"cellSize\":5}");
      apply(cache, FIELDS, 0, "{\"id\":\"f\",\"cellSize\":20}");
      apply(cache, RAW, 0, READING);
      apply(cache, RAW, 0, READING);
      assertThat(cache.fields().description("f").orElseThrow().cellMetres()).isEqualTo(5);
      assertThat(cache.live().marks().of("f", "yield"))
          .contains(new LiveMarks.Mark(1, 0, READING.length(), null));
    }
  }

  @Test
  void aMovedReadingDoesNotUndoALaterClearing() {
    try (FieldCache cache = open(TOPICS, 0)) {
      LiveBatch batch = LiveBatch.parse(READING.getBytes(UTF_8));
      cache.apply(
          List.of(
              new Event(
                  Topic.READINGS_RAW,
                  0,
                  0,
                  100,
                  RecordKey.of("f"),
                  null,
                  new LiveBatch("", List.of(), true, List.of()),
                  OptionalLong.empty(),
                  null),
              new Event(
                  Topic.READINGS_RAW,
                  0,
                  1,
                  200,
                  RecordKey.of("f"),
                  READING.getBytes(UTF_8),
                  batch,
                  OptionalLong.of(50),
                  null),
              new Event(
                  Topic.READINGS_RAW,
                  0,
                  2,
                  200,
                  RecordKey.of("f"),
                  READING.getBytes(UTF_8),
                  batch,
                  OptionalLong.of(150),
                  null)),
          Map.of(RAW, 3L));
      assertThat(cache.live().marks().of("f", "yield"))
          .contains(new LiveMarks.Mark(1, 2, READING.length(), null));
    }
  }

  @ParameterizedTest
  @CsvSource({"first,1,5,1", "second,1,5,0", "first,7,5,0", "first,1,0,0"})
  void isKeptUnlessTheTopicsAreNewOrShorterOrDeletionsMayHaveBeenMissed(
      String topics, int day, long end, long position) {
    try (FieldCache cache = open(TOPICS, 0)) {
      apply(cache, FIELDS, 0, "{\"id\":\"f\"}");
    }
    try (FieldCache cache = open(new TopicLayout(1, topics), day)) {
      cache.distrust(FIELDS, end);
      assertThat(cache.positions().next(FIELDS)).isEqualTo(position);
      assertThat(cache.fields().description("f").isPresent()).isEqualTo(position > 0);
    }
  }

  @Test
  void aDamagedFileIsReplacedAndReplicasKeepApart() throws IOException {
    Files.writeString(
        Files.createDirectories(folder.resolve("test-0")).resolve("cache.db"),
        "not a database ".repeat(500));
    try (FieldCache first = open(TOPICS, 0);
        FieldCache second = open(TOPICS, 0)) {
      assertThat(first.id()).isNotEqualTo(second.id());
    }
  }

  @Test
  void aPartitionThatHasGoneElsewhereIsDroppedAfterAWhile() {
    try (FieldCache cache = open(TOPICS, 0)) {
      apply(cache, RAW, 0, READING);
    }
    try (FieldCache cache = open(TOPICS, 1)) {
      cache.keepOnly(List.of(), Duration.ofDays(2));
      cache.keepOnly(List.of(0), Duration.ofHours(1));
      assertThat(cache.listing().ofPartition(0)).containsExactly("f");
    }
    try (FieldCache cache = open(TOPICS, 2)) {
      cache.keepOnly(List.of(1), Duration.ofHours(1));
      assertThat(cache.listing().ofPartition(0)).isEmpty();
    }
  }

  @Test
  void keptReadingsAndTheRawLogAgreeHoweverTheyInterleave() {
    Random random = new Random(1);
    TopicPartition kept = new TopicPartition(Topic.READINGS_KEPT.kafkaName(), 0);
    for (int round = 0; round < 20; round++) {
      // The raw log starts at 2. Batches 0 and 2 lie before its clearing, and 4 and 5 after.
      Deque<ConsumerRecord<byte[], byte[]>> raw = new ArrayDeque<>();
      Deque<ConsumerRecord<byte[], byte[]>> copies = new ArrayDeque<>();
      IntStream.range(2, 6)
          .forEach(
              at ->
                  raw.add(
                      new ConsumerRecord<>(
                          RAW.topic(),
                          0,
                          at,
                          "f".getBytes(UTF_8),
                          at == 3 ? LiveBatch.clearing("yield") : READING.getBytes(UTF_8))));
      IntStream.of(0, 2, 4)
          .forEach(
              at ->
                  copies.add(
                      new ConsumerRecord<>(
                          kept.topic(),
                          0,
                          at,
                          new KeptKey("f", "yield", at).key().bytes(),
                          READING.getBytes(UTF_8))));
      try (FieldCache cache = open(new TopicLayout(1, "round " + round), 0)) {
        while (!raw.isEmpty() || !copies.isEmpty()) {
          cache.apply(
              List.of(
                  Event.of(
                      (copies.isEmpty() || (!raw.isEmpty() && random.nextBoolean()) ? raw : copies)
                          .remove())),
              Map.of());
        }
        assertThat(cache.live().marks().of("f", "yield"))
            .contains(new LiveMarks.Mark(2, 5, 2L * READING.length(), null));
        assertThat(cache.live().voided().voids(0, -1))
            .extracting(KeptKey::offset)
            .containsExactly(0L, 2L);
        assertThat(cache.live().unkept().next(0, -1, 9, 1000))
            .extracting(UnkeptBatches.Batch::offset)
            .containsExactly(5L);
      }
    }
  }
}
