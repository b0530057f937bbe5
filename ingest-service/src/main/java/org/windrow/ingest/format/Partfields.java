package org.windrow.ingest.format;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.locationtech.jts.geom.Coordinate;
import org.windrow.model.input.InputException;

/** The outlines of the fields in task data, with what stands in them. */
final class Partfields {
  private static final String BOUNDARY = "1";
  private static final String MAIN_FIELD = "9";

  /** Water, buildings, roads, obstacles and windbreaks. */
  private static final Set<String> OBSTACLES = Set.of("3", "4", "5", "6", "12");

  private static final String INNER_RING = "2";

  private Partfields() {}

  static Source source(List<Xml> fields) throws IOException {
    List<FeatureRows.Feature> features = new ArrayList<>();
    for (Xml field : fields) {
      List<Xml> polygons =
          field.children().stream().filter(child -> child.name().equals("PLN")).toList();
      String outline =
          polygons.stream().anyMatch(polygon -> polygon.attribute("A").equals(BOUNDARY))
              ? BOUNDARY
              : MAIN_FIELD;
      for (Xml polygon : polygons) {
        if (polygon.attribute("A").equals(outline) || OBSTACLES.contains(polygon.attribute("A"))) {
          add(polygon, features);
        }
      }
    }
    if (features.isEmpty()) {
      throw InputException.of("format.no-partfield");
    }
    return FeatureRows.listed(TaskDataFormat.FORMAT, features);
  }

  /** Terminals write a hole within its polygon, or as a polygon of its own. */
  private static void add(Xml polygon, List<FeatureRows.Feature> features) {
    for (Xml ring : polygon.find("LSG").toList()) {
      Coordinate[] vertices =
          ring.find("PNT")
              .filter(point -> !point.attribute("C").isEmpty())
              .map(
                  point ->
                      new Coordinate(
                          Double.parseDouble(point.attribute("D")),
                          Double.parseDouble(point.attribute("C"))))
              .toArray(Coordinate[]::new);
      if (vertices.length > 2) {
        boolean hole =
            OBSTACLES.contains(polygon.attribute("A")) || ring.attribute("A").equals(INNER_RING);
        features.add(
            new FeatureRows.Feature(
                Map.of("type", hole ? "obstacle" : Source.FIELD_OUTLINE),
                FeatureRows.GEOMETRY.createPolygon(FeatureRows.ring(vertices))));
      }
    }
  }
}
