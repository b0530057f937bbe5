package org.windrow.ingest.reading;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.ingest.format.Header;
import org.windrow.ingest.format.Source;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.field.LayerKind;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Task;
import org.windrow.spatial.geometry.Crs;

/** Which column holds which quantity: as the user says, or else by its name. */
final class ColumnChoice {
  private static final List<ColumnRole> YIELD_SOURCES =
      List.of(ColumnRole.VALUE, ColumnRole.WET_VALUE, ColumnRole.MASS_FLOW);
  private static final List<ColumnRole> MACHINE_DATA =
      List.of(
          ColumnRole.INTERVAL,
          ColumnRole.DISTANCE,
          ColumnRole.SPEED,
          ColumnRole.SWATH_WIDTH,
          ColumnRole.MOISTURE,
          ColumnRole.HEADER_DOWN,
          ColumnRole.MACHINE,
          ColumnRole.SECTION);

  private static final Pattern BY_PLACE = Pattern.compile("column([1-9]\\d{0,3})");

  private final Header header;
  private final boolean ofLayer;
  private final Map<ColumnRole, Integer> columns = new EnumMap<>(ColumnRole.class);

  private OptionalInt shapeColumn = OptionalInt.empty();

  /** Chooses the position's columns, unless the rows carry shapes. */
  ColumnChoice(Source source, Map<ColumnRole, String> given, @Nullable String crs) {
    header = source.header();
    ofLayer = source.purpose().isLayer();
    given.forEach((role, name) -> columns.put(role, named(role, name)));
    if (LayerDescription.NO_POSITIONS.equals(crs)
        || (source.hasShapes()
            && !columns.containsKey(ColumnRole.X)
            && !columns.containsKey(ColumnRole.Y))) {
      return;
    }
    if (crs == null || Crs.named(crs).isGeographic()) {
      detect(ColumnRole.X, List.of(Vocabulary.LONGITUDE, Vocabulary.EASTING));
      // "Breite" is a latitude only where nothing else is; otherwise it is a width.
      detect(ColumnRole.Y, List.of(Vocabulary.LATITUDE, Vocabulary.NORTHING, "breite"));
    } else {
      detect(ColumnRole.X, List.of(Vocabulary.EASTING, Vocabulary.LONGITUDE));
      detect(ColumnRole.Y, List.of(Vocabulary.NORTHING, Vocabulary.LATITUDE));
    }
    if (!columns.containsKey(ColumnRole.X) || !columns.containsKey(ColumnRole.Y)) {
      shapeColumn = header.first(Vocabulary.words(Vocabulary.SHAPES));
    }
    if (shapeColumn.isPresent()) {
      columns.keySet().removeAll(Set.of(ColumnRole.X, ColumnRole.Y));
      return;
    }
    require(ColumnRole.X);
    require(ColumnRole.Y);
  }

  /** Any column may be named by its place, as in "column 3". */
  private int named(ColumnRole role, String name) {
    Matcher place = BY_PLACE.matcher(Header.plain(name));
    return place.matches()
            && header.find(name).isEmpty()
            && Integer.parseInt(place.group(1)) <= header.names().size()
        ? Integer.parseInt(place.group(1)) - 1
        : header.require(name, "columns", role.key());
  }

  /** Chooses the columns of a layer's value and, for a harvest, of what the machine did. */
  ColumnChoice withReadings(Task.ReadLayer task) {
    boolean harvest = task.kind() == LayerKind.YIELD;
    String given = task.columns().get(ColumnRole.VALUE);
    // Punctuation does not matter in a name, but K is not %K.
    if (given != null && ValueColumn.isSaturation(task.kind(), given, name(ColumnRole.VALUE))) {
      int[] amounts =
          Vocabulary.find(
              header,
              ColumnRole.VALUE,
              List.of(Header.plain(given)),
              column -> !HeaderUnit.isShare(header.names().get(column)));
      if (amounts.length > 1) {
        throw several(ColumnRole.VALUE, names(amounts));
      }
      Arrays.stream(amounts).forEach(column -> columns.put(ColumnRole.VALUE, column));
    }
    if (valueSource().isEmpty()) {
      new ValueColumn(header, task, columns.values())
          .find()
          .ifPresent(found -> columns.put(found.role(), found.column()));
    }
    if (harvest && valueSource().isEmpty()) {
      throw InputException.of("reading.no-yield-column", "columns", header.names())
          .asking(header.names(), "columns", ColumnRole.VALUE.key());
    }
    if (harvest) {
      MACHINE_DATA.forEach(role -> detect(role, Vocabulary.names(role, task.kind())));
    } else {
      require(ColumnRole.VALUE);
    }
    return this;
  }

