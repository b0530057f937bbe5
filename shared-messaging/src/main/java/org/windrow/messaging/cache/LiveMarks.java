package org.windrow.messaging.cache;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.windrow.model.event.Topic;

/** How far each layer's live readings have come, wherever its batches lie. */
public final class LiveMarks {
  /** Resent readings count again here. */
  public record Mark(long readings, long lastOffset, long bytes, @Nullable String trace) {
    private Mark plus(Mark other) {
      Mark later = lastOffset > other.lastOffset ? this : other;
      return new Mark(
          readings + other.readings, later.lastOffset, bytes + other.bytes, later.trace);
    }
  }

  private final Database database;
  private final Clock clock;

  LiveMarks(Database database, Clock clock) {
    this.database = database;
    this.clock = clock;
  }

  static void create(Database database) {
    // 'since' is when the first batch came that only the raw topic holds.
    database.create(
        "TABLE marks (part INT, field TEXT, layer TEXT, readings INT, at INT, bytes INT, trace"
            + " TEXT, since INT, time INT, PRIMARY KEY (field, layer))",
        "INDEX marks_by_partition ON marks (part, since)");
  }

  void advance(Event batch, long rawOffset, int readings) {
    database.execute(
        "INSERT INTO marks VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET readings"
            + " = readings + excluded.readings, at = MAX(at, excluded.at), bytes = bytes +"
            + " excluded.bytes, trace = excluded.trace, since = COALESCE(since, excluded.since),"
            + " time = excluded.time",
        batch.partition(),
        batch.key().field(),
        requireNonNull(batch.live()).layer(),
        readings,
        rawOffset,
        requireNonNull(batch.value()).length,
        batch.trace(),
        batch.topic() == Topic.READINGS_RAW ? clock.millis() : null,
        clock.millis());
  }

  /** After batches have gone. */
  void recount(String field) {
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

  /** Those that have live readings. */
  public List<String> layers(String field) {
    return database.texts("SELECT layer FROM marks WHERE field = ?", field);
  }

  /** Of several layers together. */
  public Optional<Mark> of(String field, List<String> layers) {
    if (layers.isEmpty()) {
      return Optional.empty();
    }
    synchronized (database.owner) {
      return layers.stream().flatMap(layer -> of(field, layer).stream()).reduce(Mark::plus);
    }
  }

  public Optional<Mark> of(String field, String layer) {
    return database.first(
        "SELECT readings, at, bytes, trace FROM marks WHERE field = ? AND layer = ?",
        row -> new Mark(row.getLong(1), row.getLong(2), row.getLong(3), row.getString(4)),
        field,
        layer);
  }
}
