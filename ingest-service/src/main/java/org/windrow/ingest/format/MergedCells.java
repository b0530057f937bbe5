package org.windrow.ingest.format;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellRangeAddress;
import org.jspecify.annotations.Nullable;
import org.windrow.model.input.Limits;

/** Gives a merged cell's value, which a sheet stores once, to each row that it covers. */
final class MergedCells {
  private record Open(CellRangeAddress range, @Nullable Cell value) {}

  private final List<CellRangeAddress> ranges;
  private final List<Open> open = new ArrayList<>();
  private int next;

  MergedCells(List<CellRangeAddress> ranges) {
    this.ranges =
        ranges.stream()
            .filter(range -> range.getFirstColumn() < Limits.COLUMNS)
            .sorted(Comparator.comparingInt(CellRangeAddress::getFirstRow))
            .toList();
  }

  /**
   * Fills in a row, which counts from 0. Rows must come in order.
   *
   * @param across whether a value also goes to the columns on its right, which a name must not
   */
  void fill(int row, List<@Nullable Cell> cells, boolean across) {
    open.removeIf(merged -> merged.range().getLastRow() < row);
    for (; next < ranges.size() && ranges.get(next).getFirstRow() <= row; next++) {
      CellRangeAddress range = ranges.get(next);
      int column = range.getFirstColumn();
      // More can be open only if they overlap, which no spreadsheet allows.
      if (range.getFirstRow() == row && column < cells.size() && open.size() < Limits.COLUMNS) {
        open.add(new Open(range, cells.get(column)));
      }
    }
    for (Open merged : open) {
      CellRangeAddress range = merged.range();
      int last = Math.min(Limits.COLUMNS, across ? range.getLastColumn() : range.getFirstColumn());
      while (cells.size() <= last) {
        cells.add(null);
      }
      for (int column = range.getFirstColumn(); column <= last; column++) {
        cells.set(column, merged.value());
      }
    }
  }

  /** Whether a cell of the row that was last filled is merged across several columns. */
  boolean spans(int column) {
    return open.stream()
        .map(Open::range)
        .anyMatch(range -> range.getFirstColumn() == column && range.getLastColumn() > column);
  }
}
