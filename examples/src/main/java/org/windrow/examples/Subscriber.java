package org.windrow.examples;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.time.Duration;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;

/**
 * Prints the mean and the warnings of every map, first of those that exist and then as they change.
 */
public final class Subscriber {
  private static final String TOPIC = "windrow.surfaces.v1";
  private static final ObjectMapper JSON = new ObjectMapper();

  /** Those whose manifest has not come yet. */
  private final Map<String, String> chunks = new HashMap<>();

  /** By result. A manifest comes again without its chunks when only its sentences have changed. */
  private final Map<String, Cells> maps = new HashMap<>();

  private record Cells(String set, DoubleSummaryStatistics values) {}

  private Subscriber() {}

  public static void main(String[] arguments) throws IOException {
    Map<String, Object> settings =
        Map.of(
            "bootstrap.servers", arguments[0],
            // Without this, the chunks of a publication that was abandoned would show.
            "isolation.level", "read_committed",
            "auto.offset.reset", "earliest");
    try (var consumer =
        new KafkaConsumer<>(settings, new StringDeserializer(), new StringDeserializer())) {
      consumer.assign(
          consumer.partitionsFor(TOPIC).stream()
              .map(partition -> new TopicPartition(TOPIC, partition.partition()))
              .toList());
      Subscriber subscriber = new Subscriber();
      while (true) {
        for (ConsumerRecord<String, String> record : consumer.poll(Duration.ofSeconds(1))) {
          subscriber.accept(record);
        }
      }
    }
  }

  private void accept(ConsumerRecord<String, String> record) throws IOException {
    String key = record.key();
    if (record.value() == null) {
      chunks.remove(key);
      maps.remove(key);
    } else if (key.contains("#")) {
      chunks.put(key, record.value());
    } else {
      JsonNode manifest = JSON.readTree(record.value());
      for (JsonNode part : manifest.path("parts")) {
        if (part.path("name").asText().equals("surface.csv")) {
          print(key, manifest, part);
        }
      }
      chunks.keySet().removeIf(chunk -> chunk.startsWith(key + "#"));
    }
  }

  private void print(String key, JsonNode manifest, JsonNode part) throws IOException {
    String set = manifest.path("set").asText();
    Cells cells = maps.get(key);
    if (cells == null || !cells.set().equals(set)) {
      cells = new Cells(set, new DoubleSummaryStatistics());
      int first = part.path("firstChunk").asInt();
      for (int n = first; n < first + part.path("chunks").asInt(); n++) {
        String chunk = chunks.get(key + "#" + set + "#" + n);
        if (chunk == null) {
          return; // Kafka has compacted it away, so a newer revision follows.
        }
        JSON.readTree(chunk)
            .at("/numbers/value")
            .valueStream()
            .filter(JsonNode::isNumber)
            .mapToDouble(JsonNode::asDouble)
            .forEach(cells.values());
      }
      maps.put(key, cells);
    }
    System.out.printf(
        Locale.ROOT,
        "%s: %d cells, mean %.3f %s%n",
        key,
        cells.values().getCount(),
        cells.values().getAverage(),
        manifest.at("/summary/unit").asText());
    manifest
        .at("/summary/warnings")
        .forEach(warning -> System.out.println("  " + warning.asText()));
  }
}
