package org.windrow.messaging.runtime;

import java.time.Duration;
import org.windrow.model.input.InputException;

/**
 * How a replica trades time and room. docs/running.md has the settings.
 *
 * @param handoverDelay how long a replica that stands in for another waits before it reads history
 * @param indexEvery also how long a live layer must be quiet before it is copied to the kept topic
 * @param cacheBytes beyond this the oldest results are left to Kafka
 * @param liveRefresh how long a live reading waits for its layer to be computed, while there is
 *     room
 */
public record Tuning(
    Duration handoverDelay, Duration indexEvery, long cacheBytes, Duration liveRefresh) {
  public static final Tuning DEFAULT =
      new Tuning(Duration.ofSeconds(20), Duration.ofSeconds(30), 10_000L << 20);

  /** With the refresh that leaves later stages half of a minute. */
  public Tuning(Duration handoverDelay, Duration indexEvery, long cacheBytes) {
    this(handoverDelay, indexEvery, cacheBytes, Duration.ofSeconds(30));
  }

  public Tuning {
    if (handoverDelay.isNegative()
        || indexEvery.toMillis() < 100
        || cacheBytes < 0
        || liveRefresh.isNegative()) {
      throw new InputException(
          "windrow.handover-delay, windrow.live-refresh and windrow.cache-megabytes must be 0 or"
              + " more, and windrow.index-every at least PT0.1S");
    }
  }
}
