package org.windrow.spatial.geometry;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import java.util.List;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.geojson.GeoJsonReader;
import org.locationtech.jts.io.geojson.GeoJsonWriter;
import org.windrow.fact.Fact;
import org.windrow.model.data.Blob;
import org.windrow.model.input.InputException;
import org.windrow.model.json.Json;

/** Geometries as GeoJSON. */
public final class GeoJson {
  private static final int DECIMALS = 9;

  /** A geometry in longitude and latitude, and a record of its properties. */
  public record Feature(Geometry geometry, Object properties) {}

  private GeoJson() {}

  public static Blob features(List<Feature> features) {
    ObjectNode collection = Json.MAPPER.createObjectNode().put("type", "FeatureCollection");
    ArrayNode array = collection.putArray("features");
    features.forEach(
        feature ->
            array
                .addObject()
                .put("type", "Feature")
                .putPOJO("properties", feature.properties())
                .putRawValue("geometry", new RawValue(write(feature.geometry()))));
    return new Blob(Json.write(collection));
  }

  /** A geometry in longitude and latitude, wound and cut at 180° as RFC 7946 asks. */
  public static String write(Geometry geometry) {
    GeoJsonWriter writer = new GeoJsonWriter(DECIMALS);
    writer.setEncodeCRS(false);
    writer.setForceCCW(true);
    return writer.write(Antimeridian.cut(geometry));
  }

  /** Reads a geometry, a feature or a collection of features. */
  public static Geometry read(String json) {
    try {
      return Antimeridian.joined(new GeoJsonReader(new GeometryFactory()).read(json));
    } catch (ParseException | RuntimeException e) {
      throw new InputException(Fact.of("spatial.not-geojson"), e);
    }
  }
}
