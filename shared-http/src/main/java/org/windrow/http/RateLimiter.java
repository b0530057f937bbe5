package org.windrow.http;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.OptionalLong;

/**
 * What one client may still ask of this replica: two buckets that refill steadily, and a cap on
 * open requests.
 */
final class RateLimiter {
  private static final int BURST_SECONDS = 5;
  private static final int LEAST_OPEN = 32;

  private final InstantSource clock;
  private double requestsUsed;
  private double bytesUsed;
  private int open;
  private Instant updated;

  RateLimiter(InstantSource clock) {
    this.clock = clock;
    updated = clock.instant();
  }

  /**
   * Takes a request, or else says how many seconds to wait. A request that is taken must {@link
   * #end}.
   */
  synchronized OptionalLong begin(int requestsPerSecond, long bytesPerHour) {
    Instant now = clock.instant();
    double seconds = Math.max(0, Duration.between(updated, now).toNanos() / 1e9);
    updated = now;
    requestsUsed = Math.max(0, requestsUsed - seconds * requestsPerSecond);
    bytesUsed = Math.max(0, bytesUsed - seconds * bytesPerHour / 3600);
    if (bytesUsed >= bytesPerHour) {
      return OptionalLong.of(1 + (long) ((bytesUsed - bytesPerHour) * 3600 / bytesPerHour));
    }
    if (requestsUsed + 1 > (double) BURST_SECONDS * requestsPerSecond
        || open >= Math.max(LEAST_OPEN, requestsPerSecond)) {
      return OptionalLong.of(1);
    }
    requestsUsed++;
    open++;
    return OptionalLong.empty();
  }

  /** Bytes are counted afterwards, since a body need not declare its length. */
  synchronized void end(long bytesSent) {
    open--;
    bytesUsed += bytesSent;
  }
}
