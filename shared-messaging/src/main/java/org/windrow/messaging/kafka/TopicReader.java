package org.windrow.messaging.kafka;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.windrow.model.input.InputException;

/** Reads partitions to their end, outside any consumer group. One caller at a time. */
public final class TopicReader implements AutoCloseable {
  /** Longer than a transaction may stay open, since an open one holds the reader back. */
  private static final Duration STALL_LIMIT = Duration.ofSeconds(90);

  /** Takes records, and the positions that have been reached with them. */
  public interface Sink {
    void accept(ConsumerRecords<byte[], byte[]> records, Map<TopicPartition, Long> reached);
  }

  private final Cluster cluster;
  private final Map<String, Object> settings;
  private @Nullable KafkaConsumer<byte[], byte[]> opened;

  public TopicReader(Cluster cluster) {
    this(cluster, Map.of());
  }

  /** A consumer always fetches once more than it is asked, and the next read waits for that. */
  public static TopicReader forShortReads(Cluster cluster) {
    return new TopicReader(
        cluster, Map.of("max.partition.fetch.bytes", 256 << 10, "fetch.max.wait.ms", 2));
  }

  private TopicReader(Cluster cluster, Map<String, Object> settings) {
    this.cluster = cluster;
    this.settings = settings;
  }

  public Map<TopicPartition, Long> ends(Collection<TopicPartition> partitions) {
    return cluster.offsets(partitions, OffsetSpec.latest());
  }

  public Map<TopicPartition, Long> starts(Collection<TopicPartition> partitions) {
    return partitions.isEmpty() ? Map.of() : cluster.offsets(partitions, OffsetSpec.earliest());
  }

  public void readWhole(
      Collection<TopicPartition> partitions,
      java.util.function.Consumer<ConsumerRecord<byte[], byte[]>> each) {
    read(starts(partitions), ends(partitions), (records, reached) -> records.forEach(each));
  }

  /** Passes on every committed record from the given positions to at least the given ends. */
  public void read(Map<TopicPartition, Long> positions, Map<TopicPartition, Long> ends, Sink sink) {
    read(positions, ends, sink, () -> true);
  }

  /** Stops early once {@code wanted} says no. */
  public void read(
      Map<TopicPartition, Long> positions,
      Map<TopicPartition, Long> ends,
      Sink sink,
      BooleanSupplier wanted) {
    Map<TopicPartition, Long> open = new HashMap<>(positions);
    open.entrySet().removeIf(entry -> entry.getValue() >= ends.getOrDefault(entry.getKey(), 0L));
    if (open.isEmpty()) {
      return;
    }
    try {
      if (opened == null) {
        opened = cluster.reader(settings);
      }
      KafkaConsumer<byte[], byte[]> consumer = opened;
      consumer.assign(open.keySet());
      consumer.resume(open.keySet());
      open.forEach(consumer::seek);
      long progressed = System.nanoTime();
      while (!open.isEmpty() && wanted.getAsBoolean()) {
        ConsumerRecords<byte[], byte[]> records = consumer.poll(Duration.ofMillis(20));
        Map<TopicPartition, Long> reached =
            open.keySet().stream()
                .collect(Collectors.toMap(partition -> partition, consumer::position));
        if (!reached.equals(open)) {
          sink.accept(records, reached);
          progressed = System.nanoTime();
        } else if (System.nanoTime() - progressed > STALL_LIMIT.toNanos()) {
          throw new UnavailableException("no progress in reading " + open.keySet(), null);
        }
        open.putAll(reached);
        List<TopicPartition> finished =
            open.keySet().stream()
                .filter(
                    partition -> consumer.position(partition) >= ends.getOrDefault(partition, 0L))
                .toList();
        consumer.pause(finished);
        finished.forEach(open::remove);
      }
    } catch (KafkaException e) {
      throw new UnavailableException("cannot read from Kafka: " + InputException.describe(e), e);
    }
  }

  @Override
  public void close() {
    if (opened != null) {
      opened.close(CloseOptions.timeout(Duration.ZERO));
    }
  }
}
