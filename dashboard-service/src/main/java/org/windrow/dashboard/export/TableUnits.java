package org.windrow.dashboard.export;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.windrow.model.data.Table;
import org.windrow.spatial.Stats;

/**
 * Puts one of a result's tables into the units that were asked for.
 *
 * @param table the name of its file, without the extension
 */
record TableUnits(ResultUnits units, String table) {
  private static final Pattern GAIN_AT_A_RATE = Pattern.compile("gain\\.([\\d.]*\\d)(.*)");

  static TableUnits of(ResultUnits units, String file) {
    return new TableUnits(units, file.substring(0, file.lastIndexOf('.')));
  }

  ColumnUnit unit(String column) {
    return units.of(table, column);
  }

  String name(String column) {
    return units.converts() ? unit(column).name(stem(column)) : column;
  }

  /** Without the metric unit or rate that the stored name holds. */
  private String stem(String column) {
    Matcher gain = GAIN_AT_A_RATE.matcher(column);
    return gain.matches()
        ? "gain." + units.of("layout", "treatment").convert(gain.group(1)) + gain.group(2)
        : column.equals("areaHa") ? "area" : column;
  }

  Table convert(Table stored) {
    Table shown = new Table(stored.rows());
    stored.names().forEach(column -> add(stored, column, name(column), shown));
    return shown;
  }

  private void add(Table stored, String column, String name, Table shown) {
    ColumnUnit unit = unit(column);
    if (stored.hasTexts(column)) {
      Map<String, String> known = new HashMap<>();
      shown.with(
          name,
          Arrays.stream(stored.textColumn(column))
              .map(text -> known.computeIfAbsent(text, unit::convert))
              .toArray(String[]::new));
    } else {
      double[] values = stored.column(column);
      shown.with(
          name,
          unit.factor() == 1
              ? values
              : Stats.tabulate(values.length, i -> unit.convert(values[i])));
    }
  }

  /** Two inputs may differ in their units, so each gets a column of rates to itself. */
  static Table withRatesApart(Table curves, List<String> inputs) {
    Table apart =
        curves.only(curves.names().stream().filter(name -> !name.equals("rate")).toList());
    String[] owners = curves.textsOrEmpty("input");
    double[] rates = curves.numbersOrNaN("rate");
    for (String id : inputs) {
      double[] own =
          Stats.tabulate(rates.length, i -> owners[i].equals(id) ? rates[i] : Double.NaN);
      apart.with("rate." + id, own);
    }
    return apart;
  }

  /** A feature's properties. Those of a nested object go by their path, as means.yield does. */
  ObjectNode convert(ObjectNode stored, String path) {
    ObjectNode shown = stored.objectNode();
    stored.forEachEntry(
        (key, value) -> {
          ColumnUnit unit = value.isObject() ? ColumnUnit.NONE : unit(path + key);
          String name = unit.name(stem(key));
          if (value instanceof ObjectNode nested) {
            shown.set(name, convert(nested, key + "."));
          } else if (unit.factor() != 1 && value.isNumber()) {
            shown.put(name, unit.convert(value.asDouble()));
          } else {
            shown.set(
                name, value.isTextual() ? shown.textNode(unit.convert(value.asText())) : value);
          }
        });
    return shown;
  }

  /**
   * A shapefile's columns. Their names are too short to spell a unit out, so a column of text does:
   * UNIT, or U_ and the layer's id for one of a zone's means.
   */
  Table attributes(Table stored) {
    Table shown = new Table(stored.rows());
    Map<String, String> labels = new LinkedHashMap<>();
    Function<String, String> free =
        name -> {
          String unused = name;
          while (shown.names().contains(unused)) {
            unused += "_";
          }
          return unused;
        };
    for (String column : stored.names()) {
      String own = column.substring(column.indexOf('.') + 1);
      ColumnUnit unit = unit(column);
      add(stored, column, free.apply(units.converts() ? unit.shortName(stem(own)) : own), shown);
      if (!unit.label().isEmpty() && !column.equals("areaHa")) {
        labels.put(own.equals(column) ? "UNIT" : "U_" + own, unit.label());
      }
    }
    labels.forEach(
        (name, label) ->
            shown.with(
                free.apply(name),
                Collections.nCopies(stored.rows(), label).toArray(String[]::new)));
    return shown;
  }
}
