package org.windrow.ingest.format;

import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.math.Vector2D;
import org.windrow.spatial.geometry.Antimeridian;

/** The metres in a degree of longitude and of latitude, at one place on WGS 84. */
record Degree(double east, double north) {
  private static final double EQUATOR_METRES = 6_378_137;
  private static final double ECCENTRICITY_SQUARED = 0.00669438;
  private static final double LINE_METRES = 100;

  static Degree at(double lat) {
    double curvature = 1 - ECCENTRICITY_SQUARED * Math.pow(Math.sin(Math.toRadians(lat)), 2);
    double arc = Math.toRadians(EQUATOR_METRES) / Math.sqrt(curvature);
    return new Degree(
        arc * Math.cos(Math.toRadians(lat)), arc * (1 - ECCENTRICITY_SQUARED) / curvature);
  }

  /** The AB line for a point and a heading, in degrees from true north. */
  static Geometry line(Coordinate from, double heading) {
    Degree degree = at(from.y);
    Coordinate to =
        new Coordinate(
            from.x + LINE_METRES * Math.sin(Math.toRadians(heading)) / degree.east,
            from.y + LINE_METRES * Math.cos(Math.toRadians(heading)) / degree.north);
    return FeatureRows.GEOMETRY.createLineString(new Coordinate[] {from, to});
  }

  static double hectares(Geometry lonLat) {
    Degree degree = at(lonLat.getEnvelopeInternal().getMinY());
    return Antimeridian.joined(lonLat).getArea() * degree.east * degree.north / 10_000;
  }

  /** The way from one position to another near it, in metres. */
  Vector2D between(Coordinate from, Coordinate to) {
    return new Vector2D(Antimeridian.wrapped(to.x - from.x) * east, (to.y - from.y) * north);
  }
}
