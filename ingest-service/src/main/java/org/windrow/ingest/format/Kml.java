package org.windrow.ingest.format;

import static org.windrow.ingest.format.FeatureRows.GEOMETRY;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LinearRing;
import org.windrow.spatial.geometry.Crs;

/** KML placemarks, with their names and extended data as columns. */
final class Kml implements Format {
  @Override
  public boolean recognises(String head) {
    return head.replace("\0", "")
        .matches("(?s)\\W{0,8}<.*<(\\w+:)?kml\\b.*|\\W{0,8}<kml\\b.*|.*<!DOCTYPE kml.*");
  }

  @Override
  public Source open(Upload upload, Request request) throws IOException {
    return FeatureRows.source(
            "KML",
            action ->
                Xml.each(upload, Set.of("Placemark"), placemark -> action.test(feature(placemark))))
        .withShapes(Crs.WGS84.name());
  }

  private static FeatureRows.Feature feature(Xml placemark) {
    Map<String, String> properties = new LinkedHashMap<>();
    placemark.find("name").limit(1).forEach(name -> properties.put("name", name.text().toString()));
    for (Xml data : placemark.find("Data").toList()) {
      properties.put(data.attribute("name"), data.textOf("value"));
    }
    for (Xml data : placemark.find("SimpleData").toList()) {
      properties.put(data.attribute("name"), data.text().toString());
    }
    List<Geometry> shapes = new ArrayList<>();
    for (Xml polygon : placemark.find("Polygon").toList()) {
      LinearRing shell = rings(polygon, "outerBoundaryIs")[0];
      shapes.add(GEOMETRY.createPolygon(shell, rings(polygon, "innerBoundaryIs")));
    }
    placemark
        .find("LineString")
        .forEach(line -> shapes.add(GEOMETRY.createLineString(vertices(line))));
    // Beside a polygon, a point is only the place of its label.
    if (shapes.isEmpty()) {
      placemark
          .find("Point")
          .forEach(point -> shapes.add(GEOMETRY.createPoint(vertices(point)[0])));
    }
    return new FeatureRows.Feature(properties, GEOMETRY.buildGeometry(shapes));
  }

  private static LinearRing[] rings(Xml polygon, String side) {
    return polygon
        .find(side)
        .flatMap(boundary -> boundary.find("LinearRing"))
        .map(ring -> FeatureRows.ring(vertices(ring)))
        .toArray(LinearRing[]::new);
  }

  private static Coordinate[] vertices(Xml shape) {
    return Arrays.stream(shape.textOf("coordinates").replaceAll(",\\s+", ",").split("\\s+", -1))
        .map(tuple -> tuple.split(",", -1))
        .map(parts -> new Coordinate(Double.parseDouble(parts[0]), Double.parseDouble(parts[1])))
        .toArray(Coordinate[]::new);
  }
}
