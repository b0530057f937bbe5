package org.windrow.trial.footprint;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Table;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.KdTree;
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
  private static final double SHORTEST_STATION_METRES = 4;
  private static final double LONGEST_STATION_METRES = 10;

  /** Past so many, stations grow longer. */
  private static final int USUAL_STATIONS = 15_000;

  /**
   * Takes what cleaning found of each reading's track, and the strips' direction in degrees from
   * north. What the track lacks comes from the positions.
   */
  public static Swaths of(Points points, Table track, @Nullable Double direction) {
    Passes centres = Passes.of(centres(points, track));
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
    return new Swaths(centres, widths(track, centres.spacing()), axes);
  }

  static Points centres(Points logged, Table track) {
    return new Points(
        or(track.numbersOrNaN("x"), logged.x()), or(track.numbersOrNaN("y"), logged.y()));
  }

  static double[] widths(Table track, double otherwise) {
    return Arrays.stream(track.numbersOrNaN(ColumnRole.SWATH_WIDTH.key()))
        .map(logged -> logged > 0 ? logged : otherwise)
        .toArray();
  }

  /** In metres. No station is shorter than the step from one reading to the next. */
  double stationLength() {
    Points points = centres.points();
    double spacing = Math.max(0.01, centres.spacing());
    KdTree.Nearest nearest = centres.tree().nearest(2);
    double step =
        Stats.median(
            Arrays.stream(Stats.sample(points.size(), 300))
                .mapToDouble(i -> nearest.distance(nearest.find(points.x()[i], points.y()[i]) - 1))
                .toArray());
    double driven = points.thinned(spacing).length * spacing;
    return Math.max(
        Math.max(step, Math.min(SHORTEST_STATION_METRES, 2 * spacing)),
        Math.min(LONGEST_STATION_METRES, driven / USUAL_STATIONS));
  }

  private static double[] or(double[] values, double[] otherwise) {
    return Stats.tabulate(values.length, i -> Double.isNaN(values[i]) ? otherwise[i] : values[i]);
  }
}
