package org.windrow.ingest.reading;

import static java.util.Objects.requireNonNull;
import static org.windrow.model.InputException.quote;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.ingest.format.Header;
import org.windrow.ingest.format.Source;
import org.windrow.model.InputException;
import org.windrow.model.data.Quantity;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.field.LayerKind;
import org.windrow.model.plan.Task;
import org.windrow.spatial.geometry.Crs;

/** Which column holds which quantity: as the user says, or else by its name. */
final class ColumnChoice {
  private static final List<Quantity> YIELD_SOURCES =
      List.of(Quantity.VALUE, Quantity.WET_VALUE, Quantity.MASS_FLOW);
  private static final List<Quantity> MACHINE_DATA =
      List.of(
          Quantity.INTERVAL,
          Quantity.DISTANCE,
          Quantity.SPEED,
          Quantity.SWATH_WIDTH,
          Quantity.MOISTURE,
          Quantity.HEADER_DOWN,
          Quantity.MACHINE,
          Quantity.SECTION);

  private final Header header;
  private final Map<Quantity, Integer> columns = new EnumMap<>(Quantity.class);
  private final Map<Quantity, String> impliedUnits = new EnumMap<>(Quantity.class);

  private OptionalInt shapeColumn = OptionalInt.empty();
  private List<OptionalInt> hemispheres = List.of(OptionalInt.empty(), OptionalInt.empty());

  /** Chooses the position's columns, unless the rows carry shapes. */
  ColumnChoice(Source source, Map<Quantity, String> given, @Nullable String crs) {
    header = source.header();
    given.forEach(
        (quantity, name) ->
            columns.put(quantity, header.require("columns." + quantity.key(), name)));
    if (LayerDescription.NO_POSITIONS.equals(crs)
        || (source.hasShapes()
            && !columns.containsKey(Quantity.X)
            && !columns.containsKey(Quantity.Y))) {
      return;
    }
    boolean degreesFirst = crs == null || Crs.named(crs).isGeographic();
    detect(
        Quantity.X,
        degreesFirst
            ? List.of(Vocabulary.LONGITUDE, Vocabulary.EASTING)
            : List.of(Vocabulary.EASTING, Vocabulary.LONGITUDE));
    // "Breite" is a latitude only where nothing else is; otherwise it is a width.
    detect(
        Quantity.Y,
        degreesFirst
            ? List.of(Vocabulary.LATITUDE, Vocabulary.NORTHING, "breite")
            : List.of(Vocabulary.NORTHING, Vocabulary.LATITUDE));
    if (!columns.containsKey(Quantity.X) || !columns.containsKey(Quantity.Y)) {
      shapeColumn = Arrays.stream(header.called(Vocabulary.words(Vocabulary.SHAPES))).findFirst();
    }
    if (shapeColumn.isPresent()) {
      columns.keySet().removeAll(Set.of(Quantity.X, Quantity.Y));
      return;
    }
    require(Quantity.X, "the longitude or easting");
    require(Quantity.Y, "the latitude or northing");
    hemispheres =
        List.of(
            letters(Quantity.X, Vocabulary.EAST_OR_WEST),
            letters(Quantity.Y, Vocabulary.NORTH_OR_SOUTH));
  }

  private OptionalInt letters(Quantity axis, Set<String> names) {
    return IntStream.concat(
            Arrays.stream(header.called(names)),
            IntStream.of(column(axis) + 1)
                .filter(
                    next ->
                        next < header.names().size()
                            && (header.names().get(next).isEmpty()
                                || Vocabulary.HEMISPHERES.contains(
                                    Header.plain(header.names().get(next))))))
        .findFirst();
  }

