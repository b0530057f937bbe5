package org.windrow.spatial.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;

/**
 * Cuts one machine's log where its clock went back. The times that follow were used before, so in
 * order of time the machine seems to leap to and fro between two places. Only times and places tell
 * this, and never the order of a file's rows.
 *
 * <p>Fixes are first joined into trails, each to the trail that it continues best. Where trails
 * take turns for long, they are dealt into lanes that one machine could have driven.
 */
public final class ClockSpans {
  private static final double LONGEST_PAUSE_SECONDS = 15;
  private static final double NOISE_METRES = 8;
  private static final double FASTEST_METRES_A_SECOND = 5;
  private static final int MOST_OPEN_TRAILS = 8;

  /** Wider than a header, whose sections may share a time. */
  private static final double LEAP_METRES = 20;

  /** Stray fixes do not leap so often with so few rows between. */
  private static final int LEAST_LEAPS = 16;

  /** Within an hour of such a run, a shorter one has the same cause. */
  private static final int LEAST_LEAPS_NEARBY = 4;

  private static final int MOST_ROWS_BETWEEN_LEAPS = 4;
  private static final int LEAST_ROWS_OF_A_TRAIL = 5;
  private static final double SAME_CHANGE_SECONDS = 3600;

  /** Its fixes are counted in order of time. */
  private static final class Trail {
    final int first;
    int previous;
    int last;
    int rows;
    int lane = -1;

    Trail(int first) {
      this.first = first;
      previous = first;
      last = first;
    }
  }

  /** The fixes among which driven trails take turns. */
  private static final class Period {
    final int first;
    int last;
    boolean sure;

    Period(int first) {
      this.first = first;
    }
  }

  private final double[] times;
  private final Points points;
  private final Trail[] trailOf;

  private ClockSpans(double[] times, Points points) {
    this.times = times;
    this.points = points;
    trailOf = new Trail[times.length];
  }

  /**
   * Takes rows in order of time, and gives them as spans in the order of driving. Within a span the
   * clock runs forwards. A sound log is one span.
   */
  public static List<int[]> of(int[] byTime, double[] times, Points points) {
    int leaps = 0;
    for (int k = 1, last = 0; k < byTime.length && leaps < LEAST_LEAPS; k++) {
      if (points.distance(byTime[k - 1], byTime[k]) > LEAP_METRES) {
        leaps = isSoon(k - last, times[byTime[k]] - times[byTime[last]]) ? leaps + 1 : 1;
        last = k;
      }
    }
    return leaps < LEAST_LEAPS
        ? List.of(byTime)
        : new ClockSpans(Stats.select(times, byTime), points.select(byTime))
            .spans().stream().map(span -> Stats.select(byTime, span)).toList();
  }

  /** A fast log with a clock of whole seconds leaps only once in each. */
  private static boolean isSoon(int rows, double seconds) {
    return rows <= MOST_ROWS_BETWEEN_LEAPS || seconds <= 1;
  }

  private List<int[]> spans() {
    followTrails();
    List<int[]> spans = new ArrayList<>();
    int done = 0;
    for (Period doubled : doubledPeriods()) {
      int from = doubled.first;
      int to = doubled.last;
      // Whole trails go into a lane, so that no pass is cut.
      for (int k = doubled.first; k <= doubled.last; k++) {
        from = Math.min(from, trailOf[k].first);
        to = Math.max(to, trailOf[k].last);
      }
      from = Math.max(from, done);
      if (from <= to) {
        spans.add(IntStream.range(done, from).toArray());
        spans.addAll(lanes(from, to));
        done = to + 1;
      }
    }
    spans.add(IntStream.range(done, times.length).toArray());
    return spans.stream().filter(span -> span.length > 0).toList();
  }

  private void followTrails() {
    List<Trail> open = new ArrayList<>();
    for (int k = 0; k < times.length; k++) {
      Trail best = null;
      double least = Double.POSITIVE_INFINITY;
      for (Trail trail : open) {
        double miss = miss(trail, k);
        if (miss < least) {
          least = miss;
          best = trail;
        }
      }
      Trail own = best == null ? new Trail(k) : best;
      own.previous = own.last;
      own.last = k;
      own.rows++;
      trailOf[k] = own;
      open.remove(own);
      open.add(own);
      if (open.size() > MOST_OPEN_TRAILS) {
        open.remove(0);
      }
    }
  }

