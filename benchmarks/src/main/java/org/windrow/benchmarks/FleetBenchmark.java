package org.windrow.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.windrow.model.event.Service;

/**
 * Many fields through services with small heaps, and then, unless -Dno-restarts=true, a restart of
 * each service.
 */
final class FleetBenchmark {
  private static final int READINGS = 400;
  private static final int FIELDS_AT_ONCE = 50;
  private static final int CHECKPOINTS = 5;

  private FleetBenchmark() {}

  static void run(int fields, Path scratch) throws IOException {
    try (Fleet fleet = new Fleet(scratch, "512m")) {
      long started = System.nanoTime();
      for (int part = 0; part < CHECKPOINTS; part++) {
        int end = fields * (part + 1) / CHECKPOINTS;
        harvest(fleet, fields * part / CHECKPOINTS, end);
        System.out.printf("%,d fields in %.0f s; MB of heap alive:", end, Waiting.since(started));
        for (Service service : Service.values()) {
          System.out.printf(" %s %.1f", service.label(), fleet.of(service).liveMegabytes());
        }
        System.out.println();
      }
      if (!Boolean.getBoolean("no-restarts")) {
        for (Service service : Service.values()) {
          restart(fleet, service);
        }
      }
    }
  }

  private static void harvest(Fleet fleet, int from, int to) {
    for (int number = from; number < to + FIELDS_AT_ONCE; number++) {
      if (number < to) {
        fleet.harvest("field-" + number, Fleet.readings(READINGS, number));
      }
      if (number - FIELDS_AT_ONCE >= from) {
        fleet.awaitResults("field-" + (number - FIELDS_AT_ONCE), READINGS);
      }
    }
  }

  private static void restart(Fleet fleet, Service service) throws IOException {
    String id = "after-" + service.label();
    long killed = System.nanoTime();
    fleet.of(service).kill();
    fleet.of(service).start();
    fleet.of(service).awaitReady();
    double ready = Waiting.since(killed);
    fleet.harvest(id, Fleet.readings(READINGS, 0));
    fleet.awaitResults(id, READINGS);
    System.out.printf(
        "%s: ready %.1f s after kill -9, and a new field had all its results after %.1f s%n",
        service.label(), ready, Waiting.since(killed));
    // The next restart is not to pay for this one's compiling.
    LockSupport.parkNanos(Duration.ofSeconds(15).toNanos());
  }
}
