package org.windrow.spatial.geometry;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.dissolve.LineDissolver;
import org.locationtech.jts.geom.CoordinateFilter;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.MultiLineString;
import org.locationtech.jts.geom.MultiPolygon;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.windrow.spatial.Stats;

/**
 * Fields across 180°. Their shapes are computed with longitudes that go on past 180, and are cut
 * there when they are written, as RFC 7946 asks. Positions always lie within ±180.
 */
public final class Antimeridian {
  private static final double HALF_TURN = 180;
  private static final double TURN = 360;

  /** What reaches this far both east and west lies across 180°, and not around the earth. */
  private static final double NEAR = 175;

  private Antimeridian() {}

  /** The same meridian within ±180. */
  public static double wrapped(double lon) {
    return Math.abs(lon) > HALF_TURN ? near(lon, 0) : lon;
  }

  /** The same meridian within half a turn of another. */
  public static double near(double lon, double other) {
    return lon - TURN * Math.rint((lon - other) / TURN);
  }

  /** The shape, moved by whole turns to lie near a longitude. */
  public static Geometry near(Geometry lonLat, double lon) {
    Envelope box = lonLat.getEnvelopeInternal();
    if (box.isNull() || Math.max(lon - box.getMinX(), box.getMaxX() - lon) <= HALF_TURN) {
      return lonLat;
    }
    Geometry moved = lonLat.copy();
    moved.apply((CoordinateFilter) vertex -> vertex.x = near(vertex.x, lon));
    moved.geometryChanged();
    return moved;
  }

  /** A few strays cannot move it. */
  public static double median(double[] lons) {
    double plain = Stats.median(lons);
    return 2L * Arrays.stream(lons).filter(lon -> Math.abs(lon) > NEAR).count() <= lons.length
        ? plain
        : wrapped(Stats.median(Arrays.stream(lons).map(lon -> near(lon, HALF_TURN)).toArray()));
  }

  /** Whether a shape has vertices on both sides of 180°, and none elsewhere. */
  public static boolean isCrossedBy(Geometry lonLat) {
    Envelope box = lonLat.getEnvelopeInternal();
    return box.getMinX() < -NEAR
        && box.getMaxX() > NEAR
        && box.getWidth() <= TURN
        && Arrays.stream(lonLat.getCoordinates()).allMatch(vertex -> Math.abs(vertex.x) > NEAR);
  }

  /**
   * A shape across 180° in one piece, whether it was cut there or not. Any other stays as it is.
   */
  public static Geometry joined(Geometry lonLat) {
    if (!isCrossedBy(lonLat)) {
      return lonLat;
    }
    Geometry moved = near(lonLat, HALF_TURN);
    List<Geometry> parts = parts(moved).toList();
    return moved instanceof MultiPolygon && parts.stream().allMatch(Geometry::isValid)
        ? OverlayNGRobust.union(parts)
        : moved instanceof MultiLineString ? LineDissolver.dissolve(moved) : moved;
  }

  /** Shapes of which those just past 180° lie beside those just before it. */
  public static List<Geometry> together(List<Geometry> lonLat) {
    return lonLat.stream().noneMatch(shape -> shape.getEnvelopeInternal().getMaxX() > NEAR)
        ? lonLat
        : lonLat.stream()
            .map(
                shape ->
                    shape.getEnvelopeInternal().getMinX() < -NEAR ? near(shape, HALF_TURN) : shape)
            .toList();
  }

  /** The shape with no longitude past 180, in a piece for each side. */
  public static Geometry cut(Geometry lonLat) {
    double east = lonLat.getEnvelopeInternal().getMaxX();
    return east <= HALF_TURN || east > TURN - NEAR
        ? lonLat
        : lonLat.getFactory().buildGeometry(parts(lonLat).flatMap(Antimeridian::sides).toList());
  }

  private static Stream<Geometry> parts(Geometry shape) {
    return IntStream.range(0, shape.getNumGeometries()).mapToObj(shape::getGeometryN);
  }

  private static Stream<Geometry> sides(Geometry part) {
    if (part.getEnvelopeInternal().getMaxX() <= HALF_TURN) {
      return Stream.of(part);
    }
    return Stream.of(0.0, HALF_TURN)
        .flatMap(
            west -> {
              Geometry half =
                  part.getFactory().toGeometry(new Envelope(west, west + HALF_TURN, -90, 90));
              return parts(
                  AffineTransformation.translationInstance(-2 * west, 0)
                      .transform(OverlayNGRobust.overlay(part, half, OverlayNG.INTERSECTION)));
            })
        .filter(side -> !side.isEmpty() && side.getDimension() == part.getDimension());
  }
}
