package org.windrow.messaging.cache;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.time.Duration;
import java.util.List;
import org.windrow.model.event.KeptKey;

/** The last order to forget each layer's readings, which also voids those that turn up after it. */
public final class LiveClearings {
  /** With no layer it is of the whole field. */
  record Clearing(String layer, long offset, long time) {}

  private final Database database;
  private final Clock clock;
  private final VoidedReadings voided;

  LiveClearings(Database database, Clock clock, VoidedReadings voided) {
    this.database = database;
    this.clock = clock;
    this.voided = voided;
  }

  static void create(Database database) {
    database.create(
        "TABLE clears (part INT, field TEXT, layer TEXT, at INT, time INT, PRIMARY KEY (field,"
            + " layer))");
  }

  void note(int partition, String field, Clearing clearing) {
    database.execute(
        "INSERT OR REPLACE INTO clears VALUES (?, ?, ?, ?, ?)",
        partition,
        field,
        clearing.layer(),
        clearing.offset(),
        clearing.time());
  }

  List<Clearing> of(String field) {
    return database.query(
        "SELECT layer, at, time FROM clears WHERE field = ?",
        row -> new Clearing(row.getString(1), row.getLong(2), row.getLong(3)),
        field);
  }

  /**
   * A moved record arrives late, and must not undo a clearing that came after it first reached
   * Kafka.
   */
  public boolean voidsMoved(Event event) {
    return event.sentAt().isPresent()
        && database.exists(
            "SELECT 1 FROM clears WHERE field = ? AND layer IN (?, '') AND time > ?",
            event.key().field(),
            requireNonNull(event.live()).layer(),
            event.sentAt().getAsLong());
  }

  boolean voidsKept(KeptKey copy) {
    return database.exists(
        "SELECT 1 FROM clears WHERE field = ? AND layer IN (?, '') AND at > ?",
        copy.field(),
        copy.layer(),
        copy.offset());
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
