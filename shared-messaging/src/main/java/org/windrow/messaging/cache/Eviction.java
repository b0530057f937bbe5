package org.windrow.messaging.cache;

import java.time.Duration;
import java.util.Collection;
import org.windrow.messaging.runtime.Threads;

/** Keeps a cache small, by leaving to Kafka what can be fetched again by its offset. */
public final class Eviction {
  private final Database database;
  private final RecordStore records;
  private final ScreenedLog screened;

  Eviction(Database database, RecordStore records, ScreenedLog screened) {
    this.database = database;
    this.records = records;
    this.screened = screened;
  }

  /** Leaves a partition's chunks and screened readings to Kafka, and gives their room back. */
  public void evict(int partition) {
    records.evict(partition);
    while (screened.evictOldest(partition)) {
      Threads.pause(Duration.ofMillis(1));
    }
    database.shrink();
  }

  /** Leaves the oldest bulk to Kafka until the cache fits, or has no more of it. */
  public void trim(long bytes, Collection<Integer> partitions) {
    for (boolean evicted = true;
        evicted && bytesInUse() > bytes;
        Threads.pause(Duration.ofMillis(1))) {
      evicted = records.evictOldest();
      for (int partition : partitions) {
        evicted |= screened.evictOldest(partition);
      }
    }
  }

  public long bytesInUse() {
    return database.bytesInUse();
  }
}
