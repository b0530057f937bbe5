package org.windrow.messaging.cache;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.windrow.messaging.kafka.TopicLayout;
import org.windrow.model.data.Blob;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Names;
import org.windrow.model.data.Part;
import org.windrow.model.data.Table;
import org.windrow.model.event.Chunks;
import org.windrow.model.event.LiveBatch;
import org.windrow.model.event.LiveReading;
import org.windrow.model.event.Manifest;
import org.windrow.model.event.Status;
import org.windrow.model.event.Topic;
import org.windrow.model.json.Json;
import org.windrow.model.result.LmmSummary;

/**
 * Records as stored format 1 has them. The sample is never edited: every later release must open
 * it.
 */
class StoredFormatTest {
  @Test
  void format1OpensWhole(@TempDir Path folder) throws IOException {
    try (FieldCache cache =
            new FieldCache(folder, "test", new TopicLayout(1, "topics"), Clock.systemUTC());
        InputStream sample = getClass().getResourceAsStream("/stored-format-1.ndjson")) {
      List<String> lines = new String(sample.readAllBytes(), UTF_8).lines().toList();
      for (int offset = 0; offset < lines.size(); offset++) {
        JsonNode record = Json.MAPPER.readTree(lines.get(offset));
        cache.apply(
            List.of(
                Event.of(
                    new ConsumerRecord<>(
                        record.get("topic").asText(),
                        0,
                        offset,
                        record.get("key").asText().getBytes(UTF_8),
                        Json.write(record.get("value"))))),
            Map.of());
      }
      assertThat(cache.fields().description("old").orElseThrow().layers().get(0).units())
          .containsEntry(ColumnRole.VALUE, "q/ha");
      assertThat(
              cache
                  .live()
                  .records("old", "yield", cache.live().marks().of("old", "yield").orElseThrow())
                  .stream()
                  .flatMap(record -> LiveBatch.parse(record).readings().stream())
                  .map(LiveReading::machine))
          .containsExactly("B");
      assertThat(cache.fields().statuses("old")).hasSize(9);
      assertThat(cache.fields().statuses("old").get(Names.ZONES).outcome().error())
          .contains("constant");
      Map<String, Part> parts = new HashMap<>();
      for (Status status :
          cache.fields().statuses("old").values().stream()
              .filter(each -> each.state() == Status.State.DONE)
              .toList()) {
        Manifest manifest =
            cache.fields().manifest(status.topic(), "old", status.name()).orElseThrow();
        manifest
            .parts()
            .forEach(
                part ->
                    parts.put(
                        Names.path(status.name(), part.name()),
                        Chunks.join(
                            part,
                            cache.fields().chunks(status.topic(), manifest, part).orElseThrow())));
      }
      assertThat(((Blob) parts.get("layers/yield/content")).text())
          .startsWith("lon,lat,yield,rate\n-93.6,42,");
      assertThat(((Table) parts.get("layers/yield/points.csv")).column("value"))
          .hasSize(17)
          .contains(9.4);
      assertThat(
              Json.convert(
                      cache
                          .fields()
                          .manifest(Topic.TRIALS, "old", "trials/t/lmm")
                          .orElseThrow()
                          .summary(),
                      LmmSummary.class)
                  .effects())
          .containsOnlyKeys("50");
    }
  }
}
