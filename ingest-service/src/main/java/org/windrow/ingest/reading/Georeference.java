package org.windrow.ingest.reading;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.windrow.model.input.InputException;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.PointSpacing;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.Positions;
import org.windrow.text.Decimals;

/**
 * A file's positions in longitude and latitude, and projected. NaN marks one that is not usable.
 */
record Georeference(Crs source, Crs projected, Points lonLat, Points metres) {
  private static final double MOST_LOCAL_METRES = 10_000;
  private static final int LEAST_LOCAL_POINTS = 10;
  private static final int MOST_LOCAL_POINTS = 20_000;

  static Georeference of(Points given, @Nullable Crs declared, @Nullable String workingName) {
    Points present = given.select(Positions.usable(given));
    if (present.size() == 0) {
      throw new InputException("no row has a position; check columns.x and columns.y");
    }
    Crs source = source(present, declared);
    if (source.name().equals(Crs.LOCAL.name())) {
      if (workingName != null && !Crs.named(workingName).name().equals(Crs.LOCAL.name())) {
        throw new InputException(
            "local coordinates cannot be placed in the field's crs; remove that, or give the layer"
                + " its own 'crs'");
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
  static Crs source(Points present, @Nullable Crs declared) {
    if (declared == null ? looksLocal(present) : declared.name().equals(Crs.LOCAL.name())) {
      return Crs.LOCAL;
    }
    Crs source = requireNonNullElse(declared, Crs.WGS84);
    check(present, source, declared == null);
    return source;
  }

  /** How far off the positions may be, if that matters. */
  Optional<String> doubt() {
    return IntStream.range(0, lonLat.size())
        .filter(i -> !Double.isNaN(lonLat.x()[i]))
        .boxed()
        .findFirst()
        .flatMap(i -> source.doubtAt(lonLat.x()[i], lonLat.y()[i]));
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
        && points.size() >= LEAST_LOCAL_POINTS
        && points.size() <= MOST_LOCAL_POINTS
        && PointSpacing.of(points) >= 0.1;
  }

  private static void check(Points points, Crs source, boolean assumed) {
    double x = Stats.median(points.x());
    double y = Stats.median(points.y());
    String example =
        "the coordinates, such as "
            + Decimals.exact(Math.rint(x * 1e4) / 1e4)
            + ", "
            + Decimals.exact(Math.rint(y * 1e4) / 1e4)
            + ", ";
    boolean inDegrees = Math.abs(x) <= 180 && Math.abs(y) <= 90;
    if (source.isGeographic() && !inDegrees) {
      if (Math.abs(x) <= 90 && Math.abs(y) <= 180 && points.diameter() < 1) {
        throw new InputException(
            example
                + "have a latitude beyond 90 degrees; columns.x and columns.y seem to be swapped");
      }
      throw new InputException(
              example
                  + "look like metres, not degrees"
                  + (assumed ? "" : " as " + source.name() + " needs")
                  + "; set the layer's 'crs' to their EPSG code, such as EPSG:32720 for UTM zone 20"
                  + " south")
          .asking(List.of(), "crs");
    }
    if (!source.isGeographic() && inDegrees && points.diameter() < 1) {
      throw new InputException(
          example
              + "look like degrees, but "
              + source.name()
              + " is projected; set the layer's 'crs' to EPSG:4326");
    }
  }
}
