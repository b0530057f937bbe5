package org.windrow.ingest.reading;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygonal;
import org.windrow.ingest.format.Header;
import org.windrow.ingest.format.Row;
import org.windrow.ingest.format.Source;
import org.windrow.ingest.reading.NumberCells.Holds;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Names;
import org.windrow.model.data.PlotColumn;
import org.windrow.model.data.Table;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.field.LayerKind;
import org.windrow.model.input.Limits;
import org.windrow.model.job.Task;

/** The chosen columns of the rows that {@code where} keeps, before any unit is converted. */
final class RawColumns {
  private static final Pattern SERIAL_IN_DATASET = Pattern.compile(".*\\((\\d+)\\)");

  final NumberCells cells;
  final TimeColumns times;
  final RowSelection selection;
  final RowPositions positions;
  final MixedContents mixture;
  final Table table;
  final Table attributes;
  final List<Geometry> polygons = new ArrayList<>();
  final Map<List<String>, Integer> crops = new HashMap<>();
  final Map<ColumnRole, CellUnits> units = new EnumMap<>(ColumnRole.class);
  final Optional<HeaderStates> headerStates;

  /**
   * For each column, the label of each text that it has held. Equal labels so share their memory.
   */
  private final Map<Integer, Map<String, String>> known = new HashMap<>();

  private final Map<Integer, Holds> holds = new HashMap<>();

  RawColumns(Source source, ColumnChoice choice, Task.ReadLayer task) {
    Header header = source.header();
    times = new TimeColumns(source, task, choice);
    selection = new RowSelection(header, task.where(), times.hasDates());
    Map<String, Integer> attributeColumns = new LinkedHashMap<>();
    // A trial's column that is missing is that trial's failure, not the layer's.
    task.attributes()
        .forEach(name -> header.find(name).ifPresent(column -> attributeColumns.put(name, column)));
    attributeColumns.forEach(
        (name, column) ->
            holds.put(column, task.names().contains(name) ? Holds.NAMES : Holds.EITHER));
    List<ColumnRole> measured =
        ColumnRole.MEASURED.stream().filter(choice.columns()::containsKey).toList();
    Set<Integer> numeric = new HashSet<>(selection.columns());
    holds.keySet().stream()
        .filter(column -> holds.get(column) != Holds.NAMES)
        .forEach(numeric::add);
    Stream.concat(measured.stream(), Stream.of(ColumnRole.X, ColumnRole.Y))
        .map(choice.columns()::get)
        .filter(Objects::nonNull)
        .forEach(numeric::add);
    cells = new NumberCells(source, numeric, task.decimal());
    positions = new RowPositions(source, choice, cells, task.crs());
    mixture = new MixedContents(source, task, choice, selection);

    Map<String, ToDoubleFunction<Row>> numbers = new LinkedHashMap<>(Map.of("row", Row::number));

    for (ColumnRole role : measured) {
      int column = choice.column(role);
      boolean needed = choice.isNeeded(role, task);
      CellUnits own = new CellUnits(source, choice, role, task.kind());
      units.put(role, own);
      numbers.put(
          role.key(),
          row ->
              needed
                  ? cells.number(own.bare(row), column)
                  : cells.parse(row, column, own.bare(row).cellOrEmpty(column)).orElse(Double.NaN));
    }
    Optional<DetectionLimits> limits =
        Optional.ofNullable(choice.columns().get(ColumnRole.VALUE))
            .filter(column -> task.kind() == LayerKind.SOIL || task.kind() == LayerKind.INDEX)
            .map(column -> new DetectionLimits(cells, column));
    if (limits.isPresent()) {
      CellUnits own = requireNonNull(units.get(ColumnRole.VALUE));
      numbers.put(ColumnRole.VALUE.key(), row -> limits.get().number(own.bare(row)));
    }
    choice
        .referenceMoisture()
        .ifPresent(
            column -> numbers.put(Names.REFERENCE_MOISTURE, row -> cells.number(row, column)));
    headerStates =
        Optional.ofNullable(choice.columns().get(ColumnRole.HEADER_DOWN))
            .map(column -> new HeaderStates(choice, task, selection));
    headerStates.ifPresent(
        states ->
            numbers.put(
                ColumnRole.HEADER_DOWN.key(),
                row -> states.state(label(row, choice.column(ColumnRole.HEADER_DOWN)))));
    List<ColumnRole> named =
        Stream.of(ColumnRole.MACHINE, ColumnRole.SECTION)
            .filter(choice.columns()::containsKey)
            .toList();
    int[] cropColumns = header.called(Vocabulary.CROPS);

    List<String> names = Stream.concat(Stream.of("x", "y"), numbers.keySet().stream()).toList();
    List<ToDoubleFunction<Row>> readers = new ArrayList<>(numbers.values());
    List<DoubleStream.Builder> columns = new ArrayList<>();
    names.forEach(name -> columns.add(DoubleStream.builder()));
    Map<Integer, List<String>> labels = new HashMap<>();
    Stream.concat(named.stream().map(choice::column), attributeColumns.values().stream())
        .forEach(column -> labels.put(column, new ArrayList<>()));
    Map<Integer, List<String>> structure = new TreeMap<>();
    if (!task.attributes().isEmpty()
        && (!times.hasClock() || LayerDescription.NO_POSITIONS.equals(task.crs()))) {
      IntStream.range(0, header.names().size())
          .filter(
              column ->
                  PlotColumn.isAny(header.names().get(column))
                      && !holds.containsKey(column)
                      && !choice.columns().containsValue(column))
          .forEach(column -> structure.put(column, new ArrayList<>()));
    }
    boolean keepsPolygons =
        task.kind() != LayerKind.YIELD
            || (choice.columns().containsKey(ColumnRole.VALUE) && !times.hasClock());
    source.rows(
        row -> {
          if (!selection.keeps(row, cells)) {
            return true;
          }
          Coordinate position;
          if (positions.arePaired()) {
            position = positions.position(row);
          } else {
            Optional<Geometry> shape = positions.shape(row);
            position = shape.map(RawColumns::middle).orElse(new Coordinate(Double.NaN, Double.NaN));
            if (keepsPolygons) {
              polygons.add(shape.filter(Polygonal.class::isInstance).orElse(null));
            }
          }
          mixture.collect(row);
          columns.get(0).add(position.x);
          columns.get(1).add(position.y);
          for (int k = 0; k < readers.size(); k++) {
            columns.get(2 + k).add(readers.get(k).applyAsDouble(row));
          }
          labels.forEach((column, texts) -> texts.add(label(row, column)));
          structure.forEach((column, texts) -> texts.add(unaskedFor(row, column)));
          if (cropColumns.length > 0 && crops.size() < Limits.COLUMNS) {
            crops.merge(cropOf(row, cropColumns), 1, Integer::sum);
          }
          times.collect(row);
          return true;
        });
    Map<String, double[]> built = new LinkedHashMap<>();
    names.forEach(name -> built.put(name, columns.remove(0).build().toArray()));
    limits.ifPresent(
        value -> value.settle(requireNonNull(built.get(ColumnRole.VALUE.key())), source.notes()));
    for (ColumnRole role : measured) {
      NoDataMarkers.blank(requireNonNull(built.get(role.key())), choice.name(role))
          .ifPresent(source.warnings()::add);
    }
    table = new Table(requireNonNull(built.get("row")).length);
    built.forEach(table::with);
    for (ColumnRole role : named) {
      List<String> texts = requireNonNull(labels.get(choice.column(role)));
      boolean dataSets = Header.plain(choice.name(role)).equals("dataset");
      table.with(
          role.key(),
          dataSets
              ? serials(texts)
              : LabelSpellings.unified(texts, choice.name(role), source.notes()));
    }
    attributes = new Table(table.rows());
    attributeColumns.forEach(
        (name, column) ->
            attributes.with(
                name,
                LabelSpellings.unified(requireNonNull(labels.get(column)), name, source.notes())));
    structure.forEach(
        (column, texts) ->
            attributes.with(header.names().get(column), texts.toArray(String[]::new)));
  }

