package org.windrow.messaging.cache;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.windrow.messaging.runtime.Threads;

/**
 * A SQLite file that this process alone uses. Its content can always be rebuilt from Kafka. Each
 * statement and transaction holds the lock of its {@link #owner}.
 */
final class Database implements AutoCloseable {
  /** Reads one row. */
  interface Row<T> {
    T read(ResultSet row) throws SQLException;
  }

  private static final int SLICE_ROWS = 1000;
  private static final int SLICE_BYTES = 4 << 20;
  private static final int SLICE_PAGES = 256;

  /** Whoever needs several statements to see one state holds this lock. */
  final Object owner;

  private final FileChannel lock;
  private final Connection connection;
  private final Checkpointer checkpointer;
  private final Map<String, PreparedStatement> statements = new HashMap<>();

  private Database(Object owner, FileChannel lock, Path file) throws IOException, SQLException {
    this.owner = owner;
    this.lock = lock;
    connection = connectOrReplace(file);
    checkpointer = new Checkpointer(connect(file));
  }

  /** Opens the first numbered folder that no other replica holds, so replicas may share a disk. */
  static Database open(Path parent, String name, Object owner) {
    try {
      for (int slot = 0; ; slot++) {
        Path folder = Files.createDirectories(parent.resolve(name + "-" + slot));
        Optional<FileChannel> lock = lock(folder.resolve("lock"));
        if (lock.isPresent()) {
          return new Database(owner, lock.get(), folder.resolve("cache.db"));
        }
      }
    } catch (IOException | SQLException e) {
      throw new IllegalStateException(
          "cannot open a cache in "
              + parent
              + " ("
              + e
              + "); set windrow.cache-dir to a folder that can be written and has room",
          e);
    }
  }

  private static Optional<FileChannel> lock(Path file) throws IOException {
    FileChannel channel =
        FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    try {
      if (channel.tryLock() != null) {
        return Optional.of(channel);
      }
    } catch (OverlappingFileLockException e) {
      Logger.getLogger(Database.class).debugf("%s is held within this process", file);
    }
    channel.close();
    return Optional.empty();
  }

  private static Connection connectOrReplace(Path file) throws IOException, SQLException {
    try {
      return connect(file);
    } catch (SQLException e) {
      Logger.getLogger(Database.class).warnf("Rebuilding the cache %s: %s", file, e.getMessage());
      for (String suffix : List.of("", "-wal", "-shm")) {
        Files.deleteIfExists(file.resolveSibling(file.getFileName() + suffix));
      }
      return connect(file);
    }
  }

  private static Connection connect(Path file) throws SQLException {
    Properties settings = new Properties();
    // Otherwise the driver follows each insert with a query, and leaves it open.
    settings.setProperty("jdbc.get_generated_keys", "false");
    Connection connection =
        new org.sqlite.JDBC().connect("jdbc:sqlite:" + file.toAbsolutePath().toUri(), settings);
    try (Statement statement = connection.createStatement()) {
      for (String pragma :
          List.of(
              "page_size=16384",
              "auto_vacuum=INCREMENTAL",
              "journal_mode=WAL",
              "synchronous=NORMAL",
              "secure_delete=ON",
              "busy_timeout=60000",
              "journal_size_limit=4000000",
              // At 256 MB, for writes that come faster than the Checkpointer empties the log.
              "wal_autocheckpoint=16000")) {
        statement.execute("PRAGMA " + pragma);
      }
    } catch (SQLException e) {
      connection.close();
      throw e;
    }
    return connection;
  }

  /** Returns the number of rows that changed. */
  int execute(String sql, @Nullable Object... arguments) {
    synchronized (owner) {
      try {
        return prepare(sql, arguments).executeUpdate();
      } catch (SQLException e) {
        throw failed(e);
      }
    }
  }

  <T> List<T> query(String sql, Row<T> reader, Object... arguments) {
    synchronized (owner) {
      try (ResultSet rows = prepare(sql, arguments).executeQuery()) {
        List<T> values = new ArrayList<>();
        while (rows.next()) {
          values.add(reader.read(rows));
        }
        return values;
      } catch (SQLException e) {
        throw failed(e);
      }
    }
  }

