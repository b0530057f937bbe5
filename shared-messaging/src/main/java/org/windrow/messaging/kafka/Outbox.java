package org.windrow.messaging.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.windrow.messaging.observe.Meters;
import org.windrow.messaging.observe.Tracing;
import org.windrow.model.data.Names;
import org.windrow.model.event.Chunks;
import org.windrow.model.event.DeadLetter;
import org.windrow.model.event.LiveBatch;
import org.windrow.model.event.Manifest;
import org.windrow.model.event.RecordKey;
import org.windrow.model.event.Service;
import org.windrow.model.event.Status;
import org.windrow.model.event.Topic;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.input.InputException;
import org.windrow.model.json.Json;
import org.windrow.model.runtime.LazyList;

/** Collects records, each with CloudEvents headers and on its field's partition. */
public final class Outbox {
  private static final int MANIFEST_BYTES = 900_000;
  private static final String TURN_HEADER = "windrow-field";
  private static final String LAYER_HEADER = "windrow-layer";

  private final Cluster cluster;
  private final Service source;
  private final Optional<String> trace = Tracing.header();
  private final List<Supplier<ProducerRecord<byte[], byte[]>>> records = new ArrayList<>();

  public Outbox(Cluster cluster, Service source) {
    this.cluster = cluster;
    this.source = source;
  }

  /** Each record is made as it is taken, so a large file passes through without being held. */
  public List<ProducerRecord<byte[], byte[]>> records() {
    return new LazyList<>(records.size(), i -> records.get(i).get());
  }

  public Outbox add(ProducerRecord<byte[], byte[]> record) {
    records.add(() -> record);
    return this;
  }

  public Outbox add(Topic topic, RecordKey key, String type, byte[] value) {
    return add(event(topic, cluster.partitionOf(key.field()), key, type, value));
  }

  private ProducerRecord<byte[], byte[]> event(
      Topic topic, int partition, RecordKey key, String type, byte[] value) {
    ProducerRecord<byte[], byte[]> record =
        new ProducerRecord<>(topic.kafkaName(), partition, key.bytes(), value);
    BiConsumer<String, String> header =
        (name, text) -> record.headers().add(name, text.getBytes(UTF_8));
    header.accept("ce_specversion", "1.0");
    header.accept("ce_id", UUID.randomUUID().toString());
    header.accept("ce_source", "/windrow/" + source.label());
    header.accept("ce_type", "org.windrow." + type + ".v1");
    header.accept("ce_subject", new String(key.bytes(), UTF_8));
    header.accept("ce_time", Instant.now().toString());
    header.accept("content-type", "application/json");
    trace.ifPresent(parent -> header.accept(Tracing.HEADER, parent));
    return record;
  }

  public Outbox delete(Topic topic, RecordKey key) {
    int partition = cluster.partitionOf(key.field());
    return add(new ProducerRecord<>(topic.kafkaName(), partition, key.bytes(), null));
  }

  /** Its key is the record's place, so that a letter which is written again replaces the first. */
  public Outbox deadLetter(DeadLetter letter) {
    Meters.deadLetters(letter.service(), 1);
    String place =
        letter.offset() < 0
            ? UUID.randomUUID().toString()
            : letter.partition() + "-" + letter.offset();
    return add(
        event(
            Topic.DEAD_LETTERS,
            letter.partition(),
            new RecordKey(letter.topic(), letter.service().label(), place),
            "dead-letter",
            Json.write(letter)));
  }

  /** Has Kafka close a segment, so that it can compact it. */
  public Outbox nudge(String topic, int partition) {
    return add(new ProducerRecord<>(topic, partition, RecordKey.NUDGE.getBytes(UTF_8), null));
  }

  /** A nudge among the descriptions, which takes the turn of a change that leaves them alone. */
  public Outbox turn(String field) {
    nudge(Topic.FIELDS.kafkaName(), cluster.partitionOf(field));
    return lastWith(TURN_HEADER, field);
  }

  /** Whether a record among the descriptions is that of a field, or a {@link #turn} of it. */
  public static boolean changes(ConsumerRecord<byte[], byte[]> record, String field) {
    return Arrays.equals(record.key(), RecordKey.of(field).bytes())
        || header(record, TURN_HEADER).equals(field);
  }

  /** Voids the live readings of a layer so far, or all of the field's if the layer is empty. */
  public Outbox clearing(String field, String layer) {
    return add(Topic.READINGS_RAW, RecordKey.of(field), "clear", LiveBatch.clearing(layer));
  }

