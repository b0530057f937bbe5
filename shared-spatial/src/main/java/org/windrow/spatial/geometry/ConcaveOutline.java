package org.windrow.spatial.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.Polygonal;
import org.locationtech.jts.geom.Triangle;
import org.locationtech.jts.operation.overlayng.CoverageUnion;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.locationtech.jts.triangulate.DelaunayTriangulationBuilder;
import org.windrow.model.runtime.Cancellation;
import org.windrow.spatial.Stats;

/**
 * The area that points cover: their Delaunay triangles without the long ones, widened by half the
 * point spacing. It may have holes and several parts, and it holds every point, even where they all
 * lie on a line or in one place.
 */
final class ConcaveOutline {
  private static final GeometryFactory FACTORY = new GeometryFactory();
  private static final int INTERIOR_SITES = 12_000;
  private static final double LONGEST_EDGE_IN_SPACINGS = 4;
  private static final double LEAST_SPACING_METRES = 0.2;

  private ConcaveOutline() {}

  static Geometry of(Points points) {
    return PointsMemo.once(points, Geometry.class, 1, ConcaveOutline::draw).copy();
  }

  private static Geometry draw(Points points) {
    double spacing = Math.max(PointSpacing.of(points), LEAST_SPACING_METRES);
    double side = spacing / 4;
    int[] dense = points.thinned(side);
    Points candidates = points.select(dense);
    int[] sparse = Stats.indices(dense.length);
    while (sparse.length > INTERIOR_SITES) {
      side *= 1.5;
      sparse = candidates.thinned(side);
    }
    double longestEdge = Math.max(LONGEST_EDGE_IN_SPACINGS * spacing, 3 * side);
    Geometry core = shortTriangles(candidates.select(sparse), longestEdge);
    // The interior needs few points, but the edge needs all that thinning left outside.
    if (sparse.length < dense.length) {
      core =
          shortTriangles(
              candidates.select(
                  IntStream.concat(Arrays.stream(sparse), outside(core, candidates))
                      .distinct()
                      .toArray()),
              longestEdge);
    }
    List<Geometry> parts = new ArrayList<>(List.of(core.buffer(spacing / 2, 4)));
    outside(core, candidates)
        .mapToObj(i -> FACTORY.createPoint(candidates.coordinate(i)))
        .forEach(point -> parts.add(point.buffer(spacing / 2, 4)));
    return OverlayNGRobust.union(parts);
  }

  private static IntStream outside(Geometry area, Points points) {
    return IntStream.range(0, points.size()).filter(points.inside(area).negate());
  }

  private static Geometry shortTriangles(Points sites, double longestEdge) {
    Cancellation.check();
    if (sites.size() < 3) {
      return FACTORY.createPolygon();
    }
    DelaunayTriangulationBuilder delaunay = new DelaunayTriangulationBuilder();
    delaunay.setSites(IntStream.range(0, sites.size()).mapToObj(sites::coordinate).toList());
    Geometry triangles = delaunay.getTriangles(FACTORY);
    Polygon[] kept =
        IntStream.range(0, triangles.getNumGeometries())
            .mapToObj(i -> (Polygon) triangles.getGeometryN(i))
            .filter(
                triangle -> {
                  Coordinate[] corners = triangle.getCoordinates();
                  return Triangle.longestSideLength(corners[0], corners[1], corners[2])
                      <= longestEdge;
                })
            .toArray(Polygon[]::new);
    Geometry union =
        kept.length == 0
            ? FACTORY.createPolygon()
            : CoverageUnion.union(FACTORY.createMultiPolygon(kept));
    return union instanceof Polygonal ? union : FACTORY.createPolygon();
  }
}
