package org.windrow.simulator;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.event.LiveReading;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.Points;
import org.windrow.text.Decimals;

/**
 * A strip trial cut by two combines, with the faults that real ones make. The logging interval,
 * delays, second machine's gain, speed and whether turns are logged all vary with the seed.
 */
public final class FaultyHarvest {
  static final double RESPONSE = 0.008;

  private static final double SWATH_METRES = StripTrial.SWATH_METRES;
  private static final double MOISTURE_PERCENT = 14;
  private static final double TURN_SECONDS = 24;
  private static final Instant START = Instant.parse("2025-10-14T15:00:00Z");

  /**
   * One logged reading, with the truth about the place where it was logged.
   *
   * @param fault what spoils that place's yield; empty if nothing does
   * @param faultyGrain whether the flow or moisture is wrong, which spoils whichever place it is
   *     given to
   * @param baseYield the true yield without any nitrogen
   */
  public record Reading(
      LiveReading logged, String fault, boolean faultyGrain, double baseYield, double rate) {}

  /**
   * The machine at one moment. {@code cutShare} is how much of a full header's crop it takes in.
   */
  private record Tick(
      double x,
      double y,
      double speed,
      double width,
      double cutShare,
      boolean headerDown,
      double rate,
      String fault) {}

  private final Random random;
  private final RandomField soil;
  private final double intervalSeconds;
  private final double usualSpeed;
  private final boolean logsTurns;
  private final double passMetres;
  private final List<Double> strips;
  private final Map<String, Double> delays = new TreeMap<>();
  private final double gain;
  private final List<Reading> readings = new ArrayList<>();

  /** Simulates about so many readings. */
  public FaultyHarvest(int size, long seed) {
    random = new Random(new SplittableRandom(seed).nextLong());
    soil = new RandomField(random.nextDouble(30, 90), seed);
    intervalSeconds = 1 + random.nextInt(2);
    usualSpeed = random.nextDouble(1.4, 2.2);
    logsTurns = random.nextBoolean();
    gain = random.nextDouble(0.85, 1.2);
    int blocks =
        (int)
            Math.max(
                1, Math.round(Math.sqrt(size * usualSpeed * intervalSeconds / SWATH_METRES) / 16));
    passMetres = size * usualSpeed * intervalSeconds / (16 * blocks + 4);
    strips = Layouts.randomisedBlocks(StripTrial.RATES, 2 * blocks, random);
    // The machines meet inside a strip, and each ends with a half pass along its outer edge.
    int meeting = 8 * blocks - 1;
    harvest("A", 1, IntStream.range(0, meeting).map(k -> meeting - 1 - k).toArray(), -1);
    harvest("B", gain, IntStream.range(meeting, 16 * blocks).toArray(), 1);
    readings.sort(Comparator.comparing(Reading::logged, LiveReading.IDENTITY));
  }

  /** In order of time. */
  public List<Reading> readings() {
    return readings;
  }

  public List<LiveReading> logged() {
    return readings.stream().map(Reading::logged).toList();
  }

  Map<String, Double> delaySeconds() {
    return delays;
  }

  public double intervalSeconds() {
    return intervalSeconds;
  }

  /** Machine B's reading over machine A's. */
  public double gain() {
    return gain;
  }

  public Path writeCsv(Path file) throws IOException {
    List<ColumnRole> columns =
        List.of(
            ColumnRole.MASS_FLOW,
            ColumnRole.INTERVAL,
            ColumnRole.DISTANCE,
            ColumnRole.SWATH_WIDTH,
            ColumnRole.MOISTURE,
            ColumnRole.HEADER_DOWN);
    List<String> lines = new ArrayList<>();
    lines.add(
        "Machine,Time,Longitude,Latitude,Crop,nitrogen,Flow (kg/s),Interval (s),Distance (m),Width"
            + " (m),Moisture (%),Header");
    for (LiveReading reading : logged()) {
      StringJoiner line = new StringJoiner(",");
      line.add(reading.machine()).add(reading.time().toString());
      line.add(String.valueOf(reading.lon())).add(String.valueOf(reading.lat()));
      line.add("corn").add(reading.attributes().get("nitrogen"));
      for (ColumnRole role : columns) {
        line.add(Decimals.exact(reading.measured().getOrDefault(role, Double.NaN)));
      }
      lines.add(line.toString());
    }
    return Files.write(file, lines);
  }

  private void harvest(String machine, double ownGain, int[] lanes, int outwards) {
    List<Tick> ticks = new ArrayList<>();
    for (int k = 0; k < lanes.length; k++) {
      pass(ticks, lanes[k], 0, k % 2 == 0, "");
    }
    int last = lanes[lanes.length - 1];
    pass(ticks, last, outwards * SWATH_METRES / 2, lanes.length % 2 == 0, "overlap");
    pass(ticks, last, outwards * SWATH_METRES * 1.25, lanes.length % 2 != 0, "part-width");
    delays.put(machine, random.nextDouble(6, 15));
    log(machine, ownGain, ticks, requireNonNull(delays.get(machine)) / intervalSeconds);
  }

