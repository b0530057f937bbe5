package org.windrow.messaging.runtime;

import java.time.Duration;
import org.windrow.model.input.InputException;

/**
 * How a replica trades time and room. docs/running.md has the settings.
 *
 * @param handoverDelay how long a replica that stands in for another waits before it reads history
 * @param indexEvery also how long a live layer must be quiet before it is copied to the kept topic
 * @param cacheBytes beyond this the oldest results are left to Kafka
 */
public record Tuning(Duration handoverDelay, Duration indexEvery, long cacheBytes) {
  public static final Tuning DEFAULT =
      new Tuning(Duration.ofSeconds(20), Duration.ofSeconds(30), 10_000L << 20);

  public Tuning {
    if (handoverDelay.isNegative() || indexEvery.toMillis() < 100 || cacheBytes < 0) {
      throw new InputException(
          "windrow.handover-delay and windrow.cache-megabytes must be 0 or more, and"
              + " windrow.index-every at least PT0.1S");
    }
  }
}
