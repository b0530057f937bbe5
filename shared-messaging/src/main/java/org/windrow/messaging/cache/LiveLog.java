package org.windrow.messaging.cache;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.windrow.model.event.KeptKey;
import org.windrow.model.event.LiveBatch;
import org.windrow.model.event.Topic;
import org.windrow.model.json.Json;

/**
 * The live readings of each layer, by their offset on the raw topic. A batch may come from there or
 * from the topic of kept readings, in either order. Once it is on the latter, it may be left to the
 * {@link LiveArchive}.
 */
public final class LiveLog {
  private static final List<String> SMALL_TABLES =
      List.of("marks", "clears", "voids", "retractions", "erasures", "archive");

  /** How far a layer's live readings have come. Resent readings count again here. */
  public record Mark(long readings, long lastOffset, long bytes, @Nullable String trace) {}

  /** One record of readings, with its offset on the raw topic. */
  public record Batch(String field, String layer, long offset, byte[] value) {}

  /** An order to rid a partition of what it held of a field up to some offset and time. */
  public record Erasure(int partition, String field, long offset, long time) {}

  /** A layer of a field. */
  public record LayerId(String field, String layer) {}

  /** The last order to forget a layer's readings, or with no layer all of the field's. */
  record Clearing(String layer, long offset, long time) {}

  /** What the index says of a field's live readings. */
  record Indexed(List<LiveArchive.Layer> layers, List<Clearing> clearings) {}

  private final Database database;
  private final Clock clock;
  private final LiveArchive archive;
  private final VoidedReadings voided;

  LiveLog(Database database, Clock clock, RecordFetcher backing) {
    this.database = database;
    this.clock = clock;
    archive = new LiveArchive(database, backing);
    voided = new VoidedReadings(database, archive);
  }

  static void create(Database database) {
    // 'kept' is a batch's offset on the kept topic. A mark's 'since' is when the first batch came
    // that has none.
    database.create(
        "TABLE live (part INT, field TEXT, layer TEXT, at INT, readings INT, kept INT, value"
            + " BLOB, PRIMARY KEY (field, layer, at))",
        "INDEX unkept ON live (part, at) WHERE kept IS NULL",
        "INDEX live_by_partition ON live (part)",
        "TABLE marks (part INT, field TEXT, layer TEXT, readings INT, at INT, bytes INT, trace"
            + " TEXT, since INT, time INT, PRIMARY KEY (field, layer))",
        "INDEX marks_by_partition ON marks (part, since)",
        "TABLE clears (part INT, field TEXT, layer TEXT, at INT, time INT, PRIMARY KEY (field,"
            + " layer))",
        "TABLE voids (part INT, field TEXT, layer TEXT, at INT, PRIMARY KEY (part, at))",
        "TABLE retractions (part INT, field TEXT, layer TEXT, at INT, readings INT, bytes INT,"
            + " PRIMARY KEY (part, at))",
        "TABLE erasures (part INT, field TEXT, at INT, time INT, PRIMARY KEY (part, at))");
    LiveArchive.create(database);
  }

  void apply(Event event) {
    LiveBatch batch = event.live();
    String field = event.key().field();
    if (event.isErasure()) {
      note(new Erasure(event.partition(), field, event.offset(), event.timestamp()));
    } else if (event.topic() == Topic.READINGS_KEPT) {
      applyKept(event, KeptKey.parse(event.key()));
    } else if (batch != null && batch.clear()) {
      if (!wasSentBeforeAClearing(event)) {
        clear(event, batch.layer());
      }
    } else if (batch != null && wasSentBeforeAClearing(event)) {
      voided.retract(event, event.offset());
    } else if (batch != null && !archive.holds(field, batch.layer(), event.offset())) {
      insert(event, batch, event.offset(), null);
    }
  }

  void note(Erasure order) {
    database.execute(
        "INSERT OR REPLACE INTO erasures VALUES (?, ?, ?, ?)",
        order.partition(),
        order.field(),
        order.offset(),
        order.time());
  }

  /**
   * A moved record arrives late, and must not undo a clearing that came after it first reached
   * Kafka.
   */
  public boolean wasSentBeforeAClearing(Event event) {
    return event.sentAt().isPresent()
        && database.exists(
            "SELECT 1 FROM clears WHERE field = ? AND layer IN (?, '') AND time > ?",
            event.key().field(),
            requireNonNull(event.live()).layer(),
            event.sentAt().getAsLong());
  }

