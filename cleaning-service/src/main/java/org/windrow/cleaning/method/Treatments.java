package org.windrow.cleaning.method;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.locationtech.jts.algorithm.locate.SimplePointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.index.strtree.STRtree;
import org.windrow.model.Decimals;
import org.windrow.model.data.Document;
import org.windrow.model.data.Quantity;
import org.windrow.model.data.Table;
import org.windrow.model.plan.Names;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.PointSpacing;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.Positions;
import org.windrow.spatial.geometry.Shapes;

/**
 * Groups readings by treatment, and finds the treatment of each in a design or an as-applied map.
 */
public final class Treatments {
  private static final int MAX_LEVELS = 50;
  private static final int CLASSES_OF_A_CONTINUOUS_RATE = 10;
  private static final double REACH_IN_SPACINGS = 0.75;
  private static final MathContext RATE_DIGITS = new MathContext(6);

  private Treatments() {}

  /** A number from 0 for each reading, equal where all their treatments are. */
  public static int[] groups(Table treatments) {
    List<String[]> columns =
        treatments.names().stream().map(name -> levels(treatments.texts(name))).toList();
    Map<List<String>, Integer> numbers = new HashMap<>();
    return IntStream.range(0, treatments.rows())
        .map(
            i ->
                columns.isEmpty()
                    ? 0
                    : numbers.computeIfAbsent(
                        columns.stream().map(column -> column[i]).toList(), key -> numbers.size()))
        .toArray();
  }

  private static String[] levels(String[] column) {
    if (Arrays.stream(column).distinct().count() <= MAX_LEVELS) {
      return column;
    }
    double[] rates =
        Arrays.stream(column)
            .mapToDouble(text -> Decimals.parse(text).orElse(Double.NaN))
            .toArray();
    double[] sorted = Arrays.stream(rates).filter(Double::isFinite).sorted().toArray();
    return Arrays.stream(rates)
        .mapToObj(
            rate ->
                Double.isNaN(rate)
                    ? ""
                    : String.valueOf(
                        (long) Arrays.binarySearch(sorted, rate)
                            * CLASSES_OF_A_CONTINUOUS_RATE
                            / sorted.length))
        .toArray(String[]::new);
  }

  /**
   * The label of the polygon around each point or, among points, of the nearest; empty outside
   * them.
   */
  static Function<Points, String[]> in(Document map, Crs crs) {
    Function<Coordinate, String> label;
    if (map.parts().containsKey(Names.SHAPES)) {
      Shapes shapes = Shapes.of(map.blob(Names.SHAPES));
      List<Geometry> projected = shapes.geometries().stream().map(crs::fromLonLat).toList();
      List<Point> centres = projected.stream().map(Geometry::getCentroid).toList();
      label =
          projected.stream().anyMatch(shape -> shape.getDimension() == 2)
              ? inPolygons(projected, shapes.labels())
              : nearest(
                  new Points(
                      centres.stream().mapToDouble(Point::getX).toArray(),
                      centres.stream().mapToDouble(Point::getY).toArray()),
                  shapes.labels()::get);
    } else {
      Table log = map.table(Names.READINGS);
      Points sites = crs.fromLonLat(new Points(log.numbers("lon"), log.numbers("lat")));
      int[] usable = Positions.usable(sites);
      label =
          nearest(
              sites.select(usable),
              site -> Decimals.exact(log.numbers(Quantity.VALUE.key())[usable[site]]));
    }
    Map<String, String> tidy = new HashMap<>();
    return points ->
        IntStream.range(0, points.size())
            .mapToObj(
                i ->
                    Double.isNaN(points.x()[i])
                        ? ""
                        : tidy.computeIfAbsent(
                            label.apply(new Coordinate(points.x()[i], points.y()[i])),
                            Treatments::rounded))
            .toArray(String[]::new);
  }

  /** A converted rate has more digits than anyone spread. */
  private static String rounded(String label) {
    return label.contains(".") && Decimals.parse(label).isPresent()
        ? Decimals.exact(new BigDecimal(label).round(RATE_DIGITS).doubleValue())
        : label;
  }

  /** Where polygons overlap, the last one counts, as a later pass of a spreader would. */
  private static Function<Coordinate, String> inPolygons(
      List<Geometry> polygons, List<String> labels) {
    STRtree index = new STRtree();
    IntStream.range(0, polygons.size())
        .forEach(k -> index.insert(polygons.get(k).getEnvelopeInternal(), k));
    return place -> {
      List<?> candidates = index.query(new Envelope(place));
      return candidates.stream()
          .map(Integer.class::cast)
          .filter(k -> SimplePointInAreaLocator.isContained(place, polygons.get(k)))
          .max(Comparator.naturalOrder())
          .map(labels::get)
          .orElse("");
    };
  }

  private static Function<Coordinate, String> nearest(Points sites, IntFunction<String> labels) {
    double reach = REACH_IN_SPACINGS * PointSpacing.of(sites);
    KdTree.Nearest nearest = new KdTree(sites).nearest(1);
    return place ->
        nearest.find(place.x, place.y) > 0 && nearest.distance(0) <= reach
            ? labels.apply(nearest.index(0))
            : "";
  }
}
