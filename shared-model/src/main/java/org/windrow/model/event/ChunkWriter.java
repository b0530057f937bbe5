package org.windrow.model.event;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.windrow.model.data.Table;
import org.windrow.model.json.Json;
import org.windrow.text.Utf8Buffer;

/** Writes the JSON of a {@link Chunk}, byte for byte as Jackson does and three times as fast. */
final class ChunkWriter {
  private ChunkWriter() {}

  static byte[] write(Table table, int from, int to) {
    List<String> names = table.names();
    Utf8Buffer out = new Utf8Buffer(256 + 16 * (to - from) * names.size());
    out.add("{\"rows\":").addNumber(to - from).add(",\"numbers\":{");
    for (String name : names) {
      if (table.hasNumbers(name)) {
        addNumbers(open(out, name), table.column(name), from, to);
      }
    }
    out.close('}').add(",\"texts\":{");
    for (String name : names) {
      if (table.hasTexts(name)) {
        addTexts(open(out, name), table.textColumn(name), from, to);
      }
    }
    return out.close('}').add('}').toArray();
  }

  private static Utf8Buffer open(Utf8Buffer out, String name) {
    return out.add(quoted(name)).add(':').add('[');
  }

  private static void addNumbers(Utf8Buffer out, double[] values, int from, int to) {
    for (int row = from; row < to; row++) {
      if (!out.addIfShort(values[row])) {
        out.add(Double.isFinite(values[row]) ? NumberOutput.toString(values[row], true) : "null");
      }
      out.add(',');
    }
    out.close(']').add(',');
  }

  private static void addTexts(Utf8Buffer out, String[] texts, int from, int to) {
    Map<String, byte[]> known = new HashMap<>();
    for (int row = from; row < to; row++) {
      out.add(known.computeIfAbsent(texts[row], ChunkWriter::quoted)).add(',');
    }
    out.close(']').add(',');
  }

  private static byte[] quoted(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) > 127 || needsEscape((byte) text.charAt(i))) {
        return Json.write(text);
      }
    }
    return new Utf8Buffer(text.length() + 2).add('"').add(text).add('"').toArray();
  }

  private static boolean needsEscape(byte next) {
    return next < ' ' || next == '"' || next == '\\';
  }

  /** A stretch of a file. Most are lines of ASCII, which need only their ends escaped. */
  static byte[] write(byte[] piece) {
    Utf8Buffer out = new Utf8Buffer(piece.length + piece.length / 16 + 16).add("{\"text\":\"");
    int copied = 0;
    for (int at = 0; at < piece.length; at++) {
      if (needsEscape(piece[at])) {
        int escape = "\n\r\t\"\\".indexOf(piece[at]);
        if (escape < 0) {
          return Json.write(Chunk.of(piece));
        }
        out.add(piece, copied, at).add('\\').add("nrt\"\\".charAt(escape));
        copied = at + 1;
      }
    }
    return out.add(piece, copied, piece.length).add("\"}").toArray();
  }
}
