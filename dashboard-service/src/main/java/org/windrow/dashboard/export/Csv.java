package org.windrow.dashboard.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.windrow.model.Decimals;
import org.windrow.model.InputException;
import org.windrow.model.Json;

/**
 * Writes a table's chunks as CSV, with every digit of each number and an empty cell for a missing
 * one. The digits are copied as they stand, since to parse and print them takes ten times as long.
 */
final class Csv {
  private static final String FORMULA_STARTS = "=+-@\t\r";
  private static final byte[] EMPTY = {};

  /** The cells of one column of a chunk, end to end. */
  private static final class Cells {
    byte[] bytes = new byte[1 << 12];
    int[] ends = new int[1 << 8];
    int count;

    /** Makes room for the next cell, and returns where it starts. */
    int add(int length) {
      int start = ends[count++];
      if (count == ends.length) {
        ends = Arrays.copyOf(ends, 2 * count);
      }
      if (start + length > bytes.length) {
        bytes = Arrays.copyOf(bytes, 2 * (start + length));
      }
      ends[count] = start + length;
      return start;
    }

    void add(byte[] cell) {
      int start = add(cell.length);
      System.arraycopy(cell, 0, bytes, start, cell.length);
    }
  }

  private Csv() {}

  static void write(List<String> columns, List<byte[]> chunks, OutputStream out)
      throws IOException {
    out.write(line(columns.stream().map(Csv::inert).toList()).getBytes(UTF_8));
    Cells[] cells = Stream.generate(Cells::new).limit(columns.size()).toArray(Cells[]::new);
    for (byte[] chunk : chunks) {
      read(chunk, columns, cells);
      out.write(rows(cells));
    }
  }

  private static void read(byte[] chunk, List<String> columns, Cells[] cells) throws IOException {
    Arrays.stream(cells).forEach(column -> column.count = 0);
    try (JsonParser in = Json.MAPPER.createParser(chunk)) {
      for (JsonToken token = in.nextToken(); token != null; token = in.nextToken()) {
        int column = token == JsonToken.START_ARRAY ? columns.indexOf(in.currentName()) : -1;
        if (column >= 0) {
          read(in, cells[column], column == 0);
        }
      }
    }
    if (Arrays.stream(cells).anyMatch(column -> column.count != cells[0].count)) {
      throw new InputException("a stored chunk lacks some of its table's cells");
    }
  }

  private static void read(JsonParser in, Cells cells, boolean first) throws IOException {
    Map<String, byte[]> texts = new HashMap<>();
    for (JsonToken token = in.nextToken(); token != JsonToken.END_ARRAY; token = in.nextToken()) {
      if (token == JsonToken.VALUE_STRING) {
        cells.add(texts.computeIfAbsent(in.getText(), text -> cell(text, first)));
      } else if (token == JsonToken.VALUE_NULL) {
        cells.add(EMPTY);
      } else {
        addNumber(in, cells);
      }
    }
  }

  private static void addNumber(JsonParser in, Cells cells) throws IOException {
    char[] digits = in.getTextCharacters();
    int from = in.getTextOffset();
    int length = in.getTextLength();
    int start = cells.add(length);
    for (int k = 0; k < length; k++) {
      if (digits[from + k] > '9') {
        // It has an exponent.
        cells.count--;
        cells.add(Decimals.plain(in.getText()).getBytes(UTF_8));
        return;
      }
      cells.bytes[start + k] = (byte) digits[from + k];
    }
  }

  private static byte[] rows(Cells[] columns) {
    byte[] rows =
        new byte
            [Arrays.stream(columns)
                .mapToInt(column -> column.ends[column.count] + column.count)
                .sum()];
    int at = 0;
    for (int row = 0; at < rows.length; row++) {
      for (Cells column : columns) {
        int length = column.ends[row + 1] - column.ends[row];
        System.arraycopy(column.bytes, column.ends[row], rows, at, length);
        at += length;
        rows[at++] = ',';
      }
      rows[at - 1] = '\n';
    }
    return rows;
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
