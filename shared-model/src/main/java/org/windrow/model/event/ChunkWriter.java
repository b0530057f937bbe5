package org.windrow.model.event;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.windrow.model.Decimals;
import org.windrow.model.Json;
import org.windrow.model.data.Table;

/**
 * Writes rows of a table as the JSON of a {@link Chunk}, byte for byte as Jackson does and three
 * times as fast.
 */
final class ChunkWriter {
  /** The longest number, and its comma. */
  private static final int NUMBER_BYTES = 26;

  private static final byte[] NULL = "null".getBytes(UTF_8);

  private byte[] bytes;
  private int size;

  private ChunkWriter(int expectedBytes) {
    bytes = new byte[expectedBytes];
  }

  static byte[] write(Table table, int from, int to) {
    List<String> names = table.names();
    ChunkWriter out = new ChunkWriter(256 + 12 * (to - from) * names.size());
    out.add(("{\"rows\":" + (to - from) + ",\"numbers\":{").getBytes(UTF_8));
    names.stream()
        .filter(table::hasNumbers)
        .forEach(name -> out.addNumbers(name, table.column(name), from, to));
    out.close('}');
    out.add(",\"texts\":{".getBytes(UTF_8));
    names.stream()
        .filter(table::hasTexts)
        .forEach(name -> out.addTexts(name, table.textColumn(name), from, to));
    out.close('}');
    out.add('}');
    return Arrays.copyOf(out.bytes, out.size);
  }

  private void addNumbers(String name, double[] values, int from, int to) {
    open(name);
    for (int row = from; row < to; row++) {
      reserve(NUMBER_BYTES);
      int end = Decimals.writeShort(values[row], bytes, size);
      if (end >= 0) {
        size = end;
      } else {
        add(
            Double.isFinite(values[row])
                ? NumberOutput.toString(values[row], true).getBytes(ISO_8859_1)
                : NULL);
      }
      bytes[size++] = ',';
    }
    close(']');
    add(',');
  }

  private void addTexts(String name, String[] texts, int from, int to) {
    open(name);
    Map<String, byte[]> quoted = new HashMap<>();
    for (int row = from; row < to; row++) {
      add(quoted.computeIfAbsent(texts[row], Json::write));
      add(',');
    }
    close(']');
    add(',');
  }

  private void open(String name) {
    add(Json.write(name));
    add(':');
    add('[');
  }

  private void close(char bracket) {
    size -= bytes[size - 1] == ',' ? 1 : 0;
    add(bracket);
  }

  private void add(char mark) {
    reserve(1);
    bytes[size++] = (byte) mark;
  }

  private void add(byte[] more) {
    reserve(more.length);
    System.arraycopy(more, 0, bytes, size, more.length);
    size += more.length;
  }

  private void reserve(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * (size + more));
    }
  }
}
