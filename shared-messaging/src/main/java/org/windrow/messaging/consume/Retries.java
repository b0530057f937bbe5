package org.windrow.messaging.consume;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jboss.logging.Logger;
import org.windrow.messaging.cache.CacheDiskException;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.model.event.Service;
import org.windrow.model.input.InputException;

/** A broker or disk that is away must delay records, never lose them. */
final class Retries {
  private final Cluster cluster;
  private final Service service;
  private final Map<ExecutorService, Instant> failingSince = new ConcurrentHashMap<>();
  private final Map<ExecutorService, CacheDiskException> withoutRoom = new ConcurrentHashMap<>();

  Retries(Cluster cluster, Service service) {
    this.cluster = cluster;
    this.service = service;
  }

  /**
   * Does the work again until it succeeds, or until the {@code thread} that it runs on is stopped.
   */
  void persist(ExecutorService thread, Runnable work) {
    while (!thread.isShutdown()) {
      try {
        work.run();
        failingSince.remove(thread);
        withoutRoom.remove(thread);
        return;
      } catch (RuntimeException | OutOfMemoryError e) {
        withoutRoom.compute(
            thread, (key, earlier) -> e instanceof CacheDiskException full ? full : null);
        if (cluster.isAway()) {
          failingSince.remove(thread);
        } else {
          failingSince.putIfAbsent(thread, Instant.now());
        }
        if (!thread.isShutdown()) {
          Logger.getLogger(Retries.class)
              .warnf("%s will try again: %s", service.label(), InputException.describe(e));
        }
        LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
      }
    }
  }

  /** Present while some work waits for room on the cache's disk. */
  Optional<CacheDiskException> diskFault() {
    return withoutRoom.values().stream().findAny();
  }

  /** For how long some work has failed, for a reason other than Kafka being away. */
  Duration stuckFor() {
    return failingSince.values().stream()
        .min(Comparator.naturalOrder())
        .map(since -> Duration.between(since, Instant.now()))
        .orElse(Duration.ZERO);
  }
}
