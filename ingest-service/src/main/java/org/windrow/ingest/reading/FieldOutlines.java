package org.windrow.ingest.reading;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.locationtech.jts.algorithm.hull.ConcaveHull;
import org.locationtech.jts.geom.CoordinateList;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.geom.util.LineStringExtracter;
import org.locationtech.jts.geom.util.PolygonExtracter;
import org.locationtech.jts.index.strtree.STRtree;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.windrow.fact.Fact;
import org.windrow.ingest.format.Header;
import org.windrow.ingest.format.Row;
import org.windrow.ingest.format.Source;
import org.windrow.model.input.InputException;
import org.windrow.model.runtime.Cancellation;
import org.windrow.spatial.geometry.Shapes;

/**
 * The fields in a boundary file, among the obstacles, headlands and guidance lines that it may hold
 * too.
 */
final class FieldOutlines {
  private static final String OBSTACLE = "obstacle";
  private static final String HEADLAND = "headland";
  private static final String FIELD = "field";
  private static final Pattern OBSTACLE_WORD =
      Pattern.compile(
          "(obstacle|obstaculo|hindernis|exclusion|exclusao|ausschluss)(s|zone|area)?\\d*");
  private static final Pattern HEADLAND_WORD =
      Pattern.compile("(headland|vorgewende|cabecera|cabeceira|fourriere)s?\\d*");
  private static final double HULL_EDGE_RATIO = 0.3;

  /**
   * Polygons that take up more of the one around them are its parts, or its inside without the
   * headland.
   */
  private static final double MOST_SHARE_OF_HOLES = 0.5;

  private static final double WITHIN = 0.95;

  private FieldOutlines() {}

  /** What a row's cells call its shape; empty if they do not say. */
  static String role(Row row) {
    for (String cell : row.cells()) {
      String word = cell.length() > 30 ? "" : Header.plain(cell);
      if (OBSTACLE_WORD.matcher(word).matches()) {
        return OBSTACLE;
      }
      if (HEADLAND_WORD.matcher(word).matches()) {
        return HEADLAND;
      }
    }
    return row.cells().contains(Source.FIELD_OUTLINE) ? FIELD : "";
  }

  /** Takes shapes that are labelled with their roles. */
  static List<Geometry> of(Shapes shapes, List<Fact> warnings) {
    boolean drawn = shapes.geometries().stream().anyMatch(shape -> shape.getDimension() == 2);
    IdentityHashMap<Geometry, String> roles = new IdentityHashMap<>();
    List<Geometry> areas = new ArrayList<>();
    List<Geometry> holes = new ArrayList<>();
    List<Geometry> fields = new ArrayList<>();
    List<Geometry> others = new ArrayList<>();
    for (int k = 0; k < shapes.geometries().size(); k++) {
      Geometry shape = shapes.geometries().get(k);
      String role = shapes.labels().get(k);
      if (role.isEmpty()) {
        others.add(shape);
      }
      for (Geometry area : drawn ? polygons(shape) : loops(shape)) {
        roles.put(area, role);
        areas.add(area);
        if (!role.equals(HEADLAND)) {
          (role.equals(OBSTACLE) ? holes : fields).add(area);
        }
      }
    }

    if (fields.isEmpty()) {

      fields.addAll(!others.isEmpty() || areas.isEmpty() ? List.of(traced(others)) : areas);
    }
    STRtree index =
        index(fields.stream().filter(field -> !FIELD.equals(roles.get(field))).toList());
    Set<Geometry> inner = Collections.newSetFromMap(new IdentityHashMap<>());
    for (Geometry field : fields) {
      Cancellation.check();
      double most = MOST_SHARE_OF_HOLES * field.getArea();
      List<Geometry> small =
          near(index, field)
              .filter(other -> other.getArea() < most && liesIn(other, field))
              .toList();
      if (small.stream().mapToDouble(Geometry::getArea).sum() < most) {
        small.stream().filter(inner::add).forEach(holes::add);
      }
    }
    if (!inner.isEmpty()) {
      warnings.add(Fact.of("reading.inner-polygons", "count", inner.size()));
    }
    STRtree obstacles = index(holes);
    return fields.stream()
        .filter(field -> !inner.contains(field))
        .map(
            field ->
                near(obstacles, field)
                    .filter(hole -> !liesIn(field, hole))
                    .reduce(
                        field,
                        (left, hole) -> OverlayNGRobust.overlay(left, hole, OverlayNG.DIFFERENCE)))
        .filter(field -> field.getArea() > 0)
        .toList();
  }

  static STRtree index(List<Geometry> areas) {
    STRtree index = new STRtree();
    areas.forEach(area -> index.insert(area.getEnvelopeInternal(), area));
    return index;
  }

  static Stream<Geometry> near(STRtree index, Geometry area) {
    List<?> found = index.query(area.getEnvelopeInternal());
    return found.stream().map(Geometry.class::cast);
  }

  private static boolean liesIn(Geometry inner, Geometry outer) {
    return inner.getEnvelopeInternal().intersection(outer.getEnvelopeInternal()).getArea()
            > WITHIN * inner.getArea()
        && OverlayNGRobust.overlay(inner, outer, OverlayNG.INTERSECTION).getArea()
            > WITHIN * inner.getArea();
  }

  private static List<Geometry> polygons(Geometry shape) {
    List<Geometry> polygons = new ArrayList<>();
    PolygonExtracter.getPolygons(shape, polygons);
    return polygons.stream().map(GeometryFixer::fix).filter(polygon -> !polygon.isEmpty()).toList();
  }

  /**
   * The areas of the lines that end where they began, as a driven boundary does and a guidance line
   * does not.
   */
  private static List<Geometry> loops(Geometry shape) {
    List<?> lines = LineStringExtracter.getLines(shape);
    return lines.stream()
        .map(LineString.class::cast)
        .filter(
            line ->
                line.getNumPoints() > 3
                    && line.getStartPoint().distance(line.getEndPoint()) < 0.1 * line.getLength())
        .map(line -> traced(List.of(line)))
        .toList();
  }

  /** The ring that lines and points trace, or the hull of points that fill the field. */
  private static Geometry traced(List<Geometry> shapes) {
    Geometry all = ShapeReader.GEOMETRY.buildGeometry(shapes);
    Geometry hull = all.convexHull();
    if (!(hull.getArea() > 0)) {
      throw InputException.of("reading.no-area");
    }
    CoordinateList ring = new CoordinateList(all.getCoordinates());
    ring.closeRing();
    Polygon traced = ShapeReader.GEOMETRY.createPolygon(ring.toCoordinateArray());
    boolean aroundTheEdge =
        traced.getLength() < 3 * hull.getLength()
            && (traced.isValid() || traced.getArea() > 0.5 * hull.getArea());
    return aroundTheEdge
        ? GeometryFixer.fix(traced)
        : all.getNumPoints() < 20
            ? hull
            : ConcaveHull.concaveHullByLengthRatio(all, HULL_EDGE_RATIO);
  }
}
