package org.windrow.ingest.reading;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

/** Follows each machine, and each section of its header, from one row to the next. */
final class Timeline {
  private static final double DAY_SECONDS = 86_400;

  private final int[] previous;

  /** Every row, each after its previous one. */
  private final int[] order;

  /** {@code logged} puts the rows of one machine and section in the order of their logging. */
  Timeline(String[] machines, String[] sections, UnaryOperator<int[]> logged) {
    previous = new int[machines.length];
    order = new int[machines.length];
    int filled = 0;
    for (int[] rows :
        Groups.byKey(machines.length, i -> List.of(machines[i], sections[i])).members()) {
      int last = -1;
      for (int row : logged.apply(rows)) {
        previous[row] = last;
        order[filled++] = row;
        last = row;
      }
    }
  }

  double[] stepMetres(Points points) {
    return Stats.tabulate(
        previous.length, i -> previous[i] < 0 ? Double.NaN : points.distance(i, previous[i]));
  }

  double[] stepSeconds(double[] times) {
    return Stats.tabulate(
        previous.length, i -> previous[i] < 0 ? Double.NaN : times[i] - times[previous[i]]);
  }

  /** Times for a log that has only dates, or none: each row follows the last by its interval. */
  double[] counted(double[] dates, double[] intervals) {
    double[] times = new double[previous.length];
    for (int i : order) {
      times[i] =
          Math.max(Double.isNaN(dates[i]) ? 0 : dates[i], previous[i] < 0 ? 0 : times[previous[i]])
              + (intervals[i] > 0 && intervals[i] < DAY_SECONDS ? intervals[i] : 1);
    }
    return distinct(times);
  }

  /**
   * Times to the millisecond. A monitor that logs faster than its clock shows gives several rows
   * one time, so they are spread over that second or minute.
   */
  double[] distinct(double[] times) {
    double resolution =
        inWholeMinutes(times)
            ? 60
            : Arrays.stream(times).allMatch(time -> !(time % 1 > 0)) ? 1 : 0.05;
    int[] rank = new int[times.length];
    for (int i : order) {
      rank[i] = previous[i] >= 0 && times[previous[i]] == times[i] ? rank[previous[i]] + 1 : 0;
    }
    int[] last = rank.clone();
    for (int k = order.length - 1; k >= 0; k--) {
      int i = order[k];
      if (rank[i] > 0) {
        last[previous[i]] = last[i];
      }
    }
    return Stats.tabulate(
        times.length,
        i -> Math.rint(1000 * (times[i] + resolution * rank[i] / (last[i] + 1))) / 1000);
  }

  static boolean inWholeMinutes(double[] times) {
    return Arrays.stream(times).allMatch(time -> !(time % 60 > 0));
  }

  static String day(double time) {
    return LocalDate.ofEpochDay(Math.floorDiv((long) time, (long) DAY_SECONDS)).toString();
  }
}
