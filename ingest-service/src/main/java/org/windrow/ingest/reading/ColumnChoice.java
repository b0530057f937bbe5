package org.windrow.ingest.reading;

import static java.util.Objects.requireNonNull;
import static org.windrow.model.InputException.quote;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.windrow.model.InputException;
import org.windrow.model.data.Quantity;
import org.windrow.model.field.LayerKind;
import org.windrow.model.plan.Task;
import org.windrow.spatial.geometry.Crs;

/** Which column holds which quantity, in which unit: as the user says, or else by its name. */
final class ColumnChoice {
  private static final List<String> LONGITUDE = List.of("lon", "long", "longitude", "lng");
  private static final List<String> LATITUDE = List.of("lat", "latitude");
  private static final List<String> EASTING = List.of("x", "easting", "east");
  private static final List<String> NORTHING = List.of("y", "northing", "north");
  private static final List<String> YIELD = List.of("yield", "dry yield", "yld", "value");

  private final Header header;
  private final Task.ReadLayer task;
  private final Map<Quantity, Integer> columns = new EnumMap<>(Quantity.class);
  private final Map<Quantity, String> units = new EnumMap<>(Quantity.class);
  private final List<String> questions = new ArrayList<>();

  ColumnChoice(Header header, Task.ReadLayer task) {
    this.header = header;
    this.task = task;
    task.columns()
        .forEach(
            (quantity, name) ->
                columns.put(quantity, header.require("columns." + quantity.key(), name)));
    boolean degreesFirst = task.crs() == null || Crs.named(task.crs()).isGeographic();
    detect(Quantity.X, degreesFirst ? List.of(LONGITUDE, EASTING) : List.of(EASTING, LONGITUDE));
    detect(Quantity.Y, degreesFirst ? List.of(LATITUDE, NORTHING) : List.of(NORTHING, LATITUDE));
    if (!columns.containsKey(Quantity.MASS_FLOW)) {
      detect(
          Quantity.VALUE,
          List.of(
              List.of(task.layer()), task.kind() == LayerKind.YIELD ? YIELD : List.of("value")));
    }
    if (!columns.containsKey(Quantity.VALUE) && task.kind() == LayerKind.YIELD) {
      Quantity.MEASURED.stream()
          .filter(quantity -> quantity != Quantity.VALUE)
          .forEach(quantity -> detect(quantity, List.of(List.of(quantity.key()))));
    }
    require(Quantity.X, "the longitude or easting");
    require(Quantity.Y, "the latitude or northing");
    if (task.kind() != LayerKind.YIELD || !columns.containsKey(Quantity.MASS_FLOW)) {
      require(
          Quantity.VALUE,
          task.kind() == LayerKind.YIELD
              ? "the yield (or the grain flow, as columns.massFlow)"
              : "the value");
    }
    Quantity.MEASURED.stream().filter(columns::containsKey).forEach(this::chooseUnit);
  }

  /** Whether a row names the position's columns, which marks it as the header. */
  static boolean isHeader(Header row, Task.ReadLayer task) {
    return names(row, task.columns().get(Quantity.X), LONGITUDE, EASTING)
        && names(row, task.columns().get(Quantity.Y), LATITUDE, NORTHING);
  }

  private static boolean names(
      Header row, @Nullable String given, List<String> degrees, List<String> metres) {
    return given != null
        ? row.names().stream().anyMatch(name -> Header.plain(name).equals(Header.plain(given)))
        : row.called(degrees).length + row.called(metres).length > 0;
  }

  Map<Quantity, Integer> columns() {
    return columns;
  }

  Map<Quantity, String> units() {
    return units;
  }

  /** What the user has to say before the file can be read. */
  List<String> questions() {
    return questions;
  }

  private void detect(Quantity quantity, List<List<String>> namesByPreference) {
    for (List<String> names : namesByPreference) {
      int[] found = header.called(names);
      if (columns.containsKey(quantity) || found.length == 0) {
        continue;
      }
      if (found.length > 1) {
        throw new InputException(
            "any of "
                + quote(Arrays.stream(found).mapToObj(header.names()::get).toList())
                + " could be meant; name one in columns."
                + quantity.key());
      }
      columns.put(quantity, found[0]);
    }
  }

  private void require(Quantity quantity, String what) {
    if (!columns.containsKey(quantity)) {
      throw new InputException(
          "no column is known to hold "
              + what
              + "; name it in columns."
              + quantity.key()
              + ". The columns are "
              + quote(header.names()));
    }
  }

  private void chooseUnit(Quantity quantity) {
    int column = requireNonNull(columns.get(quantity));
    boolean anyUnit = quantity == Quantity.VALUE && task.kind() != LayerKind.YIELD;
    Optional<String> stated =
        Optional.ofNullable(task.units().get(quantity))
            .or(() -> header.unit(column).filter(unit -> anyUnit || Units.isKnown(quantity, unit)));
    boolean assumable =
        task.columns().containsKey(quantity) || (anyUnit && task.kind() != LayerKind.APPLIED);
    if (stated.isPresent() || assumable) {
      units.put(quantity, stated.orElse(Units.assumed(quantity, task.kind())));
    } else {
      questions.add(
          "the unit of the column "
              + quote(header.names().get(column))
              + " is not stated; set units."
              + quantity.key()
              + " to one of "
              + String.join(", ", Units.choices(quantity)));
    }
  }
}
