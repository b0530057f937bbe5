package org.windrow.ingest.format;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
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
  public Row {
    Cancellation.check();
    requireFewRows(number);
  }

  static void requireFewRows(long rows) {
    if (rows > Limits.RECORDS_PER_LAYER) {
      throw new InputException(
          "the file has more than the limit of "
              + Limits.RECORDS_PER_LAYER
              + " rows; split it by field");
    }
  }

  public String cell(int column) {
    if (column >= cells.size()) {
      throw new InputException(
          place() + " ends after " + cells.size() + " cells; complete or remove it");
    }
    return trim(cells.get(column));
  }

  public String place() {
    return "row " + number + (line > 0 ? " (line " + line + ")" : "");
  }

  /** Also drops no-break spaces, padding and the end-of-file mark of DOS. */
  static String trim(String cell) {
    return cell.replace('\u00A0', ' ').trim();
  }
}
