package org.windrow.messaging.consume;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/** How far each partition's records have been dealt with, until Kafka has confirmed that. */
final class HandledOffsets {
  private final Map<TopicPartition, OffsetAndMetadata> uncommitted = new HashMap<>();

  synchronized void add(Map<TopicPartition, Long> reached) {
    reached.forEach((partition, next) -> uncommitted.put(partition, new OffsetAndMetadata(next)));
  }

  synchronized void forget(Predicate<TopicPartition> partitions) {
    uncommitted.keySet().removeIf(partitions);
  }

  synchronized boolean areCommitted() {
    return uncommitted.isEmpty();
  }

  /**
   * On the consumer's thread. A commit that fails, as in a rebalance, is made again with the next.
   */
  void commit(Consumer<?, ?> consumer) {
    Map<TopicPartition, OffsetAndMetadata> offsets;
    synchronized (this) {
      uncommitted.keySet().retainAll(consumer.assignment());
      offsets = Map.copyOf(uncommitted);
    }
    if (!offsets.isEmpty()) {
      consumer.commitAsync(
          offsets,
          (sent, failure) -> {
            if (failure == null) {
              confirm(offsets);
            }
          });
    }
  }

  private synchronized void confirm(Map<TopicPartition, OffsetAndMetadata> offsets) {
    offsets.forEach(uncommitted::remove);
  }
}
