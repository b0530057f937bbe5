package org.windrow.dashboard.export;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.locationtech.jts.geom.Geometry;
import org.windrow.model.data.Table;
import org.windrow.model.json.Json;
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

  /** A nested property, such as a zone's mean of a layer, becomes a column under its own name. */
  ShapefileWriter shapefile(TableUnits units) {
    Table table = new Table(shapes.size());
    for (Map.Entry<String, JsonNode> property : properties.get(0).properties()) {
      String name = property.getKey();
      if (property.getValue().isObject()) {
        property
            .getValue()
            .fieldNames()
            .forEachRemaining(
                inner -> add(table, name + "." + inner, row -> row.path(name).path(inner)));
      } else {
        add(table, name, row -> row.path(name));
      }
    }
    return ShapefileWriter.ofPolygons(shapes, units.attributes(table));
  }

  private void add(Table table, String name, Function<JsonNode, JsonNode> cell) {
    if (properties.stream().map(cell).anyMatch(JsonNode::isTextual)) {
      table.with(name, properties.stream().map(cell).map(JsonNode::asText).toArray(String[]::new));
    } else {
      table.with(
          name,
          properties.stream().map(cell).mapToDouble(value -> value.asDouble(Double.NaN)).toArray());
    }
  }
}
