package org.windrow.ingest.format;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;
import org.windrow.model.runtime.Cancellation;

/**
 * One record of a file.
 *
 * @param number counts from 1
 * @param line where it stands in a text file or sheet, or else 0
 */
public record Row(int number, long line, List<String> cells, @Nullable Geometry shape) {
  private static final int MOST_CHARACTERS = 32 << 20;

  public Row {
    Cancellation.check();
    requireFewRows(number);
  }

  static void requireFewRows(long rows) {
    if (rows > Limits.RECORDS_PER_LAYER) {
      throw InputException.of("format.too-many-rows", "most", Limits.RECORDS_PER_LAYER);
    }
  }

  /** For the texts of one record of a format that has no lines. */
  static void requireShort(long characters) {
    if (characters > MOST_CHARACTERS) {
      throw InputException.of("format.record-too-large", "most", MOST_CHARACTERS >> 20);
    }
  }

  public String cell(int column) {
    if (column >= cells.size()) {
      throw InputException.of("format.short-row", "row", place(), "cells", cells.size());
    }
    return trim(cells.get(column));
  }

  /** For a column that a row may end before. */
  public String cellOrEmpty(int column) {
    return column < cells.size() ? cell(column) : "";
  }

  public Fact place() {
    return Fact.of("format.row", "row", number, "line", line > 0 ? line : null);
  }

  /** Also drops no-break spaces, padding and the end-of-file mark of DOS. */
  static String trim(String cell) {
    return cell.replace('\u00A0', ' ').trim();
  }
}
