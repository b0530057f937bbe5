package org.windrow.ingest.format;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKTReader;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;
import org.windrow.quantity.Crop;

/** What ADAPT data say of their fields, crops, products and guidance lines. */
final class AdaptCatalog {
  private final JsonNode lists;
  private final Map<String, Map<String, JsonNode>> indexed = new HashMap<>();
  private final Vertices vertices = new Vertices();

  AdaptCatalog(JsonNode lists) {
    this.lists = lists;
  }

  static String id(JsonNode element) {
    return element.at("/id/referenceId").asText();
  }

  private JsonNode listed(String list, JsonNode id) {
    return indexed
        .computeIfAbsent(
            list,
            name ->
                lists
                    .path(name)
                    .valueStream()
                    .collect(
                        Collectors.toMap(
                            AdaptCatalog::id, element -> element, (first, again) -> first)))
        .getOrDefault(id.asText(), MissingNode.getInstance());
  }

  String name(String list, JsonNode id) {
    return listed(list, id).path("name").asText();
  }

  /**
   * Empty if it is not known. The products come first, since a record's crop zone stands for all
   * its operations.
   */
  String crop(AdaptOperation operation) {
    List<JsonNode> products =
        operation.json.path("productIds").valueStream().map(id -> listed("products", id)).toList();
    return Stream.of(products, List.of(listed("cropZones", operation.document.path("cropZoneId"))))
        .flatMap(
            holders ->
                Stream.concat(
                    holders.stream().map(holder -> name("crops", holder.path("cropId"))),
                    holders.stream()
                        .map(holder -> holder.path("name").asText())
                        .filter(name -> Crop.nameIn(name).isPresent())))
        .filter(name -> !name.isEmpty())
        .findFirst()
        .orElse("");
  }

  /**
   * Each field's active boundary, or all of them if none is marked. Crop zones serve where there is
   * none.
   */
  Source boundaries() throws IOException {
    List<FeatureRows.Feature> features = new ArrayList<>();
    for (JsonNode boundary : lists.path("fieldBoundaries")) {
      JsonNode active = listed("fields", boundary.path("fieldId")).path("activeBoundaryId");
      if (listed("fieldBoundaries", active).isMissingNode()
          || active.asText().equals(id(boundary))) {
        features.add(outline(boundary, Source.FIELD_OUTLINE));
        boundary
            .path("obstacles")
            .valueStream()
            .filter(obstacle -> !obstacle.path("isPassable").asBoolean())
            .forEach(obstacle -> features.add(outline(obstacle, "obstacle")));
      }
    }
    if (features.isEmpty()) {
      lists
          .path("cropZones")
          .valueStream()
          .filter(zone -> zone.has("boundary"))
          .forEach(zone -> features.add(outline(zone, Source.FIELD_OUTLINE)));
    }
    return FeatureRows.listed(Adapt.FORMAT, features);
  }

  /** The straight guidance patterns. */
  Source lines() throws IOException {
    List<FeatureRows.Feature> features = new ArrayList<>();
    for (JsonNode pattern : lists.path("guidancePatterns")) {
      for (Map.Entry<String, JsonNode> member : pattern.properties()) {
        JsonNode ends = member.getValue();
        if (member.getKey().matches("(?i)(abLine|aPlus)Attributes")
            && (ends.has("b") || ends.has("heading"))) {
          Coordinate a = shape(pattern, "line", ends.path("a")).getCoordinate();
          features.add(
              new FeatureRows.Feature(
                  Map.of("name", pattern.path("name").asText(id(pattern))),
                  ends.has("b")
                      ? FeatureRows.GEOMETRY.createLineString(
                          new Coordinate[] {
                            a, shape(pattern, "line", ends.get("b")).getCoordinate()
                          })
                      : Degree.line(a, ends.get("heading").asDouble())));
        }
      }
    }
    if (features.isEmpty()) {
      throw InputException.of("format.no-guidance");
    }
    return FeatureRows.listed(Adapt.FORMAT, features);
  }

  private FeatureRows.Feature outline(JsonNode holder, String type) {
    return new FeatureRows.Feature(
        Map.of("type", type), shape(holder, type, holder.at("/boundary/geometry")));
  }

  private Geometry shape(JsonNode holder, String type, JsonNode text) {
    Vertices.requireFew(
        text.asText()
            .chars()
            .map(letter -> letter == ',' ? 1 : letter == '(' ? Vertices.OF_A_PART : 0)
            .sum());
    try {
      Geometry shape = new WKTReader().read(text.asText());
      vertices.add(shape);
      return shape;
    } catch (ParseException e) {
      throw new InputException(
          Fact.of("format.adapt-bad-shape", "type", type, "name", holder.path("name").asText()), e);
    }
  }
}
