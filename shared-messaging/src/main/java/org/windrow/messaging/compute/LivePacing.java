package org.windrow.messaging.compute;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides when a layer that is being harvested is computed again.
 *
 * <p>It is due when it has grown by a quarter, or once it is large has doubled, or when the
 * readings have stopped. That keeps the total cost near linear. The quiet time that counts as
 * stopped doubles whenever it proves too short.
 *
 * <p>While there is room it is also due when a reading has waited for the refresh time. There is
 * none while readings pour in, or while later stages are still at work on the last result: they
 * would never finish.
 */
public final class LivePacing {
  private static final double GROWTH = 1.25;
  private static final double GROWTH_WHEN_LARGE = 2;
  private static final int LARGE_READINGS = 5000;

  /** Up to so many readings a second leave the cores enough time for refreshing. */
  private static final double EASY_RATE = 4000.0 * Runtime.getRuntime().availableProcessors();

  /** The stages that follow a cleaning take some times as long. */
  private static final int WHOLE_REFRESH_IN_CLEANINGS = 4;

  private static final Duration LONGEST_BUSY_REST = Duration.ofSeconds(15);
  private static final double RATE_MEMORY_SECONDS = 2;
  private static final Duration LEAST_REST = Duration.ofSeconds(1);
  private static final Duration FIRST_QUIET = Duration.ofSeconds(2);
  private static final Duration LONGEST_QUIET = Duration.ofMinutes(5);
  private static final Duration LONGEST_WAIT_FOR_LATER_STAGES = Duration.ofMinutes(10);
  private static final Duration LOOK_FOR_ROOM_EVERY = Duration.ofSeconds(5);
  private static final Duration FORGET_AFTER = Duration.ofHours(1);

  private static final class Pace {
    long seen = -1;
    Instant arrived = Instant.EPOCH;
    Instant restsUntil = Instant.EPOCH;
    Duration quiet = FIRST_QUIET;
    boolean takenAsFinished;

    /** When the first reading came that is in no computation yet. */
    @Nullable Instant waitingSince;
  }

  private final InstantSource clock;
  private final Duration refresh;
  private final Map<String, Pace> paces = new HashMap<>();
  private double rate;
  private Instant rateAt = Instant.EPOCH;
  private Instant lastEnd = Instant.EPOCH;
  private Duration lastTook = Duration.ZERO;

  LivePacing(InstantSource clock, Duration refresh) {
    this.refresh = refresh;
    this.clock = clock;
  }

  /** Whether a layer is due for its growth alone. */
  public static boolean hasGrown(long computed, long readings) {
    return readings >= (computed < LARGE_READINGS ? GROWTH : GROWTH_WHEN_LARGE) * computed;
  }

  /** Counts readings of any layer as they are screened. */
  synchronized void arrived(int readings) {
    Instant now = clock.instant();
    rate = rate(now) + readings / RATE_MEMORY_SECONDS;
    rateAt = now;
  }

  private double rate(Instant now) {
    double seconds = Math.max(0, now.toEpochMilli() - rateAt.toEpochMilli()) / 1000.0;
    return rate * Math.exp(-seconds / RATE_MEMORY_SECONDS);
  }

  /**
   * The faster readings pour in, the longer all layers rest after one was computed, so that
   * screening keeps the cores.
   */
  private Instant busyUntil(Instant now) {
    double times = WHOLE_REFRESH_IN_CLEANINGS * (rate(now) / EASY_RATE - 1);
    return times > 0
        ? lastEnd.plusMillis(
            (long)
                Math.min(
                    (double) LONGEST_BUSY_REST.toMillis(), times * (double) lastTook.toMillis()))
        : Instant.EPOCH;
  }

  /**
   * How long to wait before computing a layer that had {@code computed} readings and has {@code
   * readings}.
   */
  synchronized Duration delay(
      String layer, long computed, long readings, BooleanSupplier laterStagesAreBusy) {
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
    boolean grown = hasGrown(computed, readings) || readings < computed;
    Instant since = requireNonNullElse(pace.waitingSince, now);
    pace.waitingSince = since;
    Instant stopped = pace.arrived.plus(pace.quiet);
    Instant wanted =
        grown ? now : Collections.min(List.of(stopped, refreshAt(since, now, laterStagesAreBusy)));
    Instant due = Collections.max(List.of(pace.restsUntil, busyUntil(now), wanted));
    if (due.isAfter(now)) {
      return Duration.between(now, due);
    }
    pace.takenAsFinished = !grown && !stopped.isAfter(now);
    lastEnd = now;
    return Duration.ZERO;
  }

  private Instant refreshAt(Instant waitingSince, Instant now, BooleanSupplier laterStagesAreBusy) {
    Instant due = waitingSince.plus(refresh);
    boolean lacksRoom =
        !due.isAfter(now)
            && (rate(now) > EASY_RATE
                || (due.plus(LONGEST_WAIT_FOR_LATER_STAGES).isAfter(now)
                    && laterStagesAreBusy.getAsBoolean()));
    return lacksRoom ? now.plus(LOOK_FOR_ROOM_EVERY) : due;
  }

  /**
   * A live layer rests for twice the time that it took, so that it leaves room for other fields.
   */
  synchronized void computed(String layer, Duration took) {
    Instant now = clock.instant();
    paces.values().removeIf(pace -> pace.arrived.plus(FORGET_AFTER).isBefore(now));
    Pace pace = paces.get(layer);
    if (pace != null) {
      lastEnd = now;
      lastTook = took;

      pace.waitingSince = null;
      pace.restsUntil = now.plus(Collections.max(List.of(LEAST_REST, took.multipliedBy(2))));
    }
  }
}
