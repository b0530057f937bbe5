package org.windrow.dashboard.export;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;
import org.windrow.model.json.Json;

/**
 * Finds where each cell lies in the JSON of a table's chunk, and parses none. A chunk's only arrays
 * are its columns, and they hold only numbers, texts and nulls.
 */
final class ChunkCells {
  private final byte[] json;
  private int at;

  private ChunkCells(byte[] json) {
    this.json = json;
  }

  /**
   * For each column, the start and then the end of each cell. A text's quotation marks are part of
   * it.
   */
  static Map<String, int[]> of(byte[] chunk) {
    try {
      return new ChunkCells(chunk).columns();
    } catch (IndexOutOfBoundsException e) {
      throw new InputException(Fact.of("export.short-chunk"), e);
    }
  }

  private Map<String, int[]> columns() {
    Map<String, int[]> columns = new HashMap<>();
    int nameStart = 0;
    int nameEnd = 0;
    while (at < json.length) {
      if (json[at] == '"') {
        nameStart = at;
        nameEnd = endOfText(at);
        at = nameEnd;
      } else if (json[at++] == '[') {
        columns.put(text(json, nameStart, nameEnd), cells());
      }
    }
    return columns;
  }

  private int[] cells() {
    int[] edges = new int[1 << 10];
    int count = 0;
    while (json[at] != ']') {
      if (json[at] <= ' ' || json[at] == ',') {
        at++;
        continue;
      }
      if (count == edges.length) {
        edges = Arrays.copyOf(edges, 4 * count);
      }
      edges[count++] = at;
      at = json[at] == '"' ? endOfText(at) : endOfNumber(at);
      edges[count++] = at;
    }
    return Arrays.copyOf(edges, count);
  }

  private int endOfText(int start) {
    int end = start + 1;
    while (json[end] != '"') {
      end += json[end] == '\\' ? 2 : 1;
    }
    return end + 1;
  }

  private int endOfNumber(int start) {
    byte[] bytes = json;
    int end = start + 1;
    for (byte next = bytes[end]; next > ',' ? next != ']' : next == '+'; next = bytes[end]) {
      end++;
    }
    return end;
  }

  static String text(byte[] json, int start, int end) {
    return Json.read(Arrays.copyOfRange(json, start, end), String.class);
  }
}
