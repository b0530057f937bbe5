package org.windrow.spatial.geometry;

import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.windrow.model.data.Blob;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.input.InputException;
import org.windrow.model.input.InputException.Question;
import org.windrow.spatial.Stats;

/**
 * Where a layer is mapped: inside the user's boundary, or else inside the outline of its points.
 */
public record FieldArea(Geometry outline, Crs crs, Points points, boolean given) {
  private static final double NEAR_DEGREES = 1;
  private static final double LEAST_REACH_METRES = 50;
  private static final double REACH_IN_SPACINGS = 2;
  private static final double LEAST_SHARE_OF_READINGS = 0.2;

  public static FieldArea of(Points points, Crs crs, Optional<Document> boundary) {
    if (boundary.isEmpty()) {
      return new FieldArea(ConcaveOutline.of(points), crs, points, false);
    }
    Geometry outline = outline(boundary.get(), points, crs);
    if (IntStream.range(0, points.size()).noneMatch(points.inside(outline))) {
      throw InputException.of("spatial.outside-boundary").about(Question.FIELD, "boundary");
    }
    return new FieldArea(outline, crs, points, true);
  }

  /** A boundary, without those of its file's fields in which these points were not measured. */
  public static Geometry outline(Document boundary, Points points, Crs crs) {
    List<Geometry> own =
        boundary.parts().containsKey(Names.SHAPES) && points.size() > 0
            ? measured(Shapes.of(boundary.blob(Names.SHAPES)).geometries(), points, crs)
            : List.of();
    return own.isEmpty()
        ? crs.fromLonLat(GeoJson.read(boundary.blob(Names.OUTLINE).text()))
        : OverlayNGRobust.union(own);
  }

  private static List<Geometry> measured(List<Geometry> fields, Points points, Crs crs) {
    Points some = points.select(Stats.spread(points.size(), 2000));
    Points lonLat = crs.toLonLat(some);
    double lon = Antimeridian.median(lonLat.x());
    Envelope near =
        Points.tabulate(some.size(), i -> Antimeridian.near(lonLat.x()[i], lon), i -> lonLat.y()[i])
            .envelope();
    near.expandBy(NEAR_DEGREES);
    double reach = REACH_IN_SPACINGS * PointSpacing.of(some);
    KdTree.Nearest nearest = new KdTree(some).nearest(1);
    return fields.stream()
        .filter(field -> near.intersects(Antimeridian.near(field, lon).getEnvelopeInternal()))
        .map(crs::fromLonLat)
        .map(GeometryFixer::fix)
        .filter(
            field -> {
              Point inside = field.getInteriorPoint();
              return !inside.isEmpty()
                  && (nearest.within(inside.getX(), inside.getY(), reach) >= 0
                      || Stats.where(some.size(), some.inside(field)).length
                          >= LEAST_SHARE_OF_READINGS * some.size());
            })
        .toList();
  }

  /** Those of some places that are near enough to a point for a map to say anything of them. */
  public Points measured(Points places) {
    if (!given) {
      return places;
    }
    KdTree.Nearest nearest = new KdTree(points).nearest(1);
    double[] distances =
        Stats.tabulate(
            places.size(),
            i -> nearest.find(places.x()[i], places.y()[i]) > 0 ? nearest.distance(0) : 0);
    if (Stats.max(distances) <= LEAST_REACH_METRES || points.size() < 3) {
      return places;
    }
    double reach =
        Math.max(
            Math.max(LEAST_REACH_METRES, Stats.min(distances)),
            REACH_IN_SPACINGS * PointSpacing.of(points));
    return places.select(Stats.where(places.size(), i -> distances[i] <= reach));
  }

  /** Tests which of some positions lie in the area. */
  public IntPredicate holds(Points positions) {
    return positions.inside(outline);
  }

  /**
   * The cells whose centre is inside; if the area is too narrow for any, those that hold a point.
   */
  public Grid cells(double cellSize) {
    Grid inside = Grid.inside(outline, cellSize);
    return inside.size() > 0
        ? inside
        : Grid.holding(points.select(Stats.where(points.size(), holds(points))), cellSize);
  }

  public Blob geoJson() {
    return Blob.of(GeoJson.write(crs.toLonLat(outline)) + "\n");
  }
}
