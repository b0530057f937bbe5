package org.windrow.ingest.format;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LinearRing;
import org.windrow.model.input.InputException;

/** A field in task data: its outline with what stands in it, and its guidance lines. */
record Partfield(
    String id,
    String name,
    String crop,
    List<Geometry> outlines,
    List<Geometry> holes,
    List<Line> lines) {
  static final String INNER_RING = "2";
  private static final String BOUNDARY = "1";
  private static final String MAIN_FIELD = "9";

  /** Water, buildings, roads, obstacles and windbreaks. */
  private static final Set<String> OBSTACLES = Set.of("3", "4", "5", "6", "12");

  private static final String GUIDANCE = "5";
  private static final Set<String> CURVED_PATTERNS = Set.of("3", "4", "5");

  /** {@code id} is that of its guidance pattern; version 3 has none. */
  record Line(String id, String name, boolean curved, Geometry shape) {}

  static Partfield of(Xml field) {
    Partfield read =
        new Partfield(
            field.attribute("A"),
            field.attribute("C"),
            field.attribute("G"),
            new ArrayList<>(),
            new ArrayList<>(),
            new ArrayList<>());
    List<Xml> polygons = TaskData.children(field, "PLN");
    String outline =
        polygons.stream().anyMatch(polygon -> polygon.attribute("A").equals(BOUNDARY))
            ? BOUNDARY
            : MAIN_FIELD;
    for (Xml polygon : polygons) {
      boolean obstacle = OBSTACLES.contains(polygon.attribute("A"));
      // Terminals write a hole within its polygon, or as a polygon of its own.
      for (Xml ring :
          obstacle || polygon.attribute("A").equals(outline)
              ? polygon.find("LSG").toList()
              : List.<Xml>of()) {
        ring(ring)
            .map(FeatureRows.GEOMETRY::createPolygon)
            .ifPresent(
                (obstacle || ring.attribute("A").equals(INNER_RING) ? read.holes : read.outlines)
                    ::add);
      }
    }
    for (Xml line : TaskData.children(field, "LSG")) {
      if (line.attribute("A").equals(GUIDANCE)) {
        line(line, "")
            .ifPresent(shape -> read.lines.add(new Line("", line.attribute("B"), false, shape)));
      }
    }
    for (Xml pattern : field.find("GPN").toList()) {
      for (Xml line : TaskData.children(pattern, "LSG")) {
        String name =
            pattern.attribute("B").isBlank() ? line.attribute("B") : pattern.attribute("B");
        line(line, pattern.attribute("G"))
            .ifPresent(
                shape ->
                    read.lines.add(
                        new Line(
                            pattern.attribute("A"),
                            name,
                            CURVED_PATTERNS.contains(pattern.attribute("C")),
                            shape)));
      }
    }
    return read;
  }

  private static Coordinate[] vertices(Xml line) {
    return line.find("PNT")
        .filter(point -> !point.attribute("C").isEmpty())
        .map(
            point ->
                new Coordinate(
                    Double.parseDouble(point.attribute("D")),
                    Double.parseDouble(point.attribute("C"))))
        .toArray(Coordinate[]::new);
  }

  static Optional<LinearRing> ring(Xml line) {
    return Optional.of(vertices(line))
        .filter(vertices -> vertices.length > 2)
        .map(FeatureRows::ring);
  }

  /** An A+ pattern has one point and a heading. */
  private static Optional<Geometry> line(Xml line, String heading) {
    Coordinate[] vertices = vertices(line);
    return vertices.length > 1
        ? Optional.of(FeatureRows.GEOMETRY.createLineString(vertices))
        : vertices.length == 1 && !heading.isEmpty()
            ? Optional.of(Degree.line(vertices[0], Double.parseDouble(heading)))
            : Optional.empty();
  }

  Stream<Geometry> shapes() {
    return Stream.of(outlines.stream(), holes.stream(), lines.stream().map(Line::shape))
        .flatMap(shapes -> shapes);
  }

  static Source boundaries(List<Partfield> fields) throws IOException {
    List<FeatureRows.Feature> features = new ArrayList<>();
    for (Partfield field : fields) {
      field.outlines.forEach(
          shape ->
              features.add(
                  new FeatureRows.Feature(
                      new TreeMap<>(Map.of("type", Source.FIELD_OUTLINE, "name", field.name)),
                      shape)));
      field.holes.forEach(
          shape -> features.add(new FeatureRows.Feature(Map.of("type", "obstacle"), shape)));
    }
    if (features.isEmpty()) {
      throw InputException.of("format.no-partfield");
    }
    return FeatureRows.listed(TaskDataFormat.FORMAT, features);
  }

  /** The straight lines, if there are any. With several fields, each is named for its own. */
  static Source guidance(List<Partfield> fields) throws IOException {
    boolean straight =
        fields.stream().flatMap(field -> field.lines.stream()).anyMatch(line -> !line.curved());
    boolean several = fields.stream().filter(field -> !field.lines.isEmpty()).count() > 1;
    List<FeatureRows.Feature> features = new ArrayList<>();
    for (Partfield field : fields) {
      field.lines.stream()
          .filter(line -> !straight || !line.curved())
          .forEach(
              line ->
                  features.add(
                      new FeatureRows.Feature(
                          Map.of(
                              "name",
                              (several ? field.name + ": " : "")
                                  + (line.name().isBlank() ? line.id() : line.name())),
                          line.shape())));
    }
    if (features.isEmpty()) {
      throw InputException.of("format.no-guidance");
    }
    return FeatureRows.listed(TaskDataFormat.FORMAT, features);
  }
}