  private void applyKept(Event event, KeptKey key) {
    LiveBatch batch = event.live();
    String row = " WHERE field = ? AND layer = ? AND at = ?";
    if (batch == null) {
      database.execute(
          "DELETE FROM voids WHERE part = ? AND at = ?", event.partition(), key.offset());
      if (database.execute("DELETE FROM live" + row, key.field(), key.layer(), key.offset()) > 0) {
        recount(key.field());
      }
    } else if (database.exists(
        "SELECT 1 FROM clears WHERE field = ? AND layer IN (?, '') AND at > ?",
        key.field(),
        key.layer(),
        key.offset())) {
      voided.voidKept(event, key.offset());
    } else if (archive.holds(key.field(), key.layer(), key.offset())) {
      // Compaction will leave only this second copy.
      List<LiveArchive.Stretch> copy =
          List.of(new LiveArchive.Stretch(event.offset(), event.offset()));
      archive
          .layer(key.field(), key.layer())
          .map(layer -> new LiveArchive.Layer(key.layer(), layer.first(), layer.last(), 0, 0, copy))
          .ifPresent(more -> archive.add(event.partition(), key.field(), more));
    } else if (database.execute(
            "UPDATE live SET kept = ?" + row,
            event.offset(),
            key.field(),
            key.layer(),
            key.offset())
        == 0) {
      insert(event, batch, key.offset(), event.offset());
    }
  }

  private void insert(Event event, LiveBatch batch, long offset, @Nullable Long kept) {
    String field = event.key().field();
    byte[] value = requireNonNull(event.value());
    if (database.execute(
            "INSERT OR IGNORE INTO live VALUES (?, ?, ?, ?, ?, ?, ?)",
            event.partition(),
            field,
            batch.layer(),
            offset,
            batch.readings().size(),
            kept,
            value)
        > 0) {
      database.execute(
          "INSERT INTO marks VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET readings"
              + " = readings + excluded.readings, at = MAX(at, excluded.at), bytes = bytes +"
              + " excluded.bytes, trace = excluded.trace, since = COALESCE(since, excluded.since),"
              + " time = excluded.time",
          event.partition(),
          field,
          batch.layer(),
          batch.readings().size(),
          offset,
          value.length,
          event.trace(),
          kept == null ? clock.millis() : null,
          clock.millis());
    }
  }

  private void clear(Event event, String layer) {
    String field = event.key().field();
    String earlier = " WHERE field = ? AND ? IN (layer, '') AND at < ?";
    List.of(
            "INSERT OR IGNORE INTO voids SELECT part, field, layer, at FROM live"
                + earlier
                + " AND kept IS NOT NULL",
            "INSERT OR IGNORE INTO retractions SELECT part, field, layer, at, readings,"
                + " LENGTH(value) FROM live"
                + earlier,
            "DELETE FROM live" + earlier,
            "UPDATE archive SET void = 1" + earlier)
        .forEach(statement -> database.execute(statement, field, layer, event.offset()));
    note(
        event.partition(),
        field,
        new Clearing(layer, event.offset(), event.sentAt().orElse(event.timestamp())));
    recount(field);
  }

  private void note(int partition, String field, Clearing clearing) {
    database.execute(
        "INSERT OR REPLACE INTO clears VALUES (?, ?, ?, ?, ?)",
        partition,
        field,
        clearing.layer(),
        clearing.offset(),
        clearing.time());
  }

  private void recount(String field) {
    database.execute("DELETE FROM marks WHERE field = ?", field);
    database.execute(
        "INSERT INTO marks SELECT part, ?1, layer, SUM(readings), MAX(at), SUM(bytes), NULL,"
            + " MAX(since), ?2 FROM (SELECT part, layer, readings, at, LENGTH(value) AS bytes,"
            + " IIF(kept IS NULL, ?2, NULL) AS since FROM live WHERE field = ?1 UNION ALL SELECT"
            + " part, layer, readings, at, bytes, NULL FROM archive WHERE field = ?1 AND NOT void)"
            + " GROUP BY layer",
        field,
        clock.millis());
  }

  void forget(int partition) {
    database.gradually("DELETE FROM live", "live", "part = ?", partition);
    synchronized (database.owner) {
      SMALL_TABLES.forEach(
          table -> database.execute("DELETE FROM " + table + " WHERE part = ?", partition));
    }
  }

  public List<String> layers(String field) {
    return database.texts("SELECT layer FROM marks WHERE field = ?", field);
  }

  public Optional<Mark> mark(String field, String layer) {
    return database.first(
        "SELECT readings, at, bytes, trace FROM marks WHERE field = ? AND layer = ?",
        row -> new Mark(row.getLong(1), row.getLong(2), row.getLong(3), row.getString(4)),
        field,
        layer);
  }

  /** Read a few at a time, so that a large layer keeps no one else from the cache. */
  public List<byte[]> records(String field, String layer, Mark upTo) {
    NavigableMap<Long, byte[]> records = new TreeMap<>();
    for (List<Batch> page = page(field, layer, -1, upTo);
        !page.isEmpty();
        page = page(field, layer, records.lastKey(), upTo)) {
      page.forEach(batch -> records.put(batch.offset(), batch.value()));
    }
    // Asked second, since batches may have gone to the archive meanwhile.
    database
        .query(
            "SELECT part, value FROM archive WHERE field = ? AND layer = ? AND NOT void",
            row -> Map.entry(row.getInt(1), Json.read(row.getBytes(2), LiveArchive.Layer.class)),
            field,
            layer)
        .forEach(
            found ->
                archive.read(
                    found.getKey(),
                    field,
                    found.getValue(),
                    (offset, copy) -> records.put(offset, requireNonNull(copy.value()))));
    return List.copyOf(records.headMap(upTo.lastOffset(), true).values());
  }

