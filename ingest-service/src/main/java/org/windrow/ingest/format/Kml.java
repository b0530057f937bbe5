package org.windrow.ingest.format;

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
    placemark
        .find("name")
        .findFirst()
        .ifPresent(name -> properties.put("name", name.text().toString()));
    placemark
        .find("Data")
        .forEach(data -> properties.put(data.attribute("name"), data.textOf("value")));
    placemark
        .find("SimpleData")
        .forEach(data -> properties.put(data.attribute("name"), data.text().toString()));
    List<Geometry> shapes = new ArrayList<>();
    placemark
        .find("Polygon")
        .forEach(
            polygon ->
                shapes.add(
                    FeatureRows.GEOMETRY.createPolygon(
                        rings(polygon, "outerBoundaryIs")[0], rings(polygon, "innerBoundaryIs"))));
    placemark
        .find("LineString")
        .forEach(line -> shapes.add(FeatureRows.GEOMETRY.createLineString(vertices(line))));
    // Beside a polygon, a point is only the place of its label.
    if (shapes.isEmpty()) {
      placemark
          .find("Point")
          .forEach(point -> shapes.add(FeatureRows.GEOMETRY.createPoint(vertices(point)[0])));
    }
    return new FeatureRows.Feature(properties, FeatureRows.GEOMETRY.buildGeometry(shapes));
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
