package org.windrow.messaging.cache;

import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;
import org.windrow.messaging.kafka.TopicLayout;
import org.windrow.model.Json;
import org.windrow.model.event.Manifest;
import org.windrow.model.event.RecordKey;
import org.windrow.model.event.Status;
import org.windrow.model.event.Topic;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.plan.Job;
import org.windrow.model.plan.Names;
import org.windrow.model.plan.Plan;
import org.windrow.model.plan.Progress;

/**
 * What the topics say about each field, on disk. Records and positions change together, and a
 * record before its partition's position is ignored, so it does no harm to apply one twice.
 */
public final class FieldCache implements AutoCloseable {
  private static final String LAYOUT_VERSION = "3";
  private static final Duration TRUSTED_FOR = TopicLayout.TOMBSTONE_RETENTION.minusDays(1);
  private static final List<Topic> LIVE = List.of(Topic.READINGS_RAW, Topic.READINGS_KEPT);
  private static final String ONE_RECORD =
      " FROM records WHERE topic = ? AND field = ? AND name = ? AND item = ?";

  private final Database database;
  private final Clock clock;
  private final String id;
  private final ScreenedLog screened;
  private final LiveLog live;
  private final Shredder shredder;

  /** Opens a cache, and empties it if it was made for other topics or by another release. */
  public FieldCache(Path parent, String name, TopicLayout topics, Clock clock) {
    this.clock = clock;
    database = Database.open(parent, name);
    screened = new ScreenedLog(database, this, clock);
    live = new LiveLog(database, this);
    database.execute("CREATE TABLE IF NOT EXISTS cache (made_for TEXT, id TEXT)");
    String madeFor = LAYOUT_VERSION + "/" + topics.identity();
    if (database
        .query("SELECT id FROM cache WHERE made_for = ?", row -> row.getString(1), madeFor)
        .isEmpty()) {
      database.transaction(() -> create(database, madeFor));
    }
    id = database.query("SELECT id FROM cache", row -> row.getString(1)).get(0);
    shredder = new Shredder(database, this);
  }

  private static void create(Database database, String madeFor) {
    List.of("records", "positions", "doomed")
        .forEach(table -> database.execute("DROP TABLE IF EXISTS " + table));
    database.execute(
        "CREATE TABLE records (topic TEXT, part INT, field TEXT, name TEXT, item TEXT, time INT,"
            + " trace TEXT, value BLOB, PRIMARY KEY (topic, field, name, item))");
    database.execute("CREATE INDEX by_partition ON records (part, topic)");
    database.execute(
        "CREATE TABLE positions (topic TEXT, part INT, next INT, time INT, PRIMARY KEY (topic,"
            + " part))");
    ScreenedLog.create(database);
    LiveLog.create(database);
    database.execute("DELETE FROM cache");
    database.execute("INSERT INTO cache VALUES (?, ?)", madeFor, UUID.randomUUID().toString());
  }

  /** Names this cache, and so this replica, across restarts. */
  public String id() {
    return id;
  }

  public synchronized long position(TopicPartition partition) {
    return first(
            database.query(
                "SELECT next FROM positions WHERE topic = ? AND part = ?",
                row -> row.getLong(1),
                partition.topic(),
                partition.partition()))
        .orElse(0L);
  }

  /**
   * Starts a partition over if deletions may have been missed, or its log is shorter than what was
   * read.
   */
  public synchronized void distrust(TopicPartition partition, long end) {
    long oldest =
        Topic.named(partition.topic()) == Topic.READINGS_RAW
            ? 0
            : clock.millis() - TRUSTED_FOR.toMillis();
    if (database.exists(
        "SELECT 1 FROM positions WHERE topic = ? AND part = ? AND (time < ? OR next > ?)",
        partition.topic(),
        partition.partition(),
        oldest,
        end)) {
      forget(Topic.named(partition.topic()), partition.partition());
    }
  }

  /** Drops all that came from one partition number, in every topic. */
  public synchronized void forget(int partition) {
    Arrays.stream(Topic.values()).forEach(topic -> forget(topic, partition));
  }

