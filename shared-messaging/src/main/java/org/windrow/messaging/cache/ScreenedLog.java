package org.windrow.messaging.cache;

import java.time.Clock;
import java.time.Duration;
import java.util.List;
import org.windrow.model.event.Screened;

/** The screened readings of each field, for as long as their topic keeps them. */
public final class ScreenedLog {
  private static final Duration KEPT_FOR = Duration.ofDays(7);
  private static final Duration PRUNED_EVERY = Duration.ofHours(1);

  /** One record. Its offset is the same on every replica, so a reader can go on at any of them. */
  public record Batch(long offset, String layer, byte[] chunk) {}

  private final Database database;
  private final Object lock;
  private final Clock clock;
  private long prunedAt;

  ScreenedLog(Database database, Object lock, Clock clock) {
    this.database = database;
    this.lock = lock;
    this.clock = clock;
  }

  static void create(Database database) {
    database.execute("DROP TABLE IF EXISTS screened");
    database.execute(
        "CREATE TABLE screened (part INT, field TEXT, layer TEXT, at INT, time INT, clear INT,"
            + " value BLOB, PRIMARY KEY (field, at))");
  }

  void apply(Event event) {
    String layer = Screened.layer(event.key());
    byte[] chunk = event.value();
    if (chunk == null) {
      return; // The clearing before it has removed the chunk already.
    }
    boolean clear = Screened.isClearing(chunk);
    if (clear) {
      database.execute(
          "DELETE FROM screened WHERE field = ? AND (layer = ? OR ? = '')",
          event.key().field(),
          layer,
          layer);
    }
    database.execute(
        "INSERT OR REPLACE INTO screened VALUES (?, ?, ?, ?, ?, ?, ?)",
        event.partition(),
        event.key().field(),
        layer,
        event.offset(),
        event.timestamp(),
        clear,
        chunk);
    if (clock.millis() - prunedAt > PRUNED_EVERY.toMillis()) {
      prunedAt = clock.millis();
      database.execute("DELETE FROM screened WHERE time < ?", prunedAt - KEPT_FOR.toMillis());
    }
  }

  void forget(int partition) {
    database.execute("DELETE FROM screened WHERE part = ?", partition);
  }

  /**
   * The next records after an offset: at least one if there is any, and then up to about so many
   * bytes.
   */
  public List<Batch> after(String field, long offset, int bytes) {
    synchronized (lock) {
      return database.query(
          "SELECT at, layer, value FROM screened WHERE field = ? AND at IN (SELECT at FROM (SELECT"
              + " at, size, SUM(size) OVER (ORDER BY at) AS total FROM (SELECT at, LENGTH(value) AS"
              + " size FROM screened WHERE field = ? AND at > ? ORDER BY at LIMIT 5000)) WHERE"
              + " total - size < ?) ORDER BY at",
          row -> new Batch(row.getLong(1), row.getString(2), row.getBytes(3)),
          field,
          field,
          offset,
          bytes);
    }
  }

  /** Whether the field's last record holds readings, and is this recent. */
  public boolean hasReadingsWithin(String field, Duration time) {
    synchronized (lock) {
      return database
          .query(
              "SELECT time > ? AND NOT clear FROM screened WHERE field = ? ORDER BY at DESC LIMIT"
                  + " 1",
              row -> row.getBoolean(1),
              clock.millis() - time.toMillis(),
              field)
          .contains(true);
    }
  }
}
