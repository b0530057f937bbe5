package org.windrow.dashboard.export;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.windrow.model.input.InputException;
import org.windrow.text.Decimals;
import org.windrow.text.Utf8Buffer;

/**
 * Writes a table's chunks as CSV, with every digit of each number and an empty cell for a missing
 * one. The digits are copied as they stand, since to parse and print them takes ten times as long.
 */
final class Csv {
  private static final String FORMULA_STARTS = "=+-@\t\r";

  /** No exponent is longer, with its letter and sign. */
  private static final int LONGEST_EXPONENT = 5;

  private Csv() {}

  static void write(List<String> columns, Iterable<byte[]> chunks, OutputStream out)
      throws IOException {
    out.write(line(columns.stream().map(Csv::inert).toList()).getBytes(UTF_8));
    Utf8Buffer rows = new Utf8Buffer(1 << 16);
    for (byte[] chunk : chunks) {
      Map<String, int[]> found = ChunkCells.of(chunk);
      int[][] cells =
          columns.stream().map(name -> found.getOrDefault(name, new int[0])).toArray(int[][]::new);
      if (Arrays.stream(cells).anyMatch(column -> column.length != cells[0].length)) {
        throw InputException.of("export.uneven-chunk");
      }
      addRows(chunk, cells, rows);
      rows.moveTo(out);
    }
  }

  private static void addRows(byte[] chunk, int[][] cells, Utf8Buffer rows) {
    Map<String, byte[]> firstTexts = new HashMap<>();
    Map<String, byte[]> laterTexts = new HashMap<>();
    for (int edge = 0; cells.length > 0 && edge < cells[0].length; edge += 2) {
      for (int column = 0; column < cells.length; column++) {
        int start = cells[column][edge];
        int end = cells[column][edge + 1];
        boolean first = column == 0;
        if (chunk[start] == '"') {
          rows.add(
              (first ? firstTexts : laterTexts)
                  .computeIfAbsent(
                      new String(chunk, start, end - start, ISO_8859_1),
                      json -> cell(ChunkCells.text(chunk, start, end), first)));
        } else if (chunk[start] != 'n') {
          addNumber(chunk, start, end, rows);
        }
        rows.add(column == cells.length - 1 ? '\n' : ',');
      }
    }
  }

  private static void addNumber(byte[] chunk, int start, int end, Utf8Buffer rows) {
    for (int at = Math.max(start, end - LONGEST_EXPONENT); at < end; at++) {
      if (chunk[at] > '9') {
        rows.add(Decimals.plain(new String(chunk, start, end - start, ISO_8859_1)));
        return;
      }
    }
    rows.add(chunk, start, end);
  }

  /** Quoted where it must be, which for the first of a line is in more cases. */
  private static byte[] cell(String text, boolean first) {
    String line = line(first ? List.of(inert(text), "") : List.of("", inert(text)));
    return line.substring(first ? 0 : 1, line.length() - (first ? 2 : 1)).getBytes(UTF_8);
  }

  private static String line(List<String> cells) {
    StringWriter line = new StringWriter();
    CsvWriter.builder()
        .lineDelimiter(LineDelimiter.LF)
        .bufferSize(0)
        .build(line)
        .writeRecord(cells);
    return line.toString();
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
