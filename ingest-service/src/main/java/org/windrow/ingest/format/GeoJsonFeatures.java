package org.windrow.ingest.format;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.locationtech.jts.geom.Coordinate;
import org.windrow.model.Decimals;
import org.windrow.model.InputException;
import org.windrow.model.Json;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.GeoJson;

/** GeoJSON: a collection, read one feature at a time, or a single feature or geometry. */
final class GeoJsonFeatures implements Format {
  private static final ObjectReader TREES =
      Json.MAPPER.reader().without(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  @Override
  public boolean recognises(String head) {
    return head.replace("\0", "").matches("(?s)\\W{0,3}?\\s*\\{.*");
  }

  @Override
  public Source open(Upload upload, Request request) throws IOException {
    TextFile text = TextFile.encodingOf(upload);
    ObjectNode top = Json.MAPPER.createObjectNode();
    // GeoJSON before RFC 7946 could name a CRS, and GIS programs still write one.
    return Features.source("GeoJSON", action -> read(text, top, action))
        .withShapes(top.at("/crs/properties/name").asText(Crs.WGS84.name()));
  }

  /** Everything but the features goes into {@code top}. Returns false once {@code action} has. */
  private static boolean read(TextFile text, ObjectNode top, Predicate<Features.Feature> action)
      throws IOException {
    boolean collection = false;
    try (JsonParser json = Json.MAPPER.createParser(text.reader())) {
      json.nextToken();
      for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
        if (json.nextToken() == JsonToken.START_ARRAY && key.equals("features")) {
          collection = true;
          while (json.nextToken() != JsonToken.END_ARRAY) {
            if (!action.test(feature(TREES.readTree(json)))) {
              return false;
            }
          }
        } else {
          top.set(key, TREES.readTree(json));
        }
      }
    } catch (JsonProcessingException e) {
      throw new InputException(
          "the JSON is truncated or not well formed"
              + (e.getLocation() == null ? "" : " at line " + e.getLocation().getLineNr())
              + "; export it again",
          e);
    }
    return collection || action.test(feature(top));
  }

  private static Features.Feature feature(JsonNode json) {
    Map<String, String> properties = new LinkedHashMap<>();
    json.path("properties")
        .properties()
        .forEach(
            entry ->
                properties.put(
                    entry.getKey(),
                    entry.getValue().isFloatingPointNumber()
                        ? Decimals.exact(entry.getValue().doubleValue())
                        : entry.getValue().asText("")));
    JsonNode geometry = json.has("geometry") ? json.get("geometry") : json;
    JsonNode position = geometry.path("coordinates");
    boolean point =
        geometry.path("type").asText().equals("Point")
            && position.path(0).isNumber()
            && position.path(1).isNumber();
    return new Features.Feature(
        properties,
        geometry.isNull()
            ? null
            : point
                ? Features.GEOMETRY.createPoint(
                    new Coordinate(position.get(0).doubleValue(), position.get(1).doubleValue()))
                : GeoJson.read(geometry.toString()));
  }
}