  /** The same for a layer that may share its live readings' log with other harvests. */
  public Outbox clearing(FieldDescription field, String layer) {
    LiveBatch.clearings(field, layer)
        .forEach(order -> add(Topic.READINGS_RAW, RecordKey.of(field.id()), "clear", order));
    return this;
  }

  /**
   * Has what a {@link #clearing} voided taken out of Kafka. It goes on every partition, since a
   * gateway may have put the field's readings on any.
   */
  public Outbox erasure(String field, String layer) {
    for (int partition = 0; partition < cluster.layout().partitions(); partition++) {
      add(event(Topic.READINGS_RAW, partition, RecordKey.of(field), "erase", LiveBatch.erasure()));
      if (!layer.isEmpty()) {
        lastWith(LAYER_HEADER, layer);
      }
    }
    return this;
  }

  /** The layer of an {@link #erasure}; empty if it is of the whole field. */
  public static String erasedLayer(ConsumerRecord<byte[], byte[]> order) {
    return header(order, LAYER_HEADER);
  }

  private Outbox lastWith(String header, String text) {
    records.get(records.size() - 1).get().headers().add(header, text.getBytes(UTF_8));
    return this;
  }

  private static String header(ConsumerRecord<byte[], byte[]> record, String name) {
    Header header = record.headers().lastHeader(name);
    return header == null || header.value() == null ? "" : new String(header.value(), UTF_8);
  }

  public Outbox status(Status status) {
    return add(
        Topic.STATUS, RecordKey.of(status.field(), status.name()), "status", Json.write(status));
  }

  /**
   * Adds a document in place of an earlier one: chunks, then the manifest, then the removal of the
   * old chunks. A reader who has a manifest thus has all its chunks.
   */
  public Status.Stored replace(
      Topic topic, Chunks.Encoded document, Optional<Status.Stored> earlier) {
    Manifest manifest = document.manifest();
    int partition = cluster.partitionOf(manifest.field());
    for (int i = 0; i < document.chunks().size(); i++) {
      int number = i;
      RecordKey key = RecordKey.ofChunk(manifest.field(), manifest.name(), manifest.set(), number);
      records.add(() -> event(topic, partition, key, "chunk", document.chunks().get(number)));
    }
    announce(topic, manifest);
    earlier.ifPresent(stored -> deleteChunks(topic, manifest.field(), manifest.name(), stored));
    return manifest.stored();
  }

  /**
   * Like {@link #replace}, but unchanged chunks stay put. Only a result's one owner can rely on
   * that.
   */
  public Status.Stored update(
      Topic topic, Chunks.Encoded document, Optional<Status.Stored> earlier) {
    Manifest fresh = document.manifest();
    if (earlier.isEmpty() || !earlier.get().revision().equals(fresh.revision())) {
      return replace(topic, document, earlier);
    }
    announce(topic, fresh.of(earlier.get().set(), fresh.inputs()));
    return earlier.get();
  }

  /** Adds a manifest whose chunks are in Kafka, or have been added before it. */
  public void announce(Topic topic, Manifest manifest) {
    byte[] json = Json.write(manifest);
    if (json.length > MANIFEST_BYTES) {
      throw InputException.of("status.large-summary", "kilobytes", MANIFEST_BYTES / 1000);
    }
    add(topic, RecordKey.of(manifest.field(), manifest.name()), "manifest", json);
    if (Names.isEstimates(manifest.name())) {
      add(Topic.ESTIMATES, RecordKey.of(manifest.field(), manifest.name()), "manifest", json);
    }
  }

  /** Removes the document that a status points to, if any. */
  public Outbox withdraw(Status status) {
    status
        .stored()
        .ifPresent(
            stored -> {
              delete(status.topic(), RecordKey.of(status.field(), status.name()));
              if (Names.isEstimates(status.name())) {
                delete(Topic.ESTIMATES, RecordKey.of(status.field(), status.name()));
              }
              deleteChunks(status.topic(), status.field(), status.name(), stored);
            });
    return this;
  }

  /** Removes a result along with its status. */
  public Outbox remove(Status status) {
    return withdraw(status).delete(Topic.STATUS, RecordKey.of(status.field(), status.name()));
  }

  private void deleteChunks(Topic topic, String field, String name, Status.Stored stored) {
    for (int i = 0; i < stored.chunks(); i++) {
      delete(topic, RecordKey.ofChunk(field, name, stored.set(), i));
    }
  }
}