  /** How far a fix lies from where a trail was heading; infinite if it is out of reach. */
  private double miss(Trail trail, int fix) {
    double seconds = times[fix] - times[trail.last];
    if (!(seconds <= LONGEST_PAUSE_SECONDS
        && points.distance(trail.last, fix) <= NOISE_METRES + FASTEST_METRES_A_SECOND * seconds)) {
      return Double.POSITIVE_INFINITY;
    }
    double before = times[trail.last] - times[trail.previous];
    double steps = before > 0 ? Math.min(3, seconds / before) : 0;
    double[] x = points.x();
    double[] y = points.y();
    return Math.hypot(
        x[trail.last] + steps * (x[trail.last] - x[trail.previous]) - x[fix],
        y[trail.last] + steps * (y[trail.last] - y[trail.previous]) - y[fix]);
  }

  /** Not stray fixes, nor a receiver that is stuck on one place. */
  private boolean isDriven(Trail trail) {
    return trail.rows >= LEAST_ROWS_OF_A_TRAIL && points.distance(trail.first, trail.last) > 1;
  }

  private List<Period> doubledPeriods() {
    int[] driven = Stats.where(times.length, k -> isDriven(trailOf[k]));
    List<Period> periods = new ArrayList<>();
    for (int k = 1, leaps = 0, first = 0, last = 0; k < driven.length; k++) {
      int before = driven[k - 1];
      int fix = driven[k];
      if (trailOf[before] == trailOf[fix] || points.distance(before, fix) <= LEAP_METRES) {
        continue;
      }
      leaps = isSoon(k - last, times[fix] - times[driven[last]]) ? leaps + 1 : 1;
      first = leaps == 1 ? before : first;
      last = k;
      if (leaps >= LEAST_LEAPS_NEARBY) {
        if (periods.isEmpty()
            || times[first] - times[periods.get(periods.size() - 1).last] > SAME_CHANGE_SECONDS) {
          periods.add(new Period(first));
        }
        Period period = periods.get(periods.size() - 1);
        period.last = fix;
        period.sure |= leaps >= LEAST_LEAPS;
      }
    }
    return periods.stream().filter(period -> period.sure).toList();
  }

  /** A driven trail goes to the nearest lane that is free, and any other fix to the nearest. */
  private List<int[]> lanes(int from, int to) {
    int[] laneOf = new int[to - from + 1];
    List<Integer> ends = new ArrayList<>();
    for (int k = from; k <= to; k++) {
      Trail trail = trailOf[k];
      boolean driven = isDriven(trail);
      int lane = trail.lane;
      if (lane < 0 || lane >= ends.size()) {
        lane = nearestLane(ends, k, driven);
        trail.lane = driven ? lane : -1;
      }
      laneOf[k - from] = lane;
      if (lane == ends.size()) {
        ends.add(k);
      } else if (driven) {
        ends.set(lane, k);
      }
    }
    List<int[]> lanes = new ArrayList<>();
    for (int[] lane : new Groups(laneOf, ends.size()).members()) {
      lanes.add(Arrays.stream(lane).map(k -> k + from).toArray());
    }
    if (lanes.size() > 1
        && detours(from - 1, lanes.get(1), lanes.get(0), to + 1)
            < detours(from - 1, lanes.get(0), lanes.get(1), to + 1)) {
      Collections.swap(lanes, 0, 1);
    }
    return lanes;
  }

  /** A new lane's number if there is none to take the fix. */
  private int nearestLane(List<Integer> ends, int fix, boolean mustBeFree) {
    int nearest = ends.size();
    for (int lane = 0; lane < ends.size(); lane++) {
      int end = ends.get(lane);
      if (!(mustBeFree && trailOf[end].last > fix)
          && (nearest == ends.size()
              || points.distance(end, fix) < points.distance(ends.get(nearest), fix))) {
        nearest = lane;
      }
    }
    return nearest;
  }

  /** The metres that go unlogged if two lanes were driven in this order between two fixes. */
  private double detours(int before, int[] one, int[] other, int after) {
    return (before < 0 ? 0 : points.distance(before, one[0]))
        + points.distance(one[one.length - 1], other[0])
        + (after == times.length ? 0 : points.distance(other[other.length - 1], after));
  }
}
