package org.windrow.messaging.cache;

import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;
import org.windrow.messaging.kafka.TopicLayout;
import org.windrow.model.Json;
import org.windrow.model.event.LiveBatch;
import org.windrow.model.event.Manifest;
import org.windrow.model.event.RecordKey;
import org.windrow.model.event.Status;
import org.windrow.model.event.Topic;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.plan.Names;
import org.windrow.model.plan.Plan;
import org.windrow.model.plan.Progress;

/**
 * What the topics say about each field, on disk. Records and positions change together, and a
 * record before its partition's position is ignored, so it does no harm to apply one twice.
 */
public final class FieldCache implements AutoCloseable {
  private static final String LAYOUT_VERSION = "2";
  private static final Duration TRUSTED_FOR = TopicLayout.TOMBSTONE_RETENTION.minusDays(1);
  private static final String ONE_RECORD =
      " FROM records WHERE topic = ? AND field = ? AND name = ? AND item = ?";

  /** How far a layer's live readings have come. Resent readings count again here. */
  public record LiveMark(long readings, long lastOffset) {}

  private final Database database;
  private final Clock clock;
  private final String id;
  private final ScreenedLog screened;

  /** Opens a cache, and empties it if it was made for other topics or by another release. */
  public FieldCache(Path parent, String name, TopicLayout topics, Clock clock) {
    this.clock = clock;
    database = Database.open(parent, name);
    screened = new ScreenedLog(database, this, clock);
    database.execute("CREATE TABLE IF NOT EXISTS cache (made_for TEXT, id TEXT)");
    String madeFor = LAYOUT_VERSION + "/" + topics.identity();
    if (database
        .query("SELECT id FROM cache WHERE made_for = ?", row -> row.getString(1), madeFor)
        .isEmpty()) {
      database.transaction(() -> create(database, madeFor));
    }
    id = database.query("SELECT id FROM cache", row -> row.getString(1)).get(0);
  }

  private static void create(Database database, String madeFor) {
    List.of("records", "live", "clears", "positions")
        .forEach(table -> database.execute("DROP TABLE IF EXISTS " + table));
    database.execute(
        "CREATE TABLE records (topic TEXT, part INT, field TEXT, name TEXT, item TEXT, value BLOB,"
            + " PRIMARY KEY (topic, field, name, item))");
    database.execute(
        "CREATE TABLE live (part INT, field TEXT, layer TEXT, at INT, total INT, value BLOB,"
            + " PRIMARY KEY (field, layer, at))");
    database.execute(
        "CREATE TABLE clears (part INT, field TEXT, layer TEXT, time INT, PRIMARY KEY (field,"
            + " layer))");
    database.execute(
        "CREATE TABLE positions (topic TEXT, part INT, next INT, time INT, PRIMARY KEY (topic,"
            + " part))");
    ScreenedLog.create(database);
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
   * Where to go on reading. It starts over if deletions may have been missed, or the log is
   * shorter.
   */
  public synchronized long resume(TopicPartition partition, long end) {
    Topic topic = Topic.named(partition.topic());
    long oldest = topic == Topic.READINGS_RAW ? 0 : clock.millis() - TRUSTED_FOR.toMillis();
    if (!database
        .query(
            "SELECT 1 FROM positions WHERE topic = ? AND part = ? AND (time < ? OR next > ?)",
            row -> true,
            partition.topic(),
            partition.partition(),
            oldest,
            end)
        .isEmpty()) {
      database.transaction(
          () -> {
            database.execute(
                "DELETE FROM records WHERE topic = ? AND part = ?",
                partition.topic(),
                partition.partition());
            database.execute(
                "DELETE FROM positions WHERE topic = ? AND part = ?",
                partition.topic(),
                partition.partition());
            if (topic == Topic.READINGS_SCREENED) {
              screened.forget(partition.partition());
            }
            if (topic == Topic.READINGS_RAW) {
              List.of("live", "clears")
                  .forEach(
                      table ->
                          database.execute(
                              "DELETE FROM " + table + " WHERE part = ?", partition.partition()));
            }
          });
    }
    return position(partition);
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
            if (event.live() != null) {
              applyLive(event, event.live());
            } else {
              applyRecord(event);
            }
            if (event.key().item().isEmpty()) {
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
      database.execute("DELETE" + ONE_RECORD, topic, key.field(), key.name(), key.item());
    } else {
      database.execute(
          "INSERT OR REPLACE INTO records VALUES (?, ?, ?, ?, ?, ?)",
          topic,
          event.partition(),
          key.field(),
          key.name(),
          key.item(),
          event.value());
    }
  }

  private void applyLive(Event event, LiveBatch batch) {
    String field = event.key().field();
    // A moved record arrives late, and must not undo a clearing that came after it was sent.
    if (event.sentAt().isPresent()
        && !database
            .query(
                "SELECT 1 FROM clears WHERE field = ? AND layer IN (?, '') AND time > ?",
                row -> true,
                field,
                batch.layer(),
                event.sentAt().getAsLong())
            .isEmpty()) {
      return;
    }
    if (batch.clear()) {
      database.execute(
          "DELETE FROM live WHERE field = ? AND (layer = ? OR ? = '')",
          field,
          batch.layer(),
          batch.layer());
      database.execute(
          "INSERT OR REPLACE INTO clears VALUES (?, ?, ?, ?)",
          event.partition(),
          field,
          batch.layer(),
          event.sentAt().orElse(event.timestamp()));
    } else {
      long total =
          liveMark(field, batch.layer()).map(LiveMark::readings).orElse(0L)
              + batch.readings().size();
      database.execute(
          "INSERT INTO live VALUES (?, ?, ?, ?, ?, ?)",
          event.partition(),
          field,
          batch.layer(),
          event.offset(),
          total,
          event.value());
    }
  }

  public synchronized List<String> fields(int partition) {
    return database.query(
        "SELECT field FROM records WHERE topic IN (?, ?) AND part = ? UNION SELECT field FROM live"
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
        !database
            .query(
                "SELECT 1 FROM positions WHERE topic = ? LIMIT 1",
                row -> true,
                Topic.READINGS_RAW.kafkaName())
            .isEmpty();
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
                                    liveLayers(field).stream())
                                .toList()))),
        statuses);
  }

  public Optional<Manifest> manifest(Topic topic, String field, String name) {
    return value(topic, RecordKey.of(field, name)).map(json -> Json.read(json, Manifest.class));
  }

  /** A part's chunks; empty if a newer revision has replaced them since the manifest was read. */
  public synchronized Optional<List<byte[]>> chunks(
      Topic topic, Manifest manifest, Manifest.Entry part) {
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

  public synchronized List<String> liveLayers(String field) {
    return database.query(
        "SELECT DISTINCT layer FROM live WHERE field = ?", row -> row.getString(1), field);
  }

  public synchronized Optional<LiveMark> liveMark(String field, String layer) {
    return first(
        database.query(
            "SELECT total, at FROM live WHERE field = ? AND layer = ? ORDER BY at DESC LIMIT 1",
            row -> new LiveMark(row.getLong(1), row.getLong(2)),
            field,
            layer));
  }

  public synchronized List<byte[]> liveRecords(String field, String layer, LiveMark upTo) {
    return database.query(
        "SELECT value FROM live WHERE field = ? AND layer = ? AND at <= ?",
        row -> row.getBytes(1),
        field,
        layer,
        upTo.lastOffset());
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
  public synchronized void close() {
    database.close();
  }
}
