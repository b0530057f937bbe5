package org.windrow.trial.design;

import static java.util.Objects.requireNonNullElse;

import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.FieldArea;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.Shapes;

/** The areas and lines, such as wheel tracks, whose points a trial leaves out. */
final class Exclusions {
  private static final double DEFAULT_METRES_BESIDE_A_LINE = 0.5;

  private Exclusions() {}

  static IntPredicate holding(Points points, Document file, Crs crs, @Nullable Double buffer) {
    Geometry area =
        OverlayNGRobust.union(
            Shapes.of(file.blob(Names.SHAPES)).geometries().stream()
                .map(crs::fromLonLat)
                .map(
                    shape ->
                        shape.buffer(
                            requireNonNullElse(
                                buffer,
                                shape.getDimension() == 2 ? 0 : DEFAULT_METRES_BESIDE_A_LINE)))
                .toList());
    return area.isEmpty() ? i -> false : new FieldArea(area, crs, points, true).holds(points);
  }
}
