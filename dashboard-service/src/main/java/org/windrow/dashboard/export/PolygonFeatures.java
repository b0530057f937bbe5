package org.windrow.dashboard.export;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Polygon;
import org.windrow.model.data.Table;
import org.windrow.model.json.Json;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Antimeridian;
import org.windrow.spatial.geometry.GeoJson;

/** The polygons of a stored GeoJSON collection, each with its properties. */
public record PolygonFeatures(List<Geometry> shapes, List<JsonNode> properties) {
  public static PolygonFeatures of(StoredResult.Content content) {
    List<JsonNode> features =
        Json.read(content.bytes(), JsonNode.class).path("features").valueStream().toList();
    return new PolygonFeatures(
        features.stream()
            .map(feature -> GeoJson.read(feature.path("geometry").toString()))
            .toList(),
        features.stream().map(feature -> feature.path("properties")).toList());
  }

  /** Those whose properties are wanted, as one shape. */
  Geometry where(Predicate<JsonNode> wanted) {
    int[] rows = Stats.where(shapes.size(), row -> wanted.test(properties.get(row)));
    return new GeometryFactory()
        .createMultiPolygon(Arrays.stream(rows).mapToObj(shapes::get).toArray(Polygon[]::new));
  }

  /** A nested property, such as a zone's mean of a layer, becomes a column under its own name. */
  ShapefileWriter shapefile(TableUnits units) {
    Table table = new Table(shapes.size());
    for (Map.Entry<String, JsonNode> property : properties.get(0).properties()) {
      String name = property.getKey();
      if (property.getValue().isObject()) {
        for (Map.Entry<String, JsonNode> inner : property.getValue().properties()) {
          add(table, name + "." + inner.getKey(), row -> row.path(name).path(inner.getKey()));
        }
      } else {
        add(table, name, row -> row.path(name));
      }
    }
    return ShapefileWriter.ofPolygons(
        shapes.stream().map(Antimeridian::cut).toList(), units.attributes(table));
  }

  private void add(Table table, String name, Function<JsonNode, JsonNode> cell) {
    List<JsonNode> cells = properties.stream().map(cell).toList();
    if (cells.stream().anyMatch(JsonNode::isTextual)) {
      table.with(name, cells.stream().map(JsonNode::asText).toArray(String[]::new));
    } else {
      table.with(name, cells.stream().mapToDouble(value -> value.asDouble(Double.NaN)).toArray());
    }
  }
}
