package org.windrow.model.data;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.windrow.model.input.InputException;

/**
 * Named columns of equal length. A missing number is NaN and a missing text is empty. The arrays
 * are shared, not copied, so nobody may change one after it is added.
 */
public final class Table implements Part {
  private final int rows;
  private final Map<String, Object> columns = new LinkedHashMap<>();

  // Columns that are absent share one array.
  private volatile double @Nullable [] noNumbers;
  private volatile String @Nullable [] noTexts;

  public Table(int rows) {
    this.rows = rows;
  }

  public Table with(String name, double[] values) {
    return put(name, values, values.length);
  }

  public Table with(String name, String[] values) {
    return put(name, values, values.length);
  }

  public Table with(String name, int[] values) {
    double[] numbers = new double[values.length];
    Arrays.setAll(numbers, i -> values[i]);
    return with(name, numbers);
  }

  private Table put(String name, Object values, int length) {
    if (length != rows) {
      throw uneven(name, length);
    }
    columns.put(name, values);
    return this;
  }

  private InputException uneven(String name, int length) {
    return InputException.of("table.uneven", "column", name, "values", length, "rows", rows);
  }

  public int rows() {
    return rows;
  }

  public List<String> names() {
    return List.copyOf(columns.keySet());
  }

  public boolean hasNumbers(String name) {
    return columns.get(name) instanceof double[];
  }

  public boolean hasTexts(String name) {
    return columns.get(name) instanceof String[];
  }

  /** A numeric column, which the table must have unless it has no rows. */
  public double[] column(String name) {
    requireColumn(hasNumbers(name), "numbers", name);
    return numbersOrNaN(name);
  }

  /** A text column, which the table must have unless it has no rows. */
  public String[] textColumn(String name) {
    requireColumn(hasTexts(name), "texts", name);
    return textsOrEmpty(name);
  }

  private void requireColumn(boolean present, String kind, String name) {
    if (!present && rows > 0) {
      throw new IllegalArgumentException("no " + kind + " called '" + name + "' among " + names());
    }
  }

  /** A numeric column that a table may lack, such as a sensor's. It is then all missing. */
  public double[] numbersOrNaN(String name) {
    if (columns.get(name) instanceof double[] values) {
      return values;
    }
    if (noNumbers == null) {
      double[] missing = new double[rows];
      Arrays.fill(missing, Double.NaN);
      noNumbers = missing;
    }
    return noNumbers;
  }

  /** A text column that a table may lack. It is then all empty. */
  public String[] textsOrEmpty(String name) {
    if (columns.get(name) instanceof String[] values) {
      return values;
    }
    if (noTexts == null) {
      String[] missing = new String[rows];
      Arrays.fill(missing, "");
      noTexts = missing;
    }
    return noTexts;
  }

  /** The given rows, in the given order. */
  public Table select(int[] indices) {
    Table selected = new Table(indices.length);
    for (String name : columns.keySet()) {
      if (hasNumbers(name)) {
        double[] values = column(name);
        double[] some = new double[indices.length];
        for (int k = 0; k < some.length; k++) {
          some[k] = values[indices[k]];
        }
        selected.with(name, some);
      } else {
        String[] values = textColumn(name);
        String[] some = new String[indices.length];
        for (int k = 0; k < some.length; k++) {
          some[k] = values[indices[k]];
        }
        selected.with(name, some);
      }
    }
    return selected;
  }

  /** The rows of all the tables in turn, with every column that any of them has. */
  public static Table concat(List<Table> tables) {
    if (tables.size() == 1) {
      return tables.get(0);
    }
    Table all = new Table(tables.stream().mapToInt(Table::rows).sum());
    for (String name :
        tables.stream().flatMap(table -> table.names().stream()).distinct().toList()) {
      boolean numeric = tables.stream().anyMatch(table -> table.hasNumbers(name));
      Object column = numeric ? new double[all.rows] : new String[all.rows];
      int filled = 0;
      for (Table table : tables) {
        Object values = numeric ? table.numbersOrNaN(name) : table.textsOrEmpty(name);
        System.arraycopy(values, 0, column, filled, table.rows);
        filled += table.rows;
      }
      all.put(name, column, filled);
    }
    return all;
  }

  /** Another table of the same columns, to which others can be added. */
  public Table copy() {
    Table copy = new Table(rows);
    copy.columns.putAll(columns);
    return copy;
  }

  /** The named columns, all of which it must have. */
  public Table only(List<String> names) {
    Table some = new Table(rows);
    for (String name : names) {
      Object column = columns.get(name);
      if (column == null && rows > 0) {
        throw uneven(name, 0);
      }
      some.columns.put(name, column == null ? new String[0] : column);
    }
    return some;
  }
}
