package org.windrow.spatial.geometry;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateFilter;
import org.locationtech.jts.geom.Geometry;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;
import org.windrow.model.input.InputException.Question;
import org.windrow.model.runtime.Parallel;
import org.windrow.quantity.Quantity;
import org.windrow.spatial.Stats;

/** A coordinate reference system. Its x is always east and its y north. */
public final class Crs {
  private static final Pattern NAME =
      Pattern.compile(
          "(?i)(?:(?:urn:ogc:def:crs(?:,crs)?:)?EPSG(?::[\\d.]*:|[:"
              + " ]+)|https?://www\\.opengis\\.net/def/crs/EPSG/[\\d.]+/)?(\\d{4,6})(?:,crs:.*|\\+\\d+)?");
  private static final Pattern LON_LAT_NAME = Pattern.compile("(?i)WGS ?84|.*CRS:?84");
  private static final Map<Integer, Crs> KNOWN = new ConcurrentHashMap<>();
  private static final double TOLERATED_SCALE_ERROR = 0.01;
  private static final double TOLERATED_METRES = 5;
  private static final Quantity ASSUMED_ERROR = Quantity.metres(2);
  private static final Quantity UNSHIFTED_ERROR = Quantity.metres(200);

  public static final Crs WGS84 = epsg(4326);

  /**
   * Plain metres from an unknown origin. They are put just off 0°, 0°, which itself means no fix.
   */
  public static final Crs LOCAL =
      new Crs("local", Proj4Definition.onWgs84("+proj=tmerc +lat_0=0 +lon_0=0.5 +k=1"));

  private final String name;
  private final CrsDefinition definition;

  Crs(String name, CrsDefinition definition) {
    this.name = name;
    this.definition = definition;
  }

  public static Crs named(String name) {
    if (LON_LAT_NAME.matcher(name.strip()).matches()) {
      return WGS84;
    }
    if (name.strip().equalsIgnoreCase(LOCAL.name)) {
      return LOCAL;
    }
    Matcher match = NAME.matcher(name.strip());
    if (!match.matches()) {
      throw InputException.of("spatial.unknown-crs", "crs", name);
    }
    return epsg(Integer.parseInt(match.group(1)));
  }

  /** The one CRS that several layers are in. */
  public static Crs shared(Stream<String> names) {
    List<String> distinct = names.distinct().toList();
    if (distinct.size() > 1) {
      throw InputException.of("spatial.different-zones", "zones", distinct)
          .asking(distinct, Question.FIELD, "crs");
    }
    return named(distinct.get(0));
  }

  /** A CRS to compute in, which must be projected and in metres. */
  public static Crs working(String name) {
    Crs crs;
    try {
      crs = named(name);
    } catch (InputException e) {
      throw e.about(Question.FIELD, "crs");
    }
    if (!crs.definition.isInMetres()) {
      throw InputException.of("spatial.not-in-metres", "crs", crs.name())
          .about(Question.FIELD, "crs");
    }
    return crs;
  }

  /** The UTM zone of the median position, which a few strays cannot move. */
  public static Crs utmZoneOf(Points lonLat) {
    int zone = Math.floorMod((int) Math.floor((Antimeridian.median(lonLat.x()) + 180) / 6), 60) + 1;
    return epsg((Stats.median(lonLat.y()) < 0 ? 32700 : 32600) + zone);
  }

  private static Crs epsg(int code) {
    return KNOWN.computeIfAbsent(
        code,
        key ->
            new Crs(
                "EPSG:" + key, Proj4Definition.of(key).orElseGet(() -> SisDefinition.coded(key))));
  }

  public String name() {
    return name;
  }

  public boolean isGeographic() {
    return definition.isGeographic();
  }

  /** What a user should know of how well a position in this CRS is placed on WGS 84. */
  public Optional<Fact> doubt(double lon, double lat) {
    double metres = definition.accuracy(lon, lat);
    if (metres <= TOLERATED_METRES) {
      return Optional.empty();
    }
    return Optional.of(
        Double.isInfinite(metres)
            ? Fact.of("spatial.no-shift", "crs", name, "error", UNSHIFTED_ERROR)
            : Double.isNaN(metres)
                ? Fact.of("spatial.assumed-datum", "crs", name, "error", ASSUMED_ERROR)
                : Fact.of("spatial.rough-shift", "crs", name, "error", Quantity.metres(metres)));
  }

