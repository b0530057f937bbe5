package org.windrow.messaging.consume;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.record.TimestampType;
import org.jboss.logging.Logger;
import org.windrow.messaging.cache.Event;
import org.windrow.messaging.cache.FieldCache;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.messaging.kafka.Outbox;
import org.windrow.messaging.observe.Tracing;
import org.windrow.model.event.DeadLetter;
import org.windrow.model.event.LiveBatch;
import org.windrow.model.event.RecordKey;
import org.windrow.model.event.Service;
import org.windrow.model.event.Topic;
import org.windrow.model.input.InputException;
import org.windrow.wording.Wording;

/** Sorts incoming records into those to keep, those to move, and dead letters. */
final class RecordValidator {
  private static final Logger LOG = Logger.getLogger(RecordValidator.class);

  private final Cluster cluster;
  private final Service service;
  private final FieldCache cache;

  RecordValidator(Cluster cluster, Service service, FieldCache cache) {
    this.cache = cache;
    this.cluster = cluster;
    this.service = service;
  }

  /** The record as an event; or else empty, with what is to become of it added to the outbox. */
  Optional<Event> sort(ConsumerRecord<byte[], byte[]> record, Outbox outbox) {
    if (record.value() == null && Arrays.equals(record.key(), RecordKey.NUDGE.getBytes(UTF_8))) {
      return Optional.empty();
    }
    try {
      Event event = Event.of(record);
      int home = cluster.partitionOf(event.key().field());
      if (home == event.partition() || event.isErasure()) {
        rejectBadLines(record, event, outbox);
        return Optional.of(event);
      }
      if (event.topic() != Topic.READINGS_RAW) {
        throw new InputException(
            "the record is on partition "
                + event.partition()
                + ", but its field's is "
                + home
                + "; partition by murmur2 of the field's id");
      }
      // Clients built on librdkafka hash keys differently from the Java client.
      ProducerRecord<byte[], byte[]> moved =
          new ProducerRecord<>(record.topic(), home, record.key(), record.value());
      // A gateway's own clock says nothing of what came first.
      if (record.timestampType() == TimestampType.LOG_APPEND_TIME) {
        byte[] sentAt = Long.toString(record.timestamp()).getBytes(UTF_8);
        moved.headers().add(Event.SENT_AT_HEADER, sentAt);
      }
      if (event.trace() != null) {
        moved.headers().add(Tracing.HEADER, event.trace().getBytes(UTF_8));
      }
      outbox.add(moved);
    } catch (RuntimeException e) {
      cache.couldNotRead(record);
      reject(record, InputException.describe(e), outbox);
    }
    return Optional.empty();
  }

  /** The letter holds no good line, since to replay one could undo a later correction. */
  private void rejectBadLines(ConsumerRecord<byte[], byte[]> record, Event event, Outbox outbox) {
    LiveBatch batch = event.live();
    if (event.topic() == Topic.READINGS_RAW && batch != null && !batch.badLines().isEmpty()) {
      reject(
          record,
          Wording.DEFAULT.say(batch.badLines().get(0).cause()),
          LiveBatch.BadLine.ndjson(batch.badLines()),
          outbox);
    }
  }

  void reject(ConsumerRecord<byte[], byte[]> record, String cause, Outbox outbox) {
    reject(record, cause, requireNonNullElse(record.value(), new byte[0]), outbox);
  }

  private void reject(
      ConsumerRecord<byte[], byte[]> record, String cause, byte[] value, Outbox outbox) {
    DeadLetter letter =
        DeadLetter.of(
            service,
            record.topic(),
            record.partition(),
            record.offset(),
            record.key() == null ? null : new String(record.key(), UTF_8),
            cause,
            value);
    LOG.warnf(
        "Dead letter from %s-%d at %d: %s",
        letter.topic(), letter.partition(), letter.offset(), letter.cause());
    outbox.deadLetter(letter);
  }
}
