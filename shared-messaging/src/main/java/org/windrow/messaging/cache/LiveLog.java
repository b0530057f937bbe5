package org.windrow.messaging.cache;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.windrow.model.event.KeptKey;
import org.windrow.model.event.LiveBatch;
import org.windrow.model.event.Topic;

/**
 * The live readings of each layer, by their offset on the raw topic. A batch may come from there
 * or, once a deletion has cut that log short, from the topic of kept readings. The order does not
 * matter.
 */
public final class LiveLog {
  private static final List<String> TABLES =
      List.of("live", "marks", "clears", "voids", "erasures");

  /** How far a layer's live readings have come. Resent readings count again here. */
  public record Mark(long readings, long lastOffset, long bytes, @Nullable String trace) {}

  /** One record of readings, with its offset on the raw topic. */
  public record Batch(String field, String layer, long offset, byte[] value) {}

  /** An order to rid a partition of what it held of a field up to some offset and time. */
  public record Erasure(int partition, String field, long offset, long time) {}

  private final Database database;
  private final Object lock;

  LiveLog(Database database, Object lock) {
    this.database = database;
    this.lock = lock;
  }

  static void create(Database database) {
    TABLES.forEach(table -> database.execute("DROP TABLE IF EXISTS " + table));
    List.of(
            "TABLE live (part INT, field TEXT, layer TEXT, at INT, readings INT, kept INT, value"
                + " BLOB, PRIMARY KEY (field, layer, at))",
            "INDEX unkept ON live (part, at) WHERE NOT kept",
            "TABLE marks (part INT, field TEXT, layer TEXT, readings INT, at INT, bytes INT, trace"
                + " TEXT, PRIMARY KEY (field, layer))",
            "TABLE clears (part INT, field TEXT, layer TEXT, at INT, time INT, PRIMARY KEY (field,"
                + " layer))",
            "TABLE voids (part INT, field TEXT, layer TEXT, at INT, PRIMARY KEY (part, at))",
            "TABLE erasures (part INT, field TEXT, at INT, time INT, PRIMARY KEY (part, at))")
        .forEach(definition -> database.execute("CREATE " + definition));
  }

  void apply(Event event) {
    LiveBatch batch = event.live();
    String field = event.key().field();
    if (event.isErasure()) {
      database.execute(
          "INSERT OR REPLACE INTO erasures VALUES (?, ?, ?, ?)",
          event.partition(),
          field,
          event.offset(),
          event.timestamp());
    } else if (event.topic() == Topic.READINGS_KEPT) {
      applyKept(event, KeptKey.parse(event.key()));
    } else if (batch != null && !wasSentBeforeAClearing(event, batch.layer())) {
      if (batch.clear()) {
        clear(event, batch.layer());
      } else {
        insert(event, batch, event.offset(), false);
      }
    }
  }

  /** A moved record arrives late, and must not undo a clearing that came after it was sent. */
  private boolean wasSentBeforeAClearing(Event event, String layer) {
    return event.sentAt().isPresent()
        && database.exists(
            "SELECT 1 FROM clears WHERE field = ? AND layer IN (?, '') AND time > ?",
            event.key().field(),
            layer,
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
      database.execute(
          "INSERT OR IGNORE INTO voids VALUES (?, ?, ?, ?)",
          event.partition(),
          key.field(),
          key.layer(),
          key.offset());
    } else if (database.execute(
            "UPDATE live SET kept = 1" + row, key.field(), key.layer(), key.offset())
        == 0) {
      insert(event, batch, key.offset(), true);
    }
  }

