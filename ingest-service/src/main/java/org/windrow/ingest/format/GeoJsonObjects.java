package org.windrow.ingest.format;

import static org.windrow.ingest.format.FeatureRows.GEOMETRY;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;
import org.windrow.text.Decimals;

/**
 * GeoJSON's objects, straight from its tokens, so that none outgrows the limits before it is seen.
 */
final class GeoJsonObjects {
  /** The members of a collection, a feature or a geometry, which may come in any order. */
  private static final class Members {
    final Map<String, String> properties = new LinkedHashMap<>();
    final List<Geometry> geometries = new ArrayList<>();
    String type = "";
    Object coordinates = List.of();
    @Nullable Geometry geometry;
    boolean isFeature;
    boolean isCollection;
  }

  private final JsonParser json;
  private final Predicate<FeatureRows.Feature> action;
  private boolean wanted = true;
  private @Nullable String crs;
  private long vertices;

  GeoJsonObjects(JsonParser json, Predicate<FeatureRows.Feature> action) {
    this.json = json;
    this.action = action;
  }

  /** Passes on features for as long as they are wanted, and gives the CRS if one was named. */
  Optional<String> read() throws IOException {
    while (wanted && json.nextToken() != null) {
      if (json.isExpectedStartArrayToken()) {
        features();
      } else {
        feature();
      }
    }
    return Optional.ofNullable(crs);
  }

  private void features() throws IOException {
    while (wanted && json.nextToken() != JsonToken.END_ARRAY) {
      feature();
    }
  }

  private void feature() throws IOException {
    vertices = 0;
    if (json.currentToken() == JsonToken.VALUE_NULL) {
      wanted = action.test(new FeatureRows.Feature(Map.of(), null));
      return;
    }
    Members members = members();
    if (!members.isCollection) {
      wanted =
          action.test(
              new FeatureRows.Feature(
                  members.properties, members.isFeature ? members.geometry : shape(members)));
    }
  }

  private Members members() throws IOException {
    if (!json.isExpectedStartObjectToken()) {
      json.skipChildren();
      throw InputException.of("spatial.not-geojson");
    }
    Members members = new Members();
    while (wanted && json.nextToken() == JsonToken.FIELD_NAME) {
      String key = json.currentName();
      JsonToken value = json.nextToken();
      if (key.equals("features") && value == JsonToken.START_ARRAY) {
        members.isCollection = true;
        features();
      } else if (key.equals("geometry")) {
        members.isFeature = true;
        members.geometry = value == JsonToken.VALUE_NULL ? null : shape(members());
      } else if (key.equals("geometries") && value == JsonToken.START_ARRAY) {
        while (json.nextToken() != JsonToken.END_ARRAY) {
          count(Vertices.OF_A_PART);
          members.geometries.add(shape(members()));
        }
      } else if (key.equals("coordinates") && value == JsonToken.START_ARRAY) {
        members.coordinates = coordinates();
      } else if (key.equals("properties") && value == JsonToken.START_OBJECT) {
        properties(members.properties);
      } else if (key.equals("crs") && value == JsonToken.START_OBJECT) {
        crs = members().properties.getOrDefault("name", crs);
      } else if (key.equals("type") && value == JsonToken.VALUE_STRING) {
        members.type = json.getText();
      } else {
        json.skipChildren();
      }
    }
    return members;
  }

  private void count(int more) {
    vertices += more;
    Vertices.requireFew(vertices);
  }

  private void properties(Map<String, String> properties) throws IOException {
    long characters = 0;
    while (json.nextToken() == JsonToken.FIELD_NAME) {
      String key = json.currentName();
      JsonToken value = json.nextToken();
      String text =
          value == JsonToken.VALUE_NUMBER_FLOAT
              ? Decimals.exact(json.getDoubleValue())
              : json.getValueAsString("");
      json.skipChildren();
      characters += text.length();
      Row.requireShort(characters);
      if (properties.size() <= Limits.COLUMNS) {
        properties.put(key, text);
      }
    }
  }

  /** A position, or a list of what this gives. */
  private Object coordinates() throws IOException {
    if (json.nextToken().isNumeric()) {
      count(1);
      double x = json.getDoubleValue();
      if (!json.nextToken().isNumeric()) {
        throw InputException.of("spatial.not-geojson");
      }
      Coordinate position = new Coordinate(x, json.getDoubleValue());
      while (json.nextToken() != JsonToken.END_ARRAY) {
        json.skipChildren();
      }
      return position;
    }
    count(Vertices.OF_A_PART);
    List<Object> inner = new ArrayList<>();
    for (; json.currentToken() != JsonToken.END_ARRAY; json.nextToken()) {
      if (!json.isExpectedStartArrayToken()) {
        throw InputException.of("spatial.not-geojson");
      }
      inner.add(coordinates());
    }
    return inner;
  }

  private Geometry shape(Members members) {
    Object all = members.coordinates;
    try {
      return switch (members.type) {
        case "Point" ->
            all.equals(List.of()) ? GEOMETRY.createPoint() : GEOMETRY.createPoint((Coordinate) all);
        case "MultiPoint" -> {
          Coordinate[] points = path(all);
          count((Vertices.OF_A_PART - 1) * points.length);
          yield GEOMETRY.createMultiPointFromCoords(points);
        }
        case "LineString" -> GEOMETRY.createLineString(path(all));
        case "MultiLineString" ->
            GEOMETRY.createMultiLineString(
                parts(all)
                    .map(line -> GEOMETRY.createLineString(path(line)))
                    .toArray(LineString[]::new));
        case "Polygon" -> polygon(all);
        case "MultiPolygon" ->
            GEOMETRY.createMultiPolygon(
                parts(all).map(GeoJsonObjects::polygon).toArray(Polygon[]::new));
        case "GeometryCollection" ->
            GEOMETRY.createGeometryCollection(members.geometries.toArray(Geometry[]::new));
        default -> throw InputException.of("spatial.not-geojson");
      };
    } catch (ClassCastException | IllegalArgumentException e) {
      throw new InputException(Fact.of("spatial.not-geojson"), e);
    }
  }

  private static Stream<?> parts(Object list) {
    return ((List<?>) list).stream();
  }

  private static Coordinate[] path(Object list) {
    return parts(list).map(Coordinate.class::cast).toArray(Coordinate[]::new);
  }

  private static Polygon polygon(Object list) {
    LinearRing[] rings =
        parts(list).map(ring -> FeatureRows.ring(path(ring))).toArray(LinearRing[]::new);
    return rings.length == 0
        ? GEOMETRY.createPolygon()
        : GEOMETRY.createPolygon(rings[0], Arrays.copyOfRange(rings, 1, rings.length));
  }
}
