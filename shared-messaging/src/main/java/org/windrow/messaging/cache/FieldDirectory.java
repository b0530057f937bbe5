package org.windrow.messaging.cache;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.model.data.Names;
import org.windrow.model.event.RecordKey;
import org.windrow.model.event.Status;
import org.windrow.model.event.Topic;
import org.windrow.model.field.FieldDescription;

/** Looks up any field, whichever replica owns it, as of the last write that Kafka confirmed. */
public final class FieldDirectory implements AutoCloseable {
  private final Cluster cluster;
  private final FieldCache cache;
  private final Restorer descriptions;
  private final Restorer statuses;
  private final Map<Integer, Long> lastRead = new ConcurrentHashMap<>();

  public FieldDirectory(Cluster cluster, FieldCache cache) {
    this.cluster = cluster;
    this.cache = cache;
    // Two readers, so that an open transaction among the statuses holds up no live reading.
    descriptions = new Restorer(cluster, cache);
    statuses =
        new Restorer(
            cluster,
            cache,
            record ->
                !record.topic().equals(Topic.STATUS.kafkaName())
                    || Names.isFile(RecordKey.parse(record.key()).name()),
            fields -> {});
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
    return Objects.equals(lastRead.put(cluster.partitionOf(field), second), second)
        ? cache.fields().description(field)
        : description(field);
  }

  /** Of the field's uploads alone. */
  public Map<String, Status> statuses(String field) {
    statuses.restore(List.of(Topic.STATUS), List.of(cluster.partitionOf(field)));
    return cache.fields().statuses(field);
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
    statuses.close();
    cache.close();
  }
}
