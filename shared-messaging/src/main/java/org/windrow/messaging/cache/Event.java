package org.windrow.messaging.cache;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalLong;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;
import org.windrow.messaging.observe.Tracing;
import org.windrow.model.event.Chunk;
import org.windrow.model.event.KeptKey;
import org.windrow.model.event.LiveBatch;
import org.windrow.model.event.Manifest;
import org.windrow.model.event.RecordKey;
import org.windrow.model.event.Screened;
import org.windrow.model.event.Status;
import org.windrow.model.event.Topic;
import org.windrow.model.field.DescriptionChecks;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;
import org.windrow.model.json.Json;

/**
 * A record that has been checked and is fit for the cache.
 *
 * @param value null for a deletion
 * @param live its content, if it holds live readings or clears them
 * @param sentAt when it first reached Kafka, if it has since been moved to its field's partition
 */
public record Event(
    Topic topic,
    int partition,
    long offset,
    long timestamp,
    RecordKey key,
    byte @Nullable [] value,
    @Nullable LiveBatch live,
    OptionalLong sentAt,
    @Nullable String trace) {
  public static final String SENT_AT_HEADER = "windrow-sent-at";

  /** Parses a record in full, so that nothing unreadable is ever cached. */
  public static Event of(ConsumerRecord<byte[], byte[]> record) {
    Topic topic = Topic.named(record.topic());
    RecordKey key = RecordKey.parse(record.key());
    byte[] value = record.value();
    if (value != null && value.length > Limits.KAFKA_RECORD_BYTES) {
      throw new InputException(
          "the record has "
              + value.length
              + " bytes before compression, and the limit is "
              + Limits.KAFKA_RECORD_BYTES
              + "; send smaller ones");
    }
    checkKey(topic, key);
    if (topic == Topic.STATUS && value != null && Status.isOfANewerTopic(value)) {
      // This release can do nothing with that result, so it has none of the name.
      value = null;
    }
    LiveBatch live = null;
    if (topic == Topic.READINGS_RAW) {
      live =
          Arrays.equals(value, LiveBatch.erasure())
              ? null
              : LiveBatch.parse(requireNonNullElse(value, new byte[0]));
    } else if (value != null && topic == Topic.READINGS_KEPT) {
      live = LiveBatch.parse(value);
      if (live.clear() || !live.layer().equals(KeptKey.parse(key).layer())) {
        throw new InputException("the value must hold readings of the key's layer");
      }
    } else if (value != null && !isOwnChunk(record, key)) {
      check(topic, key, value);
    }
    return new Event(
        topic,
        record.partition(),
        record.offset(),
        record.timestamp(),
        key,
        value,
        live,
        header(record, SENT_AT_HEADER).stream().mapToLong(Long::parseLong).findFirst(),
        header(record, Tracing.HEADER).filter(parent -> parent.length() < 100).orElse(null));
  }

  /**
   * An order to take a deleted field's records out of this partition, which need not be the field's
   * own.
   */
  public boolean isErasure() {
    return topic == Topic.READINGS_RAW && live == null;
  }

  private static Optional<String> header(ConsumerRecord<byte[], byte[]> record, String name) {
    return Optional.ofNullable(record.headers().lastHeader(name))
        .map(Header::value)
        .map(bytes -> new String(bytes, UTF_8));
  }

  /**
   * Several services read each of these, and Kafka's checksum already vouches for what Windrow
   * wrote.
   */
  private static boolean isOwnChunk(ConsumerRecord<byte[], byte[]> record, RecordKey key) {
    return !key.item().isEmpty()
        && header(record, "ce_source").filter(source -> source.startsWith("/windrow/")).isPresent();
  }

  private static void checkKey(Topic topic, RecordKey key) {
    boolean named =
        topic.content() == Topic.Content.DOCUMENTS || topic.content() == Topic.Content.STATUSES;
    if (topic == Topic.READINGS_SCREENED) {
      Screened.layer(key);
    } else if (topic == Topic.READINGS_KEPT) {
      KeptKey.parse(key);
    } else if (key.name().isEmpty() == named || (topic == Topic.STATUS && !key.item().isEmpty())) {
      throw new InputException(
          "the key must be " + (named ? "field/name" : "the field's id alone"));
    }
  }

  private static void check(Topic topic, RecordKey key, byte[] value) {
    RecordKey own = key;
    if (topic == Topic.FIELDS) {
      FieldDescription field = Json.read(value, FieldDescription.class);
      DescriptionChecks.check(field);
      own = RecordKey.of(field.id());
    } else if (topic == Topic.STATUS) {
      Status status = Json.read(value, Status.class);
      own = RecordKey.of(status.field(), status.name());
    } else if (key.item().isEmpty() && topic != Topic.READINGS_SCREENED) {
      Manifest manifest = Json.read(value, Manifest.class);
      own = RecordKey.of(manifest.field(), manifest.name());
    } else {
      Chunk.check(value);
    }
    if (!own.equals(key)) {
      throw new InputException("the key names another field or result than the value does");
    }
  }
}
