package org.windrow.ingest.reading;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

/**
 * The order in which one machine logged its rows. A coarse clock gives several rows one time. A
 * file that runs forwards or backwards shows their order, and in any other their places must.
 */
final class LoggingOrder {
  /** A file runs one way if this share of its steps do. The rest are midnights and new loads. */
  private static final double NEARLY_ALL = 0.9;

  private LoggingOrder() {}

  /** Takes the rows in the file's order. */
  static int[] of(int[] rows, double[] times, Points points) {
    int later = 0;
    int earlier = 0;
    for (int k = 1; k < rows.length; k++) {
      later += times[rows[k]] > times[rows[k - 1]] ? 1 : 0;
      earlier += times[rows[k]] < times[rows[k - 1]] ? 1 : 0;
    }
    if (later >= NEARLY_ALL * (later + earlier)) {
      return rows;
    }
    return earlier >= NEARLY_ALL * (later + earlier)
        ? IntStream.range(0, rows.length).map(k -> rows[rows.length - 1 - k]).toArray()
        : sorted(Stats.select(rows, Stats.order(Stats.select(times, rows))), times, points);
  }

  /** Rows of one time follow the line from the time before to the time after. */
  private static int[] sorted(int[] byTime, double[] times, Points points) {
    List<int[]> ties = new ArrayList<>();
    for (int from = 0, to = 1; from < byTime.length; from = to++) {
      while (to < byTime.length && times[byTime[to]] == times[byTime[from]]) {
        to++;
      }
      ties.add(Arrays.copyOfRange(byTime, from, to));
    }
    return IntStream.range(0, ties.size())
        .flatMap(
            k -> {
              int[] before = ties.get(Math.max(0, k - 1));
              int[] after = ties.get(Math.min(ties.size() - 1, k + 1));
              return ties.get(k).length == 1
                  ? Arrays.stream(ties.get(k))
                  : along(ties.get(k), before, after, points);
            })
        .toArray();
  }

  private static IntStream along(int[] tied, int[] before, int[] after, Points points) {
    double dx = middle(points.x(), after) - middle(points.x(), before);
    double dy = middle(points.y(), after) - middle(points.y(), before);
    return Arrays.stream(tied)
        .boxed()
        .sorted(
            Comparator.<Integer>comparingDouble(i -> dx * points.x()[i] + dy * points.y()[i])
                .thenComparingDouble(i -> points.x()[i])
                .thenComparingDouble(i -> points.y()[i]))
        .mapToInt(i -> i);
  }

  private static double middle(double[] coordinates, int[] rows) {
    return Stats.median(Stats.finite(Stats.select(coordinates, rows)));
  }
}