  /** The two topics of live readings fill one log, and so go together. */
  synchronized void forget(Topic topic, int partition) {
    database.transaction(
        () -> {
          for (Topic each : LIVE.contains(topic) ? LIVE : List.of(topic)) {
            database.execute(
                "DELETE FROM records WHERE topic = ? AND part = ?", each.kafkaName(), partition);
            database.execute(
                "DELETE FROM positions WHERE topic = ? AND part = ?", each.kafkaName(), partition);
          }
          if (topic == Topic.READINGS_SCREENED) {
            screened.forget(partition);
          } else if (LIVE.contains(topic)) {
            live.forget(partition);
          }
        });
  }

  /**
   * Notes that some partitions are current, and drops those that have not been for a while, since
   * they see no deletions.
   */
  public synchronized void keepOnly(Collection<Integer> followed, Duration grace) {
    followed.forEach(
        partition ->
            database.execute(
                "UPDATE positions SET time = ? WHERE part = ?", clock.millis(), partition));
    database
        .query(
            "SELECT part FROM positions GROUP BY part HAVING MAX(time) < ?",
            row -> row.getInt(1),
            clock.millis() - grace.toMillis())
        .forEach(this::forget);
  }

  /**
   * Applies events, and returns the fields whose state they changed. A chunk alone changes none.
   */
  public synchronized Set<String> apply(List<Event> events, Map<TopicPartition, Long> reached) {
    Set<String> changed = new LinkedHashSet<>();
    Map<TopicPartition, Long> before = new HashMap<>();
    database.transaction(
        () -> {
          for (Event event : events) {
            if (event.offset()
                < before.computeIfAbsent(
                    new TopicPartition(event.topic().kafkaName(), event.partition()),
                    this::position)) {
              continue;
            }
            if (event.topic() == Topic.READINGS_SCREENED) {
              screened.apply(event);
              continue;
            }
            if (LIVE.contains(event.topic())) {
              live.apply(event);
            } else {
              applyRecord(event);
            }
            if (event.key().item().isEmpty() || event.topic() == Topic.READINGS_KEPT) {
              changed.add(event.key().field());
            }
          }
          reached.forEach(
              (partition, next) ->
                  database.execute(
                      "INSERT OR REPLACE INTO positions VALUES (?, ?, ?, ?)",
                      partition.topic(),
                      partition.partition(),
                      Math.max(next, position(partition)),
                      clock.millis()));
        });
    return changed;
  }

  private void applyRecord(Event event) {
    RecordKey key = event.key();
    String topic = event.topic().kafkaName();
    if (event.value() == null) {
      if (!shredder.take(event.topic(), key)) {
        database.execute("DELETE" + ONE_RECORD, topic, key.field(), key.name(), key.item());
      }
    } else {
      shredder.spare(event.topic(), key);
      database.execute(
          "INSERT OR REPLACE INTO records VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
          topic,
          event.partition(),
          key.field(),
          key.name(),
          key.item(),
          event.timestamp(),
          event.trace(),
          event.value());
    }
  }

  /** The trace of the newest of the field's description and the given inputs. */
  public synchronized Optional<String> trace(String field, List<Job.Input> inputs) {
    return Stream.concat(
            Stream.of(Map.entry(Topic.FIELDS, "")),
            inputs.stream().map(input -> Map.entry(input.topic(), input.name())))
        .flatMap(
            source ->
                database
                    .query(
                        "SELECT time, trace" + ONE_RECORD + " AND trace IS NOT NULL",
                        row -> Map.entry(row.getLong(1), row.getString(2)),
                        source.getKey().kafkaName(),
                        field,
                        source.getValue(),
                        "")
                    .stream())
        .max(Map.Entry.comparingByKey())
        .map(Map.Entry::getValue);
  }

  /** The size of a stored part, without reading it. */
  public long bytes(Topic topic, Manifest manifest, Manifest.Entry part) {
    return Arrays.stream(chunkSizes(topic, manifest, part)).sum();
  }

  /** Whether every chunk of a part is here. */
  public boolean holds(Topic topic, Manifest manifest, Manifest.Entry part) {
    return chunkSizes(topic, manifest, part).length == part.chunks();
  }

  private synchronized long[] chunkSizes(Topic topic, Manifest manifest, Manifest.Entry part) {
    return IntStream.range(part.firstChunk(), part.firstChunk() + part.chunks())
        .mapToObj(
            number -> RecordKey.ofChunk(manifest.field(), manifest.name(), manifest.set(), number))
        .flatMap(
            key ->
                database
                    .query(
                        "SELECT LENGTH(value)" + ONE_RECORD,
                        row -> row.getLong(1),
                        topic.kafkaName(),
                        key.field(),
                        key.name(),
                        key.item())
                    .stream())
        .mapToLong(size -> size)
        .toArray();
  }

