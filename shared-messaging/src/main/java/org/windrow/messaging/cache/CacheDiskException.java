package org.windrow.messaging.cache;

import java.sql.SQLException;
import org.sqlite.SQLiteErrorCode;
import org.windrow.messaging.kafka.UnavailableException;

/** The disk under a cache is full or failing. What could not be stored is still in Kafka. */
public final class CacheDiskException extends UnavailableException {
  private static final long serialVersionUID = 1L;

  private CacheDiskException(String state, SQLException cause) {
    super("the disk under windrow.cache-dir " + state + "; make room on it", cause);
  }

  /** The exception for any failed statement. */
  static RuntimeException orFault(SQLException error) {
    if (error.getErrorCode() == SQLiteErrorCode.SQLITE_FULL.code) {
      return new CacheDiskException("is full", error);
    }
    // SQLite reports a disk that is too full for its index of the log, or a quota, in this way.
    return error.getErrorCode() == SQLiteErrorCode.SQLITE_IOERR.code
        ? new CacheDiskException("is full or cannot be written", error)
        : new IllegalStateException("the cache failed: " + error.getMessage(), error);
  }
}
