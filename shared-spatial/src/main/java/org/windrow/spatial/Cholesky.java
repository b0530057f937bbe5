package org.windrow.spatial;

import org.jspecify.annotations.Nullable;
import org.windrow.model.runtime.Parallel;
import org.windrow.vector.Kernels;

/** Cholesky factors, in place and row by row in one flat array. */
public final class Cholesky {
  /** A pivot this small, relative to its diagonal, is rounding error. */
  public static final double SINGULAR = 1e-12;

  private static final int PANEL = 32;
  private static final int SHORTEST_FOR_VECTORS = 16;

  private Cholesky() {}

  /**
   * Replaces the lower triangle by L. Returns how many rows succeeded: {@code size} unless
   * singular.
   */
  public static int factor(double[] matrix, int size) {
    return size <= 2 * PANEL
        ? factorPanel(matrix, size, 0, size, null)
        : factorInPanels(matrix, size);
  }

  /** Most of the work is then products of long rows, on all cores. */
  private static int factorInPanels(double[] matrix, int size) {
    double[] diagonal = Stats.tabulate(size, i -> matrix[i * (size + 1)]);
    for (int start = 0; start < size; start += PANEL) {
      RowProducts.Span panel = new RowProducts.Span(start, Math.min(size, start + PANEL));
      RowProducts.add(-1, matrix, size, start, panel, panel, matrix, size);
      int sound = factorPanel(matrix, size, start, panel.to(), diagonal);
      if (sound < panel.to()) {
        return sound;
      }
      Parallel.blocks(
          size - panel.to(),
          2 * PANEL,
          (from, to) -> {
            RowProducts.Span rows = new RowProducts.Span(panel.to() + from, panel.to() + to);
            RowProducts.add(-1, matrix, size, panel.from(), rows, panel, matrix, size);
            // Column by column, so that one row's division does not wait for the last.
            for (int j = panel.from(); j < panel.to(); j++) {
              for (int i = rows.from(); i < rows.to(); i++) {
                eliminate(matrix, size, panel.from(), i, j);
              }
            }
          });
    }
    return size;
  }

  /** Factors a block on the diagonal, from which all earlier columns have been taken. */
  private static int factorPanel(
      double[] matrix, int size, int from, int to, double @Nullable [] diagonal) {
    for (int i = from; i < to; i++) {
      int row = i * size;
      for (int j = from; j < i; j++) {
        eliminate(matrix, size, from, i, j);
      }
      double pivot = matrix[row + i] - dot(matrix, row + from, matrix, row + from, i - from);
      if (!(pivot > SINGULAR * (diagonal == null ? matrix[row + i] : diagonal[i]))) {
        return i;
      }
      matrix[row + i] = Math.sqrt(pivot);
    }
    return to;
  }

  private static void eliminate(double[] matrix, int size, int from, int i, int j) {
    matrix[i * size + j] =
        (matrix[i * size + j] - dot(matrix, i * size + from, matrix, j * size + from, j - from))
            / matrix[j * size + j];
  }

  /** Replaces b by L⁻¹b, for the first {@code count} rows. */
  public static void forward(double[] factor, int size, double[] b, int count) {
    for (int i = 0; i < count; i++) {
      b[i] = (b[i] - dot(factor, i * size, b, 0, i)) / factor[i * size + i];
    }
  }

  /** Replaces b by L⁻ᵀb, for the first {@code count} rows. */
  public static void backward(double[] factor, int size, double[] b, int count) {
    for (int i = count - 1; i >= 0; i--) {
      double value = b[i] / factor[i * size + i];
      b[i] = value;
      addScaled(-value, factor, i * size, b, 0, i);
    }
  }

  /** y += factor·x. */
  public static void addScaled(
      double factor, double[] x, int xFrom, double[] y, int yFrom, int length) {
    if (length >= SHORTEST_FOR_VECTORS) {
      Kernels.BEST.addScaled(factor, x, xFrom, y, yFrom, length);
      return;
    }
    for (int k = 0; k < length; k++) {
      y[yFrom + k] += factor * x[xFrom + k];
    }
  }

  public static double dot(double[] a, int aFrom, double[] b, int bFrom, int length) {
    if (length >= SHORTEST_FOR_VECTORS) {
      return Kernels.BEST.dot(a, aFrom, b, bFrom, length);
    }
    // Two running sums, since one would wait on each addition.

    double even = 0;
    double odd = 0;
    int k = 0;
    for (; k + 1 < length; k += 2) {
      even += a[aFrom + k] * b[bFrom + k];
      odd += a[aFrom + k + 1] * b[bFrom + k + 1];
    }
    return k < length ? even + odd + a[aFrom + k] * b[bFrom + k] : even + odd;
  }
}
