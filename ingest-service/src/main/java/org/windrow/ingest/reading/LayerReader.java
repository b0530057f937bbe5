package org.windrow.ingest.reading;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.windrow.model.Encodings;
import org.windrow.model.InputException;
import org.windrow.model.data.Document;
import org.windrow.model.data.Quantity;
import org.windrow.model.data.Table;
import org.windrow.model.plan.Names;
import org.windrow.model.plan.Task;
import org.windrow.model.result.ReadingsSummary;
import org.windrow.spatial.geometry.Points;

/** Reads a delimited text file into canonical readings: selected, converted and projected. */
public final class LayerReader {
  private final Task.ReadLayer task;
  private final Encodings.Decoded decoded;
  private final DelimitedText text;
  private final ColumnChoice choice;
  private final RowSelection selection;
  private final NumberCells cells;
  private final Map<String, Integer> attributeColumns = new LinkedHashMap<>();

  private final IntStream.Builder rows = IntStream.builder();
  private final Map<Quantity, DoubleStream.Builder> numbers = new EnumMap<>(Quantity.class);
  private final Map<Integer, List<String>> labels = new HashMap<>();

  private LayerReader(byte[] file, Task.ReadLayer task) {
    this.task = task;
    decoded = Encodings.decode(file, task.encoding());
    text =
        DelimitedText.open(
            decoded.text(), task.separator(), row -> ColumnChoice.isHeader(row, task));
    choice = new ColumnChoice(text.header(), task);
    selection = new RowSelection(text.header(), task.where());
    // A trial's column that is missing is that trial's failure, not the layer's.
    task.attributes()
        .forEach(
            name ->
                text.header().find(name).ifPresent(column -> attributeColumns.put(name, column)));
    attributeColumns.values().forEach(column -> labels.put(column, new ArrayList<>()));
    Set<Integer> numeric = new HashSet<>(selection.columns());
    numeric.addAll(attributeColumns.values());
    choice
        .columns()
        .forEach(
            (quantity, column) -> {
              if (quantity == Quantity.TIME || quantity == Quantity.MACHINE) {
                labels.put(column, new ArrayList<>());
              } else {
                numbers.put(quantity, DoubleStream.builder());
                numeric.add(column);
              }
            });
    cells = new NumberCells(text, numeric, task.decimal());
  }

  /** Reads a file. Every error names it. */
  public static Document read(String fileName, byte[] file, Task.ReadLayer task) {
    try {
      return new LayerReader(file, task).read();
    } catch (InputException e) {
      throw e.at(fileName);
    }
  }

  private Document read() {
    text.rows(
        row -> {
          if (selection.keeps(row, cells)) {
            collect(row);
          }
          return true;
        });
    int[] rowNumbers = rows.build().toArray();
    if (rowNumbers.length == 0) {
      throw selection.nothingKept();
    }
    List<String> warnings = new ArrayList<>();
    List<String> questions = new ArrayList<>(choice.questions());
    // Who maps the value's column has looked at the file, and may mean to pool the seasons.
    selection
        .severalYears()
        .ifPresent(task.columns().containsKey(Quantity.VALUE) ? warnings::add : questions::add);
    if (!questions.isEmpty()) {
      throw new InputException(String.join("; and ", questions));
    }
    if (decoded.assumed()) {
      warnings.add(
          "the file is not UTF-8 and was read as "
              + decoded.charset().name()
              + "; set 'encoding' if its accents look wrong");
    }

    Georeference position =
        Georeference.of(
            new Points(column(Quantity.X), column(Quantity.Y)), task.crs(), task.workingCrs());
    Table readings =
        new Table(rowNumbers.length)
            .with("row", rowNumbers)
            .with("lon", position.lonLat().x())
            .with("lat", position.lonLat().y())
            .with("x", position.metres().x())
            .with("y", position.metres().y());
    choice
        .units()
        .forEach(
            (quantity, unit) -> {
              double factor = Units.convert(quantity, unit, task.kind(), task.crop()).factor();
              readings.with(
                  quantity.key(),
                  Arrays.stream(column(quantity)).map(value -> value * factor).toArray());
            });
    choice
        .columns()
        .forEach(
            (quantity, column) -> {
              if (!numbers.containsKey(quantity)) {
                readings.with(quantity.key(), labelsOf(column));
              }
            });
    Table attributes = new Table(rowNumbers.length);
    attributeColumns.forEach((name, column) -> attributes.with(name, labelsOf(column)));
    return Document.of(summary(rowNumbers.length, position, warnings))
        .with(Names.READINGS, readings)
        .with(Names.ATTRIBUTES, attributes);
  }

  private void collect(DelimitedText.Row row) {
    rows.add(row.number());
    numbers.forEach(
        (quantity, values) ->
            values.add(cells.number(row, requireNonNull(choice.columns().get(quantity)))));
    labels.forEach((column, values) -> values.add(cells.label(row, column)));
  }

  private double[] column(Quantity quantity) {
    return requireNonNull(numbers.get(quantity)).build().toArray();
  }

  private String[] labelsOf(int column) {
    return requireNonNull(labels.get(column)).toArray(String[]::new);
  }

  private ReadingsSummary summary(int records, Georeference position, List<String> warnings) {
    List<String> header = text.header().names();
    Map<Quantity, String> columns = new EnumMap<>(Quantity.class);
    choice.columns().forEach((quantity, column) -> columns.put(quantity, header.get(column)));
    String unit =
        Units.convert(
                Quantity.VALUE,
                choice.units().getOrDefault(Quantity.VALUE, task.kind().unit()),
                task.kind(),
                task.crop())
            .unit();
    return new ReadingsSummary(
        records,
        decoded.charset().name(),
        String.valueOf(text.separator()),
        cells.symbol(),
        header,
        columns,
        choice.units(),
        position.source().name(),
        position.projected().name(),
        unit,
        warnings);
  }
}
