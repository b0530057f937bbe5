package org.windrow.model.event;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.Table;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Required;
import org.windrow.model.json.Json;

/** A stretch of a table, as columns of numbers and texts, or of a file, as UTF-8 text or base64. */
public record Chunk(
    @Nullable Integer rows,
    @Nullable Map<String, double[]> numbers,
    @Nullable Map<String, String[]> texts,
    @Nullable String text,
    @Nullable String base64) {
  private static final int PARSED_UP_TO_BYTES = 64 << 10;

  public Chunk {
    if (rows != null) {
      Required.keys("rows, numbers, texts", numbers, texts);
      boolean even =
          requireNonNull(numbers).values().stream().allMatch(column -> column.length == rows)
              && requireNonNull(texts).values().stream()
                  .allMatch(
                      column ->
                          column.length == rows
                              && Arrays.stream(column).allMatch(Objects::nonNull));
      if (!even) {
        throw InputException.of("status.chunk-columns", "rows", rows);
      }
    } else if (text == null && base64 == null) {
      throw InputException.of("status.chunk-empty");
    }
  }

  public static Chunk of(Table table, int from, int to) {
    Map<String, double[]> numbers = new LinkedHashMap<>();
    Map<String, String[]> texts = new LinkedHashMap<>();
    for (String name : table.names()) {
      if (table.hasNumbers(name)) {
        numbers.put(name, Arrays.copyOfRange(table.column(name), from, to));
      } else {
        texts.put(name, Arrays.copyOfRange(table.textColumn(name), from, to));
      }
    }
    return new Chunk(to - from, numbers, texts, null, null);
  }

  /**
   * Refuses what is no chunk. A large one is only checked for being whole, as every service reads
   * it.
   */
  public static void check(byte[] json) {
    if (json.length < PARSED_UP_TO_BYTES) {
      Json.read(json, Chunk.class);
      return;
    }
    int depth = 0;
    int end = 0;
    do {
      byte next = json[end++];
      if (next == '"') {
        while (end < json.length && json[end] != '"') {
          end += json[end] == '\\' ? 2 : 1;
        }
        end++;
      } else if (next >= '[') {
        depth += next == '{' || next == '[' ? 1 : next == '}' || next == ']' ? -1 : 0;
      }
    } while (depth > 0 && end < json.length);
    if (json[0] != '{' || depth != 0 || end != json.length) {
      // Let the parser say what is wrong, or accept mere white space around the object.
      Json.read(json, Chunk.class);
    }
  }

  public static Chunk of(byte[] bytes) {
    String text = new String(bytes, UTF_8);
    // A control character takes six bytes in JSON, which could push the record past the size limit.
    boolean readable = !hasControls(bytes) && Arrays.equals(text.getBytes(UTF_8), bytes);
    return readable
        ? new Chunk(null, null, null, text, null)
        : new Chunk(null, null, null, null, Base64.getEncoder().encodeToString(bytes));
  }

  private static boolean hasControls(byte[] bytes) {
    for (byte next : bytes) {
      if (next >= 0 && next < ' ' && next != '\n' && next != '\r' && next != '\t') {
        return true;
      }
    }
    return false;
  }

  public Table table(List<String> columns) {
    if (rows == null || numbers == null || texts == null) {
      throw InputException.of("status.chunk-no-table");
    }
    Table table = new Table(rows);
    for (String name : columns) {
      double[] numeric = numbers.get(name);
      if (numeric != null) {
        table.with(name, numeric);
      } else {
        table.with(name, shared(texts.getOrDefault(name, new String[0])));
      }
    }
    return table;
  }

  public byte[] bytes() {
    return text != null
        ? text.getBytes(UTF_8)
        : Base64.getDecoder().decode(requireNonNullElse(base64, ""));
  }

  /** Texts are mostly a few labels, repeated. */
  private static String[] shared(String[] texts) {
    Map<String, String> seen = new HashMap<>();
    return Arrays.stream(texts)
        .map(text -> seen.computeIfAbsent(text, same -> same))
        .toArray(String[]::new);
  }
}
