package org.windrow.ingest.format;

import static org.windrow.ingest.format.FeatureRows.GEOMETRY;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LinearRing;
import org.windrow.model.input.InputException;
import org.windrow.spatial.geometry.Crs;

/**
 * KML placemarks, with their names and extended data as columns, or else the table in their
 * balloons.
 */
final class Kml implements Format {
  /**
   * Longitude, latitude and perhaps a height. A lone number matches too, and fails as a position.
   */
  private static final Pattern TUPLE =
      Pattern.compile("([^\\s,]++)(?:\\s*+,\\s*+([^\\s,]++)(?:\\s*+,\\s*+[^\\s,]++)?)?");

  @Override
  public boolean recognises(String head) {
    return head.replace("\0", "")
        .matches("(?s)\\W{0,8}<.*<(\\w+:)?kml\\b.*|\\W{0,8}<kml\\b.*|.*<!DOCTYPE kml.*");
  }

  @Override
  public Source open(Upload upload, Request request) throws IOException {
    boolean withFolders = request.purpose() == Request.Purpose.BOUNDARY;
    try {
      return FeatureRows.source("KML", action -> read(upload, withFolders, action))
          .withShapes(Crs.WGS84.name());
    } catch (InputException e) {
      // The only long text of a KML file is an outline.
      throw e.fact().is("tabular.xml-long-text")
          ? InputException.of("format.outline-too-long", "fault", e.fact(), "most", Vertices.MOST)
          : e;
    }
  }

  /** A folder's name stands at the same depth as its placemarks. */
  private static void read(
      Upload upload, boolean withFolders, Predicate<FeatureRows.Feature> action)
      throws IOException {
    TreeMap<Integer, String> folders = new TreeMap<>();
    Xml.each(
        upload,
        Set.of("Placemark", "name"),
        (element, depth) -> {
          folders.tailMap(depth, false).clear();
          if (element.name().equals("name")) {
            folders.put(depth, element.text().toString().strip());
            return true;
          }
          FeatureRows.Feature feature = feature(element);
          if (withFolders && !folders.isEmpty()) {
            feature.properties().put(Source.FOLDER, folders.lastEntry().getValue());
          }
          return action.test(feature);
        });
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
    if (properties.keySet().stream().allMatch("name"::equals)) {
      Balloon.attributes(placemark.textOf("description"))
          .forEach(
              (key, value) -> {
                if (!key.equalsIgnoreCase("name") || !value.equals(properties.get("name"))) {
                  properties.put(key, value);
                }
              });
    }
    Vertices.requireFew(
        placemark
            .find("coordinates")
            .mapToLong(
                text ->
                    Math.max(
                        Vertices.OF_A_PART,
                        TUPLE.matcher(text.text()).results().limit(Vertices.MOST + 1L).count()))
            .sum());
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
    return TUPLE
        .matcher(shape.find("coordinates").findFirst().orElseThrow().text())
        .results()
        .map(
            tuple ->
                new Coordinate(
                    Double.parseDouble(tuple.group(1)), Double.parseDouble(tuple.group(2))))
        .toArray(Coordinate[]::new);
  }
}
