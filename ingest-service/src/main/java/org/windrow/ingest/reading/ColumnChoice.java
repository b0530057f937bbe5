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

  private final Header header;
  private final boolean ofLayer;
  private final Map<ColumnRole, Integer> columns = new EnumMap<>(ColumnRole.class);
  private final Map<ColumnRole, String> impliedUnits = new EnumMap<>(ColumnRole.class);

  private OptionalInt shapeColumn = OptionalInt.empty();
  private List<OptionalInt> hemispheres = List.of(OptionalInt.empty(), OptionalInt.empty());

  /** Chooses the position's columns, unless the rows carry shapes. */
  ColumnChoice(Source source, Map<ColumnRole, String> given, @Nullable String crs) {
    header = source.header();
    ofLayer = source.purpose().isLayer();
    given.forEach((role, name) -> columns.put(role, header.require(name, "columns", role.key())));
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
    hemispheres =
        List.of(
            letters(ColumnRole.X, Vocabulary.EAST_OR_WEST),
            letters(ColumnRole.Y, Vocabulary.NORTH_OR_SOUTH));
  }

  private OptionalInt letters(ColumnRole axis, Set<String> names) {
    int next = column(axis) + 1;
    String after = next < header.names().size() ? header.names().get(next) : null;
    boolean beside =
        after != null && (after.isEmpty() || Vocabulary.HEMISPHERES.contains(Header.plain(after)));
    OptionalInt named = header.first(names);
    return named.isEmpty() && beside ? OptionalInt.of(next) : named;
  }

  /** Chooses the columns of a layer's value and, for a harvest, of what the machine did. */
  ColumnChoice withReadings(Task.ReadLayer task) {
    boolean harvest = task.kind() == LayerKind.YIELD;
    for (ColumnRole role : harvest ? YIELD_SOURCES : List.of(ColumnRole.VALUE)) {
      if (valueSource().isEmpty()) {
        String layerName = role == ColumnRole.VALUE ? Header.plain(task.layer()) : "";
        detect(role, Vocabulary.names(role, task.kind()), layerName);
      }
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

  OptionalInt hemisphereColumn(boolean longitude) {
    return hemispheres.get(longitude ? 0 : 1);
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

  /** What the column's name says of its unit, in the notation of {@link Vocabulary}. */
  String impliedUnit(ColumnRole role) {
    return impliedUnits.getOrDefault(role, "");
  }

  /**
   * A column called as the layer is wins, unless it has another use or that is just a common word
   * such as "yield".
   */
  private void detect(ColumnRole role, List<String> groups, String layerName) {
    boolean common =
        layerName.isEmpty()
            || Arrays.stream(header.called(Set.of(layerName))).anyMatch(columns::containsValue)
            || groups.stream().anyMatch(group -> Vocabulary.words(group).contains(layerName));
    detect(role, common ? groups : Stream.concat(Stream.of(layerName), groups.stream()).toList());
  }

  private void detect(ColumnRole role, List<String> groups) {
    List<Vocabulary.Match> found = Vocabulary.find(header, role, groups);
    if (columns.containsKey(role) || found.isEmpty()) {
      return;
    }
    if (found.size() > 1 && !MACHINE_DATA.contains(role)) {
      List<String> names = found.stream().map(match -> header.names().get(match.column())).toList();
      throw InputException.of("reading.several-columns", "columns", names, "key", role.key())
          .asking(names, "columns", role.key());
    }
    if (columns.containsValue(found.get(0).column())) {
      return;
    }
    columns.put(role, found.get(0).column());
    impliedUnits.put(role, found.get(0).unit());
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
