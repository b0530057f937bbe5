package org.windrow.ingest.reading;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.TiedTimes;

/** Follows each machine, and each section of its header, from one row to the next. */
final class Timeline {
  private static final double DAY_SECONDS = 86_400;

  private final int[] previous;

  /** The rows of each machine and section, in the order of their logging. */
  private final List<int[]> loggers = new ArrayList<>();

  /** {@code logged} puts the rows of one machine and section in the order of their logging. */
  Timeline(String[] machines, String[] sections, UnaryOperator<int[]> logged) {
    previous = new int[machines.length];

    for (int[] rows :
        Groups.byKey(machines.length, i -> List.of(machines[i], sections[i])).members()) {
      int[] inOrder = logged.apply(rows);
      loggers.add(inOrder);
      int last = -1;
      for (int row : inOrder) {
        previous[row] = last;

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
    for (int i : loggers.stream().flatMapToInt(Arrays::stream).toArray()) {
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
    double step = TiedTimes.clockStep(times);
    double[] spread = new double[times.length];
    loggers.forEach(rows -> TiedTimes.spread(rows, times, step, spread));
    return spread;
  }

  static boolean inWholeMinutes(double[] times) {
    return TiedTimes.clockStep(times) == 60;
  }

  static String day(double time) {
    return LocalDate.ofEpochDay(Math.floorDiv((long) time, (long) DAY_SECONDS)).toString();
  }
}
