package org.windrow.messaging.cache;

import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.windrow.model.event.LayerId;

/** The batches that only the raw topic holds, and that are yet to be copied to the kept one. */
public final class UnkeptBatches {
  /** One record of readings, with its offset on the raw topic. */
  public record Batch(String field, String layer, long offset, byte[] value) {}

  private final Database database;
  private final Clock clock;

  UnkeptBatches(Database database, Clock clock) {
    this.database = database;
    this.clock = clock;
  }

  /** The layers that have some, if they have been quiet, or waiting, for so long. */
  public List<LayerId> layers(int partition, Duration quiet, Duration waiting) {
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

  /** The next between two offsets: about so many bytes of them. */
  public List<Batch> next(int partition, long after, long before, int bytes) {
    return next("part = ? AND at > ? AND at < ?", partition, after, before, bytes);
  }

  /** The same, of one layer. */
  public List<Batch> next(LayerId id, long after, int bytes) {
    return next("field = ? AND layer = ? AND at > ?", id.field(), id.layer(), after, bytes);
  }

  private List<Batch> next(String condition, Object... arguments) {
    return database.query(
        "SELECT field, layer, at, value FROM live WHERE rowid IN (SELECT id FROM (SELECT id, size,"
            + " SUM(size) OVER (ORDER BY at) AS total FROM (SELECT rowid AS id, at, LENGTH(value)"
            + " AS size FROM live WHERE kept IS NULL AND "
            + condition
            + " ORDER BY at LIMIT 5000)) WHERE total - size < ?) ORDER BY at",
        row -> new Batch(row.getString(1), row.getString(2), row.getLong(3), row.getBytes(4)),
        arguments);
  }

  Optional<Long> firstOffset(int partition) {
    return database.first(
        "SELECT at FROM live WHERE part = ? AND kept IS NULL ORDER BY at LIMIT 1",
        row -> row.getLong(1),
        partition);
  }
}
