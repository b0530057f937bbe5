package org.windrow.geostat.method;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.windrow.fact.Fact;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.field.MappingSettings;
import org.windrow.model.job.Task;
import org.windrow.model.result.CleaningSummary;
import org.windrow.model.result.SurfaceSummary;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.FieldArea;
import org.windrow.spatial.geometry.Grid;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.Shapes;
import org.windrow.spatial.geometry.TreatmentMap;

/**
 * The map of a layer that is drawn as zones. Each cell has its polygon's value, so nothing is
 * interpolated.
 */
final class PolygonMap {
  /** Smaller polygons are a machine's swaths, and are mapped as readings. */
  private static final double LEAST_CELLS_IN_A_ZONE = 4;

  private PolygonMap() {}

  static Optional<Document> of(Task.MapLayer task, Document cleaned, Optional<Document> boundary) {
    if (!cleaned.parts().containsKey(Names.SHAPES)) {
      return Optional.empty();
    }
    CleaningSummary layer = cleaned.summary(CleaningSummary.class);
    Crs crs = Crs.named(layer.crs());
    Shapes shapes = Shapes.of(cleaned.blob(Names.SHAPES));
    List<Geometry> zones =
        IntStream.range(0, shapes.labels().size())
            .filter(k -> !shapes.labels().get(k).isEmpty())
            .mapToObj(k -> crs.fromLonLat(shapes.geometries().get(k)))
            .toList();
    if (2 * shapes.labels().size() < layer.read()
        || zones.stream().mapToDouble(Geometry::getArea).average().orElse(0)
            < LEAST_CELLS_IN_A_ZONE * task.cellSize() * task.cellSize()) {
      return Optional.empty();
    }
    Geometry covered = OverlayNGRobust.union(zones.stream().map(GeometryFixer::fix).toList());
    Points all = Grid.inside(covered, task.cellSize()).centres();
    FieldArea area =
        boundary.isEmpty()
            ? new FieldArea(covered, crs, all, false)
            : FieldArea.of(all, crs, boundary);
    String[] labels = TreatmentMap.of(shapes, crs).labelsAt(all);
    int[] cells = Stats.where(all.size(), area.holds(all).and(cell -> !labels[cell].isEmpty()));
    if (cells.length == 0) {
      return Optional.empty();
    }
    double[] values =
        Arrays.stream(cells).mapToDouble(cell -> Double.parseDouble(labels[cell])).toArray();
    return Optional.of(
        Document.of(
                new SurfaceSummary(
                    MappingSettings.Method.NEAREST,
                    crs.name(),
                    layer.unit(),
                    layer.crop(),
                    task.cellSize(),
                    cells.length,
                    zones.size(),
                    Stats.mean(values),
                    Stats.min(values),
                    Stats.max(values),
                    null,
                    null,
                    null,
                    null,
                    List.of(Fact.of("mapping.polygons")),
                    List.of()))
            .with(
                Names.SURFACE,
                new CellEstimates(
                        all.select(cells), values, Stats.tabulate(cells.length, cell -> Double.NaN))
                    .table())
            .with(Names.AREA, area.geoJson()));
  }
}
