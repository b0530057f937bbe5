package org.windrow.ingest.format;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.Reader;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.locationtech.jts.geom.Coordinate;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;
import org.windrow.model.json.Json;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.GeoJson;
import org.windrow.text.Decimals;

/** GeoJSON: collections, features or geometries, one after another, read a feature at a time. */
final class GeoJsonFeatures implements Format {
  private static final ObjectReader TREES =
      Json.MAPPER.reader().without(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  @Override
  public boolean recognises(String head) {
    return head.replace("\0", "").matches("(?s)\\W{0,4}?\\s*(\\[\\s*)?\\{.*");
  }

  @Override
  public Source open(Upload upload, Request request) throws IOException {
    TextFile text = TextFile.decoded(upload, null);
    ObjectNode top = Json.MAPPER.createObjectNode();
    // GeoJSON before RFC 7946 could name a CRS, and GIS programs still write one.
    return FeatureRows.source("GeoJSON", action -> read(text, top, action))
        .withShapes(top.at("/crs/properties/name").asText(Crs.WGS84.name()));
  }

  /** A CRS that the file names goes into {@code top}. */
  private static void read(TextFile text, ObjectNode top, Predicate<FeatureRows.Feature> action)
      throws IOException {
    try (JsonParser json = Json.MAPPER.createParser(withoutSeparators(text.reader()))) {
      while (json.nextToken() != null) {
        if (!(json.isExpectedStartArrayToken() ? array(json, action) : object(json, top, action))) {
          return;
        }
      }
    } catch (JsonProcessingException e) {
      throw new InputException(
          Fact.of(
              "format.json-malformed",
              "line",
              e.getLocation() == null ? null : e.getLocation().getLineNr()),
          e);
    }
  }

  private static boolean array(JsonParser json, Predicate<FeatureRows.Feature> action)
      throws IOException {
    while (json.nextToken() != JsonToken.END_ARRAY) {
      if (!action.test(feature(TREES.readTree(json)))) {
        return false;
      }
    }
    return true;
  }

  private static boolean object(
      JsonParser json, ObjectNode top, Predicate<FeatureRows.Feature> action) throws IOException {
    ObjectNode members = Json.MAPPER.createObjectNode();
    boolean collection = false;
    for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
      if (json.nextToken() != JsonToken.START_ARRAY || !key.equals("features")) {
        (key.equals("crs") ? top : members).set(key, TREES.readTree(json));
      } else if (array(json, action)) {
        collection = true;
      } else {
        return false;
      }
    }
    return collection || action.test(feature(members));
  }

  /**
   * A text sequence of RFC 8142 has a record separator before each feature, and DOS a mark at the
   * end.
   */
  private static Reader withoutSeparators(Reader text) {
    return new java.io.FilterReader(text) {
      @Override
      public int read(char[] characters, int from, int wanted) throws IOException {
        int count = in.read(characters, from, wanted);
        for (int at = from; at < from + count; at++) {
          if (characters[at] == 0x1E || characters[at] == 0x1A) {
            characters[at] = ' ';
          }
        }
        return count;
      }
    };
  }

  private static FeatureRows.Feature feature(JsonNode json) {
    Map<String, String> properties = new LinkedHashMap<>();
    for (Map.Entry<String, JsonNode> entry : json.path("properties").properties()) {
      JsonNode value = entry.getValue();
      properties.put(
          entry.getKey(),
          value.isFloatingPointNumber() ? Decimals.exact(value.doubleValue()) : value.asText(""));
    }
    JsonNode geometry = json.has("geometry") ? json.get("geometry") : json;
    JsonNode position = geometry.path("coordinates");
    boolean point =
        geometry.path("type").asText().equals("Point")
            && position.path(0).isNumber()
            && position.path(1).isNumber();
    return new FeatureRows.Feature(
        properties,
        geometry.isNull()
            ? null
            : point
                ? FeatureRows.GEOMETRY.createPoint(
                    new Coordinate(position.get(0).doubleValue(), position.get(1).doubleValue()))
                : GeoJson.read(geometry.toString()));
  }
}
