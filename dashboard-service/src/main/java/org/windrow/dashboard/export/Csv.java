package org.windrow.dashboard.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.windrow.model.Decimals;
import org.windrow.model.data.Table;

/** Writes tables as CSV, with every digit of each number and an empty cell for a missing one. */
final class Csv {
  private static final String FORMULA_STARTS = "=+-@\t\r";

  private Csv() {}

  static void write(List<String> columns, Stream<Table> stretches, OutputStream out)
      throws IOException {
    CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out, UTF_8);
    csv.writeRecord(columns.stream().map(Csv::inert).toList());
    stretches.forEachOrdered(
        table -> {
          List<IntFunction<String>> cells =
              columns.stream().map(column -> cells(table, column)).toList();
          IntStream.range(0, table.rows())
              .forEach(
                  row -> csv.writeRecord(cells.stream().map(cell -> cell.apply(row)).toList()));
        });
    csv.flush();
  }

  private static IntFunction<String> cells(Table table, String column) {
    if (table.hasNumbers(column)) {
      double[] numbers = table.numbers(column);
      return row -> Decimals.exact(numbers[row]);
    }
    String[] texts = table.texts(column);
    return row -> inert(texts[row]);
  }

  /** A spreadsheet would run a user's text that starts like a formula. */
  private static String inert(String text) {
    return !text.isEmpty()
            && FORMULA_STARTS.indexOf(text.charAt(0)) >= 0
            && Decimals.parse(text).isEmpty()
        ? "'" + text
        : text;
  }
}
