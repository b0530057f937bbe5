package org.windrow.ingest.format;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateList;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;
import org.windrow.model.input.Limits;
import org.windrow.model.runtime.Cancellation;
import org.windrow.model.runtime.LazyList;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;

/** Formats whose records each name their own properties. The header is all the names that occur. */
final class FeatureRows {
  static final GeometryFactory GEOMETRY = new GeometryFactory();

  /** Fewer than a binary format may have, since text takes longer to count. */
  private static final int MOST_OUTLINES = 1_000_000;

  record Feature(Map<String, String> properties, @Nullable Geometry shape) {}

  /** Passes on each feature for as long as {@code action} returns true. */
  interface Reader {
    void forEach(Predicate<Feature> action) throws IOException;
  }

  private FeatureRows() {}

  static Source source(String format, Reader reader) throws IOException {
    Set<String> seen = new LinkedHashSet<>();
    Vertices vertices = new Vertices();
    int[] rows = {0};
    int[] outlines = {0};
    reader.forEach(
        feature -> {
          Row.requireFewRows(++rows[0]);
          Geometry shape = feature.shape();
          if (shape != null && !(shape instanceof Point)) {
            vertices.add(shape);
            Source.requireFewOutlines(++outlines[0], MOST_OUTLINES);
          }
          seen.addAll(feature.properties().keySet());
          return seen.size() <= Limits.COLUMNS;
        });
    List<String> names = List.copyOf(seen);
    return new Source(
        format,
        names,
        action -> {
          int[] number = {0};
          reader.forEach(
              feature -> {
                Map<String, String> own = feature.properties();
                List<String> cells =
                    new LazyList<>(names.size(), i -> own.getOrDefault(names.get(i), ""));
                return action.test(new Row(++number[0], 0, cells, feature.shape()));
              });
        });
  }

  /** Features in longitude and latitude that are already in hand. */
  static Source listed(String format, List<Feature> features) throws IOException {
    return source(
            format,
            action -> {
              for (Feature feature : features) {
                if (!action.test(feature)) {
                  return;
                }
              }
            })
        .withShapes(Crs.WGS84.name());
  }

  static LinearRing ring(Coordinate[] vertices) {
    CoordinateList closed = new CoordinateList(vertices);
    closed.closeRing();
    return GEOMETRY.createLinearRing(closed.toCoordinateArray());
  }

  /** Gives each hole to the smallest shell around it. One that lies in none is a polygon itself. */
  static List<Polygon> polygons(List<LinearRing> shells, List<LinearRing> holes) {
    if (holes.isEmpty()) {
      return shells.stream().map(GEOMETRY::createPolygon).toList();
    }
    List<LinearRing> outer = new ArrayList<>(shells);
    List<IndexedPointInAreaLocator> insides =
        shells.stream().map(IndexedPointInAreaLocator::new).toList();
    Envelope[] boxes = shells.stream().map(Geometry::getEnvelopeInternal).toArray(Envelope[]::new);
    int[] bySize = Stats.order(Stats.tabulate(boxes.length, k -> boxes[k].getArea()));
    Map<Integer, List<LinearRing>> inner = new HashMap<>();
    for (LinearRing hole : holes) {
      Cancellation.check();
      Envelope box = hole.getEnvelopeInternal();
      Arrays.stream(bySize)
          .filter(
              k ->
                  boxes[k].intersects(box)
                      && boxes[k].getArea() >= box.getArea()
                      && insides.get(k).locate(hole.getCoordinate()) != Location.EXTERIOR)
          .findFirst()
          .ifPresentOrElse(
              k -> inner.computeIfAbsent(k, key -> new ArrayList<>()).add(hole),
              () -> outer.add(hole));
    }
    return IntStream.range(0, outer.size())
        .mapToObj(
            k ->
                GEOMETRY.createPolygon(
                    outer.get(k), inner.getOrDefault(k, List.of()).toArray(LinearRing[]::new)))
        .toList();
  }
}
