package org.windrow.trial.footprint;

import java.util.Arrays;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Table;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.Positions;

/** The track of a harvest that has no times, but whose rows still stand as they were logged. */
final class RowOrder {
  private static final double USUAL_METRES_A_SECOND = 1.5;
  private static final double JUMP_IN_STEPS = 4;
  private static final double HEADING_METRES = 5;
  private static final double TURN_METRES = 15;
  private static final double TURNED_COSINE = -0.3;

  private RowOrder() {}

  /** Adds the columns that cleaning gives a log with times. */
  static Table track(Points logged, Table known) {
    int[] rows = Positions.usable(logged);
    Points points = logged.select(rows);
    double[] steps = Stats.tabulate(rows.length, k -> points.distance(Math.max(0, k - 1), k));
    double step = Stats.median(Arrays.stream(steps).filter(metres -> metres > 0).toArray());
    int[] runs = new int[rows.length];
    for (int k = 1; k < rows.length; k++) {
      runs[k] = runs[k - 1] + (steps[k] > Math.max(HEADING_METRES, JUMP_IN_STEPS * step) ? 1 : 0);
    }
    int aside = (int) Math.ceil(HEADING_METRES / step);
    int behind = (int) Math.ceil(TURN_METRES / step);
    double[] times = Stats.tabulate(logged.size(), i -> Double.NaN);
    double[] headings = times.clone();
    double[] passes = times.clone();
    double seconds = 0;
    for (int k = 0, pass = 0, start = 0; k < rows.length; k++) {
      int before = along(runs, k, -aside);
      int after = along(runs, k, aside);
      headings[rows[k]] =
          Math.atan2(
              points.y()[after] - points.y()[before], points.x()[after] - points.x()[before]);
      double turn = headings[rows[k]] - headings[rows[Math.max(start, k - behind)]];
      if (runs[k] != runs[start] || Math.cos(turn) < TURNED_COSINE) {
        pass++;
        start = k;
      }
      seconds += steps[k] / USUAL_METRES_A_SECOND;
      times[rows[k]] = seconds;
      passes[rows[k]] = pass;
    }
    return known
        .copy()
        .with("heading", headings)
        .with(ColumnRole.TIME.key(), times)
        .with(ColumnRole.MACHINE.key(), new double[times.length])
        .with("pass", passes);
  }

  /** The row up to so many later, or earlier, in the same run. */
  private static int along(int[] runs, int from, int offset) {
    int found = Math.max(0, Math.min(runs.length - 1, from + offset));
    while (runs[found] != runs[from]) {
      found -= Integer.signum(offset);
    }
    return found;
  }
}
