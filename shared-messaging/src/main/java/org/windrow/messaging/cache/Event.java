package org.windrow.messaging.cache;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.util.OptionalLong;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;
import org.windrow.model.InputException;
import org.windrow.model.Json;
import org.windrow.model.event.Chunk;
import org.windrow.model.event.LiveBatch;
import org.windrow.model.event.Manifest;
import org.windrow.model.event.RecordKey;
import org.windrow.model.event.Screened;
import org.windrow.model.event.Status;
import org.windrow.model.event.Topic;
import org.windrow.model.field.DescriptionChecks;
import org.windrow.model.field.FieldDescription;

/**
 * A record that has been checked and is fit for the cache.
 *
 * @param value null for a deletion
 * @param live its content, if it is from the raw topic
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
    OptionalLong sentAt) {
  public static final String SENT_AT_HEADER = "windrow-sent-at";

  /** Parses a record in full, so that nothing unreadable is ever cached. */
  public static Event of(ConsumerRecord<byte[], byte[]> record) {
    Topic topic = Topic.named(record.topic());
    RecordKey key = RecordKey.parse(record.key());
    byte[] value = record.value();
    if (topic == Topic.READINGS_SCREENED) {
      Screened.layer(key);
      Chunk.check(requireNonNullElse(value, new byte[0]));
      return new Event(
          topic,
          record.partition(),
          record.offset(),
          record.timestamp(),
          key,
          value,
          null,
          OptionalLong.empty());
    }
    boolean named =
        topic.content() == Topic.Content.DOCUMENTS || topic.content() == Topic.Content.STATUSES;
    if (key.name().isEmpty() == named || (topic == Topic.STATUS && !key.item().isEmpty())) {
      throw new InputException(
          "the key must be " + (named ? "field/name" : "the field's id alone"));
    }
    LiveBatch live = null;
    if (topic == Topic.READINGS_RAW) {
      live = LiveBatch.parse(requireNonNullElse(value, new byte[0]));
    } else if (value != null) {
      check(topic, key, value);
    }
    Header moved = record.headers().lastHeader(SENT_AT_HEADER);
    OptionalLong sentAt =
        moved == null
            ? OptionalLong.empty()
            : OptionalLong.of(Long.parseLong(new String(moved.value(), UTF_8)));
    return new Event(
        topic, record.partition(), record.offset(), record.timestamp(), key, value, live, sentAt);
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
    } else if (key.item().isEmpty()) {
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
