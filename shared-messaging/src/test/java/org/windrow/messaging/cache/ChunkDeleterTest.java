package org.windrow.messaging.cache;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.windrow.messaging.kafka.TopicLayout;
import org.windrow.model.event.Manifest;
import org.windrow.model.event.RecordKey;
import org.windrow.model.event.Topic;
import org.windrow.model.json.Json;

class ChunkDeleterTest {
  private static final int CHUNKS = 40;
  private static final byte[] LARGE = "secret yield ".repeat(10_000).getBytes(UTF_8);
  private static final Manifest MANIFEST =
      new Manifest(
          "f", "map", "revision", "set", Map.of(), Json.MAPPER.createObjectNode(), List.of());

  @TempDir Path folder;

  private FieldCache open() {
    return new FieldCache(folder, "test", new TopicLayout(1, "first"), Clock.systemUTC());
  }

  private static Event chunk(Topic topic, int number, byte[] value) {
    return new Event(
        topic,
        0,
        0,
        0,
        RecordKey.ofChunk("f", "map", "set", number),
        value,
        null,
        OptionalLong.empty(),
        null);
  }

  private static void writeAll(FieldCache cache, Topic topic, byte[] value) {
    cache.apply(
        IntStream.range(0, CHUNKS).mapToObj(n -> chunk(topic, n, value)).toList(), Map.of());
  }

  private static List<Integer> left(FieldCache cache, Topic topic) {
    return IntStream.range(0, CHUNKS)
        .filter(n -> cache.fields().chunk(topic, MANIFEST, n).isPresent())
        .boxed()
        .toList();
  }

  @Test
  void deletedChunksLeaveTheFileEvenAcrossARestart() throws IOException {
    try (FieldCache cache = open()) {
      writeAll(cache, Topic.SURFACES, LARGE);
      synchronized (cache) {
        writeAll(cache, Topic.SURFACES, null);
        assertThat(left(cache, Topic.SURFACES)).hasSize(CHUNKS);
      }
    }
    try (FieldCache cache = open()) {
      await().atMost(Duration.ofMinutes(1)).until(() -> left(cache, Topic.SURFACES).isEmpty());
    }
    assertThat(Files.readString(folder.resolve("test-0/cache.db"), ISO_8859_1).contains("secret"))
        .isFalse();
  }

  @Test
  void aChunkThatIsWrittenAgainStays() {
    try (FieldCache cache = open()) {
      writeAll(cache, Topic.SURFACES, LARGE);
      synchronized (cache) {
        writeAll(cache, Topic.SURFACES, null);
        cache.apply(List.of(chunk(Topic.SURFACES, 7, LARGE)), Map.of());
      }
      await().atMost(Duration.ofMinutes(1)).until(() -> left(cache, Topic.SURFACES).size() <= 1);
      assertThat(left(cache, Topic.SURFACES)).containsExactly(7);
    }
  }

  @Test
  void uploadsAndSmallChunksGoAtOnce() {
    try (FieldCache cache = open()) {
      Map.of(Topic.FILES, LARGE, Topic.SURFACES, new byte[100])
          .forEach(
              (topic, value) -> {
                writeAll(cache, topic, value);
                assertThat(left(cache, topic)).hasSize(CHUNKS);
                writeAll(cache, topic, null);
                assertThat(left(cache, topic)).isEmpty();
              });
    }
  }
}
