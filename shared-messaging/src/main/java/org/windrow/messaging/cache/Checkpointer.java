package org.windrow.messaging.cache;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicLong;
import org.windrow.messaging.runtime.Threads;

/**
 * Moves SQLite's log into its file in the background, so that no record waits for the disk. Now and
 * then it empties the log, whose old pages still hold what has been deleted.
 */
final class Checkpointer implements AutoCloseable {
  private static final Duration INTERVAL = Duration.ofSeconds(2);
  private static final Duration EMPTY_AFTER = Duration.ofSeconds(10);
  private static final Duration EMPTY_AT_LATEST = Duration.ofMinutes(1);
  private static final Duration QUICK_PASS = Duration.ofMillis(50);
  private static final long BURST_BYTES = 8 << 20;
  private static final int MOST_PASSES_PUT_OFF = 3;

  private final Connection connection;
  private final ScheduledExecutorService thread = Threads.scheduler("checkpointer");
  private final AtomicLong written = new AtomicLong();
  private long emptiedAt = System.nanoTime();
  private int putOff;

  /** Takes a connection of its own, and closes it. */
  Checkpointer(Connection connection) {
    this.connection = connection;
    Threads.repeat(thread, INTERVAL, "Writing the cache to disk", this::checkpoint);
  }

  void noteWritten(int bytes) {
    written.addAndGet(bytes);
  }

  private void checkpoint() {
    // While a large result is stored, waiting for the disk would stall the writer too.
    boolean busy = written.getAndSet(0) > BURST_BYTES;
    if (busy && putOff++ < MOST_PASSES_PUT_OFF) {
      return;
    }
    putOff = 0;

    try (Statement statement = connection.createStatement()) {
      long started = System.nanoTime();
      pass(statement, "PASSIVE");
      if (!busy && written.get() > BURST_BYTES) {
        return;
      }
      // Emptying holds up the writer until the rest is on disk. After a quick pass that is little.
      Duration patience = since(started).compareTo(QUICK_PASS) < 0 ? EMPTY_AFTER : EMPTY_AT_LATEST;
      if (since(emptiedAt).compareTo(patience) > 0 && pass(statement, "TRUNCATE")) {
        emptiedAt = System.nanoTime();
      }
    } catch (SQLException e) {
      throw CacheDiskException.orFault(e);
    }
  }

  /** False if the log was in use for too long. */
  private static boolean pass(Statement statement, String mode) throws SQLException {
    try (ResultSet outcome = statement.executeQuery("PRAGMA wal_checkpoint(" + mode + ")")) {
      return outcome.next() && !outcome.getBoolean(1);
    }
  }

  private static Duration since(long nanoTime) {
    return Duration.ofNanos(System.nanoTime() - nanoTime);
  }

  @Override
  public void close() throws SQLException {
    Threads.stop(thread);
    connection.close();
  }
}
