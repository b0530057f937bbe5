package org.windrow.ingest;

import jakarta.inject.Singleton;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import org.windrow.model.runtime.Background;

/**
 * A file's readings are on the heap, so only a few files are read at once. Large ones give way to
 * small jobs, and always leave a turn for small ones.
 */
@Singleton
final class FileReadLimiter {
  static final int AT_ONCE = 3;

  private final Semaphore all = new Semaphore(AT_ONCE, true);
  private final Semaphore large = new Semaphore(AT_ONCE - 1, true);

  <T> T read(long fileBytes, Supplier<T> reading) {
    return Background.isLarge(fileBytes)
        ? holding(large, () -> holding(all, () -> Background.large(reading)))
        : holding(all, () -> Background.small(reading));
  }

  private static <T> T holding(Semaphore turns, Supplier<T> work) {
    turns.acquireUninterruptibly();
    try {
      return work.get();
    } finally {
      turns.release();
    }
  }
}
