package org.windrow.ingest.reading;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.locationtech.jts.algorithm.hull.ConcaveHull;
import org.locationtech.jts.geom.Coordinate;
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
import org.windrow.model.input.InputException;
import org.windrow.model.runtime.Cancellation;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Shapes;

/**
 * The fields in a boundary file, among the obstacles, headlands and guidance lines that it may hold
 * too.
 */
final class FieldOutlines {

  private static final double HULL_EDGE_RATIO = 0.3;
  private static final int MOST_HULL_POINTS = 100_000;

  /**
   * Polygons that take up more of the one around them are its parts, or its inside without the
   * headland.
   */
  private static final double MOST_SHARE_OF_HOLES = 0.5;

  private static final double WITHIN = 0.95;

  /** Neighbouring fields share less of their ground than this. */
  private static final double LEAST_OVERLAP = 0.3;

  private static final int LEAST_STRIPS = 3;

  private FieldOutlines() {}

  /** Takes shapes that are labelled with their roles. */
  static List<Geometry> of(Shapes shapes, List<Fact> warnings) {
    boolean drawn = shapes.geometries().stream().anyMatch(shape -> shape.getDimension() == 2);
    IdentityHashMap<Geometry, String> labels = new IdentityHashMap<>();
    List<Geometry> areas = new ArrayList<>();
    List<Geometry> holes = new ArrayList<>();
    List<Geometry> fields = new ArrayList<>();
    List<Geometry> others = new ArrayList<>();
    Tangles tangles = new Tangles();
    for (int k = 0; k < shapes.geometries().size(); k++) {
      Geometry shape = shapes.geometries().get(k);
      ShapeRole role = ShapeRole.of(shapes.labels().get(k));
      if (role == ShapeRole.UNNAMED || role == ShapeRole.PART) {
        others.add(shape);
      }
      for (Geometry area : drawn ? polygons(shape) : loops(shape, tangles)) {
        labels.put(area, shapes.labels().get(k));
        areas.add(area);
        if (role != ShapeRole.HEADLAND && role != ShapeRole.WORKED) {
          (role == ShapeRole.OBSTACLE ? holes : fields).add(area);
        }
      }
    }
    if (fields.isEmpty()) {
      List<Geometry> outlines =
          areas.stream()
              .filter(area -> ShapeRole.of(requireNonNull(labels.get(area))) != ShapeRole.OBSTACLE)
              .toList();
      fields.addAll(
          drawn && !outlines.isEmpty() && others.size() < 3
              ? outlines
              : !others.isEmpty() || areas.isEmpty() ? List.of(traced(others, tangles)) : areas);
    }
    tangles.requireFew(
        ShapeReader.GEOMETRY.buildGeometry(
            Stream.concat(fields.stream(), holes.stream()).toList()));
    Function<Geometry, String> label = area -> labels.getOrDefault(area, ShapeRole.FIELD + " ");
    STRtree index =
        index(
            fields.stream()
                .filter(field -> ShapeRole.of(label.apply(field)) == ShapeRole.UNNAMED)
                .toList());
    requireApart(fields, index, area -> ShapeRole.folder(label.apply(area)));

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
                without(
                    field, near(obstacles, field).filter(hole -> !liesIn(field, hole)).toList()))
        .filter(field -> field.getArea() > 0)
        .toList();
  }

  /**
   * Shapes that lie on a field from another folder, or several that lie across its edge, may be
   * what a machine worked. Joined to the field or cut from it, they would change it unseen.
   */
  private static void requireApart(
      List<Geometry> fields, STRtree unnamed, Function<Geometry, String> folder) {
    for (Geometry field : fields) {
      Cancellation.check();
      int across = 0;
      for (Geometry other :
          near(unnamed, field).filter(each -> each.getArea() < WITHIN * field.getArea()).toList()) {
        double share = shareIn(other, field, LEAST_OVERLAP);
        String own = folder.apply(field);
        String its = folder.apply(other);
        if (share > LEAST_OVERLAP && !own.equals(its) && !its.isEmpty()) {
          throw InputException.of("format.folders-overlap", "folder", its, "other", own);
        }
        across += share > LEAST_OVERLAP && share <= WITHIN ? 1 : 0;
      }
      if (across >= LEAST_STRIPS) {
        throw InputException.of("format.polygons-across", "count", across);
      }
    }
  }

  static STRtree index(List<Geometry> areas) {
    STRtree index = new STRtree();
    areas.forEach(area -> index.insert(area.getEnvelopeInternal(), area));
    return index;
  }

  private static Geometry without(Geometry field, List<Geometry> holes) {
    return holes.isEmpty()
        ? field
        : OverlayNGRobust.overlay(field, OverlayNGRobust.union(holes), OverlayNG.DIFFERENCE);
  }

  static Stream<Geometry> near(STRtree index, Geometry area) {
    List<?> found = index.query(area.getEnvelopeInternal());
    return found.stream().map(Geometry.class::cast);
  }

  private static boolean liesIn(Geometry inner, Geometry outer) {
    return shareIn(inner, outer, WITHIN) > WITHIN;
  }

  /** 0 where their boxes show that it is no more than {@code least}. */
  private static double shareIn(Geometry inner, Geometry outer, double least) {
    return inner.getEnvelopeInternal().intersection(outer.getEnvelopeInternal()).getArea()
            > least * inner.getArea()
        ? OverlayNGRobust.overlay(inner, outer, OverlayNG.INTERSECTION).getArea() / inner.getArea()
        : 0;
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
  private static List<Geometry> loops(Geometry shape, Tangles tangles) {
    List<?> lines = LineStringExtracter.getLines(shape);
    return lines.stream()
        .map(LineString.class::cast)
        .filter(
            line ->
                line.getNumPoints() > 3
                    && line.getStartPoint().distance(line.getEndPoint()) < 0.1 * line.getLength())
        .map(line -> traced(List.of(line), tangles))
        .toList();
  }

  /** The ring that lines and points trace, or the hull of points that fill the field. */
  private static Geometry traced(List<Geometry> shapes, Tangles tangles) {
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
        ? tangles.mended(traced)
        : all.getNumPoints() < 20
            ? hull
            : ConcaveHull.concaveHullByLengthRatio(thinned(all), HULL_EDGE_RATIO);
  }

  /** Points for a hull, which takes about a kilobyte for each. */
  private static Geometry thinned(Geometry all) {
    Coordinate[] points = all.getCoordinates();
    return points.length <= MOST_HULL_POINTS
        ? all
        : ShapeReader.GEOMETRY.createMultiPointFromCoords(
            Arrays.stream(Stats.spread(points.length, MOST_HULL_POINTS))
                .mapToObj(k -> points[k])
                .toArray(Coordinate[]::new));
  }
}
