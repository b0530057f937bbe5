package org.windrow.ingest.reading;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKTReader;
import org.windrow.fact.Fact;
import org.windrow.ingest.format.Row;
import org.windrow.ingest.format.Source;
import org.windrow.ingest.format.Vertices;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.input.InputException;
import org.windrow.spatial.geometry.Antimeridian;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.WktCrs;

/**
 * The position of each row: its shape, the well-known text in a column, or a pair of coordinates.
 */
final class RowPositions {
  private static final int ROWS_TO_SETTLE = 100;
  private static final double WIDEST_NMEA_DEGREES = 0.2;

  /** No angle is larger, even as NMEA writes it. The S beside a UTM northing is no minus. */
  private static final double LARGEST_ANGLE = 18_000;

  private static final Pattern SRID = Pattern.compile("(?i)SRID=(\\d{1,6});");

  private final Source source;
  private final ColumnChoice choice;
  private final NumberCells cells;
  private final boolean paired;
  private final boolean nmea;
  private final WKTReader wkt = new WKTReader();
  private final Vertices vertices = new Vertices();
  private final @Nullable Hemispheres hemispheres;
  private @Nullable String srid;
  private boolean signed;
  private boolean lettered;

  RowPositions(Source source, ColumnChoice choice, NumberCells cells, @Nullable String givenCrs) {
    this.source = source;
    this.choice = choice;
    this.cells = cells;
    paired = choice.columns().containsKey(ColumnRole.X);
    boolean angles =
        paired
            && (givenCrs == null
                || (!givenCrs.equals(LayerDescription.NO_POSITIONS)
                    && Crs.named(givenCrs).isGeographic()));
    hemispheres =
        angles
            ? new Hemispheres(source, choice.column(ColumnRole.X), choice.column(ColumnRole.Y))
            : null;
    lettered = hemispheres != null && hemispheres.areStated();
    nmea = angles && looksLikeNmea();
    if (nmea && !lettered && !signed && givenCrs == null) {
      String setting = source.purpose().crsSetting;
      throw InputException.of("reading.nmea-unsigned", "setting", setting)
          .asking(List.of(Crs.WGS84.name(), Crs.LOCAL.name()), setting);
    }
    if (nmea) {
      source.notes().add(Fact.of("reading.nmea"));
    }
  }

  /** Too large for degrees, and yet one field once they are read as degrees and minutes. */
  private boolean looksLikeNmea() {
    Envelope box = new Envelope();
    boolean[] fits = {true};
    source.rows(
        row -> {
          Coordinate given = pair(row);
          if (given.isValid() && (given.x != 0 || given.y != 0)) {
            Coordinate degrees = new Coordinate(Angles.fromNmea(given.x), Angles.fromNmea(given.y));
            fits[0] =
                Math.max(Math.abs(given.x), Math.abs(given.y)) > 360
                    && Math.abs(degrees.x) <= 180
                    && Math.abs(degrees.y) <= 90;
            box.expandToInclude(degrees);
            signed |= given.x < 0 || given.y < 0;
          }
          return fits[0] && row.number() < ROWS_TO_SETTLE;
        });
    return fits[0]
        && !box.isNull()
        && box.getDiameter() < WIDEST_NMEA_DEGREES
        && (lettered
            || Arrays.stream(source.header().called(Vocabulary.words(Vocabulary.LONGITUDE)))
                .anyMatch(column -> column == choice.column(ColumnRole.X)));
  }

  Optional<Geometry> shape(Row row) {
    if (!paired) {
      return Optional.ofNullable(
              choice.shapeColumn().isPresent()
                  ? written(row, choice.shapeColumn().getAsInt())
                  : row.shape())
          .filter(
              shape ->
                  !shape.isEmpty()
                      && Arrays.stream(shape.getCoordinates()).allMatch(Coordinate::isValid));
    }
    Coordinate position = position(row);
    return position.isValid()
        ? Optional.of(ShapeReader.GEOMETRY.createPoint(position))
        : Optional.empty();
  }

  /** Whether positions come from two columns, and so are never more than points. */
  boolean arePaired() {
    return paired;
  }

  /** Of a pair of columns. Neither coordinate is a number unless both are. */
  Coordinate position(Row row) {
    Coordinate given = pair(row);
    Coordinate position =
        nmea ? new Coordinate(Angles.fromNmea(given.x), Angles.fromNmea(given.y)) : given;
    return position.isValid() ? position : new Coordinate(Double.NaN, Double.NaN);
  }

  private Coordinate pair(Row row) {
    return new Coordinate(
        coordinate(row, choice.column(ColumnRole.X), true),
        coordinate(row, choice.column(ColumnRole.Y), false));
  }

  private double coordinate(Row row, int column, boolean longitude) {
    OptionalDouble number = cells.parse(row, column);
    if (number.isEmpty()) {
      OptionalDouble angle = Angles.parse(row.cell(column), longitude);
      lettered |= angle.isPresent();
      return angle.orElseGet(() -> cells.number(row, column));
    }
    double given = number.getAsDouble();
    return hemispheres == null || given > LARGEST_ANGLE
        ? given
        : hemispheres.signed(given, row, longitude);
  }

  private @Nullable Geometry written(Row row, int column) {
    String cell = row.cell(column);
    Matcher prefix = SRID.matcher(cell);
    if (prefix.lookingAt()) {
      srid = prefix.group(1);
      cell = cell.substring(prefix.end());
    }
    try {
      if (DecimalMark.isMissing(cell)) {
        return null;
      }
      Geometry shape = wkt.read(cell);
      vertices.add(shape);
      return Antimeridian.joined(shape);
    } catch (ParseException | IllegalArgumentException e) {
      throw new InputException(Fact.of("reading.not-a-shape", "cell", cell), e)
          .at(cells.place(row, column));
    }
  }

  /**
   * The CRS that the user gives, or else the one that the file declares, once its rows are read.
   */
  @Nullable Crs crs(@Nullable String given) {
    return given != null
        ? Crs.named(given)
        : source.crs().or(() -> Optional.ofNullable(srid)).map(WktCrs::parse).orElse(null);
  }
}