  public synchronized List<String> fields(int partition) {
    return database.query(
        "SELECT field FROM records WHERE topic IN (?, ?) AND part = ? UNION SELECT field FROM marks"
            + " WHERE part = ?",
        row -> row.getString(1),
        Topic.FIELDS.kafkaName(),
        Topic.STATUS.kafkaName(),
        partition,
        partition);
  }

  /** Every field that has a description or a status, in order of id. */
  public synchronized List<String> fields() {
    return database.query(
        "SELECT DISTINCT field FROM records WHERE topic IN (?, ?) ORDER BY field COLLATE NOCASE",
        row -> row.getString(1),
        Topic.FIELDS.kafkaName(),
        Topic.STATUS.kafkaName());
  }

  public LiveLog live() {
    return live;
  }

  public StoredFiles files() {
    return new StoredFiles(database, this);
  }

  public ScreenedLog screened() {
    return screened;
  }

  public Optional<FieldDescription> description(String field) {
    return value(Topic.FIELDS, RecordKey.of(field))
        .map(json -> Json.read(json, FieldDescription.class));
  }

  public synchronized Map<String, Status> statuses(String field) {
    Map<String, Status> statuses = new TreeMap<>();
    database
        .query(
            "SELECT value FROM records WHERE topic = ? AND field = ?",
            row -> Json.read(row.getBytes(1), Status.class),
            Topic.STATUS.kafkaName(),
            field)
        .forEach(status -> statuses.put(status.name(), status));
    return statuses;
  }

  /** The field's plan, from its description or else its data, against its statuses. */
  public synchronized Progress progress(String field) {
    Map<String, Status> statuses = statuses(field);
    // Where the live readings are at hand, a status about them must not keep a cleared layer alive.
    boolean seesLive =
        database.exists("SELECT 1 FROM positions WHERE topic = ?", Topic.READINGS_RAW.kafkaName());
    List<Status> signs =
        statuses.values().stream()
            .filter(status -> !seesLive || status.topic() == Topic.FILES)
            .toList();
    return new Progress(
        new Plan(
            description(field)
                .orElseGet(
                    () ->
                        FieldDescription.implied(
                            field,
                            Stream.concat(
                                    Names.layersWithData(signs).stream(),
                                    live.layers(field).stream())
                                .toList()))),
        statuses);
  }

  public Optional<Manifest> manifest(Topic topic, String field, String name) {
    return value(topic, RecordKey.of(field, name)).map(json -> Json.read(json, Manifest.class));
  }

  /** Every result that a field has on a topic, in order of name. */
  public synchronized List<Manifest> manifests(Topic topic, String field) {
    return database.query(
        "SELECT value FROM records WHERE topic = ? AND field = ? AND item = '' ORDER BY name",
        row -> Json.read(row.getBytes(1), Manifest.class),
        topic.kafkaName(),
        field);
  }

  /**
   * A part's chunks; empty if a newer revision has replaced them since the manifest was read.
   * Others may use the cache between two chunks.
   */
  public Optional<List<byte[]>> chunks(Topic topic, Manifest manifest, Manifest.Entry part) {
    List<byte[]> chunks = new ArrayList<>();
    for (int i = 0; i < part.chunks(); i++) {
      Optional<byte[]> chunk = chunk(topic, manifest, part.firstChunk() + i);
      if (chunk.isEmpty()) {
        return Optional.empty();
      }
      chunks.add(chunk.get());
    }
    return Optional.of(chunks);
  }

  public Optional<byte[]> chunk(Topic topic, Manifest manifest, int number) {
    return value(
        topic, RecordKey.ofChunk(manifest.field(), manifest.name(), manifest.set(), number));
  }

  private synchronized Optional<byte[]> value(Topic topic, RecordKey key) {
    return first(
        database.query(
            "SELECT value" + ONE_RECORD,
            row -> row.getBytes(1),
            topic.kafkaName(),
            key.field(),
            key.name(),
            key.item()));
  }

  private static <T> Optional<T> first(List<T> rows) {
    return rows.stream().findFirst();
  }

  @Override
  public void close() {
    shredder.close();
    synchronized (this) {
      database.close();
    }
  }
}