  <T> Optional<T> first(String sql, Row<T> reader, Object... arguments) {
    return query(sql, reader, arguments).stream().findFirst();
  }

  /** The first column of each row. */
  List<String> texts(String sql, Object... arguments) {
    return query(sql, row -> row.getString(1), arguments);
  }

  /** Each definition starts with TABLE or INDEX. */
  void create(String... definitions) {
    for (String definition : definitions) {
      execute("CREATE " + definition);
    }
  }

  boolean exists(String sql, Object... arguments) {
    return !query(sql + " LIMIT 1", row -> true, arguments).isEmpty();
  }

  /**
   * Deletes or empties rows of a table with values, a few at a time, so that no record waits long
   * for {@code owner}.
   *
   * @param change the start of a statement, after which a row no longer meets the {@code condition}
   */
  void gradually(String change, String table, String condition, Object... arguments) {
    while (changeSome(change, table, condition, arguments)) {
      Threads.pause(Duration.ofMillis(1));
    }
  }

  /** One slice of {@link #gradually}. False if no row was left. */
  boolean changeSome(String change, String table, String condition, Object... arguments) {
    synchronized (owner) {
      List<long[]> rows =
          query(
              "SELECT rowid, LENGTH(value) FROM "
                  + table
                  + " WHERE "
                  + condition
                  + " LIMIT "
                  + SLICE_ROWS,
              row -> new long[] {row.getLong(1), row.getLong(2)},
              arguments);
      if (rows.isEmpty()) {
        return false;
      }
      transaction(
          () -> {
            long bytes = 0;
            for (int i = 0; i < rows.size() && bytes < SLICE_BYTES; i++) {
              execute(change + " WHERE rowid = ?", rows.get(i)[0]);
              bytes += rows.get(i)[1];
            }
          });
      return true;
    }
  }

  long bytesInUse() {
    return (pragma("page_count") - pragma("freelist_count")) * pragma("page_size");
  }

  /** Gives the pages that are free back to the disk. */
  void shrink() {
    for (long before = Long.MAX_VALUE; ; Threads.pause(Duration.ofMillis(1))) {
      synchronized (owner) {
        long free = pragma("freelist_count");
        if (free == 0 || free >= before) {
          return;
        }
        before = free;
        run("PRAGMA incremental_vacuum(" + SLICE_PAGES + ")");
      }
    }
  }

  /** For a statement that is not worth preparing, or that takes many steps. */
  void run(String sql) {
    synchronized (owner) {
      try (Statement statement = connection.createStatement()) {
        statement.executeUpdate(sql);
      } catch (SQLException e) {
        throw failed(e);
      }
    }
  }

  private long pragma(String name) {
    return query("PRAGMA " + name, row -> row.getLong(1)).get(0);
  }

  void transaction(Runnable work) {
    synchronized (owner) {
      // Only a transaction that locks at once waits for the Checkpointer. Another would fail.
      execute("BEGIN IMMEDIATE");
      boolean committed = false;
      try {
        work.run();
        execute("COMMIT");
        committed = true;
      } finally {
        if (!committed) {
          rollBack();
        }
      }
    }
  }

  /**
   * On a full disk SQLite has rolled back by itself, and its complaint must not hide that cause.
   */
  private void rollBack() {
    try {
      run("ROLLBACK");
    } catch (IllegalStateException e) {
      Logger.getLogger(Database.class).debug("There was nothing to roll back", e);
    }
  }

  private PreparedStatement prepare(String sql, @Nullable Object... arguments) throws SQLException {
    PreparedStatement statement = statements.get(sql);
    if (statement == null) {
      statement = connection.prepareStatement(sql);
      statements.put(sql, statement);
    }
    for (int i = 0; i < arguments.length; i++) {
      statement.setObject(i + 1, arguments[i]);
      if (arguments[i] instanceof byte[] value) {
        checkpointer.noteWritten(value.length);
      }
    }
    return statement;
  }

  private RuntimeException failed(SQLException error) {
    // The driver closes a statement that has failed.
    statements.clear();
    return CacheDiskException.orFault(error);
  }

  @Override
  public void close() {
    try (lock;
        connection) {
      checkpointer.close();
    } catch (SQLException | IOException e) {
      throw new IllegalStateException(e);
    }
  }
}
