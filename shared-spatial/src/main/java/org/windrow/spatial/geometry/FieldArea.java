package org.windrow.spatial.geometry;

import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Location;
import org.windrow.model.InputException;
import org.windrow.model.data.Blob;
import org.windrow.model.data.Document;
import org.windrow.model.plan.Names;

/**
 * Where a layer is mapped: inside the user's boundary, or else inside the outline of its points.
 */
public record FieldArea(Geometry outline, Crs crs, Points points, boolean given) {
  public static FieldArea of(Points points, Crs crs, Optional<Document> boundary) {
    Geometry outline =
        boundary
            .map(document -> crs.fromLonLat(GeoJson.read(document.blob(Names.OUTLINE).text())))
            .orElseGet(() -> ConcaveOutline.of(points));
    FieldArea area = new FieldArea(outline, crs, points, boundary.isPresent());
    if (area.given() && IntStream.range(0, points.size()).noneMatch(area.holds(points))) {
      throw new InputException(
          "no point of the layer lies inside the boundary; check that both belong to this field,"
              + " and the layer's 'crs'");
    }
    return area;
  }

  /** Tests which of some positions lie in the area. */
  public IntPredicate holds(Points positions) {
    IndexedPointInAreaLocator locator = new IndexedPointInAreaLocator(outline);
    return i ->
        locator.locate(new Coordinate(positions.x()[i], positions.y()[i])) != Location.EXTERIOR;
  }

  /**
   * The cells whose centre is inside; if the area is too narrow for any, those that hold a point.
   */
  public Grid cells(double cellSize) {
    Grid inside = Grid.inside(outline, cellSize);
    return inside.size() > 0
        ? inside
        : Grid.holding(
            points.select(IntStream.range(0, points.size()).filter(holds(points)).toArray()),
            cellSize);
  }

  public Blob geoJson() {
    return Blob.of(GeoJson.write(crs.toLonLat(outline)) + "\n");
  }
}
