package org.windrow.trial.design;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.windrow.model.result.LayoutSummary;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.Squares;

/** Cuts a trial into tiles that are each wide enough to hold every treatment. */
public final class Blocks {
  private static final int TILES_WITHOUT_STRIPS = 16;

  private Blocks() {}

  /**
   * Tiles that follow straight strips, and are otherwise squares.
   *
   * @param length along straight strips, in metres
   * @param scale by which both sides are enlarged
   */
  public static Groups of(
      Points points,
      LayoutSummary.Design design,
      int treatments,
      @Nullable Double width,
      @Nullable Double direction,
      double spacing,
      double length,
      int scale) {
    if (width == null || direction == null) {
      Squares squares =
          width != null
              ? Squares.of(points, 1.5 * treatments * width * scale)
              : Squares.atMost(
                  points,
                  (design == LayoutSummary.Design.PLOTS
                          ? points.size() / (2 * treatments)
                          : TILES_WITHOUT_STRIPS)
                      / (scale * scale),
                  Math.max(0.1, spacing));
      return new Groups(squares.of(), squares.count());
    }
    int[] columns = cut(across(points, direction), spacing, treatments * width * scale);
    int[] rows = cut(across(points, direction + 90), 0, length * scale);
    return Groups.byKey(points.size(), i -> List.of(columns[i], rows[i]));
  }

  /** The size of the plot that a typical point lies in. */
  public static double usualSize(List<int[]> plots) {
    return Stats.median(
        plots.stream()
            .flatMapToDouble(plot -> Arrays.stream(plot).mapToDouble(i -> plot.length))
            .toArray());
  }

  /** Equal parts of about the given size, from half a spacing before the first point. */
  private static int[] cut(double[] offsets, double spacing, double size) {
    double start = Stats.min(offsets) - spacing / 2;
    double extent = Stats.max(offsets) + spacing / 2 - start + 1e-6;
    long parts = Math.max(1, Math.round(extent / size));
    return Arrays.stream(offsets)
        .mapToInt(offset -> (int) ((offset - start) / extent * parts))
        .toArray();
  }

  /** Each point's metres to the right of a line with that bearing. */
  static double[] across(Points points, double direction) {
    double sine = Math.sin(Math.toRadians(direction));
    double cosine = Math.cos(Math.toRadians(direction));
    return Stats.tabulate(points.size(), i -> points.x()[i] * cosine - points.y()[i] * sine);
  }
}
