package org.windrow.model.runtime;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Scheduler;
import java.time.Duration;
import java.util.function.ToLongFunction;

/** The settings of a cache of what one job worked out and the field's next is likely to need. */
public final class FieldCaches {
  private FieldCaches() {}

  /**
   * It gives way when memory is short. It forgets soon, so that a deleted field does not linger and
   * an idle service is small.
   */
  public static <K, V> Cache<K, V> of(long mostBytes, ToLongFunction<V> bytes) {
    return Caffeine.newBuilder()
        .maximumWeight(mostBytes >> 10)
        .weigher((K key, V value) -> (int) (bytes.applyAsLong(value) >> 10) + 1)
        .softValues()
        .expireAfterAccess(Duration.ofSeconds(20))
        .scheduler(Scheduler.systemScheduler())
        .executor(Runnable::run)
        .build();
  }
}
