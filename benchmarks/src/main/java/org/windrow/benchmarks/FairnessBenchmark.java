package org.windrow.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Utils;
import org.windrow.model.Decimals;
import org.windrow.simulator.SimulatedField;
import org.windrow.simulator.StripTrial;
import org.windrow.spatial.Stats;

/** How long small fields take, one after another, alone and while a huge field is computed. */
final class FairnessBenchmark {
  private static final int READINGS = 2000;
  private static final int WARM_UP_FIELDS = 60;
  private static final int FIELDS_ALONE = 12;
  private static final String HUGE = "huge";

  private final Fleet fleet;
  private final List<String> small = Fleet.readings(READINGS, 1);
  private int count;

  private FairnessBenchmark(Fleet fleet) {
    this.fleet = fleet;
  }

  static void run(int readings, Path scratch) throws IOException {
    Path warm = file(readings / 10, scratch.resolve("warm"));
    Path huge = file(readings, scratch.resolve(HUGE));
    try (Fleet fleet = new Fleet(scratch, "1500m")) {
      new FairnessBenchmark(fleet).measure(warm, huge, readings);
    }
  }

  private static Path file(int readings, Path folder) throws IOException {
    return new SimulatedField(StripTrial.Settings.typical(readings, 1))
        .write(folder, "trial")
        .resolveSibling("yield.csv");
  }

  private void measure(Path warm, Path huge, int readings) throws IOException {
    upload("warm", warm);
    IntStream.range(0, WARM_UP_FIELDS).forEach(field -> smallField(false));
    fleet.awaitResults("warm", readings / 10);
    double before = alone();

    upload(HUGE, huge);
    long started = System.nanoTime();
    List<Double> apart = new ArrayList<>();
    List<Double> sharing = new ArrayList<>();
    while (!Waiting.hasResults(fleet.client(), HUGE, readings)) {
      apart.add(smallField(false));
      sharing.add(smallField(true));
    }
    fleet.awaitResults(HUGE, readings);
    System.out.printf(Locale.ROOT, "%,d points took %.0f s%n", readings, Waiting.since(started));
    // The JVMs go on getting faster, which must not hide a delay.
    double alone = Math.min(before, alone());
    System.out.printf(Locale.ROOT, "%,d readings alone: median %.2f s%n", READINGS, alone);
    report("other partitions", apart, alone);
    report("its partition", sharing, alone);
  }

  private double alone() {
    return Stats.median(Stats.tabulate(FIELDS_ALONE, field -> smallField(false)));
  }

  private void upload(String id, Path file) throws IOException {
    fleet.describe(id);
    fleet.client().upload(id, "layers/yield", file);
  }

  /** The seconds from describing a new field to its last result. */
  private double smallField(boolean onTheHugeFieldsPartition) {
    String id;
    do {
      id = "small-" + count++;
    } while ((partition(id) == partition(HUGE)) != onTheHugeFieldsPartition);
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
        "%d small fields on %s were delayed by a median of %.2f s, and at most %.2f s: %s%n",
        seconds.length,
        where,
        Stats.median(seconds),
        Stats.max(seconds),
        Arrays.stream(seconds).mapToObj(Decimals::rough).toList());
  }
}
