package org.windrow.spatial.geometry;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.locationtech.jts.algorithm.locate.SimplePointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.index.strtree.STRtree;
import org.windrow.text.Decimals;

/**
 * A design or an as-applied map, as polygons or points with a label each. It may be searched from
 * several threads at once.
 */
public final class TreatmentMap {
  private static final double REACH_IN_SPACINGS = 0.75;
  private static final double BACKGROUND_TIMES = 5;
  private static final Pattern CONVERTED = Pattern.compile("-?\\d+\\.\\d{5,}");
  private static final MathContext RATE_DIGITS = new MathContext(6);

  private final List<String> labels;
  private final Supplier<ToIntFunction<Coordinate>> searches;

  private final boolean widthInDoubt;

  private TreatmentMap(List<String> labels, Supplier<ToIntFunction<Coordinate>> searches) {
    this(labels, searches, false);
  }

  private TreatmentMap(
      List<String> labels, Supplier<ToIntFunction<Coordinate>> searches, boolean widthInDoubt) {
    this.widthInDoubt = widthInDoubt;
    Map<String, String> tidy = new HashMap<>();
    this.labels =
        labels.stream().map(label -> tidy.computeIfAbsent(label, TreatmentMap::rounded)).toList();
    this.searches = searches;
  }

  /**
   * Where polygons overlap, the last one counts, as a later pass of a spreader would, unless it is
   * a background to a much smaller one.
   */
  public static TreatmentMap of(Shapes shapes, Crs crs) {
    List<Geometry> projected = shapes.geometries().stream().map(crs::fromLonLat).toList();
    if (projected.stream().noneMatch(shape -> shape.getDimension() == 2)) {
      List<Point> centres = projected.stream().map(Geometry::getCentroid).toList();
      return nearest(
          new Points(
              centres.stream().mapToDouble(Point::getX).toArray(),
              centres.stream().mapToDouble(Point::getY).toArray()),
          shapes.labels());
    }
    STRtree index = new STRtree();
    IntStream.range(0, projected.size())
        .forEach(k -> index.insert(projected.get(k).getEnvelopeInternal(), k));
    index.build();
    double[] areas = projected.stream().mapToDouble(Geometry::getArea).toArray();
    return new TreatmentMap(
        shapes.labels(),
        () ->
            place -> {
              int last = -1;
              for (Object candidate : index.query(new Envelope(place))) {
                int k = (Integer) candidate;
                boolean wins =
                    last < 0
                        || BACKGROUND_TIMES * areas[k] < areas[last]
                        || (k > last && areas[k] <= BACKGROUND_TIMES * areas[last]);
                last =
                    wins && SimplePointInAreaLocator.isContained(place, projected.get(k))
                        ? k
                        : last;
              }
              return last;
            });
  }

  /**
   * A machine's log of points, with its width at each in metres, or NaN. If nothing shows the
   * width, it is the map of the {@link #nearest} site.
   */
  public static TreatmentMap ofLog(Points sites, List<String> labels, double[] widths) {
    return AppliedPasses.of(sites, widths)
        .map(
            passes ->
                passes.isWidthInDoubt()
                    ? new TreatmentMap(labels, nearest(sites, labels).searches, true)
                    : new TreatmentMap(labels, passes::search))
        .orElseGet(() -> nearest(sites, labels));
  }

  /** Each site stands for the ground that is nearest to it, up to most of the sites' spacing. */
  public static TreatmentMap nearest(Points sites, List<String> labels) {
    double reach = REACH_IN_SPACINGS * PointSpacing.of(sites);
    KdTree tree = new KdTree(sites);
    return new TreatmentMap(
        labels,
        () -> {
          KdTree.Nearest nearest = tree.nearest(1);
          return place -> nearest.within(place.x, place.y, reach);
        });
  }

  /** A converted rate has more digits than anyone spread, or put in a name. */
  private static String rounded(String label) {
    return CONVERTED.matcher(label).matches()
        ? Decimals.exact(new BigDecimal(label).round(RATE_DIGITS).doubleValue())
        : label;
  }

  /** Whether it is a log whose machine's width is a guess, and so too the ground that it left. */
  public boolean isWidthInDoubt() {
    return widthInDoubt;
  }

  public List<String> labels() {
    return labels;
  }

  /** For each position, the number of its label; −1 outside the map. */
  public int[] find(Points points) {
    ToIntFunction<Coordinate> search = searches.get();
    return IntStream.range(0, points.size())
        .map(i -> Double.isNaN(points.x()[i]) ? -1 : search.applyAsInt(points.coordinate(i)))
        .toArray();
  }

  /** Each position's label; empty outside the map. */
  public String[] labelsAt(Points points) {
    return Arrays.stream(find(points))
        .mapToObj(found -> found < 0 ? "" : labels.get(found))
        .toArray(String[]::new);
  }
}
