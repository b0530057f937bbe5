package org.windrow.messaging.cache;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongUnaryOperator;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.messaging.kafka.ReaderPool;
import org.windrow.model.event.Status;
import org.windrow.model.event.Topic;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.json.Json;

/**
 * Reads a field's newest records straight from Kafka, for an answer that must show every write that
 * was acknowledged. Any thread may call it, but none that has a transaction open.
 */
public final class LogTail implements AutoCloseable {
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
    long read = cache.positions().next(partition(Topic.STATUS, field));
    Map<String, Status> statuses = new HashMap<>(cache.fields().statuses(field));
    if (description.isEmpty()) {
      for (Event event : events(Topic.STATUS, field, end -> read)) {
        byte[] json = event.value();
        statuses.compute(
            event.key().name(), (name, old) -> json == null ? null : Json.read(json, Status.class));
      }
    }
    return new StoredField(field, description, statuses, described);
  }

  /** The field's records among the last so many of its partition, oldest first. */
  public List<Event> last(Topic topic, String field, int records) {
    return events(topic, field, end -> Math.max(0, end - records));
  }

  private List<Event> events(Topic topic, String field, LongUnaryOperator startBeforeEnd) {
    TopicPartition partition = partition(topic, field);
    long end = cluster.offsets(List.of(partition), OffsetSpec.latest()).getOrDefault(partition, 0L);
    List<Event> events = new ArrayList<>();
    fetcher.readWithDeletions(
        partition, field, startBeforeEnd.applyAsLong(end), end - 1, events::add);
    return events;
  }

  private TopicPartition partition(Topic topic, String field) {
    return new TopicPartition(topic.kafkaName(), cluster.partitionOf(field));
  }

  @Override
  public void close() {
    readers.close();
  }
}
