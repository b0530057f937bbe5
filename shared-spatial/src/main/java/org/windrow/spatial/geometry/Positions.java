package org.windrow.spatial.geometry;

import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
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
    return Points.tabulate(
        points.size(),
        i -> blank.test(i) ? Double.NaN : points.x()[i],
        i -> blank.test(i) ? Double.NaN : points.y()[i]);
  }

  /**
   * Blanks the positions that are too far from the rest to be in the same field. Many are an error.
   */
  public static Points plausible(Points lonLat, String sourceCrs) {
    Points present = lonLat.select(usable(lonLat));
    if (present.size() == 0) {
      throw InputException.of("spatial.no-position", "crs", sourceCrs).about("crs");
    }
    double lon = Antimeridian.median(present.x());
    double lat = Stats.median(present.y());
    double shrink = Math.cos(Math.toRadians(lat));
    Points near =
        blankWhere(
            lonLat,
            i ->
                !isUsable(lonLat, i)
                    || Math.hypot(
                                Antimeridian.wrapped(lonLat.x()[i] - lon) * shrink,
                                lonLat.y()[i] - lat)
                            * METRES_PER_DEGREE
                        > Limits.FIELD_EXTENT_METRES);
    if (usable(near).length < (1 - TOLERATED_STRAYS) * present.size()) {
      throw InputException.of(
              "spatial.scattered",
              "crs",
              sourceCrs,
              "extent",
              Quantity.of(Limits.FIELD_EXTENT_METRES / 1000.0, Unit.of("km")))
          .about("crs")
          .about("where");
    }
    return near;
  }

  /** The CRS of that name, checked at these positions, or else their UTM zone. */
  public static Crs workingCrs(Points lonLat, @Nullable String name) {
    Points present = lonLat.select(usable(lonLat));
    Crs crs = name == null ? Crs.utmZoneOf(present) : Crs.working(name);
    crs.requireTrueScaleAt(Antimeridian.median(present.x()), Stats.median(present.y()));
    return crs;
  }
}
