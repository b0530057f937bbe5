package org.windrow.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.simplify.TopologyPreservingSimplifier;
import org.windrow.dashboard.export.StoredResult;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.json.Json;
import org.windrow.spatial.geometry.Antimeridian;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.GeoJson;

/** A field's shape on the earth, in few enough points to put a whole farm on one map. */
final class FieldOutline {
  /** About two metres. */
  private static final double TOLERANCE_DEGREES = 2e-5;

  private FieldOutline() {}

  /** That of the layer that stands for it, or else of its plots, its boundary or its readings. */
  static Optional<JsonNode> of(
      ResultFiles results, Optional<StoredResult> pictured, Optional<StoredResult> plots) {
    if (pictured.filter(layer -> layer.crs().equals(Crs.LOCAL.name())).isPresent()) {
      return Optional.empty();
    }
    return pictured
        .flatMap(map -> shape(map, Names.AREA))
        .or(() -> plots.flatMap(plan -> shape(plan, Names.AREA)))
        .or(
            () ->
                results.result(Names.BOUNDARY).flatMap(boundary -> shape(boundary, Names.OUTLINE)))
        .or(() -> pictured.filter(layer -> layer.has(Names.POINTS)).map(FieldOutline::hull))
        .filter(shape -> shape.getArea() > 0)
        .map(
            shape -> GeoJson.write(TopologyPreservingSimplifier.simplify(shape, TOLERANCE_DEGREES)))
        .map(json -> Json.read(json.getBytes(UTF_8), JsonNode.class));
  }

  private static Optional<Geometry> shape(StoredResult result, String part) {
    return result.has(part) ? Optional.of(result.shape(part)) : Optional.empty();
  }

  private static Geometry hull(StoredResult cleaned) {
    Table points = cleaned.table(Names.POINTS, List.of("lon", "lat", "removedBy"));
    double[] lon = points.numbersOrNaN("lon");
    double[] lat = points.numbersOrNaN("lat");
    Coordinate[] kept =
        IntStream.range(0, points.rows())
            .filter(i -> points.textColumn("removedBy")[i].isEmpty())
            .mapToObj(i -> new Coordinate(lon[i], lat[i]))
            .toArray(Coordinate[]::new);
    return Antimeridian.joined(new GeometryFactory().createMultiPointFromCoords(kept)).convexHull();
  }
}
