package org.windrow.trial.footprint;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Table;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Passes;
import org.windrow.spatial.geometry.Points;

/**
 * What is known of the ground that each reading stands for.
 *
 * @param centres of the header, which a section's reading lies beside
 * @param widths of the whole header, in metres
 * @param axes of the passes, in radians from east and up to a half turn
 */
public record Swaths(Passes centres, double[] widths, double[] axes) {
  /**
   * Takes what cleaning found of each reading's track, and the strips' direction in degrees from
   * north. What the track lacks comes from the positions.
   */
  public static Swaths of(Points points, Table track, @Nullable Double direction) {
    Passes centres =
        Passes.of(
            new Points(
                or(track.numbersOrNaN("x"), points.x()), or(track.numbersOrNaN("y"), points.y())));
    double[] tracked = track.numbersOrNaN("heading");
    // The rows of a grid may cross strips that no machine did.
    double[] axes =
        Arrays.stream(tracked).allMatch(Double::isFinite)
            ? tracked
            : or(
                tracked,
                direction == null || centres.areClear() || centres.areCurved()
                    ? centres.headings()
                    : Stats.tabulate(points.size(), i -> Math.toRadians(90 - direction)));
    double[] logged = track.numbersOrNaN(ColumnRole.SWATH_WIDTH.key());
    return new Swaths(
        centres,
        Stats.tabulate(logged.length, i -> logged[i] > 0 ? logged[i] : centres.spacing()),
        axes);
  }

  private static double[] or(double[] values, double[] otherwise) {
    return Stats.tabulate(values.length, i -> Double.isNaN(values[i]) ? otherwise[i] : values[i]);
  }
}
