package org.windrow.cleaning.method.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.CleaningFilter;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

/**
 * One machine's way through the field, as ticks: a reading each, or one for each section of the
 * header. A run is a stretch of unbroken logging, and a pass one of cutting in one direction.
 */
final class Track {
  private static final int MEDIAN_REACH_TICKS = 3;
  private static final double FASTEST_METRES_A_SECOND = 15;
  private static final double TURN_COSINE = 0.5;
  private static final double TURN_METRES = 5;

  final String machine;
  final double[] times;
  final double intervalSeconds;
  final double stepMetres;

  /** How far each tick lies from the median of those around it. */
  final double[] strayMetres;

  /** Unit vectors of the direction of travel. */
  final Points headings;

  final int[] runs;

  /** Numbered from 0; −1 while the header is up. */
  final int[] passes;

  /** The thresholds that filters chose for this machine. */
  final Map<CleaningFilter, Double> thresholds = new EnumMap<>(CleaningFilter.class);

  private final int[] readings;
  private final int[] starts;

  /** The header's centre, with strays put back on the way. */
  final Points path;

  /** The ticks of one second, and at least one. Speeds are judged over no less. */
  final int stride;

  private double @Nullable [] speedsByPosition;

  /** The first tick of each pass, and the tick after its last. */
  final List<int[]> passRanges = new ArrayList<>();

  /** Takes the machine's readings in the order of driving, with times that rise. */
  Track(String machine, int[] readings, Points points, double[] allTimes, double[] headerDown) {
    this.machine = machine;
    this.readings = readings;
    starts =
        IntStream.rangeClosed(0, readings.length)
            .filter(
                k ->
                    k == 0
                        || k == readings.length
                        || allTimes[readings[k]] != allTimes[readings[k - 1]])
            .toArray();
    int ticks = starts.length - 1;
    times = Stats.tabulate(ticks, tick -> allTimes[readings[starts[tick]]]);
    path = new Points(means(points.x(), readings, starts), means(points.y(), readings, starts));
    intervalSeconds =
        Stats.median(Stats.tabulate(ticks - 1, tick -> times[tick + 1] - times[tick]));
    stepMetres =
        Stats.median(
            IntStream.range(1, ticks)
                .mapToDouble(tick -> path.distance(tick - 1, tick))
                .filter(step -> step > 0)
                .toArray());
    stride = (int) Math.max(1, Math.min(50, Math.round(1 / intervalSeconds)));
    strayMetres = new double[ticks];
    runs = new int[ticks];
    headings = new Points(new double[ticks], new double[ticks]);
    passes = new int[ticks];
    if (!isFollowable()) {
      return;
    }
    MachineClock.evenOutLateStamps(times, path, intervalSeconds);
    mendStrays();
    findRuns();
    findHeadings();
    findPasses(headerDown);
  }

  private static double[] means(double[] values, int[] readings, int[] starts) {
    return Stats.tabulate(
        starts.length - 1,
        tick -> {
          double sum = 0;
          for (int k = starts[tick]; k < starts[tick + 1]; k++) {
            sum += values[readings[k]];
          }
          return sum / (starts[tick + 1] - starts[tick]);
        });
  }

  int ticks() {
    return times.length;
  }

  int firstReading(int tick) {
    return readings[starts[tick]];
  }

  IntStream readings(int tick) {
    return Arrays.stream(readings, starts[tick], starts[tick + 1]);
  }

  boolean anyReading(int tick, IntPredicate test) {
    for (int k = starts[tick]; k < starts[tick + 1]; k++) {
      if (test.test(readings[k])) {
        return true;
      }
    }
    return false;
  }

  /** The sum of a column over a tick's readings. */
  double total(int tick, double[] column) {
    return starts[tick + 1] - starts[tick] == 1
        ? column[firstReading(tick)]
        : readings(tick).mapToDouble(i -> column[i]).sum();
  }

