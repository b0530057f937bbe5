package org.windrow.ingest.reading;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.geom.util.LineStringExtracter;
import org.windrow.fact.Fact;
import org.windrow.ingest.format.Header;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;
import org.windrow.model.input.Spelling;
import org.windrow.quantity.Quantity;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.Shapes;

/** The one straight line in a file of guidance lines, or through its two points. */
final class GuidanceLine {
  private static final String SETTING = "abLineName";
  private static final double SHORTEST_METRES = 5;

  /** A driven line wavers this much and is still straight. */
  private static final double MOST_BOW_METRES = 2;

  private static final double PARALLEL_DEGREES = 0.1;

  private GuidanceLine() {}

  static OptionalInt nameColumn(Header header) {
    return Stream.of("name nombre nome nom label", "abid id")
        .map(Vocabulary::words)
        .map(header::first)
        .filter(OptionalInt::isPresent)
        .findFirst()
        .orElse(OptionalInt.empty());
  }

  /** Takes shapes in longitude and latitude with their names, and adds to the warnings. */
  static Geometry of(Shapes shapes, @Nullable String wanted, List<Fact> warnings) {
    Map<String, Geometry> named = byName(shapes);
    if (wanted != null && !named.containsKey(wanted)) {
      throw InputException.of(
              "format.no-such-line",
              "name",
              wanted,
              "suggestion",
              Spelling.suggestion(wanted, List.copyOf(named.keySet())))
          .asking(named.keySet(), SETTING);
    }
    try {
      return of(wanted == null ? shapes.geometries() : List.of(named.get(wanted)), warnings);
    } catch (InputException e) {
      throw wanted != null || named.size() < 2
          ? e
          : InputException.of("format.which-line", "fault", e.fact(), "names", named.keySet())
              .asking(named.keySet(), SETTING);
    }
  }

  /** Lines that share a name, or have none, are numbered. */
  private static Map<String, Geometry> byName(Shapes shapes) {
    Map<String, Geometry> named = new LinkedHashMap<>();
    for (int k = 0; k < shapes.labels().size() && named.size() < Limits.COLUMNS; k++) {
      String name = shapes.labels().get(k);
      if (shapes.geometries().get(k).getDimension() == 1) {
        named.put(
            name.isEmpty() || named.containsKey(name) ? (name + " #" + (k + 1)).strip() : name,
            shapes.geometries().get(k));
      }
    }
    return named;
  }

  private static Geometry of(List<Geometry> shapes, List<Fact> warnings) {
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
