package org.windrow.messaging;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.kafka.common.TopicPartition;
import org.awaitility.Awaitility;
import org.windrow.messaging.compute.Inputs;
import org.windrow.messaging.compute.Stage;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.messaging.kafka.Outbox;
import org.windrow.messaging.kafka.TopicReader;
import org.windrow.messaging.runtime.Tuning;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.event.LiveBatch;
import org.windrow.model.event.LiveReading;
import org.windrow.model.event.Manifest;
import org.windrow.model.event.RecordKey;
import org.windrow.model.event.Screened;
import org.windrow.model.event.Service;
import org.windrow.model.event.Topic;
import org.windrow.model.job.Task;
import org.windrow.model.json.Json;
import org.windrow.testbroker.TestBroker;

/**
 * Writes to and reads from the topics of a broker of four partitions, as gateways and subscribers
 * do.
 */
final class Harvests implements AutoCloseable {
  static final int PARTITIONS = 4;

  /** Counts a layer's records, and screens each into one row. */
  static final Stage COUNTING =
      new Stage() {
        @Override
        public Document compute(Task task, Inputs inputs) {
          double[] values =
              new Random(1).doubles(((Task.CleanLayer) task).crop() == null ? 1 : 30_000).toArray();
          return Document.of(Map.of("records", inputs.live().size()))
              .with("values.csv", new Table(values.length).with("value", values));
        }

        @Override
        public Optional<Table> screen(Task task, List<LiveReading> readings) {
          return Optional.of(
              new Table(1)
                  .with("crop", new String[] {String.valueOf(((Task.CleanLayer) task).crop())}));
        }
      };

  static final byte[] READING =
      "{\"machine\":\"A\",\"time\":\"2025-10-14T15:00:02Z\",\"lon\":1,\"lat\":2,\"value\":3}"
          .getBytes(UTF_8);

  final TestBroker broker;
  final Cluster cluster;
  private final Replica ingest;

  Harvests(Path folder) throws IOException {
    Awaitility.setDefaultTimeout(Duration.ofMinutes(1));
    broker = new TestBroker(folder.resolve("kafka"));
    cluster = new Cluster(Map.of("bootstrap.servers", broker.address()), PARTITIONS);
    ingest = new Replica(broker.address(), folder, Service.INGEST, COUNTING, Tuning.DEFAULT);
  }

  String fieldOn(int partition, String prefix) {
    return IntStream.iterate(0, n -> n + 1)
        .mapToObj(n -> prefix + n)
        .filter(id -> cluster.partitionOf(id) == partition)
        .findFirst()
        .orElseThrow();
  }

  Outbox outbox() {
    return new Outbox(cluster, Service.INGEST);
  }

  /** A field with a crop has a large result. */
  void describe(String field, String crop) {
    cluster.send(
        outbox()
            .add(
                Topic.FIELDS,
                RecordKey.of(field),
                "field",
                Json.write(
                    Map.of("id", field, "layers", List.of(Map.of("id", "yield", "crop", crop)))))
            .records());
  }

  void append(String field, int records) {
    Outbox outbox = outbox();
    IntStream.range(0, records)
        .forEach(n -> outbox.add(Topic.READINGS_RAW, RecordKey.of(field), "readings", READING));
    cluster.sendAtOnce(outbox.records());
  }

  void clear(String field) {
    cluster.sendAtOnce(
        outbox()
            .add(Topic.READINGS_RAW, RecordKey.of(field), "clear", LiveBatch.clearing("yield"))
            .records());
  }

  void delete(String field) {
    cluster.sendAtOnce(
        outbox()
            .delete(Topic.FIELDS, RecordKey.of(field))
            .add(Topic.READINGS_RAW, RecordKey.of(field), "clear", LiveBatch.clearing(""))
            .erasure(field, "")
            .records());
  }

  /** What a topic holds once it is compacted, by key. */
  Map<String, byte[]> newest(String topic, String keyPrefix) {
    Map<String, byte[]> held = new TreeMap<>();
    try (TopicReader reader = new TopicReader(cluster)) {
      reader.readWhole(
          IntStream.range(0, PARTITIONS)
              .mapToObj(number -> new TopicPartition(topic, number))
              .toList(),
          record -> held.compute(new String(record.key(), UTF_8), (key, old) -> record.value()));
    }
    held.keySet().removeIf(key -> !key.startsWith(keyPrefix));
    return held;
  }

  List<String> screened(String field) {
    return newest(Topic.READINGS_SCREENED.kafkaName(), field + "/").values().stream()
        .filter(chunk -> !Screened.isClearing(chunk))
        .map(chunk -> new String(chunk, UTF_8))
        .toList();
  }

  /** How many records the field's result was computed from; 0 if it has none. */
  int computed(String field) {
    byte[] manifest =
        newest(Topic.LAYERS_CLEANED.kafkaName(), field + "/")
            .get(field + "/" + Names.cleaning("yield"));
    return manifest == null
        ? 0
        : Json.read(manifest, Manifest.class).summary().get("records").asInt();
  }

  @Override
  public void close() {
    ingest.close();
    cluster.close();
    broker.close();
  }
}
