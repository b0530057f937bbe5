package org.windrow.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Utils;
import org.windrow.simulator.SimulatedField;
import org.windrow.simulator.StripTrial;
import org.windrow.spatial.Stats;

/** How long small fields take, one after another, alone and while a huge field is computed. */
final class FairnessBenchmark {
  private static final int READINGS = 2000;
  private static final int WARM_UP_FIELDS = 60;
  private static final int FIELDS_ALONE = 12;
  private static final int ROUNDS = 2;

  private final Fleet fleet;
  private final List<String> small = Fleet.readings(READINGS, 1);
  private int count;

  private FairnessBenchmark(Fleet fleet) {
    this.fleet = fleet;
  }

  static void run(int readings, Path scratch) throws IOException {
    Path file =
        new SimulatedField(StripTrial.Settings.typical(readings, 1))
            .write(scratch.resolve("field"), "trial")
            .resolveSibling("yield.csv");
    try (Fleet fleet = new Fleet(scratch, "1500m")) {
      FairnessBenchmark benchmark = new FairnessBenchmark(fleet);
      IntStream.range(0, WARM_UP_FIELDS).forEach(field -> benchmark.smallField(id -> true));
      for (int round = 1; round <= ROUNDS; round++) {
        benchmark.measure("huge-" + round, file, readings);
      }
    }
  }

  private void measure(String huge, Path file, int readings) throws IOException {
    double before = alone();
    fleet.describe(huge);
    fleet.client().upload(huge, "layers/yield", file);
    long started = System.nanoTime();
    List<Double> apart = new ArrayList<>();
    List<Double> sharing = new ArrayList<>();
    while (!Waiting.hasResults(fleet.client(), huge, readings)) {
      apart.add(smallField(id -> partition(id) != partition(huge)));
      sharing.add(smallField(id -> partition(id) == partition(huge)));
    }
    fleet.awaitResults(huge, readings);
    double took = Waiting.since(started);
    double after = alone();
    // The JVMs go on getting faster, which must not hide a delay.
    double alone = Math.min(before, after);
    System.out.printf(
        Locale.ROOT,
        "%s: %,d points took %.0f s; %,d readings alone took %.2f s before and %.2f s after%n",
        huge,
        readings,
        took,
        READINGS,
        before,
        after);
    report("other partitions", apart, alone);
    report("its partition", sharing, alone);
  }

  private double alone() {
    return Stats.median(Stats.tabulate(FIELDS_ALONE, field -> smallField(id -> true)));
  }

  /** The seconds from describing a new field to its last result. */
  private double smallField(Predicate<String> suits) {
    String id;
    do {
      id = "small-" + count++;
    } while (!suits.test(id));
    long started = System.nanoTime();
    fleet.harvest(id, small);
    fleet.awaitResults(id, READINGS);
    return Waiting.since(started);
  }

  private static int partition(String field) {
    return Utils.toPositive(Utils.murmur2(field.getBytes(UTF_8))) % Fleet.PARTITIONS;
  }

  private static void report(String where, List<Double> times, double alone) {
    double[] seconds = times.stream().mapToDouble(time -> time - alone).toArray();
    System.out.printf(
        Locale.ROOT,
        "%d small fields on %s were delayed by a median of %.2f s, and at most %.2f s; %d by over 2"
            + " s%n",
        seconds.length,
        where,
        Stats.median(seconds),
        Stats.max(seconds),
        Arrays.stream(seconds).filter(delay -> delay > 2).count());
  }
}
