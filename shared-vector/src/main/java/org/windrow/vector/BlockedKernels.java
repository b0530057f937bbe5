package org.windrow.vector;

/** The order in which both implementations take the steps of a Cholesky factorisation. */
abstract class BlockedKernels implements Kernels {
  @Override
  public final void factor(double[] matrix, int[] rowAt, int pivots, int rows, double least) {
    int last = rows - 1;
    for (int column = 0; column < pivots; column += 2) {
      // Four rows and two columns go together, to share loads and hide the latency of adding. Past
      // the last row it is repeated.
      boolean pair = column + 1 < pivots;
      for (int row = column; row < rows; row += 4) {
        eliminate(
            matrix,
            rowAt[column],
            rowAt[pair ? column + 1 : column],
            LANES * column,
            rowAt[row],
            rowAt[Math.min(row + 1, last)],
            rowAt[Math.min(row + 2, last)],
            rowAt[Math.min(row + 3, last)],
            pair ? LANES : 0,
            pair && row > column ? LANES : 0);
      }
      scale(matrix, rowAt, column, rows, least);
      if (pair) {
        carry(matrix, rowAt, column, rows);
        scale(matrix, rowAt, column + 1, rows, least);
      }
    }
  }

  /**
   * Takes the {@code done} earlier entries out of two columns of the rows a to d. The second column
   * lies {@code next} further on. Where a row has none that is 0, and the first overwrites it.
   */
  abstract void eliminate(
      double[] matrix,
      int first,
      int second,
      int done,
      int a,
      int b,
      int c,
      int d,
      int next,
      int nextOfA);

  /** Takes a finished column out of the next one. */
  abstract void carry(double[] matrix, int[] rowAt, int column, int rows);

  /** Divides a column by the root of its pivot. */
  abstract void scale(double[] matrix, int[] rowAt, int column, int rows, double least);
}
