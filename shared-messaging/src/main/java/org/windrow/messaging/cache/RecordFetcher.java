package org.windrow.messaging.cache;

import static java.util.Objects.requireNonNull;

import java.util.function.IntPredicate;
import java.util.function.Predicate;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.windrow.messaging.kafka.LogReader;
import org.windrow.model.event.RecordKey;
import org.windrow.model.event.Topic;
import org.windrow.model.input.InputException;

/**
 * Kafka behind a cache. With it, the cache may note only where a record lies, and fetch it when
 * asked.
 */
final class RecordFetcher {
  private volatile @Nullable LogReader log;
  private volatile IntPredicate stored = partition -> true;

  private volatile int largestChunk = Integer.MAX_VALUE;

  void use(LogReader reader, IntPredicate storedPartitions, int largestChunkBytes) {
    largestChunk = largestChunkBytes;
    log = reader;
    stored = storedPartitions;
  }

  boolean isPresent() {
    return log != null;
  }

  /** Whether the bulk of a partition belongs on this disk. */
  boolean stores(int partition) {
    return stored.test(partition);
  }

  /** Whether a chunk of this size does. */
  boolean stores(int partition, int bytes) {
    return bytes <= largestChunk && stores(partition);
  }

  /**
   * Passes on a field's records between two offsets, without deletions. Never call it under the
   * cache's lock.
   */
  void read(
      Topic topic, int partition, String field, long first, long last, Predicate<Event> more) {
    readWithDeletions(
        new TopicPartition(topic.kafkaName(), partition),
        field,
        first,
        last,
        event -> event.value() == null || more.test(event));
  }

  void readWithDeletions(
      TopicPartition partition, String field, long first, long last, Predicate<Event> more) {
    requireNonNull(log)
        .read(
            partition,
            first,
            last,
            record -> {
              Event event;
              try {
                if (!RecordKey.parse(record.key()).field().equals(field)) {
                  return true;
                }
                event = Event.of(record);
              } catch (InputException reportedWhenItCame) {
                return true;
              }
              return more.test(event);
            });
  }
}
