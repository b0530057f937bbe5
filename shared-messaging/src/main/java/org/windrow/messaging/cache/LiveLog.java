package org.windrow.messaging.cache;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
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

  private final Database database;
  private final LiveArchive archive;
  private final VoidedReadings voided;
  private final LiveMarks marks;
  private final LiveClearings clearings;
  private final ErasureOrders erasures;
  private final UnkeptBatches unkept;

  LiveLog(Database database, Clock clock, RecordFetcher backing) {
    this.database = database;
    archive = new LiveArchive(database, backing);
    voided = new VoidedReadings(database, archive);
    marks = new LiveMarks(database, clock);
    clearings = new LiveClearings(database, clock, voided);
    erasures = new ErasureOrders(database);
    unkept = new UnkeptBatches(database, clock);
  }

  static void create(Database database) {
    // 'kept' is a batch's offset on the kept topic, and 'earliest' the first time among its
    // readings.
    database.create(
        "TABLE live (part INT, field TEXT, layer TEXT, at INT, readings INT, kept INT, earliest"
            + " INT, value BLOB, PRIMARY KEY (field, layer, at))",
        "INDEX unkept ON live (part, at) WHERE kept IS NULL",
        "INDEX live_by_partition ON live (part)");
    LiveMarks.create(database);
    LiveClearings.create(database);
    VoidedReadings.create(database);
    ErasureOrders.create(database);
    LiveArchive.create(database);
  }

  void apply(Event event) {
    LiveBatch batch = event.live();
    String field = event.key().field();
    if (event.isErasure()) {
      erasures.note(
          new ErasureOrders.Order(event.partition(), field, event.offset(), event.timestamp()));
    } else if (event.topic() == Topic.READINGS_KEPT) {
      applyKept(event, KeptKey.parse(event.key()));
    } else if (batch != null && batch.clear()) {
      if (!clearings.voidsMoved(event)) {
        clear(event, batch.layer());
      }
    } else if (batch != null && clearings.voidsMoved(event)) {
      voided.retract(event, event.offset());
    } else if (batch != null && !archive.holds(field, batch.layer(), event.offset())) {
      insert(event, batch, event.offset(), null);
    }
  }

  private void applyKept(Event event, KeptKey key) {
    LiveBatch batch = event.live();
    String row = " WHERE field = ? AND layer = ? AND at = ?";
    if (batch == null) {
      database.execute(
          "DELETE FROM voids WHERE part = ? AND at = ?", event.partition(), key.offset());
      if (database.execute("DELETE FROM live" + row, key.field(), key.layer(), key.offset()) > 0) {
        marks.recount(key.field());
      }
    } else if (clearings.voidsKept(key)) {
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
    // An order to forget has no readings, and must move the mark too.
    int count = Math.max(1, batch.readings().size());
    if (database.execute(
            "INSERT OR IGNORE INTO live VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
            event.partition(),
            field,
            batch.layer(),
            offset,
            count,
            kept,
            batch.readings().stream()
                .map(reading -> reading.time().getEpochSecond())
                .min(Long::compare)
                .orElse(null),
            value)
        > 0) {
      marks.advance(event, offset, count);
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
    clearings.note(
        event.partition(),
        field,
        new LiveClearings.Clearing(
            layer, event.offset(), event.sentAt().orElse(event.timestamp())));
    marks.recount(field);
  }

  void forget(int partition) {
    database.gradually("DELETE FROM live", "live", "part = ?", partition);
    synchronized (database.owner) {
      SMALL_TABLES.forEach(
          table -> database.execute("DELETE FROM " + table + " WHERE part = ?", partition));
    }
  }

  /**
   * How many readings came after an offset, in batches that have none from before a time. Archived
   * ones are not counted.
   */
  public long countLater(String field, String layer, long afterOffset, long fromSeconds) {
    return database
        .query(
            "SELECT TOTAL(readings) FROM live WHERE field = ? AND layer = ? AND at > ? AND earliest"
                + " >= ?",
            row -> row.getLong(1),
            field,
            layer,
            afterOffset,
            fromSeconds)
        .get(0);
  }

  public List<byte[]> records(String field, String layer, LiveMarks.Mark upTo) {
    return records(field, List.of(layer), upTo);
  }

  /** In the order of the log. */
  public List<byte[]> records(String field, List<String> layers, LiveMarks.Mark upTo) {
    NavigableMap<Long, byte[]> records = new TreeMap<>();
    layers.forEach(layer -> records.putAll(byOffset(field, layer, upTo)));
    return List.copyOf(records.values());
  }

  /** Read a few at a time, so that a large layer keeps no one else from the cache. */
  private Map<Long, byte[]> byOffset(String field, String layer, LiveMarks.Mark upTo) {
    NavigableMap<Long, byte[]> records = new TreeMap<>();
    for (List<Map.Entry<Long, byte[]>> page = page(field, layer, -1, upTo);
        !page.isEmpty();
        page = page(field, layer, records.lastKey(), upTo)) {
      page.forEach(batch -> records.put(batch.getKey(), batch.getValue()));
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
    return records.headMap(upTo.lastOffset(), true);
  }

  private List<Map.Entry<Long, byte[]>> page(
      String field, String layer, long after, LiveMarks.Mark upTo) {
    return database.query(
        "SELECT at, value FROM live WHERE field = ? AND layer = ? AND at > ? AND at <= ? ORDER BY"
            + " at LIMIT 16",
        row -> Map.entry(row.getLong(1), row.getBytes(2)),
        field,
        layer,
        after,
        upTo.lastOffset());
  }

  public VoidedReadings voided() {
    return voided;
  }

  public ErasureOrders erasures() {
    return erasures;
  }

  public UnkeptBatches unkept() {
    return unkept;
  }

  public LiveMarks marks() {
    return marks;
  }

  public LiveClearings clearings() {
    return clearings;
  }

  LiveIndexing indexing() {
    return new LiveIndexing(database, archive, marks, clearings);
  }
}
