package org.windrow.messaging.cache;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.messaging.kafka.TopicReader;
import org.windrow.model.data.Names;
import org.windrow.model.event.Extent;
import org.windrow.model.event.RecordKey;
import org.windrow.model.event.Status;
import org.windrow.model.event.Topic;
import org.windrow.model.field.FieldDescription;

/** Looks up any field, whichever replica owns it, as of the last write that Kafka confirmed. */
public final class FieldDirectory implements AutoCloseable {
  private static final Set<String> FOLLOWED_KINDS =
      Set.of("file", "readings", "cleaning", "outline", "shapes");

  private final Cluster cluster;
  private final FieldCache cache;
  private final Restorer descriptions;
  private final Restorer recent;
  private final Restorer statuses;
  private final LogTail tail;
  private final Map<Integer, Long> lastRead = new ConcurrentHashMap<>();

  public FieldDirectory(Cluster cluster, FieldCache cache) {
    this.cluster = cluster;
    this.cache = cache;
    tail = new LogTail(cluster);
    // Several readers, so that one which waits for an open transaction holds up no live reading.
    recent = restorer(record -> true);
    descriptions = restorer(record -> true);
    statuses =
        restorer(
            record -> FOLLOWED_KINDS.contains(Names.kind(RecordKey.parse(record.key()).name())));
  }

  private Restorer restorer(Predicate<ConsumerRecord<byte[], byte[]>> wanted) {
    return new Restorer(cluster, cache, TopicReader.forShortReads(cluster), wanted, fields -> {});
  }

  public String id() {
    return cache.id();
  }

  public Optional<FieldDescription> description(String field) {
    descriptions.restore(List.of(Topic.FIELDS), List.of(cluster.partitionOf(field)));
    return cache.fields().description(field);
  }

  /** The description as of at most a second ago, for callers that come too often to ask Kafka. */
  public Optional<FieldDescription> recentDescription(String field) {
    long second = TimeUnit.NANOSECONDS.toSeconds(System.nanoTime());
    TopicPartition partition = descriptionsOf(field);
    Long last = lastRead.put(partition.partition(), second);
    if (last == null) {
      return description(field);
    }
    if (last != second) {
      recent.catchUp(cluster.settledEnd(partition));
    }
    return cache.fields().description(field);
  }

  /** All that a change to the field goes by. */
  public StoredField stored(String field) {
    long readTo;
    // No other restore may start the partition over between these two steps.
    synchronized (descriptions) {
      descriptions.restore(List.of(Topic.FIELDS), List.of(cluster.partitionOf(field)));
      readTo = cache.positions().next(descriptionsOf(field));
    }
    return tail.stored(field, cache.fields().description(field), () -> statuses(field), readTo);
  }

  private Map<String, Status> statuses(String field) {
    statuses.restore(List.of(Topic.STATUS), List.of(cluster.partitionOf(field)));
    return cache.fields().statuses(field);
  }

  /** The layers that have live readings, each with what is known of where they lie. */
  public Map<String, List<Extent>> liveLayers(StoredField field) {
    return new LiveLayers(tail).of(field.id(), field.statuses());
  }

  private TopicPartition descriptionsOf(String field) {
    return new TopicPartition(Topic.FIELDS.kafkaName(), cluster.partitionOf(field));
  }

  /**
   * Catches up with every partition, so that no request has much to read and no deletion is missed.
   */
  public void refresh() {
    List<Integer> all = IntStream.range(0, cluster.layout().partitions()).boxed().toList();
    for (int number : all) {
      descriptions.restore(List.of(Topic.FIELDS), List.of(number));
      statuses.restore(List.of(Topic.STATUS), List.of(number));
    }
    cache.keepOnly(all, Duration.ofDays(1));
  }

  @Override
  public void close() {
    descriptions.close();
    recent.close();
    statuses.close();
    tail.close();
    cache.close();
  }
}