  /** Refuses a working CRS that would distort distances at this place, as Web Mercator does. */
  void requireTrueScaleAt(double lon, double lat) {
    double step = 0.001;
    Points cross =
        fromLonLat(
            new Points(new double[] {lon, lon + step, lon}, new double[] {lat, lat, lat + step}));
    double sine = Math.sin(Math.toRadians(lat));
    double curvature = 1 - 0.00669438 * sine * sine;
    double arc = Math.toRadians(step) * 6_378_137 / Math.sqrt(curvature);
    double error =
        Math.max(
            Math.abs(cross.distance(0, 1) / (arc * Math.cos(Math.toRadians(lat))) - 1),
            Math.abs(cross.distance(0, 2) / (arc * 0.99330562 / curvature) - 1));
    if (!(error <= TOLERATED_SCALE_ERROR)) {
      throw InputException.of("spatial.distorts", "crs", name, "lon", lon, "lat", lat)
          .about(Question.FIELD, "crs");
    }
  }

  /** Longitudes and latitudes on WGS 84; NaN where a position has none. */
  public Points toLonLat(Points points) {
    return transform(this, WGS84, points);
  }

  /** To a hundredth of a millimetre, since further digits would only swell every event. */
  public Points fromLonLat(Points lonLat) {
    Points exact = transform(WGS84, this, lonLat);
    return isGeographic() ? exact : new Points(rounded(exact.x()), rounded(exact.y()));
  }

  private static double[] rounded(double[] metres) {
    return Arrays.stream(metres).map(value -> Math.rint(value * 1e5) / 1e5).toArray();
  }

  /** A shape across 180° comes in one piece, with longitudes past 180. */
  public Geometry toLonLat(Geometry geometry) {
    return Antimeridian.joined(transform(this, WGS84, geometry));
  }

  public Geometry fromLonLat(Geometry geometry) {
    return transform(WGS84, this, geometry);
  }

  private static Points transform(Crs from, Crs to, Points points) {
    if (from.name.equals(to.name)) {
      return from.isGeographic() && Arrays.stream(points.x()).anyMatch(lon -> Math.abs(lon) > 180)
          ? new Points(Arrays.stream(points.x()).map(Crs::inRange).toArray(), points.y())
          : points;
    }
    int[] placed = Stats.where(points.size(), i -> Double.isFinite(points.x()[i] + points.y()[i]));
    int[] some = Stats.select(placed, Stats.spread(placed.length, 1000));
    double[] xs = Stats.select(points.x(), some);
    double nearX = from.isGeographic() ? Antimeridian.median(xs) : Stats.median(xs);
    double nearY = Stats.median(Stats.select(points.y(), some));
    Points moved = new Points(new double[points.size()], new double[points.size()]);
    Parallel.blocks(
        points.size(),
        8192,
        (first, end) -> {
          CrsDefinition.Transform transform = between(from, to, nearX, nearY);
          for (int i = first; i < end; i++) {
            double[] position = transform(transform, points.x()[i], points.y()[i]);
            moved.x()[i] = position[0];
            moved.y()[i] = position[1];
          }
        });
    return moved;
  }

  /** One of the two is WGS 84. */
  private static CrsDefinition.Transform between(Crs from, Crs to, double nearX, double nearY) {
    double x = from.isGeographic() ? inRange(nearX) : nearX;
    CrsDefinition.Transform transform =
        to.name.equals(WGS84.name)
            ? from.definition.toLonLat(x, nearY)
            : to.definition.fromLonLat(x, nearY);
    return !from.isGeographic()
        ? transform
        : position -> {
          position[0] = inRange(position[0]);
          transform.apply(position);
        };
  }

  /** Some programs count longitudes from 0 to 360. A larger number is none, and stays. */
  private static double inRange(double lon) {
    return Math.abs(lon) <= 360 ? Antimeridian.wrapped(lon) : lon;
  }

  private static Geometry transform(Crs from, Crs to, Geometry geometry) {
    Geometry moved = geometry.copy();
    if (moved.isEmpty()) {
      return moved;
    }
    CrsDefinition.Transform transform =
        between(from, to, moved.getCoordinate().x, moved.getCoordinate().y);
    moved.apply(
        (CoordinateFilter)
            vertex -> {
              double[] position = transform(transform, vertex.x, vertex.y);
              if (Double.isNaN(position[0])) {
                throw InputException.of(
                    "spatial.untransformable", "from", from.name, "to", to.name);
              }
              vertex.setCoordinate(new Coordinate(position[0], position[1]));
            });
    moved.geometryChanged();
    return moved;
  }

  private static double[] transform(CrsDefinition.Transform transform, double x, double y) {
    double[] position = {x, y};
    if (!Double.isNaN(x + y)) {
      transform.apply(position);
    }
    if (!Double.isFinite(position[0] + position[1])) {
      Arrays.fill(position, Double.NaN);
    }
    return position;
  }
}
