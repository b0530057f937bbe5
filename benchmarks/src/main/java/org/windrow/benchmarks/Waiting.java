package org.windrow.benchmarks;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.windrow.cli.Client;
import org.windrow.model.json.Json;
import org.windrow.model.result.CleaningSummary;
import org.windrow.model.result.FieldStatus;

/** Polls, but not for ever. */
final class Waiting {
  private static final Duration INTERVAL = Duration.ofMillis(50);
  private static final Duration LIMIT = Duration.ofMinutes(20);

  private Waiting() {}

  /** Returns how many seconds it took. */
  static double until(BooleanSupplier condition) {
    long started = System.nanoTime();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - started > LIMIT.toNanos()) {
        throw new IllegalStateException("gave up waiting");
      }
      LockSupport.parkNanos(INTERVAL.toNanos());
    }
    return since(started);
  }

  static double since(long nanoTime) {
    return (System.nanoTime() - nanoTime) / 1e9;
  }

  static double forResults(Client client, String field, int readings) {
    return until(() -> hasResults(client, field, readings));
  }

  /** Whether every result of a field comes from so many readings of its layer 'yield'. */
  static boolean hasResults(Client client, String field, int readings) {
    return client
        .result(field, "layers/yield/cleaning.json")
        .filter(json -> Json.read(json, CleaningSummary.class).read() >= readings)
        .flatMap(json -> client.status(field))
        .filter(status -> status.state() != FieldStatus.State.PENDING)
        .isPresent();
  }
}
