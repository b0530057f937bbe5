package org.windrow.cleaning.method.auto;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.ClockSpans;
import org.windrow.spatial.geometry.Points;

/** Mends what a terminal's clock did to a log: changes of the hour, and fixes stamped late. */
final class MachineClock {
  /** Summer time and time zones differ by multiples of this. */
  private static final double CLOCK_CHANGE_SECONDS = 1800;

  /** Long enough to end a pass, where a clock that went back hides the true pause. */
  private static final double PAUSE_SECONDS = 60;

  private static final double LATE_INTERVALS = 0.25;
  private static final double LEAST_ON_THE_BEAT = 2.0 / 3;
  private static final int MOST_LATE_FIXES = 30;
  private static final int NEARBY_ROWS = 4;

  private MachineClock() {}

  /**
   * Takes one machine's readings in order of time, and gives them in the order of driving. Their
   * {@code times} are changed to those of a clock that was never set.
   */
  static int[] unwind(int[] byTime, double[] times, Points points, String[] sections) {
    List<int[]> spans = spans(byTime, times, points, sections);
    int[] driven =
        spans.size() == 1 ? spans.get(0) : spans.stream().flatMapToInt(Arrays::stream).toArray();
    double[] logged = Stats.select(times, driven);
    double shift = 0;
    for (int k = 1; k < driven.length; k++) {
      double gap = logged[k] - logged[k - 1];
      if (gap < 0 || gap > CLOCK_CHANGE_SECONDS / 2) {
        double interval = lastInterval(logged, k - 1);
        boolean droveOn =
            points.distance(driven[k - 1], driven[k]) <= Math.max(15, 5 * interval)
                && (gap < 0
                    || Math.abs(Math.IEEEremainder(gap - interval, CLOCK_CHANGE_SECONDS))
                        <= Math.max(2, interval));
        shift += droveOn ? interval - gap : gap < 0 ? PAUSE_SECONDS - gap : 0;
      }
      times[driven[k]] += shift;
    }
    return driven;
  }

  private static double lastInterval(double[] times, int at) {
    int before = at;
    while (before > 0 && times[before] == times[at]) {
      before--;
    }
    double interval = times[at] - times[before];
    return interval > 0 && interval < PAUSE_SECONDS ? interval : 1;
  }

  /** One section of the header is followed, and the others go with it. */
  private static List<int[]> spans(int[] byTime, double[] times, Points points, String[] sections) {
    if (Arrays.stream(byTime).allMatch(i -> sections[i].equals(sections[byTime[0]]))) {
      return ClockSpans.of(byTime, times, points);
    }
    int[] followed =
        Groups.byKey(byTime.length, k -> sections[byTime[k]]).members().stream()
            .max(Comparator.comparingInt(members -> members.length))
            .map(members -> Stats.select(byTime, members))
            .orElseThrow();
    List<int[]> spans = ClockSpans.of(followed, times, points);
    if (spans.size() == 1) {
      return List.of(byTime);
    }
    int[] spanOf = new int[times.length];
    IntStream.range(0, spans.size())
        .forEach(span -> Arrays.stream(spans.get(span)).forEach(i -> spanOf[i] = span));
    double[] followedTimes = Stats.select(times, followed);
    int[] own = new int[byTime.length];
    for (int k = 0; k < own.length; k++) {
      int i = byTime[k];
      int found = Arrays.binarySearch(followedTimes, times[i]);
      int at = found < 0 ? -found - 1 : found;
      own[k] =
          Arrays.stream(
                  followed,
                  Math.max(0, at - NEARBY_ROWS),
                  Math.min(followed.length, at + NEARBY_ROWS))
              .boxed()
              .min(Comparator.comparingDouble(other -> points.distance(i, other)))
              .map(nearest -> spanOf[nearest])
              .orElseThrow();
    }
    return new Groups(own, spans.size())
        .members().stream().map(members -> Stats.select(byTime, members)).toList();
  }

  /**
   * A busy terminal stamps a fix late, and the next ones in a rush until it has caught up. Such
   * ticks get even times, if the machine went no further in the long gap than in the short ones.
   */
  static void evenOutLateStamps(double[] times, Points path, double interval) {
    if (!hasBeat(times, interval)) {
      return;
    }
    for (int late = 1; late < times.length; late++) {
      int from = late - 1;
      double gap = times[late] - times[from];
      if (gap <= (1 + LATE_INTERVALS) * interval) {
        continue;
      }
      int limit = Math.min(times.length, late + MOST_LATE_FIXES);
      int to = late + 1;
      while (to < limit && times[to] - times[from] > (to - from + LATE_INTERVALS) * interval) {
        to++;
      }
      if (to < limit && isEven(times, path, from, to)) {
        double step = (times[to] - times[from]) / (to - from);
        for (int tick = late; tick < to; tick++) {
          times[tick] = times[from] + (tick - from) * step;
        }
        late = to;
      }
    }
  }

  /** Some monitors log at uneven intervals on purpose. */
  private static boolean hasBeat(double[] times, double interval) {
    int[] sample = Stats.spread(times.length - 1, 2000);
    return Arrays.stream(sample)
            .filter(k -> Math.abs((times[k + 1] - times[k]) / interval - 1) <= LATE_INTERVALS)
            .count()
        >= LEAST_ON_THE_BEAT * sample.length;
  }

  /** Whether even times suit the places between two ticks better than the logged times do. */
  private static boolean isEven(double[] times, Points path, int from, int to) {
    double byStamps = 0;
    double byCount = 0;
    for (int tick = from + 1; tick < to; tick++) {
      double way =
          path.distance(from, tick) / (path.distance(from, tick) + path.distance(tick, to));
      byStamps += Math.abs(way - (times[tick] - times[from]) / (times[to] - times[from]));
      byCount += Math.abs(way - (double) (tick - from) / (to - from));
    }
    return byCount < byStamps / 2;
  }
}