  /** Whether a row names the position's columns, which marks it as the header. */
  static Predicate<Header> isHeader(Map<ColumnRole, String> given) {
    String xs = Vocabulary.LONGITUDE + " " + Vocabulary.EASTING;
    String ys = Vocabulary.LATITUDE + " " + Vocabulary.NORTHING + " breite";
    return row ->
        (names(row, given.get(ColumnRole.X), xs) && names(row, given.get(ColumnRole.Y), ys))
            || names(row, null, Vocabulary.SHAPES);
  }

  /** A table with no positions is known by the column of its value, or of a trial. */
  static Predicate<Header> isHeader(Task.ReadLayer task) {
    return !LayerDescription.NO_POSITIONS.equals(task.crs())
        ? isHeader(task.columns())
        : row ->
            Stream.concat(task.columns().values().stream(), task.attributes().stream())
                .anyMatch(column -> names(row, column, ""));
  }

  private static boolean names(Header row, @Nullable String given, String usual) {
    return given != null
        ? row.names().stream().anyMatch(name -> Header.plain(name).equals(Header.plain(given)))
            || row.called(Set.of(Header.plain(given))).length > 0
        : row.called(Vocabulary.words(usual)).length > 0;
  }

  Map<ColumnRole, Integer> columns() {
    return columns;
  }

  /** The column that says at which moisture a dry yield stands. */
  OptionalInt referenceMoisture() {
    return columns.containsKey(ColumnRole.VALUE)
        ? header.first(Set.of("referencemoisture"))
        : OptionalInt.empty();
  }

  /** The column of well-known text, where that gives the positions. */
  OptionalInt shapeColumn() {
    return shapeColumn;
  }

  int column(ColumnRole role) {
    return requireNonNull(columns.get(role));
  }

  String name(ColumnRole role) {
    return header.names().get(column(role));
  }

  /** The quantity from which the layer's value comes. */
  Optional<ColumnRole> valueSource() {
    return YIELD_SOURCES.stream().filter(columns::containsKey).findFirst();
  }

  /** Whether the user named the column, or the layer's values depend on it. */
  boolean isNeeded(ColumnRole role, Task.ReadLayer task) {
    ColumnRole measure = valueSource().orElseThrow();
    return task.columns().containsKey(role)
        || measure == role
        || measure == ColumnRole.MASS_FLOW
        || (measure == ColumnRole.WET_VALUE && role == ColumnRole.MOISTURE);
  }

  private void detect(ColumnRole role, List<String> groups) {
    if (columns.containsKey(role)) {
      return;
    }
    int[] found = Vocabulary.find(header, role, groups, column -> true);
    if (found.length > 1 && !MACHINE_DATA.contains(role)) {
      throw several(role, names(found));
    }
    if (found.length > 0 && !columns.containsValue(found[0])) {
      columns.put(role, found[0]);
    }
  }

  private List<String> names(int[] some) {
    return Arrays.stream(some).mapToObj(header.names()::get).toList();
  }

  static InputException several(ColumnRole role, List<String> names) {
    return InputException.of("reading.several-columns", "columns", names, "key", role.key())
        .asking(names, "columns", role.key());
  }

  private void require(ColumnRole role) {
    if (!columns.containsKey(role)) {
      InputException missing =
          InputException.of(
              "reading.no-column",
              "key",
              role.key(),
              "columns",
              header.names(),
              "ofLayer",
              ofLayer);
      throw ofLayer ? missing.asking(header.names(), "columns", role.key()) : missing;
    }
  }
}
