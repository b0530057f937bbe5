package org.windrow.dashboard.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.windrow.model.data.Table;

/**
 * Writes a shapefile's attributes as a dBASE III table in UTF-8. JavaDBF's writer would stamp
 * today's date on a result, and adds a fifth to the CPU time of a million rows' analysis.
 */
final class Dbase {
  static final int NAME_LENGTH = 10;
  private static final int NUMBER_WIDTH = 18;
  private static final int MOST_DECIMALS = 9;
  private static final int TEXT_WIDTH = 254;

  private record Column(String name, char type, int width, int decimals, Cells cells) {}

  /** Puts a row's cell into a record of spaces, between two places. */
  private interface Cells {
    void put(int row, byte[] record, int from, int to);
  }

  private Dbase() {}

  static void write(Table table, OutputStream out) throws IOException {
    Set<String> taken = new HashSet<>();
    List<Column> columns =
        table.names().stream().map(name -> column(table, name, shortName(name, taken))).toList();
    int recordBytes = 1 + columns.stream().mapToInt(Column::width).sum();
    ByteBuffer header =
        ByteBuffer.allocate(32 * (columns.size() + 1) + 1).order(ByteOrder.LITTLE_ENDIAN);
    header
        .put(new byte[] {3, (byte) (Zip.FIXED_TIME.getYear() - 1900), 1, 1})
        .putInt(table.rows())
        .putShort((short) header.capacity())
        .putShort((short) recordBytes)
        .position(32);
    for (Column column : columns) {
      header
          .put(Arrays.copyOf(column.name().getBytes(UTF_8), NAME_LENGTH + 1))
          .put((byte) column.type())
          .putInt(0)
          .put((byte) column.width())
          .put((byte) column.decimals())
          .put(new byte[14]);
    }
    out.write(header.put((byte) '\r').array());
    byte[] record = new byte[recordBytes];
    for (int row = 0; row < table.rows(); row++) {
      Arrays.fill(record, (byte) ' ');
      int at = 1;
      for (Column column : columns) {
        column.cells().put(row, record, at, at + column.width());
        at += column.width();
      }
      out.write(record);
    }
    out.write(0x1A);
  }

  private static Column column(Table table, String name, String shortName) {
    if (table.hasTexts(name)) {
      Map<String, byte[]> known = new HashMap<>();
      byte[][] texts =
          Arrays.stream(table.textColumn(name))
              .map(text -> known.computeIfAbsent(text, first -> clipped(first).getBytes(UTF_8)))
              .toArray(byte[][]::new);
      int width = Arrays.stream(texts).mapToInt(text -> text.length).reduce(1, Math::max);
      return new Column(
          shortName,
          'C',
          width,
          0,
          (row, record, from, to) ->
              System.arraycopy(texts[row], 0, record, from, texts[row].length));
    }
    double[] values = table.column(name);
    double largest = 1;
    boolean whole = true;
    for (double value : values) {
      if (Double.isFinite(value)) {
        largest = Math.max(largest, Math.abs(value));
        whole &= value == Math.rint(value);
      }
    }
    int digits = (int) Math.log10(largest + 1) + 1;
    int decimals = whole ? 0 : Math.max(0, Math.min(MOST_DECIMALS, NUMBER_WIDTH - 2 - digits));
    double scale = Math.pow(10, decimals);
    // Readers take a narrow column without decimals as 32-bit integers.
    return new Column(
        shortName,
        'N',
        whole && digits < 9 ? 9 : NUMBER_WIDTH,
        decimals,
        (row, record, from, to) -> {
          if (Math.abs(values[row]) < 1e16) {
            putBefore(to, Math.round(values[row] * scale), decimals, record);
          }
        });
  }

  private static void putBefore(int end, long units, int decimals, byte[] record) {
    int at = end;
    long rest = Math.abs(units);
    for (int digit = 0; digit <= decimals || rest > 0; digit++) {
      if (digit == decimals && decimals > 0) {
        record[--at] = '.';
      }
      long tens = rest / 10;
      record[--at] = (byte) ('0' + (rest - 10 * tens));
      rest = tens;
    }
    if (units < 0) {
      record[--at] = '-';
    }
  }

  private static String clipped(String text) {
    String start = text;
    while (start.getBytes(UTF_8).length > TEXT_WIDTH) {
      start = start.substring(0, start.offsetByCodePoints(start.length(), -1));
    }
    return start;
  }

  private static String shortName(String name, Set<String> taken) {
    String plain = name.replaceAll("\\W", "_");
    for (int copy = 1; ; copy++) {
      String suffix = copy == 1 ? "" : "_" + copy;
      String candidate =
          plain.substring(0, Math.min(plain.length(), NAME_LENGTH - suffix.length())) + suffix;
      if (taken.add(candidate.toLowerCase(Locale.ROOT))) {
        return candidate;
      }
    }
  }
}
