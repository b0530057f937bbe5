package org.windrow.ingest.reading;

import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.windrow.fact.Fact;
import org.windrow.ingest.format.Request.Purpose;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.input.InputException;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.PointSpacing;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.Positions;

/**
 * A file's positions in longitude and latitude, and projected. NaN marks one that is not usable.
 */
record Georeference(Crs source, Crs projected, Points lonLat, Points metres) {
  private static final double MOST_LOCAL_METRES = 10_000;

  /** Longitudes may go on past 180 to keep a field in one piece. */
  private static final double MOST_LONGITUDE = 180.5;

  private static final int LEAST_LOCAL_POINTS = 10;
  private static final int MOST_LOCAL_POINTS = 20_000;

  static Georeference of(
      Points given, @Nullable Crs declared, @Nullable String workingName, Purpose purpose) {
    Points present = given.select(Positions.usable(given));
    if (present.size() == 0) {
      throw aboutColumns(InputException.of("reading.no-positions"), purpose);
    }
    Crs source = source(present, declared, purpose);
    if (source.name().equals(Crs.LOCAL.name())) {
      if (workingName != null && !Crs.named(workingName).name().equals(Crs.LOCAL.name())) {
        throw InputException.of("reading.local-in-crs").about("crs");
      }
      return new Georeference(Crs.LOCAL, Crs.LOCAL, Crs.LOCAL.toLonLat(given), given);
    }

    Points lonLat =
        Positions.plausible(source.toLonLat(Positions.blankUnusable(given)), source.name());
    Crs projected = Positions.workingCrs(lonLat, workingName);
    // Projecting there and back would move a point by nanometres, and so across a cell's edge.
    Points metres =
        projected.name().equals(source.name())
            ? Positions.blankWhere(given, i -> Double.isNaN(lonLat.x()[i]))
            : projected.fromLonLat(lonLat);
    return new Georeference(source, projected, lonLat, metres);
  }

  /** The CRS of some usable positions, which must suit it. */
  static Crs source(Points present, @Nullable Crs declared, Purpose purpose) {
    if (declared == null ? looksLocal(present) : declared.name().equals(Crs.LOCAL.name())) {
      return Crs.LOCAL;
    }
    Crs source = requireNonNullElse(declared, Crs.WGS84);
    check(present, source, declared == null, purpose);
    return source;
  }

  /** How far off the positions may be, if that matters. */
  Optional<Fact> doubt() {
    return IntStream.range(0, lonLat.size())
        .filter(i -> !Double.isNaN(lonLat.x()[i]))
        .boxed()
        .findFirst()
        .flatMap(i -> source.doubt(lonLat.x()[i], lonLat.y()[i]));
  }

  /** For a table of so many plots. */
  static Georeference none(int rows) {
    Points unknown =
        new Points(Stats.tabulate(rows, i -> Double.NaN), Stats.tabulate(rows, i -> Double.NaN));
    return new Georeference(Crs.LOCAL, Crs.LOCAL, unknown, unknown);
  }

  /** Too small for any map projection, and as degrees each point would be 10 km from the next. */
  private static boolean looksLocal(Points points) {
    Envelope box = points.envelope();
    return DoubleStream.of(box.getMinX(), box.getMaxX(), box.getMinY(), box.getMaxY())
            .allMatch(value -> Math.abs(value) < MOST_LOCAL_METRES)
        && box.getDiameter() > 1
        && !liesAcross180(points)
        && points.size() >= LEAST_LOCAL_POINTS
        && points.size() <= MOST_LOCAL_POINTS
        && PointSpacing.of(points) >= 0.1;
  }

  private static boolean liesAcross180(Points points) {
    return Stats.min(points.x()) < 0
        && Arrays.stream(points.x()).allMatch(x -> Math.abs(Math.abs(x) - 180) < 1);
  }

  private static InputException aboutColumns(InputException fault, Purpose purpose) {
    return purpose.isLayer() ? fault.about("columns", ColumnRole.X.key()) : fault;
  }

  private static void check(Points points, Crs source, boolean assumed, Purpose purpose) {
    String setting = purpose.crsSetting;
    double x = Stats.median(points.x());
    double y = Stats.median(points.y());
    Fact example =
        Fact.of(
            "reading.coordinates", "x", Math.rint(x * 1e4) / 1e4, "y", Math.rint(y * 1e4) / 1e4);
    boolean inDegrees = Math.abs(x) <= MOST_LONGITUDE && Math.abs(y) <= 90;
    if (source.isGeographic() && !inDegrees) {
      if (Math.abs(x) <= 90 && Math.abs(y) <= 180 && points.diameter() < 1) {
        throw aboutColumns(InputException.of("reading.swapped", "coordinates", example), purpose);
      }
      String crs = assumed ? null : source.name();
      throw InputException.of(
              "reading.not-degrees", "coordinates", example, "crs", crs, "setting", setting)
          .about(setting);
    }
    if (!source.isGeographic() && inDegrees && points.diameter() < 1) {
      throw InputException.of(
              "reading.not-metres",
              "coordinates",
              example,
              "crs",
              source.name(),
              "setting",
              setting)
          .about(setting);
    }
  }
}
