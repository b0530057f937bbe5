package org.windrow.ingest.farm;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import de.siegmar.fastcsv.writer.CsvWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.spatial.geometry.Shapes;
import org.windrow.text.Decimals;

/** One table of an operation's readings, in Windrow's units, where no one file is that. */
final class Extract {
  /** The settings that concern a file's own form, which the table no longer has. */
  private static final List<String> OF_A_FILE =
      List.of(
          "crs",
          "where",
          "columns",
          "units",
          "encoding",
          "separator",
          "decimal",
          "dateOrder",
          "resolution",
          "noData");

  private static final String SHAPE = "geometry";

  private Extract() {}

  /** Writes it as CSV, and returns the settings by which a layer reads it. */
  static ObjectNode write(Operation operation, Function<Selection, Document> reader, Path file)
      throws IOException {
    List<Table> tables = new ArrayList<>();
    Set<String> labels = new LinkedHashSet<>();
    for (Share share : operation.shares()) {
      Document read = reader.apply(share.piece().selection());
      tables.add(share.of(table(read, machine(operation, share))));
      labels.addAll(read.table(Names.ATTRIBUTES).names());
    }
    Table all = Table.concat(tables);
    ObjectNode settings = operation.first().selection().settings().deepCopy().without(OF_A_FILE);
    settings.put("decimal", ".").put("encoding", UTF_8.name());
    Map<String, IntFunction<String>> columns = new LinkedHashMap<>();
    if (tables.stream().allMatch(table -> table.hasTexts(SHAPE))) {
      columns.put(SHAPE, texts(all, SHAPE));
    } else {
      Stream.of("lon", "lat").forEach(name -> columns.put(name, numbers(all, name)));
    }
    if (tables.stream().anyMatch(Copies::hasClock)) {
      double[] times = all.column(ColumnRole.TIME.key());
      double[] inferred = all.numbersOrNaN(Names.INFERRED_TIME);
      columns.put(
          ColumnRole.TIME.key(),
          i ->
              Double.isNaN(times[i]) || inferred[i] > 0
                  ? ""
                  : Instant.ofEpochMilli(Math.round(1000 * times[i])).toString());
    }
    for (ColumnRole role : ColumnRole.LOGGED) {
      if (all.hasNumbers(role.key())) {
        String unit = role == ColumnRole.VALUE ? operation.first().summary().unit() : role.unit();
        columns.put(role.key(), numbers(all, role.key()));
        settings.withObjectProperty("columns").put(role.key(), role.key());
        if (!unit.isEmpty()) {
          settings.withObjectProperty("units").put(role.key(), unit);
        }
      }
    }
    if (all.hasNumbers(Names.REFERENCE_MOISTURE)) {
      columns.put("reference moisture", numbers(all, Names.REFERENCE_MOISTURE));
    }
    Stream.concat(Stream.of(ColumnRole.MACHINE.key(), ColumnRole.SECTION.key()), labels.stream())
        .filter(all::hasTexts)
        .forEach(name -> columns.putIfAbsent(name, texts(all, name)));
    try (CsvWriter out = CsvWriter.builder().build(file)) {
      out.writeRecord(columns.keySet());
      IntStream.range(0, all.rows())
          .forEach(
              i -> out.writeRecord(columns.values().stream().map(cell -> cell.apply(i)).toList()));
    }
    return settings;
  }

  /** Files that were logged at the same time are of different machines, named or not. */
  private static @Nullable String machine(Operation operation, Share share) {
    boolean together =
        operation.shares().stream()
            .anyMatch(other -> !other.piece().equals(share.piece()) && other.gapTo(share) < 0);
    return together ? share.piece().file().stem() : null;
  }

  private static Table table(Document read, @Nullable String machine) {
    Table table = read.table(Names.READINGS).copy();
    Table attributes = read.table(Names.ATTRIBUTES);
    attributes.names().stream()
        .filter(name -> !table.names().contains(name))
        .forEach(name -> table.with(name, attributes.textsOrEmpty(name)));
    if (machine != null && !table.hasTexts(ColumnRole.MACHINE.key())) {
      table.with(
          ColumnRole.MACHINE.key(),
          Collections.nCopies(table.rows(), machine).toArray(String[]::new));
    }
    if (read.parts().containsKey(Names.SHAPES)) {
      List<Geometry> shapes = Shapes.of(read.blob(Names.SHAPES)).geometries();
      if (shapes.size() == table.rows()) {
        table.with(SHAPE, shapes.stream().map(Geometry::toText).toArray(String[]::new));
      }
    }
    return table;
  }

  private static IntFunction<String> numbers(Table table, String name) {
    double[] values = table.column(name);
    return i -> Double.isFinite(values[i]) ? Decimals.exact(values[i]) : "";
  }

  private static IntFunction<String> texts(Table table, String name) {
    String[] values = table.textColumn(name);
    return i -> values[i];
  }
}
