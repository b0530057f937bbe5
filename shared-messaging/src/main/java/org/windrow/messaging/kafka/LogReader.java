package org.windrow.messaging.kafka;

import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** Reads a stretch of a partition again, for a cache that knows where a record lies. */
public interface LogReader {
  /**
   * Passes on the committed records from offset {@code first} to {@code last}, until {@code more}
   * says no.
   */
  void read(
      TopicPartition partition,
      long first,
      long last,
      Predicate<ConsumerRecord<byte[], byte[]>> more);
}
