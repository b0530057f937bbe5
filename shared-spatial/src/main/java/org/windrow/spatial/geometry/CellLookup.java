package org.windrow.spatial.geometry;

import java.util.Arrays;

/**
 * Finds a cell among sorted keys, each a row above a column. Cells that fill enough of their box
 * get a table, and others a search.
 */
final class CellLookup {
  private static final int MOST_PLACES_FOR_A_CELL = 6;

  private final long[] keys;
  private final long firstRow;
  private final long firstColumn;
  private final long width;
  private final long height;

  /** For each place in the box, its cell plus 1. */
  private final int[] table;

  CellLookup(long[] keys) {
    this.keys = keys;
    long least = Long.MAX_VALUE;
    long most = 0;
    for (long key : keys) {
      least = Math.min(least, column(key));
      most = Math.max(most, column(key));
    }
    firstRow = keys.length == 0 ? 0 : keys[0] >> 32;
    firstColumn = least;
    width = most - least + 1;
    height = keys.length == 0 ? 0 : (keys[keys.length - 1] >> 32) - firstRow + 1;
    table =
        new int
            [(double) width * height <= (double) MOST_PLACES_FOR_A_CELL * keys.length
                ? (int) (width * height)
                : 0];
    for (int cell = 0; cell < keys.length && table.length > 0; cell++) {
      table[(int) (((keys[cell] >> 32) - firstRow) * width + column(keys[cell]) - firstColumn)] =
          cell + 1;
    }
  }

  private static long column(long key) {
    return key & 0xFFFFFFFFL;
  }

  /** Negative if there is no such cell. */
  int find(long key) {
    if (table.length == 0) {
      return Arrays.binarySearch(keys, key);
    }
    long row = (key >> 32) - firstRow;
    long column = column(key) - firstColumn;
    return row < 0 || row >= height || column < 0 || column >= width
        ? -1
        : table[(int) (row * width + column)] - 1;
  }
}