  /** Enters the track's number, and their ticks, for its readings. */
  void enter(int number, int[] trackOf, int[] tickOf) {
    for (int tick = 0; tick < ticks(); tick++) {
      for (int k = starts[tick]; k < starts[tick + 1]; k++) {
        trackOf[readings[k]] = number;
        tickOf[readings[k]] = tick;
      }
    }
  }

  IntStream readings() {
    return Arrays.stream(readings);
  }

  boolean hasSections() {
    return readings.length > 1.5 * ticks();
  }

  /** False for rows that are shuffled, thinned or from several machines under one name. */
  boolean isFollowable() {
    int[] sample =
        IntStream.iterate(2, tick -> tick < ticks(), tick -> tick + 1 + ticks() / 2000).toArray();
    double straightness =
        Stats.median(
            Arrays.stream(sample)
                .mapToDouble(
                    tick ->
                        path.distance(tick - 2, tick)
                            / (path.distance(tick - 2, tick - 1) + path.distance(tick - 1, tick)))
                .filter(Double::isFinite)
                .toArray());
    return ticks() >= 10
        && stepMetres / intervalSeconds < FASTEST_METRES_A_SECOND
        && intervalSeconds <= 15
        && straightness > 0.8;
  }

  /** How far a tick may lie from its median. At a U-turn that is up to two steps. */
  double usualStrayLimit() {
    return Math.max(5, 3 * stepMetres);
  }

  private boolean followsInTime(int tick) {
    return tick > 0 && times[tick] - times[tick - 1] <= 2.5 * stride * intervalSeconds;
  }

  /**
   * Along a pass the running median of each coordinate is the point itself, whatever strays are
   * near.
   */
  private void mendStrays() {
    Points logged = new Points(path.x().clone(), path.y().clone());
    double[] window = new double[2 * MEDIAN_REACH_TICKS + 1];
    for (int from = 0, to = 1; from < ticks(); from = to++) {
      while (to < ticks() && followsInTime(to)) {
        to++;
      }
      for (int tick = from; tick < to && to - from >= window.length; tick++) {
        int centre =
            Math.min(Math.max(tick, from + MEDIAN_REACH_TICKS), to - 1 - MEDIAN_REACH_TICKS);
        double x = median(logged.x(), centre, window);
        double y = median(logged.y(), centre, window);
        strayMetres[tick] =
            Math.hypot(logged.x()[tick] - x, logged.y()[tick] - y)
                - 1.5 * Math.abs(tick - centre) * stepMetres;
        if (strayMetres[tick] > usualStrayLimit()) {
          boolean between =
              tick > from
                  && tick < to - 1
                  && logged.distance(tick - 1, tick + 1) < usualStrayLimit() + stepMetres;
          path.x()[tick] = between ? (logged.x()[tick - 1] + logged.x()[tick + 1]) / 2 : x;
          path.y()[tick] = between ? (logged.y()[tick - 1] + logged.y()[tick + 1]) / 2 : y;
        }
      }
    }
  }

  private static double median(double[] values, int centre, double[] window) {
    System.arraycopy(values, centre - MEDIAN_REACH_TICKS, window, 0, window.length);
    Arrays.sort(window);
    return window[MEDIAN_REACH_TICKS];
  }

  private void findRuns() {
    for (int tick = 1; tick < ticks(); tick++) {
      boolean near = path.distance(tick - 1, tick) <= Math.max(5, 4 * stepMetres);
      runs[tick] = runs[tick - 1] + (near && followsInTime(tick) ? 0 : 1);
    }
  }

  /** The tick up to so many later, or earlier, in the same run. */
  int along(int tick, int offset) {
    int end = Math.max(0, Math.min(ticks() - 1, tick + offset));
    int found = runs[end] == runs[tick] ? end : tick;
    while (found != end && runs[found + Integer.signum(offset)] == runs[tick]) {
      found += Integer.signum(offset);
    }
    return found;
  }

  private int ticksIn(double metres) {
    return (int) Math.min(50, Math.ceil(metres / stepMetres));
  }