  private void pass(List<Tick> ticks, int lane, double offset, boolean north, String fault) {
    double x = (lane + 0.5) * SWATH_METRES + offset + 0.25 * random.nextGaussian();
    double rate = strips.get(lane / 2);
    double width = fault.equals("part-width") ? SWATH_METRES / 2 : SWATH_METRES;
    double share =
        fault.isEmpty() ? 1 : fault.equals("overlap") ? 0.5 : random.nextDouble(0.3, 0.4);
    double phase = random.nextDouble(7);
    double jolt = 1;
    int jolted = 0;
    double along = 0;
    for (double seconds = 0; along < passMetres; seconds += intervalSeconds) {
      if (--jolted < -5
          && seconds > 30
          && along < passMetres - 40
          && random.nextDouble() < 0.002 * intervalSeconds) {
        jolt = random.nextDouble() < 0.7 ? 0.15 : 2.6;
        jolted = 3;
      }
      double speed =
          usualSpeed * (1 + 0.12 * Math.sin(phase + seconds / 25)) * (jolted > 0 ? jolt : 1);
      double fill = seconds < 5 ? 0.35 + 0.1 * seconds : 1;
      double end = along + 2 * speed >= passMetres ? 0.6 : 1;
      String own =
          !fault.isEmpty()
              ? fault
              : fill < 1 ? "pass-start" : end < 1 ? "pass-end" : jolted > 0 ? "speed" : "";
      double y = north ? along : passMetres - along;
      ticks.add(new Tick(x, y, speed, width, share * fill * end, true, rate, own));
      along += speed * intervalSeconds;
    }
    int turn = (int) (TURN_SECONDS / intervalSeconds);
    for (int k = 1; k <= turn; k++) {
      double beyond = 3 + 12 * Math.sin(Math.PI * k / (turn + 1));
      double y = north ? passMetres + beyond : -beyond;
      ticks.add(new Tick(x, y, 1, SWATH_METRES, 0, false, rate, "header-up"));
    }
  }

  private void log(String machine, double ownGain, List<Tick> ticks, double delayTicks) {
    int n = ticks.size();
    Points path =
        Points.tabulate(n, i -> 450_000 + ticks.get(i).x(), i -> 4_650_000 + ticks.get(i).y());
    double[] base = Arrays.stream(soil.at(path)).map(level -> 9 + level).toArray();
    double[] cut =
        Stats.tabulate(
            n,
            i ->
                (base[i] + RESPONSE * ticks.get(i).rate())
                    * ticks.get(i).speed()
                    * SWATH_METRES
                    * ticks.get(i).cutShare()
                    / 10);
    boolean[] faultyGrain = new boolean[n];
    String[] faults = ticks.stream().map(Tick::fault).toArray(String[]::new);
    double[] flows =
        Stats.tabulate(
            n, i -> ownGain * mixed(cut, i - delayTicks) * (1 + 0.04 * random.nextGaussian()));
    double[] moistures = Stats.tabulate(n, i -> MOISTURE_PERCENT + 0.4 * random.nextGaussian());
    for (int i = 0; i < n; i++) {
      int sensed = i + (int) Math.round(delayTicks);
      double draw = random.nextDouble();
      path.x()[i] += 0.15 * random.nextGaussian();
      path.y()[i] += 0.15 * random.nextGaussian();
      if (!faults[i].isEmpty() || sensed >= n || draw > 0.016) {
        continue;
      }
      if (draw < 0.003) {
        faults[i] = "gps-stray";
        path.x()[i] += random.nextDouble(20, 300) * (random.nextBoolean() ? 1 : -1);
      } else if (draw < 0.006) {
        moistures[sensed] = random.nextDouble(30, 60);
      } else {
        flows[sensed] *=
            random.nextBoolean() ? random.nextDouble(1.4, 6) : random.nextDouble(0, 0.6);
      }
      faultyGrain[sensed] = draw >= 0.003;
    }
    Points lonLat = Crs.named(StripTrial.CRS).toLonLat(path);
    for (int i = 0; i < n; i++) {
      Tick tick = ticks.get(i);
      if (!tick.headerDown() && !logsTurns) {
        continue;
      }
      Map<ColumnRole, Double> measured =
          Map.of(
              ColumnRole.MASS_FLOW,
              SimulatedField.rounded(flows[i], 3),
              ColumnRole.INTERVAL,
              intervalSeconds,
              ColumnRole.DISTANCE,
              SimulatedField.rounded(tick.speed() * intervalSeconds, 3),
              ColumnRole.SWATH_WIDTH,
              tick.width(),
              ColumnRole.MOISTURE,
              SimulatedField.rounded(moistures[i], 1),
              ColumnRole.HEADER_DOWN,
              tick.headerDown() ? 1.0 : 0.0);
      // Where turns are not logged, the grain of a pass's last seconds is never recorded.
      boolean lost =
          !logsTurns
              && faults[i].isEmpty()
              && !ticks.get(Math.min(n - 1, i + (int) Math.round(delayTicks))).headerDown();
      readings.add(
          new Reading(
              new LiveReading(
                  machine,
                  START.plusSeconds((long) (i * intervalSeconds)),
                  "",
                  SimulatedField.rounded(lonLat.x()[i], 8),
                  SimulatedField.rounded(lonLat.y()[i], 8),
                  measured,
                  Map.of("nitrogen", Decimals.exact(tick.rate()), LiveReading.CROP, "corn")),
              lost ? "grain-not-logged" : faults[i],
              faultyGrain[i],
              base[i],
              tick.rate()));
    }
  }

  /** The flow at a moment between ticks, blurred as grain is on its way through the machine. */
  private static double mixed(double[] cut, double tick) {
    double flow = 0;
    for (int i = (int) Math.floor(tick) - 1; i <= tick + 2; i++) {
      flow += i < 0 || i >= cut.length ? 0 : cut[i] * Math.max(0, 1.5 - Math.abs(i - tick));
    }
    return flow
        / IntStream.rangeClosed((int) Math.floor(tick) - 1, (int) tick + 2)
            .mapToDouble(i -> Math.max(0, 1.5 - Math.abs(i - tick)))
            .sum();
  }
}
