package org.windrow.ingest.reading;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import org.windrow.fact.Fact;
import org.windrow.ingest.format.Row;

/**
 * Reads a laboratory's results beyond what it can measure. Leaving them out would hide the poorest
 * ground.
 */
final class DetectionLimits {
  private static final Pattern UNSTATED =
      Pattern.compile("(?i)<\\s*(lod|loq|ld|lq|dl|mdl|bg|ng)|bdl");

  /** Stands for a value below a limit that is not stated, until the lowest result is known. */
  private static final double BELOW_ALL = Double.NEGATIVE_INFINITY;

  private final NumberCells cells;
  private final int column;
  private int below;
  private int above;

  DetectionLimits(NumberCells cells, int column) {
    this.cells = cells;
    this.column = column;
  }

  double number(Row row) {
    String cell = row.cell(column);
    if (cell.isEmpty() || "<≤>≥Bb".indexOf(cell.charAt(0)) < 0) {
      return cells.number(row, column);
    }
    boolean low = ">≥".indexOf(cell.charAt(0)) < 0;
    OptionalDouble value =
        UNSTATED.matcher(cell).matches()
            ? OptionalDouble.of(BELOW_ALL)
            : cells.parse(row, column, cell.replaceFirst("^[<≤>≥]=?\\s*", ""));
    below += low ? 1 : 0;
    above += low ? 0 : 1;
    return value.orElseGet(() -> cells.number(row, column)) / (low ? 2 : 1);
  }

  /** Fills in the values that waited for the lowest one, and says what was done. */
  void settle(double[] values, List<Fact> notes) {
    double lowest =
        Arrays.stream(values).filter(value -> below > 0 && value > 0).min().orElse(Double.NaN);
    Arrays.setAll(values, i -> values[i] == BELOW_ALL ? lowest / 2 : values[i]);
    if (below > 0) {
      notes.add(Fact.of("reading.below-limit", "count", below));
    }
    if (above > 0) {
      notes.add(Fact.of("reading.above-limit", "count", above));
    }
  }
}