  private void findHeadings() {
    for (int tick = 0; tick < ticks(); tick++) {
      int before = along(tick, -ticksIn(TURN_METRES));
      int after = along(tick, ticksIn(TURN_METRES));
      double length = path.distance(before, after);
      boolean moving = length > stepMetres / 2;
      headings.x()[tick] =
          moving
              ? (path.x()[after] - path.x()[before]) / length
              : tick == 0 ? 0 : headings.x()[tick - 1];
      headings.y()[tick] =
          moving
              ? (path.y()[after] - path.y()[before]) / length
              : tick == 0 ? 1 : headings.y()[tick - 1];
    }
  }

  private void findPasses(double[] headerDown) {
    double[] bends =
        Stats.tabulate(
            ticks(),
            tick ->
                headingCosine(
                    along(tick, -ticksIn(TURN_METRES)), along(tick, ticksIn(TURN_METRES))));
    boolean switchWorks = readings().anyMatch(reading -> headerDown[reading] != 0);

    for (int tick = 0; tick < ticks(); tick++) {
      boolean sharpest =
          tick > 0
              && tick < ticks() - 1
              && bends[tick] < TURN_COSINE
              && bends[tick] < bends[tick - 1]
              && bends[tick] <= bends[tick + 1];
      boolean starts =
          tick == 0 || passes[tick - 1] < 0 || runs[tick] != runs[tick - 1] || sharpest;
      if (switchWorks
          && headerDown[firstReading(tick)] == 0
          && readings(tick).allMatch(reading -> headerDown[reading] == 0)) {
        passes[tick] = -1;
        continue;
      }
      if (starts) {
        passRanges.add(new int[] {tick, tick});
      }
      passes[tick] = passRanges.size() - 1;
      passRanges.get(passes[tick])[1] = tick + 1;
    }
  }

  /** Whether a tick lies more than so many seconds from both ends of its pass. */
  boolean isInsideItsPass(int tick, double seconds) {
    if (passes[tick] < 0) {
      return false;
    }
    int[] pass = passRanges.get(passes[tick]);
    return times[tick] - times[pass[0]] > seconds && times[pass[1] - 1] - times[tick] > seconds;
  }

  /** Metres a second by the positions, over a stride on either side. */
  double speedByPosition(int tick) {
    if (stride == 1) {
      return chordSpeed(tick);
    }
    if (speedsByPosition == null) {
      // A fast log repeats and misdates single fixes, which a median of three chords passes over.
      double[] chords = Stats.tabulate(ticks(), this::chordSpeed);
      int apart = (stride + 2) / 3;
      speedsByPosition =
          Stats.tabulate(
              ticks(), k -> middle(chords[along(k, -apart)], chords[k], chords[along(k, apart)]));
    }
    return speedsByPosition[tick];
  }

  private double chordSpeed(int tick) {
    int before = along(tick, -stride);
    int after = along(tick, stride);
    return path.distance(before, after) / (times[after] - times[before]);
  }

  private static double middle(double a, double b, double c) {
    return Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
  }

  /** The step over so many ticks on either side, as a share of the usual; NaN for a lone tick. */
  double pace(int tick, int reach) {
    int before = along(tick, -reach);
    int after = along(tick, reach);
    return path.distance(before, after) / (after - before) / stepMetres;
  }

  /** The cosine of the angle between the headings at two ticks. */
  double headingCosine(int one, int other) {
    return headings.x()[one] * headings.x()[other] + headings.y()[one] * headings.y()[other];
  }

  /** The tick so many seconds later in the same run; −1 if none was logged then. */
  int later(int tick, double seconds) {
    double time = times[tick] + seconds;
    int found =
        (int) Math.min(ticks() - 1, Math.max(0, tick + Math.round(seconds / intervalSeconds)));
    while (found > 0 && time - times[found - 1] < times[found] - time) {
      found--;
    }
    while (found < ticks() - 1 && times[found + 1] - time < time - times[found]) {
      found++;
    }
    return runs[found] == runs[tick]
            && Math.abs(times[found] - time) <= 0.75 * stride * intervalSeconds
        ? found
        : -1;
  }
}
