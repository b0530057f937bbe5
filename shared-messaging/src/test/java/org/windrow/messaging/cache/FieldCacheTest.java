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
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.windrow.messaging.kafka.TopicLayout;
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
      assertThat(cache.description("f").orElseThrow().cellSize()).isEqualTo(5);
      assertThat(cache.liveMark("f", "yield")).contains(new FieldCache.LiveMark(1, 0));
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
                  new LiveBatch("", List.of(), true),
                  OptionalLong.empty()),
              new Event(
                  Topic.READINGS_RAW,
                  0,
                  1,
                  200,
                  RecordKey.of("f"),
                  READING.getBytes(UTF_8),
                  batch,
                  OptionalLong.of(50)),
              new Event(
                  Topic.READINGS_RAW,
                  0,
                  2,
                  200,
                  RecordKey.of("f"),
                  READING.getBytes(UTF_8),
                  batch,
                  OptionalLong.of(150))),
          Map.of(RAW, 3L));
      assertThat(cache.liveMark("f", "yield")).contains(new FieldCache.LiveMark(1, 2));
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
      assertThat(cache.resume(FIELDS, end)).isEqualTo(position);
      assertThat(cache.description("f").isPresent()).isEqualTo(position > 0);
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
}
