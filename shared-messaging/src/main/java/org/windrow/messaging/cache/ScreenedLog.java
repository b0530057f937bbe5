package org.windrow.messaging.cache;

import static java.util.Objects.requireNonNull;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.windrow.model.event.Screened;
import org.windrow.model.event.Topic;

/**
 * The screened readings of each field, for as long as their topic keeps them. Older ones may be
 * left in Kafka.
 */
public final class ScreenedLog {
  private static final Duration KEPT_FOR = Duration.ofDays(7);

  /** One record. Its offset is the same on every replica, so a reader can go on at any of them. */
  public record Batch(long offset, String layer, byte[] chunk) {}

  /**
   * The stretch of a partition that holds a field's records, with the time and the kind of the
   * last.
   */
  record Span(int partition, long first, long last, long time, boolean clear) {
    Span followedBy(Span later) {
      return new Span(partition, first, later.last, later.time, later.clear);
    }
  }

  private final Database database;
  private final Clock clock;
  private final RecordFetcher backing;

  ScreenedLog(Database database, Clock clock, RecordFetcher backing) {
    this.database = database;
    this.clock = clock;
    this.backing = backing;
  }

  static void create(Database database) {
    database.create(
        "TABLE screened (part INT, field TEXT, layer TEXT, at INT, time INT, clear INT, value"
            + " BLOB, PRIMARY KEY (field, at))",
        "INDEX screened_in_order ON screened (part, time)",
        "TABLE spans (part INT, field TEXT PRIMARY KEY, first INT, last INT, time INT, clear"
            + " INT)");
  }

  void apply(Event event) {
    String field = event.key().field();
    String layer = Screened.layer(event.key());
    byte[] chunk = event.value();
    // The clearing before a deleted chunk has removed it already.
    if (chunk == null || inKafka(field).filter(span -> span.last() >= event.offset()).isPresent()) {
      return;
    }
    boolean clear = Screened.isClearing(chunk);
    if (clear && layer.isEmpty()) {
      remove(field);
    } else if (clear) {
      database.execute("DELETE FROM screened WHERE field = ? AND layer = ?", field, layer);
    }
    if (backing.stores(event.partition())) {
      database.execute(
          "INSERT OR REPLACE INTO screened VALUES (?, ?, ?, ?, ?, ?, ?)",
          event.partition(),
          field,
          layer,
          event.offset(),
          event.timestamp(),
          clear,
          chunk);
    } else {
      Span own =
          new Span(event.partition(), event.offset(), event.offset(), event.timestamp(), clear);
      replace(field, span(field).map(earlier -> earlier.followedBy(own)).orElse(own));
    }
  }

  private Optional<Span> inKafka(String field) {
    return database.first(
        "SELECT part, first, last, time, clear FROM spans WHERE field = ?",
        ScreenedLog::spanOf,
        field);
  }

  /** Of all the field's records, wherever they lie. */
  Optional<Span> span(String field) {
    Optional<Span> here =
        database.first(
            "SELECT part, (SELECT MIN(at) FROM screened WHERE field = ?1), at, time, clear FROM"
                + " screened WHERE field = ?1 ORDER BY at DESC LIMIT 1",
            ScreenedLog::spanOf,
            field);
    return Stream.concat(inKafka(field).stream(), here.stream()).reduce(Span::followedBy);
  }

  private static Span spanOf(ResultSet row) throws SQLException {
    return new Span(
        row.getInt(1), row.getLong(2), row.getLong(3), row.getLong(4), row.getBoolean(5));
  }

  void replace(String field, Span span) {
    database.execute("DELETE FROM screened WHERE field = ?", field);
    database.execute(
        "INSERT OR REPLACE INTO spans VALUES (?, ?, ?, ?, ?, ?)",
        span.partition(),
        field,
        span.first(),
        span.last(),
        span.time(),
        span.clear());
  }

  void remove(String field) {
    database.execute("DELETE FROM screened WHERE field = ?", field);
    database.execute("DELETE FROM spans WHERE field = ?", field);
  }

  void forget(int partition) {
    database.gradually("DELETE FROM screened", "screened", "part = ?", partition);
    database.execute("DELETE FROM spans WHERE part = ?", partition);
  }

  /** Leaves to Kafka the field that has a partition's oldest record. False if there is none. */
  boolean evictOldest(int partition) {
    synchronized (database.owner) {
      List<String> oldest =
          database.texts(
              "SELECT field FROM screened WHERE part = ? ORDER BY time LIMIT 1", partition);
      oldest.forEach(
          field -> database.transaction(() -> replace(field, span(field).orElseThrow())));
      return !oldest.isEmpty();
    }
  }

  /** Drops what the topic no longer has, and returns the fields concerned. */
  List<String> expire(int partition) {
    long oldest = clock.millis() - KEPT_FOR.toMillis();
    List<String> fields =
        database.texts(
            "SELECT field FROM screened WHERE part = ?1 AND time < ?2 UNION SELECT field FROM spans"
                + " WHERE part = ?1 AND time < ?2",
            partition,
            oldest);
    database.execute("DELETE FROM screened WHERE part = ? AND time < ?", partition, oldest);
    database.execute("DELETE FROM spans WHERE part = ? AND time < ?", partition, oldest);
    return fields;
  }

  /**
   * The next records after an offset: at least one if there is any, and then up to about so many
   * bytes.
   */
  public List<Batch> after(String field, long offset, int bytes) {
    Span span;
    synchronized (database.owner) {
      span = inKafka(field).filter(found -> found.last() > offset).orElse(null);
      if (span == null) {
        return database.query(
            "SELECT at, layer, value FROM screened WHERE field = ? AND at IN (SELECT at FROM"
                + " (SELECT at, size, SUM(size) OVER (ORDER BY at) AS total FROM (SELECT at,"
                + " LENGTH(value) AS size FROM screened WHERE field = ? AND at > ? ORDER BY at"
                + " LIMIT 5000)) WHERE total - size < ?) ORDER BY at",
            row -> new Batch(row.getLong(1), row.getString(2), row.getBytes(3)),
            field,
            field,
            offset,
            bytes);
      }
    }
    List<Batch> batches = new ArrayList<>();
    AtomicInteger size = new AtomicInteger();
    backing.read(
        Topic.READINGS_SCREENED,
        span.partition(),
        field,
        Math.max(span.first(), offset + 1),
        span.last(),
        event -> {
          byte[] chunk = requireNonNull(event.value());
          batches.add(new Batch(event.offset(), Screened.layer(event.key()), chunk));
          return size.addAndGet(chunk.length) < bytes;
        });
    return batches.isEmpty() ? after(field, span.last(), bytes) : batches;
  }

  /** Whether the field's last record holds readings, and is this recent. */
  public boolean hasReadingsWithin(String field, Duration time) {
    synchronized (database.owner) {
      return span(field)
          .filter(span -> !span.clear() && span.time() > clock.millis() - time.toMillis())
          .isPresent();
    }
  }
}