  /** The crop may be corn, and the product beside it silage. */
  private static List<String> cropOf(Row row, int[] columns) {
    List<String> names = new ArrayList<>(columns.length);
    for (int column : columns) {
      String cell = row.cellOrEmpty(column);
      // A column called "Grain" may hold its weight.
      if (!cell.isEmpty() && (columns.length == 1 || !Character.isDigit(cell.charAt(0)))) {
        names.add(cell);
      }
    }
    return names;
  }

  /** A column that nobody named must not make the file fail. Its 1999.0 is 1999. */
  private String unaskedFor(Row row, int column) {
    String cell = row.cellOrEmpty(column);
    return cell.length() > Limits.TEXT_LENGTH || DecimalMark.isMissing(cell)
        ? ""
        : known
            .computeIfAbsent(column, key -> new HashMap<>())
            .computeIfAbsent(cell, text -> text.replaceFirst("^(\\d+)[.,]0$", "$1"));
  }

  private String label(Row row, int column) {
    return known
        .computeIfAbsent(column, key -> new HashMap<>())
        .computeIfAbsent(
            row.cell(column),
            text -> cells.text(row, column, holds.getOrDefault(column, Holds.NUMBERS)));
  }

  private static Coordinate middle(Geometry shape) {
    return shape instanceof Point ? shape.getCoordinate() : shape.getCentroid().getCoordinate();
  }

  /** SMS names a data set by its start and, in brackets, the monitor's serial number. */
  private static String[] serials(List<String> dataSets) {
    Map<String, String> serials = new HashMap<>();
    Function<String, String> serial = name -> SERIAL_IN_DATASET.matcher(name).replaceFirst("$1");
    return dataSets.stream()
        .map(name -> serials.computeIfAbsent(name, serial))
        .toArray(String[]::new);
  }
}
