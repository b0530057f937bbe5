package org.windrow.ingest.reading;

import java.util.Arrays;
import java.util.List;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.geom.util.LineStringExtracter;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;
import org.windrow.quantity.Quantity;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.Points;

/** The one straight line in a file of guidance lines, or through its two points. */
final class GuidanceLine {
  private static final double SHORTEST_METRES = 5;

  /** A driven line wavers this much and is still straight. */
  private static final double MOST_BOW_METRES = 2;

  private static final double PARALLEL_DEGREES = 0.1;

  private GuidanceLine() {}

  /** Takes shapes in longitude and latitude, and adds to the warnings. */
  static Geometry of(List<Geometry> shapes, List<Fact> warnings) {
    Geometry all = ShapeReader.GEOMETRY.buildGeometry(shapes);
    List<?> drawn = LineStringExtracter.getLines(all);
    List<Geometry> lines =
        drawn.isEmpty() && all.getDimension() == 0 && all.getNumPoints() > 1
            ? List.of(ShapeReader.GEOMETRY.createLineString(all.getCoordinates()))
            : drawn.stream().map(Geometry.class::cast).toList();
    if (lines.isEmpty()) {
      throw InputException.of("reading.no-ab-line");
    }
    Coordinate start = lines.get(0).getCoordinate();
    Crs crs = Crs.utmZoneOf(new Points(new double[] {start.x}, new double[] {start.y}));
    List<LineSegment> chords =
        lines.stream().map(crs::fromLonLat).map(GuidanceLine::chord).toList();
    if (chords.stream()
        .map(chord -> Math.toDegrees(chord.angle() - chords.get(0).angle()))
        .anyMatch(turn -> Math.abs(Math.IEEEremainder(turn, 180)) > PARALLEL_DEGREES)) {
      throw InputException.of("reading.crossing-lines", "count", lines.size());
    }
    if (lines.size() > 1) {
      warnings.add(Fact.of("reading.parallel-lines", "count", lines.size()));
    }
    Coordinate[] first = lines.get(0).getCoordinates();
    return ShapeReader.GEOMETRY.createLineString(
        new Coordinate[] {first[0], first[first.length - 1]});
  }

  private static LineSegment chord(Geometry line) {
    Coordinate[] points = line.getCoordinates();
    LineSegment chord = new LineSegment(points[0], points[points.length - 1]);
    if (Arrays.stream(points).anyMatch(point -> chord.distance(point) > MOST_BOW_METRES)) {
      throw InputException.of("reading.bent-line");
    }
    if (chord.getLength() < SHORTEST_METRES) {
      throw InputException.of("reading.short-line", "least", Quantity.metres(SHORTEST_METRES));
    }
    return chord;
  }
}
