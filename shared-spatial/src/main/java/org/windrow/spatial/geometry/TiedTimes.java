package org.windrow.spatial.geometry;

import java.util.Arrays;

/**
 * A logger that is faster than its clock gives several fixes one time. They are spread evenly over
 * that second or minute.
 */
public final class TiedTimes {
  /** The step of a clock that shows parts of a second. */
  private static final double FINE_STEP_SECONDS = 0.05;

  private TiedTimes() {}

  /** The step of the clock that gave these times, in seconds. They may be NaN. */
  public static double clockStep(double[] times) {
    return Arrays.stream(times).noneMatch(time -> time % 60 > 0)
        ? 60
        : Arrays.stream(times).noneMatch(time -> time % 1 > 0) ? 1 : FINE_STEP_SECONDS;
  }

  /** Writes to {@code spread} the times of one logger's rows, which are in the order of driving. */
  public static void spread(int[] rows, double[] times, double step, double[] spread) {
    for (int from = 0, to; from < rows.length; from = to) {
      to = DrivingOrder.endOfTie(rows, from, times);
      for (int k = from; k < to; k++) {
        spread[rows[k]] =
            Math.rint(1000 * (times[rows[k]] + step * (k - from) / (to - from))) / 1000;
      }
    }
  }
}
