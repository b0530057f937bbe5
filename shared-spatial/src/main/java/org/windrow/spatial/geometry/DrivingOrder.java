package org.windrow.spatial.geometry;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.windrow.spatial.Stats;

/**
 * The order in which one machine logged its fixes, from their times and places alone. A coarse
 * clock gives several fixes one time. Those take the shortest way from the time before to the time
 * after, which is found by nearest neighbours and 2-opt.
 */
public final class DrivingOrder {
  /** A minute at ten fixes a second is well within this. A time that more share is no clock's. */
  private static final int MOST_TIED = 1000;

  private static final double STRAIGHT_DETOUR = 1.02;
  private static final double LEAST_SAVING_METRES = 1e-6;

  private final Points points;

  private DrivingOrder(Points points) {
    this.points = points;
  }

  /** Rows with the same time and the same place are in the order of their {@code values}. */
  public static int[] of(int[] rows, double[] times, Points points, double[] values) {
    int[] byTime = Stats.select(rows, Stats.order(Stats.select(times, rows)));
    Comparator<Integer> byPlace =
        Comparator.<Integer>comparingDouble(i -> points.x()[i])
            .thenComparingDouble(i -> points.y()[i])
            .thenComparingDouble(i -> values[i]);
    for (int from = 0, to; from < byTime.length; from = to) {
      to = endOfTie(byTime, from, times);
      if (to - from > 1) {
        int[] tied =
            Arrays.stream(byTime, from, to).boxed().sorted(byPlace).mapToInt(i -> i).toArray();
        System.arraycopy(tied, 0, byTime, from, tied.length);
      }
    }
    DrivingOrder order = new DrivingOrder(points);
    List<int[]> spans = ClockSpans.of(order.untie(byTime, times), times, points);
    return spans.size() == 1
        ? spans.get(0)
        : spans.stream().flatMapToInt(span -> Arrays.stream(order.untie(span, times))).toArray();
  }

  static int endOfTie(int[] byTime, int from, double[] times) {
    int to = Math.min(from + 1, byTime.length);
    while (to < byTime.length && times[byTime[to]] == times[byTime[from]]) {
      to++;
    }
    return to;
  }

  private int[] untie(int[] span, double[] times) {
    for (int from = 0, to; from < span.length; from = to) {
      to = endOfTie(span, from, times);
      if (to - from > 1 && to - from <= MOST_TIED) {
        int[] before = placed(span, Math.max(0, from - 1), from);
        int[] after = placed(span, to, Math.min(to + MOST_TIED, endOfTie(span, to, times)));
        int[] way = shortestWay(before, placed(span, from, to), after);
        int[] lost = Arrays.stream(span, from, to).filter(i -> !isPlaced(i)).toArray();
        System.arraycopy(ArrayUtils.addAll(way, lost), 0, span, from, to - from);
      }
    }
    return span;
  }

  private boolean isPlaced(int row) {
    return !Double.isNaN(points.x()[row] + points.y()[row]);
  }

  private int[] placed(int[] rows, int from, int to) {
    return Arrays.stream(rows, from, to).filter(this::isPlaced).toArray();
  }

  private int[] shortestWay(int[] before, int[] tied, int[] after) {
    if (tied.length < 2) {
      return tied;
    }
    int end = farthest(tied, tied[0]);
    int[] way =
        Stats.select(
            tied, Stats.order(Stats.tabulate(tied.length, k -> points.distance(end, tied[k]))));
    int last = way[way.length - 1];
    double length =
        IntStream.range(1, way.length).mapToDouble(k -> points.distance(way[k - 1], way[k])).sum();
    if (length > STRAIGHT_DETOUR * points.distance(end, last)) {
      return untangled(
          before, byNearestNeighbours(before.length > 0 ? before[0] : end, way), after);
    }
    if (gap(last, before) + gap(end, after) < gap(end, before) + gap(last, after)) {
      ArrayUtils.reverse(way);
    }
    return way;
  }

  private int farthest(int[] rows, int from) {
    int found = from;
    for (int row : rows) {
      found = points.distance(from, row) > points.distance(from, found) ? row : found;
    }
    return found;
  }

  /** The metres to the nearest of some rows; 0 if there are none. */
  private double gap(int row, int[] others) {
    double least = others.length == 0 ? 0 : Double.POSITIVE_INFINITY;
    for (int other : others) {
      least = Math.min(least, points.distance(row, other));
    }
    return least;
  }

  private int[] byNearestNeighbours(int start, int[] way) {
    for (int k = 0, at = start; k < way.length; at = way[k++]) {
      int nearest = k;
      for (int j = k + 1; j < way.length; j++) {
        nearest = points.distance(at, way[j]) < points.distance(at, way[nearest]) ? j : nearest;
      }
      ArrayUtils.swap(way, k, nearest);
    }
    return way;
  }

  /** Reverses any part of the way, for as long as that shortens it. */
  private int[] untangled(int[] before, int[] way, int[] after) {
    for (boolean shortened = true; shortened; ) {
      shortened = false;
      for (int i = 0; i < way.length - 1; i++) {
        for (int j = i + 1; j < way.length; j++) {
          double now = link(way[i], way, i - 1, before) + link(way[j], way, j + 1, after);
          double reversed = link(way[j], way, i - 1, before) + link(way[i], way, j + 1, after);
          if (reversed < now - LEAST_SAVING_METRES) {
            ArrayUtils.reverse(way, i, j + 1);
            shortened = true;
          }
        }
      }
    }
    return way;
  }

  /** The metres from a row to a place on the way or, beyond its end, to the rows there. */
  private double link(int row, int[] way, int place, int[] beyond) {
    return place < 0 || place == way.length ? gap(row, beyond) : points.distance(row, way[place]);
  }
}
