package org.windrow.trial.planning;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.geom.util.LinearComponentExtracter;
import org.locationtech.jts.simplify.TopologyPreservingSimplifier;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

/**
 * The line that the machines follow, as a frame: x is metres to its right, and y metres along it.
 *
 * @param direction in degrees clockwise from grid north
 */
record AbLine(double east, double north, double direction) {
  /** Small wiggles of a driven boundary do not end an edge. */
  private static final double EDGE_TOLERANCE_METRES = 2;

  /** The same line whichever end is A. */
  static AbLine through(Coordinate a, Coordinate b) {
    return new AbLine(a.x, a.y, (Math.toDegrees(Math.atan2(b.x - a.x, b.y - a.y)) + 360) % 180);
  }

  static AbLine alongLongestEdge(Geometry outline) {
    List<?> rings =
        LinearComponentExtracter.getLines(
            TopologyPreservingSimplifier.simplify(outline, EDGE_TOLERANCE_METRES));
    LineSegment longest =
        rings.stream()
            .map(ring -> ((Geometry) ring).getCoordinates())
            .flatMap(
                corners ->
                    IntStream.range(1, corners.length)
                        .mapToObj(k -> new LineSegment(corners[k - 1], corners[k])))
            .max(Comparator.comparingDouble(LineSegment::getLength))
            .orElseThrow();
    return through(longest.p0, longest.p1);
  }

  AbLine movedAcross(double metres) {
    double turn = Math.toRadians(direction);
    return new AbLine(east + metres * Math.cos(turn), north - metres * Math.sin(turn), direction);
  }

  /** How far another line is turned from this one, from 0 to 90 degrees. */
  double angleTo(AbLine other) {
    return Math.abs(Math.IEEEremainder(direction - other.direction(), 180));
  }

  Geometry toFrame(Geometry ground) {
    return inward().transform(ground);
  }

  Geometry toGround(Geometry framed) {
    return outward().transform(framed);
  }

  Points toFrame(Points ground) {
    return transform(inward(), ground);
  }

  Points toGround(Points framed) {
    return transform(outward(), framed);
  }

  private AffineTransformation inward() {
    return AffineTransformation.translationInstance(-east, -north)
        .rotate(Math.toRadians(direction));
  }

  private AffineTransformation outward() {
    return AffineTransformation.rotationInstance(-Math.toRadians(direction)).translate(east, north);
  }

  private static Points transform(AffineTransformation by, Points points) {
    double[] m = by.getMatrixEntries();
    return new Points(
        Stats.tabulate(points.size(), i -> m[0] * points.x()[i] + m[1] * points.y()[i] + m[2]),
        Stats.tabulate(points.size(), i -> m[3] * points.x()[i] + m[4] * points.y()[i] + m[5]));
  }
}
