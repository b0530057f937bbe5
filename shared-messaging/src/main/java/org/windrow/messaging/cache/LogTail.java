package org.windrow.messaging.cache;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongUnaryOperator;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.messaging.kafka.ReaderPool;
import org.windrow.messaging.runtime.Threads;
import org.windrow.model.event.Status;
import org.windrow.model.event.Topic;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.json.Json;

/**
 * Reads a field's newest records straight from Kafka, for an answer that must show every write that
 * was acknowledged. Any thread may call it, but none that has a transaction open.
 */
public final class LogTail implements AutoCloseable {
  /**
   * Kafka acknowledges a commit just before readers see it. A transaction that stays open for
   * longer is a crashed replica's, and no change after it has been acknowledged.
   */
  private static final Duration COMMIT_SHOWS_WITHIN = Duration.ofSeconds(2);

  private final Cluster cluster;
  private final ReaderPool readers;
  private final RecordFetcher fetcher = new RecordFetcher();

  public LogTail(Cluster cluster) {
    this.cluster = cluster;
    readers = new ReaderPool(cluster);
    fetcher.use(readers, partition -> false, 0);
  }

  /** The field as a cache will have it once its consumer has caught up. */
  public StoredField field(FieldCache cache, String field) {
    long described = cache.positions().next(partition(Topic.FIELDS, field));
    Optional<FieldDescription> description = cache.fields().description(field);
    for (Event event : events(Topic.FIELDS, field, end -> described)) {
      description =
          Optional.ofNullable(event.value()).map(json -> Json.read(json, FieldDescription.class));
    }
    return stored(field, description, () -> statuses(cache, field), described);
  }

  private Map<String, Status> statuses(FieldCache cache, String field) {
    long read = cache.positions().next(partition(Topic.STATUS, field));
    Map<String, Status> statuses = new HashMap<>(cache.fields().statuses(field));
    for (Event event : events(Topic.STATUS, field, end -> read)) {
      byte[] json = event.value();
      statuses.compute(
          event.key().name(), (name, old) -> json == null ? null : Json.read(json, Status.class));
    }
    return statuses;
  }

  /** With no description, the statuses say which layers there are, and so must not be behind. */
  StoredField stored(
      String field,
      Optional<FieldDescription> description,
      Supplier<Map<String, Status>> statuses,
      long readTo) {
    return new StoredField(
        field,
        description,
        description.isPresent()
            ? statuses
            : () -> new LiveLayers(this).withoutCleared(field, statuses.get()),
        readTo);
  }

  /** The field's records among the last so many of its partition, oldest first. */
  List<Event> last(Topic topic, String field, int records) {
    return events(topic, field, end -> Math.max(0, end - records));
  }

  private List<Event> events(Topic topic, String field, LongUnaryOperator startBeforeEnd) {
    if (cluster.isAway()) {
      // No write is acknowledged meanwhile, so a cache is as new as can be had.
      return List.of();
    }
    TopicPartition partition = partition(topic, field);
    long end = settledEnd(partition);
    List<Event> events = new ArrayList<>();
    fetcher.readWithDeletions(
        partition, field, startBeforeEnd.applyAsLong(end), end - 1, events::add);
    return events;
  }

  /**
   * The log's end once its open transactions have ended, or else where the first of them starts.
   */
  private long settledEnd(TopicPartition partition) {
    long end = cluster.offsets(List.of(partition), OffsetSpec.latest()).getOrDefault(partition, 0L);
    long deadline = System.nanoTime() + COMMIT_SHOWS_WITHIN.toNanos();
    while (true) {
      long settled = cluster.settledEnd(partition).getOrDefault(partition, 0L);
      if (settled >= end || System.nanoTime() > deadline) {
        return settled;
      }
      Threads.pause(Duration.ofMillis(2));
    }
  }

  private TopicPartition partition(Topic topic, String field) {
    return new TopicPartition(topic.kafkaName(), cluster.partitionOf(field));
  }

  @Override
  public void close() {
    readers.close();
  }
}
