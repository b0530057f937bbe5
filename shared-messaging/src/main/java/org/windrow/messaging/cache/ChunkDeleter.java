package org.windrow.messaging.cache;

import java.time.Duration;
import java.util.concurrent.ScheduledExecutorService;
import org.windrow.messaging.runtime.Threads;
import org.windrow.model.event.RecordKey;
import org.windrow.model.event.Topic;

/**
 * Deletes a result's large chunks a few at a time. Deleting overwrites them, which costs as much as
 * storing them did, and other fields' records would wait behind it.
 */
final class ChunkDeleter implements AutoCloseable {
  private static final int LARGE_BYTES = 64 << 10;
  private static final Duration INTERVAL = Duration.ofMillis(100);
  private static final int LEAST_AT_ONCE = 3;

  /** A long queue shrinks by at least one part in so many each time, so it cannot grow for ever. */
  private static final int PARTS = 100;

  private static final String NEXT =
      " FROM doomed ORDER BY rowid LIMIT MAX(?, (SELECT COUNT(*) FROM doomed) / ?)";

  private final Database database;
  private final ScheduledExecutorService thread = Threads.scheduler("chunk-deleter");

  /** True at first, for what an earlier run has left. */
  private volatile boolean hasWork = true;

  ChunkDeleter(Database database) {
    this.database = database;
    database.execute(
        "CREATE TABLE IF NOT EXISTS doomed (topic TEXT, field TEXT, name TEXT, item TEXT, PRIMARY"
            + " KEY (topic, field, name, item))");
    Threads.repeat(thread, INTERVAL, "Deleting chunks", this::deleteSome);
  }

  /**
   * Queues a large chunk, and returns false for any other record. An upload's chunks are not taken,
   * since the sweeper would find them and delete them again.
   */
  boolean take(Topic topic, RecordKey key) {
    Object[] row = RecordStore.arguments(topic, key);
    if (topic == Topic.FILES
        || key.item().isEmpty()
        || !database.exists(
            "SELECT 1 FROM records" + RecordStore.KEY + " AND LENGTH(value) > " + LARGE_BYTES,
            row)) {
      return false;
    }
    database.execute("INSERT OR IGNORE INTO doomed VALUES (?, ?, ?, ?)", row);
    hasWork = true;
    return true;
  }

  /** A restored backup writes a deleted chunk again, under its old key. */
  void spare(Topic topic, RecordKey key) {
    if (hasWork && !key.item().isEmpty()) {
      database.execute("DELETE FROM doomed" + RecordStore.KEY, RecordStore.arguments(topic, key));
    }
  }

  private void deleteSome() {
    if (!hasWork) {
      return;
    }
    synchronized (database.owner) {
      database.transaction(
          () -> {
            database.execute(
                "DELETE FROM records WHERE (topic, field, name, item) IN (SELECT topic, field,"
                    + " name, item"
                    + NEXT
                    + ")",
                LEAST_AT_ONCE,
                PARTS);
            database.execute(
                "DELETE FROM doomed WHERE rowid IN (SELECT rowid" + NEXT + ")",
                LEAST_AT_ONCE,
                PARTS);
          });
      hasWork = database.exists("SELECT 1 FROM doomed");
    }
  }

  @Override
  public void close() {
    Threads.stop(thread);
  }
}