  /** Chooses the columns of a layer's value and, for a harvest, of what the machine did. */
  ColumnChoice withReadings(Task.ReadLayer task) {
    boolean harvest = task.kind() == LayerKind.YIELD;
    for (Quantity quantity : harvest ? YIELD_SOURCES : List.of(Quantity.VALUE)) {
      if (valueSource().isEmpty()) {
        detect(
            quantity,
            Vocabulary.names(quantity, task.kind()),
            quantity == Quantity.VALUE ? Header.plain(task.layer()) : "");
      }
    }
    if (harvest && valueSource().isEmpty()) {
      throw new InputException(
              "no column is known to hold the yield. Name it in columns.value, or the grain flow in"
                  + " columns.massFlow. If this is no harvest, give the layer its 'kind' (soil,"
                  + " index or applied), or name the file as the field's 'boundary' or a trial's"
                  + " 'design'. The columns are "
                  + quote(header.names()))
          .asking(header.names(), "columns", Quantity.VALUE.key());
    }
    if (!harvest) {
      require(Quantity.VALUE, "the value");
    }
    if (harvest) {
      MACHINE_DATA.forEach(quantity -> detect(quantity, Vocabulary.names(quantity, task.kind())));
    }
    return this;
  }

  /** Whether a row names the position's columns, which marks it as the header. */
  static Predicate<Header> isHeader(Map<Quantity, String> given) {
    return row ->
        (names(row, given.get(Quantity.X), Vocabulary.LONGITUDE + " " + Vocabulary.EASTING)
                && names(
                    row,
                    given.get(Quantity.Y),
                    Vocabulary.LATITUDE + " " + Vocabulary.NORTHING + " breite"))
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

  Map<Quantity, Integer> columns() {
    return columns;
  }

  /** The column that says at which moisture a dry yield stands. */
  OptionalInt referenceMoisture() {
    return Arrays.stream(header.called(Set.of("referencemoisture")))
        .filter(column -> columns.containsKey(Quantity.VALUE))
        .findFirst();
  }

  /** The column of well-known text, where that gives the positions. */
  OptionalInt shapeColumn() {
    return shapeColumn;
  }

  OptionalInt hemisphereColumn(boolean longitude) {
    return hemispheres.get(longitude ? 0 : 1);
  }

  int column(Quantity quantity) {
    return requireNonNull(columns.get(quantity));
  }

  String name(Quantity quantity) {
    return header.names().get(column(quantity));
  }

  /** The quantity from which the layer's value comes. */
  Optional<Quantity> valueSource() {
    return YIELD_SOURCES.stream().filter(columns::containsKey).findFirst();
  }

  /** What the column's name says of its unit, in the notation of {@link Vocabulary}. */
  String impliedUnit(Quantity quantity) {
    return impliedUnits.getOrDefault(quantity, "");
  }

  /**
   * A column called as the layer is wins, unless it has another use or that is just a common word
   * such as "yield".
   */
  private void detect(Quantity quantity, List<String> groups, String layerName) {
    boolean common =
        layerName.isEmpty()
            || Arrays.stream(header.called(Set.of(layerName))).anyMatch(columns::containsValue)
            || groups.stream().anyMatch(group -> Vocabulary.words(group).contains(layerName));
    detect(
        quantity, common ? groups : Stream.concat(Stream.of(layerName), groups.stream()).toList());
  }

  private void detect(Quantity quantity, List<String> groups) {
    List<Vocabulary.Match> found = Vocabulary.find(header, quantity, groups);
    if (columns.containsKey(quantity) || found.isEmpty()) {
      return;
    }
    if (found.size() > 1 && !MACHINE_DATA.contains(quantity)) {
      List<String> names = found.stream().map(match -> header.names().get(match.column())).toList();
      throw new InputException(
              "any of " + quote(names) + " could be meant; name one in columns." + quantity.key())
          .asking(names, "columns", quantity.key());
    }
    if (columns.containsValue(found.get(0).column())) {
      return;
    }
    columns.put(quantity, found.get(0).column());
    impliedUnits.put(quantity, found.get(0).unit());
  }

  private void require(Quantity quantity, String what) {
    if (!columns.containsKey(quantity)) {
      throw new InputException(
              "no column is known to hold "
                  + what
                  + "; name it in columns."
                  + quantity.key()
                  + ". The columns are "
                  + quote(header.names())
                  + (quantity == Quantity.X
                      ? ". If it is a table of plots, set the layer's 'crs' to 'none'"
                      : ""))
          .asking(header.names(), "columns", quantity.key());
    }
  }
}
