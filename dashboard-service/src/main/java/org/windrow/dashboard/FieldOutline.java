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
import org.windrow.model.field.FieldDescription;
import org.windrow.model.json.Json;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.GeoJson;

/** A field's shape on the earth, in few enough points to put a whole farm on one map. */
final class FieldOutline {
  /** About two metres. */
  private static final double TOLERANCE_DEGREES = 2e-5;

  private FieldOutline() {}

  /**
   * That of its map, or else of a plan, its boundary or its readings. Takes the layer that stands
   * for the field.
   */
  static Optional<JsonNode> of(
      FieldDescription field, ResultFiles results, Optional<StoredResult> pictured) {
    if (pictured.filter(layer -> layer.crs().equals(Crs.LOCAL.name())).isPresent()) {
      return Optional.empty();
    }
    return pictured
        .flatMap(map -> shape(map, Names.AREA))
        .or(
            () ->
                field.allPlans().stream()
                    .flatMap(plan -> results.result(Names.plots(plan.id())).stream())
                    .findFirst()
                    .flatMap(plots -> shape(plots, Names.AREA)))
        .or(
            () ->
                results.result(Names.BOUNDARY).flatMap(boundary -> shape(boundary, Names.OUTLINE)))
        .or(() -> pictured.filter(layer -> has(layer, Names.POINTS)).map(FieldOutline::hull))
        .filter(shape -> shape.getArea() > 0)
        .map(
            shape ->
                Json.read(
                    GeoJson.write(TopologyPreservingSimplifier.simplify(shape, TOLERANCE_DEGREES))
                        .getBytes(UTF_8),
                    JsonNode.class));
  }

  private static boolean has(StoredResult result, String part) {
    return result.manifest().parts().stream().anyMatch(entry -> entry.name().equals(part));
  }

  private static Optional<Geometry> shape(StoredResult result, String part) {
    return has(result, part)
        ? Optional.of(GeoJson.read(new String(result.part(part).bytes(), UTF_8)))
        : Optional.empty();
  }

  private static Geometry hull(StoredResult cleaned) {
    Table points = cleaned.values(Names.POINTS).table(List.of("lon", "lat", "removedBy"));
    return new GeometryFactory()
        .createMultiPointFromCoords(
            IntStream.range(0, points.rows())
                .filter(i -> points.textColumn("removedBy")[i].isEmpty())
                .mapToObj(
                    i ->
                        new Coordinate(
                            points.numbersOrNaN("lon")[i], points.numbersOrNaN("lat")[i]))
                .toArray(Coordinate[]::new))
        .convexHull();
  }
}
