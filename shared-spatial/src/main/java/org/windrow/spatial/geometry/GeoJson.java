package org.windrow.spatial.geometry;

import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.geojson.GeoJsonReader;
import org.locationtech.jts.io.geojson.GeoJsonWriter;
import org.windrow.model.InputException;

/** Geometries as GeoJSON. */
public final class GeoJson {
  private static final int DECIMALS = 9;

  private GeoJson() {}

  /** A geometry in longitude and latitude, with its rings wound as RFC 7946 asks. */
  public static String write(Geometry geometry) {
    GeoJsonWriter writer = new GeoJsonWriter(DECIMALS);
    writer.setEncodeCRS(false);
    writer.setForceCCW(true);
    return writer.write(geometry);
  }

  /** Reads a geometry, a feature or a collection of features. */
  public static Geometry read(String json) {
    try {
      return new GeoJsonReader(new GeometryFactory()).read(json);
    } catch (ParseException | RuntimeException e) {
      throw new InputException("it is not valid GeoJSON; export it again", e);
    }
  }
}