  private void insert(Event event, LiveBatch batch, long offset, boolean kept) {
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
          "INSERT INTO marks VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET readings ="
              + " readings + excluded.readings, at = MAX(at, excluded.at), bytes = bytes +"
              + " excluded.bytes, trace = excluded.trace",
          event.partition(),
          field,
          batch.layer(),
          batch.readings().size(),
          offset,
          value.length,
          event.trace());
    }
  }

  private void clear(Event event, String layer) {
    String field = event.key().field();
    String earlier = " FROM live WHERE field = ? AND ? IN (layer, '') AND at < ?";
    database.execute(
        "INSERT OR IGNORE INTO voids SELECT part, field, layer, at" + earlier + " AND kept",
        field,
        layer,
        event.offset());
    database.execute("DELETE" + earlier, field, layer, event.offset());
    database.execute(
        "INSERT OR REPLACE INTO clears VALUES (?, ?, ?, ?, ?)",
        event.partition(),
        field,
        layer,
        event.offset(),
        event.sentAt().orElse(event.timestamp()));
    recount(field);
  }

  private void recount(String field) {
    database.execute("DELETE FROM marks WHERE field = ?", field);
    database.execute(
        "INSERT INTO marks SELECT part, field, layer, SUM(readings), MAX(at), SUM(LENGTH(value)),"
            + " NULL FROM live WHERE field = ? GROUP BY layer",
        field);
  }

  void forget(int partition) {
    TABLES.forEach(
        table -> database.execute("DELETE FROM " + table + " WHERE part = ?", partition));
  }

  public List<String> layers(String field) {
    return query("SELECT layer FROM marks WHERE field = ?", row -> row.getString(1), field);
  }

  public Optional<Mark> mark(String field, String layer) {
    return query(
            "SELECT readings, at, bytes, trace FROM marks WHERE field = ? AND layer = ?",
            row -> new Mark(row.getLong(1), row.getLong(2), row.getLong(3), row.getString(4)),
            field,
            layer)
        .stream()
        .findFirst();
  }

  /** Read a few at a time, so that a large layer keeps no one else from the cache. */
  public List<byte[]> records(String field, String layer, Mark upTo) {
    List<byte[]> records = new ArrayList<>();
    for (List<Batch> page = page(field, layer, -1, upTo);
        !page.isEmpty();
        page = page(field, layer, page.get(page.size() - 1).offset(), upTo)) {
      page.forEach(batch -> records.add(batch.value()));
    }
    return records;
  }

  private List<Batch> page(String field, String layer, long after, Mark upTo) {
    return query(
        "SELECT at, value FROM live WHERE field = ? AND layer = ? AND at > ? AND at <= ? ORDER BY"
            + " at LIMIT 16",
        row -> new Batch(field, layer, row.getLong(1), row.getBytes(2)),
        field,
        layer,
        after,
        upTo.lastOffset());
  }

  public List<Erasure> erasures() {
    return query(
        "SELECT part, field, at, time FROM erasures ORDER BY at",
        row -> new Erasure(row.getInt(1), row.getString(2), row.getLong(3), row.getLong(4)));
  }

  public void finish(Erasure last) {
    synchronized (lock) {
      database.execute(
          "DELETE FROM erasures WHERE part = ? AND at <= ?", last.partition(), last.offset());
    }
  }

  /**
   * The next batches between two offsets that only the raw topic holds: about so many bytes of
   * them.
   */
  public List<Batch> onlyRaw(int partition, long after, long before, int bytes) {
    return query(
        "SELECT field, layer, at, value FROM live WHERE rowid IN (SELECT id FROM (SELECT id, size,"
            + " SUM(size) OVER (ORDER BY at) AS total FROM (SELECT rowid AS id, at, LENGTH(value)"
            + " AS size FROM live WHERE part = ? AND NOT kept AND at > ? AND at < ? ORDER BY at"
            + " LIMIT 5000)) WHERE total - size < ?) ORDER BY at",
        row -> new Batch(row.getString(1), row.getString(2), row.getLong(3), row.getBytes(4)),
        partition,
        after,
        before,
        bytes);
  }

  /** The next kept batches that a clearing has voided, and that are still on their topic. */
  public List<KeptKey> voids(int partition, long after) {
    return query(
        "SELECT field, layer, at FROM voids WHERE part = ? AND at > ? ORDER BY at LIMIT 5000",
        row -> new KeptKey(row.getString(1), row.getString(2), row.getLong(3)),
        partition,
        after);
  }

  private <T> List<T> query(String sql, Database.Row<T> reader, Object... arguments) {
    synchronized (lock) {
      return database.query(sql, reader, arguments);
    }
  }
}
