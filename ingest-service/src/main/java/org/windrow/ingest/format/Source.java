package org.windrow.ingest.format;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;
import org.windrow.spatial.geometry.Antimeridian;

/** The records of a file, whatever its format, with what the file says about them. */
public final class Source {
  /** A cell by which a format marks a shape as a field, whatever lies around it. */
  public static final String FIELD_OUTLINE = "field outline";

  /** The column that says in which folder of a KML file a shape stands. */
  public static final String FOLDER = "KML folder";

  /** Passes on each row for as long as {@code action} returns true. It may be called again. */
  interface Rows {
    void forEach(Predicate<Row> action) throws IOException;
  }

  private static final int MOST_OUTLINES = 3_000_000;

  /** A layer keeps its polygons, so with this many the rest are counted before more are kept. */
  private static final int OUTLINES_ON_TRUST = 300_000;

  private final String format;
  private final Header header;
  private final Rows rows;
  private final List<Fact> notes = new ArrayList<>();
  private final List<Fact> warnings = new ArrayList<>();
  private Request.Purpose purpose = Request.Purpose.LAYER;
  private boolean hasShapes;
  private boolean counted;
  private @Nullable String crs;
  private @Nullable String crop;
  private @Nullable Charset encoding;
  private @Nullable Character separator;

  Source(String format, List<String> names, Rows rows) {
    if (names.size() > Limits.COLUMNS) {
      throw InputException.of("format.too-many-columns", "most", Limits.COLUMNS);
    }
    this.format = format;
    header = new Header(names);
    this.rows = rows;
  }

  Source withShapes(@Nullable String declaredCrs) {
    hasShapes = true;
    crs = declaredCrs;
    return this;
  }

  Source withCrop(@Nullable String name) {
    crop = name;
    return this;
  }

  Source asText(Charset charset, char cellSeparator) {
    encoding = charset;
    separator = cellSeparator;
    return this;
  }

  Source readFor(Request.Purpose use) {
    purpose = use;
    return this;
  }

  public Request.Purpose purpose() {
    return purpose;
  }

  public String format() {
    return format;
  }

  public Header header() {
    return header;
  }

  public void rows(Predicate<Row> action) {
    Vertices vertices = new Vertices();
    int[] outlines = {0};
    rowsAsWritten(
        row -> {
          Geometry shape = row.shape();
          if (shape == null || shape instanceof Point) {
            return action.test(row);
          }
          vertices.add(shape);
          requireFewOutlines(++outlines[0], MOST_OUTLINES);
          if (outlines[0] == OUTLINES_ON_TRUST && purpose.isLayer() && !counted) {
            counted = true;
            rows(ahead -> true);
          }
          return action.test(
              Antimeridian.isCrossedBy(shape)
                  ? new Row(row.number(), row.line(), row.cells(), Antimeridian.joined(shape))
                  : row);
        });
  }

  static void requireFewOutlines(int count, int most) {
    if (count > most) {
      throw InputException.of("format.too-many-outlines", "most", most);
    }
  }

  /** For a source that is made of this one, and so does the counting. */
  void rowsAsWritten(Predicate<Row> action) {
    try {
      rows.forEach(action);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Whether rows carry their own geometry, as opposed to coordinates in columns. */
  public boolean hasShapes() {
    return hasShapes;
  }

  /** An EPSG code or well-known text. */
  public Optional<String> crs() {
    return Optional.ofNullable(crs);
  }

  /** Text that may name the crop. */
  public Optional<String> crop() {
    return Optional.ofNullable(crop);
  }

  public Optional<Charset> encoding() {
    return Optional.ofNullable(encoding);
  }

  public Optional<Character> separator() {
    return Optional.ofNullable(separator);
  }

  /** What was inferred in reading the file. Readers add to it. */
  public List<Fact> notes() {
    return notes;
  }

  public List<Fact> warnings() {
    return warnings;
  }
}
