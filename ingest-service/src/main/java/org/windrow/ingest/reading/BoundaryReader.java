package org.windrow.ingest.reading;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.geom.util.PolygonExtracter;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.windrow.model.Encodings;
import org.windrow.model.InputException;
import org.windrow.model.Json;
import org.windrow.model.data.Blob;
import org.windrow.model.data.Document;
import org.windrow.model.plan.Names;
import org.windrow.model.result.BoundarySummary;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.GeoJson;

/** Reads a field's boundary from GeoJSON, into one valid area in longitude and latitude. */
public final class BoundaryReader {
  private BoundaryReader() {}

  /** Reads a file. Every error names it. */
  public static Document read(String fileName, byte[] file) {
    try {
      Geometry area = area(Encodings.decode(file, null).text());
      return Document.of(new BoundarySummary(area.getNumGeometries()))
          .with(Names.OUTLINE, Blob.of(GeoJson.write(area)));
    } catch (InputException e) {
      throw e.at(fileName);
    }
  }

  private static Geometry area(String json) {
    List<Geometry> polygons = new ArrayList<>();
    // Outlines drawn by hand often cross themselves.
    PolygonExtracter.getPolygons(GeometryFixer.fix(GeoJson.read(json)), polygons);
    polygons.removeIf(Geometry::isEmpty);
    if (polygons.isEmpty()) {
      throw new InputException(
          "it holds no polygon; a boundary must be an area, not points or lines");
    }
    // GeoJSON before RFC 7946 could name a CRS, and GIS programs still write one.
    Crs crs =
        Crs.named(
            Json.read(json.getBytes(UTF_8), JsonNode.class)
                .at("/crs/properties/name")
                .asText(Crs.WGS84.name()));
    Geometry area = crs.toLonLat(OverlayNGRobust.union(polygons));
    if (!new Envelope(-180, 180, -90, 90).covers(area.getEnvelopeInternal())) {
      throw new InputException(
          "its coordinates are not degrees; export the boundary in WGS 84 (EPSG:4326)");
    }
    return area;
  }
}
