package org.windrow.messaging.cache;

import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.windrow.model.event.Service;
import org.windrow.model.event.Topic;
import org.windrow.model.json.Json;

/**
 * A cache's side of the index, by which a replica starts without reading the bulk of its topics.
 *
 * <p>A field's entry says where its results, files and readings lie. A partition's {@link
 * Checkpoint} says that the entries cover all before some offsets. An entry may be newer than the
 * checkpoint, since reading the records between them again leads to the same state.
 */
public final class FieldIndex {
  /**
   * Moved records wait only while cleaning is behind, and the id of a deleted field must not stay
   * for ever.
   */
  private static final Duration CLEARINGS_MATTER_FOR = Duration.ofDays(7);

  /**
   * What a partition's entries cover.
   *
   * @param topics the {@link TopicLayout#identity}
   * @param positions from where to read on, by topic
   */
  public record Checkpoint(
      String topics, long time, Map<String, Long> positions, List<ErasureOrders.Order> erasures) {}

  /** A field whose entry is out of date, and how often it has changed since. */
  public record Change(String field, long count) {}

  /** A record for the index. With no value it deletes the entry. */
  public record Update(Change change, byte @Nullable [] value) {}

  private record Entry(
      List<RecordStore.Places> documents,
      LiveIndexing.Indexed live,
      ScreenedLog.@Nullable Span screened) {}

  private static final Entry EMPTY =
      new Entry(List.of(), new LiveIndexing.Indexed(List.of(), List.of()), null);

  private final Database database;
  private final FieldCache cache;
  private final RecordStore records;
  private final Clock clock;
  private final String identity;

  FieldIndex(
      Database database, FieldCache cache, RecordStore records, Clock clock, String identity) {
    this.database = database;
    this.cache = cache;
    this.records = records;
    this.clock = clock;
    this.identity = identity;
  }

  static void create(Database database) {
    database.execute(
        "CREATE TABLE unindexed (part INT, field TEXT, count INT, PRIMARY KEY (part, field))");
  }

  /** Descriptions and statuses are small, and are always read whole. */
  public static List<Topic> topics(Service service) {
    return service.reads().stream()
        .filter(topic -> topic != Topic.FIELDS && topic != Topic.STATUS)
        .toList();
  }

  /**
   * A batch of raw readings changes no entry, as the checkpoint stays before it until it is kept.
   */
  static boolean isChangedBy(Event event) {
    return switch (event.topic()) {
      case FIELDS, STATUS -> false;
      case READINGS_RAW -> event.live() != null && event.live().clear();
      default -> true;
    };
  }

  void touch(int partition, String field) {
    database.execute(
        "INSERT INTO unindexed VALUES (?, ?, 1) ON CONFLICT DO UPDATE SET count = count + 1",
        partition,
        field);
  }

  void forget(int partition) {
    database.execute("DELETE FROM unindexed WHERE part = ?", partition);
  }

  /** Drops what has outlived its use. */
  public void expire(int partition) {
    database.transaction(
        () ->
            Stream.concat(
                    cache.screened().expire(partition).stream(),
                    cache.live().clearings().expire(partition, CLEARINGS_MATTER_FOR).stream())
                .forEach(field -> touch(partition, field)));
  }

  /**
   * It holds once the {@link #changes} that are listed after this call have been written. Empty
   * while voided readings are being deleted.
   */
  public Optional<Checkpoint> checkpoint(Service service, int partition) {
    synchronized (cache) {
      Map<String, Long> positions = new TreeMap<>();
      for (Topic topic : topics(service)) {
        String name = topic.kafkaName();
        positions.put(name, cache.positions().next(new TopicPartition(name, partition)));
      }
      cache
          .live()
          .unkept()
          .firstOffset(partition)
          .ifPresent(offset -> positions.put(Topic.READINGS_RAW.kafkaName(), offset));
      List<ErasureOrders.Order> erasures =
          cache.live().erasures().open().stream()
              .filter(order -> order.partition() == partition)
              .toList();
      return cache.live().voided().hasVoids(partition)
          ? Optional.empty()
          : Optional.of(new Checkpoint(identity, clock.millis(), positions, erasures));
    }
  }

  public List<Change> changes(int partition) {
    return database.query(
        "SELECT field, count FROM unindexed WHERE part = ?",
        row -> new Change(row.getString(1), row.getLong(2)),
        partition);
  }

  /** Empty while voided readings are being deleted, as an entry cannot name those. */
  public Optional<Update> update(Service service, int partition, Change change) {
    String field = change.field();
    synchronized (cache) {
      if (cache.live().voided().hasVoids(partition)) {
        return Optional.empty();
      }
      List<Entry> made = new ArrayList<>();
      database.transaction(
          () ->
              made.add(
                  new Entry(
                      topics(service).stream()
                          .flatMap(topic -> records.places(topic, field).stream())
                          .toList(),
                      cache.live().indexing().index(partition, field),
                      cache.screened().span(field).orElse(null))));
      return Optional.of(
          new Update(change, made.get(0).equals(EMPTY) ? null : Json.write(made.get(0))));
    }
  }

  /** A field that has changed again meanwhile stays on the list. */
  public void written(int partition, List<Change> changes) {
    String delete = "DELETE FROM unindexed WHERE part = ? AND field = ? AND count = ?";
    database.transaction(
        () ->
            changes.forEach(
                each -> database.execute(delete, partition, each.field(), each.count())));
  }

  /**
   * Takes in entries by field, in which no bytes stand for a deletion. They count as changed until
   * a checkpoint vouches for them.
   */
  void load(Service service, int partition, Map<String, byte[]> entries) {
    Map<String, Entry> parsed = new HashMap<>();
    entries.forEach(
        (field, json) ->
            parsed.put(field, json.length == 0 ? EMPTY : Json.read(json, Entry.class)));
    database.transaction(
        () ->
            parsed.forEach(
                (field, entry) -> {
                  topics(service).forEach(topic -> records.remove(topic, field));
                  entry.documents().forEach(places -> records.add(partition, field, places));
                  cache.live().indexing().replace(partition, field, entry.live());
                  cache.screened().remove(field);
                  if (entry.screened() != null) {
                    cache.screened().replace(field, entry.screened());
                  }
                  touch(partition, field);
                }));
  }

  /** Goes on from a checkpoint, unless it is of other topics. */
  void resume(Service service, int partition, Checkpoint checkpoint) {
    Set<String> names = topics(service).stream().map(Topic::kafkaName).collect(Collectors.toSet());
    if (!checkpoint.topics().equals(identity) || !checkpoint.positions().keySet().equals(names)) {
      return;
    }
    database.transaction(
        () -> {
          checkpoint.erasures().forEach(cache.live().erasures()::note);
          checkpoint
              .positions()
              .forEach(
                  (topic, next) ->
                      cache
                          .positions()
                          .place(new TopicPartition(topic, partition), next, checkpoint.time()));
        });
  }
}
