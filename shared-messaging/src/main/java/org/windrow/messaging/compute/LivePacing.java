package org.windrow.messaging.compute;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Decides when a layer that is being harvested is computed again.
 *
 * <p>It is due when it has grown by a tenth, which keeps the total cost near linear, or when the
 * readings have stopped. The quiet time that counts as stopped doubles whenever it proves too
 * short.
 */
final class LivePacing {
  private static final double GROWTH = 1.1;
  private static final Duration LEAST_REST = Duration.ofSeconds(1);
  private static final Duration FIRST_QUIET = Duration.ofSeconds(2);
  private static final Duration LONGEST_QUIET = Duration.ofMinutes(5);
  private static final Duration FORGET_AFTER = Duration.ofHours(1);

  private static final class Pace {
    long seen = -1;
    Instant arrived = Instant.EPOCH;
    Instant restsUntil = Instant.EPOCH;
    Duration quiet = FIRST_QUIET;
    boolean takenAsFinished;
  }

  private final InstantSource clock;
  private final Map<String, Pace> paces = new HashMap<>();

  LivePacing(InstantSource clock) {
    this.clock = clock;
  }

  /**
   * How long to wait before computing a layer that had {@code computed} readings and has {@code
   * readings}.
   */
  synchronized Duration delay(String layer, long computed, long readings) {
    Instant now = clock.instant();
    Pace pace = paces.computeIfAbsent(layer, key -> new Pace());
    if (pace.seen != readings) {
      if (pace.takenAsFinished) {
        pace.quiet = Collections.min(List.of(pace.quiet.multipliedBy(2), LONGEST_QUIET));
      }
      pace.takenAsFinished = false;
      pace.seen = readings;
      pace.arrived = now;
    }
    boolean grown = readings >= GROWTH * computed || readings < computed;
    Instant due =
        grown
            ? pace.restsUntil
            : Collections.max(List.of(pace.restsUntil, pace.arrived.plus(pace.quiet)));
    if (due.isAfter(now)) {
      return Duration.between(now, due);
    }
    pace.takenAsFinished = !grown;
    return Duration.ZERO;
  }

  /**
   * A live layer rests for twice the time that it took, so that it leaves room for other fields.
   */
  synchronized void computed(String layer, Duration took) {
    Instant now = clock.instant();
    paces.values().removeIf(pace -> pace.arrived.plus(FORGET_AFTER).isBefore(now));
    Pace pace = paces.get(layer);
    if (pace != null) {
      pace.restsUntil = now.plus(Collections.max(List.of(LEAST_REST, took.multipliedBy(2))));
    }
  }
}
