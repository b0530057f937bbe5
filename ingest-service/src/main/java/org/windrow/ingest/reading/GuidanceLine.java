package org.windrow.ingest.reading;

import java.util.Arrays;
import java.util.List;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.geom.util.LineStringExtracter;
import org.windrow.model.input.InputException;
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
  static Geometry of(List<Geometry> shapes, List<String> warnings) {
    Geometry all = ShapeReader.GEOMETRY.buildGeometry(shapes);
    List<?> drawn = LineStringExtracter.getLines(all);
    List<Geometry> lines =
        drawn.isEmpty() && all.getDimension() == 0 && all.getNumPoints() > 1
            ? List.of(ShapeReader.GEOMETRY.createLineString(all.getCoordinates()))
            : drawn.stream().map(Geometry.class::cast).toList();
    if (lines.isEmpty()) {
      throw new InputException("it holds no AB line; give one line, or the two points A and B");
    }
    Coordinate start = lines.get(0).getCoordinate();
    Crs crs = Crs.utmZoneOf(new Points(new double[] {start.x}, new double[] {start.y}));
    List<LineSegment> chords =
        lines.stream().map(crs::fromLonLat).map(GuidanceLine::chord).toList();
    if (chords.stream()
        .anyMatch(
            chord ->
                Math.abs(
                        Math.IEEEremainder(
                            Math.toDegrees(chord.angle() - chords.get(0).angle()), 180))
                    > PARALLEL_DEGREES)) {
      throw new InputException(
          "it holds "
              + lines.size()
              + " lines that run different ways; keep only the one that the machines follow");
    }
    if (lines.size() > 1) {
      warnings.add(
          "the AB line's file holds " + lines.size() + " parallel lines, and the first was used");
    }
    Coordinate[] first = lines.get(0).getCoordinates();
    return ShapeReader.GEOMETRY.createLineString(
        new Coordinate[] {first[0], first[first.length - 1]});
  }

  private static LineSegment chord(Geometry line) {
    Coordinate[] points = line.getCoordinates();
    LineSegment chord = new LineSegment(points[0], points[points.length - 1]);
    if (Arrays.stream(points).anyMatch(point -> chord.distance(point) > MOST_BOW_METRES)) {
      throw new InputException(
          "its line is not straight, and plots need straight passes; give only the two points A and"
              + " B");
    }
    if (chord.getLength() < SHORTEST_METRES) {
      throw new InputException(
          "A and B are under 5 m apart, which gives no direction; set them at the two ends of a"
              + " pass");
    }
    return chord;
  }
}
