package org.windrow.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Utils;
import org.windrow.simulator.SimulatedField;
import org.windrow.simulator.StripTrial;
import org.windrow.spatial.Stats;

/** How long small fields take, one after another, alone and while huge fields are computed. */
final class FairnessBenchmark {
  private static final int READINGS = 2000;
  private static final int WARM_UP_FIELDS = 60;
  private static final int FIELDS_ALONE = 12;
  private static final int STREAMED_A_SECOND = 10_000;
  private static final int BATCH = READINGS;

  private enum Route {
    UPLOADED,
    STREAMED
  }

  /** What the huge fields were doing when a small one was sent. */
  private enum Phase {
    ABSENT,
    ARRIVING,
    COMPUTING
  }

  /** A small field, from its description to its last result. */
  private record Passage(String id, Route route, Phase phase, double seconds) {}

  /** A simulated harvest, ready for either route. */
  private record Harvest(Path file, List<String> readings) {
    static Harvest of(int readings, Path folder) throws IOException {
      SimulatedField field = new SimulatedField(StripTrial.Settings.typical(readings, 1));
      return new Harvest(
          field.write(folder, "trial").resolveSibling("yield.csv"), field.liveReadings());
    }
  }

  private final Fleet fleet;
  private final Harvest small;
  private final Harvest huge;
  private int count;

  private FairnessBenchmark(Fleet fleet, Harvest small, Harvest huge) {
    this.fleet = fleet;
    this.small = small;
    this.huge = huge;
  }

  static void run(int readings, Path scratch) throws IOException {
    Harvest small = Harvest.of(READINGS, scratch.resolve("small"));
    Harvest huge = Harvest.of(readings, scratch.resolve("huge"));
    try (Fleet fleet = new Fleet(scratch, "2g")) {
      FairnessBenchmark benchmark = new FairnessBenchmark(fleet, small, huge);
      benchmark.alone(WARM_UP_FIELDS);
      benchmark.measure(Route.UPLOADED, List.of("uploaded"));
      benchmark.measure(Route.STREAMED, List.of("streamed"));
      benchmark.measure(Route.UPLOADED, List.of("one", "other"));
    }
  }

  private void measure(Route route, List<String> ids) {
    List<Passage> before = alone(2 * FIELDS_ALONE);
    long started = System.nanoTime();
    CompletableFuture<Void> arrival =
        CompletableFuture.allOf(
            ids.stream()
                .map(
                    id ->
                        CompletableFuture.runAsync(
                            () -> send(id, huge, route), work -> new Thread(work).start()))
                .toArray(CompletableFuture[]::new));
    int size = huge.readings().size();
    List<Passage> beside = new ArrayList<>();
    while (!arrival.isCompletedExceptionally()
        && !ids.stream().allMatch(id -> Waiting.hasResults(fleet.client(), id, size))) {
      boolean sharing = beside.size() / 2 % 2 == 1;
      beside.add(
          smallField(
              beside.size(),
              id -> ids.stream().anyMatch(other -> partition(other) == partition(id)) == sharing,
              arrival.isDone() ? Phase.COMPUTING : Phase.ARRIVING));
    }
    arrival.join();
    ids.forEach(id -> fleet.awaitResults(id, size));
    System.out.printf("%s: %,d points took %.0f s%n", ids, size, Waiting.since(started));
    report(before, beside, alone(2 * FIELDS_ALONE));
  }

  private List<Passage> alone(int fields) {
    return IntStream.range(0, fields)
        .mapToObj(n -> smallField(n, id -> true, Phase.ABSENT))
        .toList();
  }

  /** Small fields take the two routes in turn. */
  private Passage smallField(int turn, Predicate<String> suits, Phase phase) {
    String id;
    do {
      id = "small-" + count++;
    } while (!suits.test(id));
    Route route = turn % 2 == 0 ? Route.UPLOADED : Route.STREAMED;
    long started = System.nanoTime();
    send(id, small, route);
    fleet.awaitResults(id, small.readings().size());
    return new Passage(id, route, phase, Waiting.since(started));
  }

  private void send(String id, Harvest harvest, Route route) {
    fleet.describe(id);
    if (route == Route.STREAMED) {
      stream(id, harvest.readings());
      return;
    }
    try {
      fleet.client().upload(id, "layers/yield", harvest.file());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void stream(String id, List<String> readings) {
    long started = System.nanoTime();
    for (int sent = 0; sent < readings.size(); sent += BATCH) {
      LockSupport.parkNanos(
          started + 1_000_000_000L * sent / STREAMED_A_SECOND - System.nanoTime());
      fleet
          .client()
          .append(id, "yield", readings.subList(sent, Math.min(readings.size(), sent + BATCH)));
    }
  }

  private static int partition(String field) {
    return Utils.toPositive(Utils.murmur2(field.getBytes(UTF_8))) % Fleet.PARTITIONS;
  }

  private static void report(List<Passage> before, List<Passage> beside, List<Passage> after) {
    // The JVMs go on getting faster, which must not hide a delay.
    ToDoubleFunction<Route> alone =
        route ->
            Math.min(Stats.median(seconds(before, route)), Stats.median(seconds(after, route)));
    System.out.printf(
        "  alone, a small field takes %.2f s uploaded and %.2f s streamed%n",
        alone.applyAsDouble(Route.UPLOADED), alone.applyAsDouble(Route.STREAMED));
    ToDoubleFunction<Passage> delay =
        passage -> passage.seconds() - alone.applyAsDouble(passage.route());
    beside.stream()
        .collect(Collectors.groupingBy(Passage::phase, TreeMap::new, Collectors.toList()))
        .forEach(
            (phase, passages) -> {
              double[] delays = passages.stream().mapToDouble(delay).toArray();
              System.out.printf(
                  "  %s: %d small fields, delayed by a median of %.2f s and at most %.2f s; over 2"
                      + " s: %s%n",
                  phase.name().toLowerCase(Locale.ROOT),
                  delays.length,
                  Stats.median(delays),
                  Stats.max(delays),
                  passages.stream()
                      .filter(passage -> delay.applyAsDouble(passage) > 2)
                      .map(Passage::id)
                      .toList());
            });
  }

  private static double[] seconds(List<Passage> passages, Route route) {
    return passages.stream()
        .filter(passage -> passage.route() == route)
        .mapToDouble(Passage::seconds)
        .toArray();
  }
}
