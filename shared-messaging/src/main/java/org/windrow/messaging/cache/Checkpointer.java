package org.windrow.messaging.cache;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import org.windrow.messaging.Threads;
import org.windrow.model.Background;

/** Moves SQLite's log into its file in the background, so that no record waits for the disk. */
final class Checkpointer implements AutoCloseable {
  private static final Duration INTERVAL = Duration.ofSeconds(2);

  private final Connection connection;
  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(Threads.named("checkpointer"));

  /** Takes a connection of its own, and closes it. */
  Checkpointer(Connection connection) {
    this.connection = connection;
    Threads.repeat(thread, INTERVAL, "Writing the cache to disk", this::checkpoint);
  }

  private void checkpoint() {
    Background.demote(Thread.currentThread());
    Background.settle();
    try (Statement statement = connection.createStatement()) {
      statement.execute("PRAGMA wal_checkpoint(PASSIVE)");
    } catch (SQLException e) {
      throw new IllegalStateException("the cache failed: " + e.getMessage(), e);
    }
  }

  @Override
  public void close() throws SQLException {
    Threads.stop(thread);
    connection.close();
  }
}
