package org.windrow.model.runtime;

import java.lang.ref.SoftReference;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * What this process has just parsed or worked out, and the next job of the field is likely to need
 * again. It holds at most an eighth of the heap, and gives way when memory is short.
 */
public final class Recent {
  public static final long MOST_BYTES = Runtime.getRuntime().maxMemory() / 8;

  /** Short, so that a deleted field does not linger and an idle service is small. */
  private static final Duration KEPT_FOR = Duration.ofSeconds(20);

  private record Held(SoftReference<Object> value, long bytes, long usedAt) {}

  private static final Map<Object, Held> HELD = new LinkedHashMap<>();
  private static long heldBytes;
  private static boolean expiryIsDue;

  private Recent() {}

  /** The key must be small, and the value must not change. */
  public static synchronized void keep(Object key, Object value, long bytes) {
    drop(key);
    if (bytes <= MOST_BYTES) {
      HELD.put(key, new Held(new SoftReference<>(value), bytes, System.nanoTime()));
      heldBytes += bytes;
      trim();
    }
  }

  public static synchronized <T> Optional<T> find(Object key, Class<T> type) {
    Held held = HELD.get(key);
    Object value = held == null ? null : held.value().get();
    if (held == null || value == null) {
      return Optional.empty();
    }
    keep(key, value, held.bytes());
    return Optional.of(type.cast(value));
  }

  private static void drop(Object key) {
    Held held = HELD.remove(key);
    heldBytes -= held == null ? 0 : held.bytes();
  }

  private static void trim() {
    while (!HELD.isEmpty()) {
      Map.Entry<Object, Held> oldest = HELD.entrySet().iterator().next();
      if (heldBytes <= MOST_BYTES
          && System.nanoTime() - oldest.getValue().usedAt() < KEPT_FOR.toNanos()) {
        break;
      }
      drop(oldest.getKey());
    }
    if (!HELD.isEmpty() && !expiryIsDue) {
      expiryIsDue = true;
      CompletableFuture.delayedExecutor(KEPT_FOR.toSeconds() / 4, TimeUnit.SECONDS, Runnable::run)
          .execute(Recent::expire);
    }
  }

  private static synchronized void expire() {
    expiryIsDue = false;
    trim();
  }
}
