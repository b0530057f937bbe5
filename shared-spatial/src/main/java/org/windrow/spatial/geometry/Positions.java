package org.windrow.spatial.geometry;

import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;
import org.windrow.spatial.Stats;

/** Tells usable positions from those that a receiver reports when it has no fix. */
public final class Positions {
  private static final double METRES_PER_DEGREE = 111_320;
  private static final double TOLERATED_STRAYS = 0.2;

  private Positions() {}

  /** The positions that are present and not at (0, 0). */
  public static int[] usable(Points points) {
    return Stats.where(points.size(), i -> isUsable(points, i));
  }

  private static boolean isUsable(Points points, int i) {
    return Double.isFinite(points.x()[i] + points.y()[i])
        && !(points.x()[i] == 0 && points.y()[i] == 0);
  }

  public static Points blankUnusable(Points points) {
    return blankWhere(points, i -> !isUsable(points, i));
  }

  public static Points blankWhere(Points points, IntPredicate blank) {
    return new Points(
        Stats.tabulate(points.size(), i -> blank.test(i) ? Double.NaN : points.x()[i]),
        Stats.tabulate(points.size(), i -> blank.test(i) ? Double.NaN : points.y()[i]));
  }

  /**
   * Blanks the positions that are too far from the rest to be in the same field. Many are an error.
   */
  public static Points plausible(Points lonLat, String sourceCrs) {
    Points present = lonLat.select(usable(lonLat));
    if (present.size() == 0) {
      throw new InputException(
          "no reading has a usable position in "
              + sourceCrs
              + "; check the positions and the layer's 'crs'");
    }
    double lon = Stats.median(present.x());
    double lat = Stats.median(present.y());
    double shrink = Math.cos(Math.toRadians(lat));
    Points near =
        blankWhere(
            lonLat,
            i ->
                !isUsable(lonLat, i)
                    || Math.hypot((lonLat.x()[i] - lon) * shrink, lonLat.y()[i] - lat)
                            * METRES_PER_DEGREE
                        > Limits.FIELD_EXTENT_METRES);
    if (usable(near).length < (1 - TOLERATED_STRAYS) * present.size()) {
      throw new InputException(
          "read as "
              + sourceCrs
              + ", many positions lie more than "
              + Limits.FIELD_EXTENT_METRES / 1000
              + " km from the rest. If they are metres and not degrees, set the layer's 'crs'; if"
              + " they are several fields, choose one with 'where'");
    }
    return near;
  }

  /** The CRS of that name, checked at these positions, or else their UTM zone. */
  public static Crs workingCrs(Points lonLat, @Nullable String name) {
    Points present = lonLat.select(usable(lonLat));
    Crs crs = name == null ? Crs.utmZoneOf(present) : Crs.working(name);
    crs.requireTrueScaleAt(Stats.median(present.x()), Stats.median(present.y()));
    return crs;
  }
}