  private List<Batch> page(String field, String layer, long after, Mark upTo) {
    return database.query(
        "SELECT at, value FROM live WHERE field = ? AND layer = ? AND at > ? AND at <= ? ORDER BY"
            + " at LIMIT 16",
        row -> new Batch(field, layer, row.getLong(1), row.getBytes(2)),
        field,
        layer,
        after,
        upTo.lastOffset());
  }

  public VoidedReadings voided() {
    return voided;
  }

  public List<Erasure> erasures() {
    return database.query(
        "SELECT part, field, at, time FROM erasures ORDER BY at",
        row -> new Erasure(row.getInt(1), row.getString(2), row.getLong(3), row.getLong(4)));
  }

  public void finish(Erasure last) {
    database.execute(
        "DELETE FROM erasures WHERE part = ? AND at <= ?", last.partition(), last.offset());
  }

  /**
   * The layers with batches that only the raw topic holds, if they have been quiet, or waiting, for
   * so long.
   */
  public List<LayerId> unkept(int partition, Duration quiet, Duration waiting) {
    return database.query(
        "SELECT field, layer FROM marks WHERE part = ? AND since IS NOT NULL AND (time <= ? OR"
            + " since <= ?) LIMIT 500",
        row -> new LayerId(row.getString(1), row.getString(2)),
        partition,
        clock.millis() - quiet.toMillis(),
        clock.millis() - waiting.toMillis());
  }

  /** Takes a layer off that list, unless it has grown again. */
  public void noteKept(LayerId id) {
    database.execute(
        "UPDATE marks SET since = (SELECT ?3 FROM live WHERE field = ?1 AND layer = ?2 AND kept"
            + " IS NULL LIMIT 1) WHERE field = ?1 AND layer = ?2",
        id.field(),
        id.layer(),
        clock.millis());
  }

  /**
   * The next batches between two offsets that only the raw topic holds: about so many bytes of
   * them.
   */
  public List<Batch> onlyRaw(int partition, long after, long before, int bytes) {
    return onlyRaw("part = ? AND at > ? AND at < ?", partition, after, before, bytes);
  }

  /** The same, of one layer. */
  public List<Batch> onlyRaw(LayerId id, long after, int bytes) {
    return onlyRaw("field = ? AND layer = ? AND at > ?", id.field(), id.layer(), after, bytes);
  }

  private List<Batch> onlyRaw(String condition, Object... arguments) {
    return database.query(
        "SELECT field, layer, at, value FROM live WHERE rowid IN (SELECT id FROM (SELECT id, size,"
            + " SUM(size) OVER (ORDER BY at) AS total FROM (SELECT rowid AS id, at, LENGTH(value)"
            + " AS size FROM live WHERE kept IS NULL AND "
            + condition
            + " ORDER BY at LIMIT 5000)) WHERE total - size < ?) ORDER BY at",
        row -> new Batch(row.getString(1), row.getString(2), row.getLong(3), row.getBytes(4)),
        arguments);
  }

  /** The offset of the first batch that only the raw topic holds. */
  Optional<Long> firstOnlyRaw(int partition) {
    return database.first(
        "SELECT at FROM live WHERE part = ? AND kept IS NULL ORDER BY at LIMIT 1",
        row -> row.getLong(1),
        partition);
  }

  /** Leaves a field's kept batches to the archive. The partition must have no voids. */
  Indexed index(int partition, String field) {
    database
        .query(
            "SELECT layer, at, readings, LENGTH(value), kept FROM live WHERE field = ? AND kept IS"
                + " NOT NULL",
            row ->
                new LiveArchive.Layer(
                    row.getString(1),
                    row.getLong(2),
                    row.getLong(2),
                    row.getLong(3),
                    row.getLong(4),
                    List.of(new LiveArchive.Stretch(row.getLong(5), row.getLong(5)))),
            field)
        .stream()
        .collect(Collectors.groupingBy(LiveArchive.Layer::id))
        .values()
        .forEach(batches -> archive.add(partition, field, LiveArchive.Layer.of(batches)));
    database.execute("DELETE FROM live WHERE field = ? AND kept IS NOT NULL", field);
    return new Indexed(
        archive.layers(field, false),
        database.query(
            "SELECT layer, at, time FROM clears WHERE field = ?",
            row -> new Clearing(row.getString(1), row.getLong(2), row.getLong(3)),
            field));
  }

  void replace(int partition, String field, Indexed indexed) {
    List.of("archive", "clears")
        .forEach(table -> database.execute("DELETE FROM " + table + " WHERE field = ?", field));
    indexed.layers().forEach(layer -> archive.add(partition, field, layer));
    indexed.clearings().forEach(clearing -> note(partition, field, clearing));
    recount(field);
  }

  /** Drops the clearings that no moved record can still precede, and returns their fields. */
  List<String> expire(int partition, Duration age) {
    return voided.hasVoids(partition)
        ? List.of()
        : database.texts(
            "DELETE FROM clears WHERE part = ? AND time < ? RETURNING field",
            partition,
            clock.millis() - age.toMillis());
  }
}
