package org.windrow.messaging.cache;

import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.windrow.messaging.kafka.LogReader;
import org.windrow.messaging.kafka.TopicLayout;
import org.windrow.model.event.Topic;

/**
 * What the topics say about each field, on disk. Records and positions change together, and a
 * record before its partition's position is ignored, so it does no harm to apply one twice.
 *
 * <p>This class takes records in and forgets partitions. Its parts do the reading, and share its
 * lock.
 */
public final class FieldCache implements AutoCloseable {
  private static final List<Topic> LIVE = List.of(Topic.READINGS_RAW, Topic.READINGS_KEPT);

  private final Database database;
  private final String id;
  private final RecordFetcher backing = new RecordFetcher();
  private final ReadPositions positions;
  private final PartitionSet unread;
  private final RecordStore records;
  private final ScreenedLog screened;
  private final LiveLog live;
  private final ChunkDeleter chunkDeleter;
  private final FieldIndex index;

  /** Opens a cache, and empties it if it was made for other topics or in another layout. */
  public FieldCache(Path parent, String name, TopicLayout topics, Clock clock) {
    database = Database.open(parent, name, this);
    id = CacheLayout.prepare(database, topics);
    positions = new ReadPositions(database, clock, topics);
    screened = new ScreenedLog(database, clock, backing);
    live = new LiveLog(database, clock, backing);
    chunkDeleter = new ChunkDeleter(database);
    records = new RecordStore(database, clock, backing, chunkDeleter);
    index = new FieldIndex(database, this, records, clock, topics.identity());
    // A description that an older release could not read may be one that this release can.
    unread = new PartitionSet(database, PartitionSet.UNREAD);
    unread.get().forEach(partition -> forget(Topic.FIELDS, partition));
    unread.set(Set.of());
  }

  /**
   * From now on the bulk may be left in Kafka, and that of partitions that are not {@code stored}
   * is. So is any chunk of more than so many bytes.
   */
  public void readThrough(LogReader log, IntPredicate stored, int largestChunkBytes) {
    backing.use(log, stored, largestChunkBytes);
  }

  /**
   * If the record is a description, has its partition's descriptions read again at the next start.
   */
  public void couldNotRead(ConsumerRecord<byte[], byte[]> record) {
    if (record.value() != null && record.topic().equals(Topic.FIELDS.kafkaName())) {
      unread.add(record.partition());
    }
  }

  /** Names this cache, and so this replica, across restarts. */
  public String id() {
    return id;
  }

  /**
   * Starts a partition over if deletions may have been missed, or its log is shorter than what was
   * read.
   */
  void distrust(TopicPartition partition, long end) {
    if (positions.isDoubtful(partition, end)) {
      forget(Topic.named(partition.topic()), partition.partition());
    }
  }

  /** Drops all that came from one partition number, in every topic. */
  public void forget(int partition) {
    Arrays.stream(Topic.values()).forEach(topic -> forget(topic, partition));
    index.forget(partition);
  }

  /**
   * The two topics of live readings fill one log, and so go together. Others may use the cache
   * meanwhile.
   */
  void forget(Topic topic, int partition) {
    List<Topic> topics = LIVE.contains(topic) ? LIVE : List.of(topic);
    // Should this be cut short, a position past any log's end has it begun again.
    positions.spoil(topics, partition);
    if (topic == Topic.READINGS_SCREENED) {
      screened.forget(partition);
    } else if (LIVE.contains(topic)) {
      live.forget(partition);
    } else {
      records.forget(topic, partition);
    }
    positions.remove(topics, partition);
  }

  /**
   * Notes that some partitions are current, and drops those that have not been for a while, since
   * they see no deletions.
   */
  public void keepOnly(Collection<Integer> followed, Duration grace) {
    positions.renew(followed);
    List<Integer> stale =
        positions.idleFor(grace).stream().filter(number -> !followed.contains(number)).toList();
    stale.forEach(this::forget);
    if (!stale.isEmpty()) {
      database.shrink();
    }
  }

  /**
   * Applies events, and returns the fields whose state they changed. A chunk alone changes none.
   */
  public synchronized Set<String> apply(List<Event> events, Map<TopicPartition, Long> reached) {
    Set<String> changed = new LinkedHashSet<>();
    Map<TopicPartition, Long> before = new HashMap<>();
    Map<String, Integer> unindexed = new HashMap<>();
    database.transaction(
        () -> {
          for (Event event : events) {
            if (event.offset()
                < before.computeIfAbsent(
                    new TopicPartition(event.topic().kafkaName(), event.partition()),
                    positions::next)) {
              continue;
            }
            if (backing.isPresent() && FieldIndex.isChangedBy(event)) {
              unindexed.put(event.key().field(), event.partition());
            }
            if (event.topic() == Topic.READINGS_SCREENED) {
              screened.apply(event);
              continue;
            }
            if (LIVE.contains(event.topic())) {
              live.apply(event);
            } else {
              records.apply(event);
            }
            if (event.key().item().isEmpty() || event.topic() == Topic.READINGS_KEPT) {
              changed.add(event.key().field());
            }
          }
          unindexed.forEach((field, partition) -> index.touch(partition, field));
          reached.forEach(positions::advance);
        });
    return changed;
  }

  public CachedFields fields() {
    return new CachedFields(database, records, live, positions);
  }

  public FieldListing listing() {
    return new FieldListing(database);
  }

  public ReadPositions positions() {
    return positions;
  }

  /** The partitions that this replica last served, and asks for again after a restart. */
  public PartitionSet home() {
    return new PartitionSet(database, PartitionSet.HOME);
  }

  public Eviction eviction() {
    return new Eviction(database, records, screened);
  }

  public FieldIndex index() {
    return index;
  }

  public LiveLog live() {
    return live;
  }

  public StoredFiles files() {
    return new StoredFiles(database, records);
  }

  public ScreenedLog screened() {
    return screened;
  }

  @Override
  public void close() {
    chunkDeleter.close();
    synchronized (this) {
      database.close();
    }
  }
}
