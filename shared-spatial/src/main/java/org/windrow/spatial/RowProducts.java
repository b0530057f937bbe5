package org.windrow.spatial;

import java.util.List;
import org.windrow.model.runtime.Parallel;
import org.windrow.vector.Kernels;

/** Dot products among the rows of flat matrices, in tiles that stay in registers and caches. */
public final class RowProducts {
  private static final int LENGTH_AT_ONCE = 512;
  private static final int ROWS_AT_ONCE = 32;

  private RowProducts() {}

  /**
   * Adds sign·aᵢ·aⱼ, over the first {@code length} entries, to out[i][j], for some rows i and some
   * j up to i.
   */
  static void add(
      double sign,
      double[] a,
      int stride,
      int length,
      Span rows,
      Span others,
      double[] out,
      int outStride) {
    double[] sums = new double[8 * Kernels.LANES];
    for (int start = 0; start < length; start += LENGTH_AT_ONCE) {
      int part = Math.min(LENGTH_AT_ONCE, length - start);
      int whole = part - part % Kernels.LANES;
      for (int i = rows.from(); i < rows.to(); i += 4) {
        for (int j = others.from(); j < Math.min(others.to(), i + 4); j += 2) {
          boolean full = i + 4 <= rows.to() && j + 2 <= others.to();
          if (full) {
            Kernels.BEST.dots(
                a, i * stride + start, stride, a, j * stride + start, stride, whole, sums);
          }
          if (full && whole == part && j < i) {
            for (int pair = 0, at = i * outStride + j; pair < 8; pair += 2, at += outStride) {
              out[at] += sign * total(sums, pair);
              out[at + 1] += sign * total(sums, pair + 1);
            }
            continue;
          }
          int done = full ? whole : 0;
          for (int pair = 0; pair < 8; pair++) {
            int row = i + pair / 2;
            int other = j + pair % 2;
            if (row < rows.to() && other < others.to() && other <= row) {
              double sum = full ? total(sums, pair) : 0;
              out[row * outStride + other] +=
                  sign
                      * (done == part
                          ? sum
                          : sum
                              + Cholesky.dot(
                                  a,
                                  row * stride + start + done,
                                  a,
                                  other * stride + start + done,
                                  part - done));
            }
          }
        }
      }
    }
  }

  private static double total(double[] sums, int pair) {
    return (sums[4 * pair] + sums[4 * pair + 1]) + (sums[4 * pair + 2] + sums[4 * pair + 3]);
  }

  /** From one row up to, but without, another. */
  record Span(int from, int to) {}

  /** The lower triangle of the columns' cross products, row by row. */
  public static double[] gram(List<double[]> columns) {
    int size = columns.size();
    int length = columns.get(0).length;
    double[] gram = new double[size * size];
    if (size < ROWS_AT_ONCE / 2) {
      for (int a = 0; a < size; a++) {
        for (int b = 0; b <= a; b++) {
          gram[a * size + b] = Cholesky.dot(columns.get(a), 0, columns.get(b), 0, length);
        }
      }
      return gram;
    }
    // Rows that lay a power of two apart would share cache sets, so each has a spare cache line.
    int stride = Math.min(length, LENGTH_AT_ONCE) + 8;
    double[] panel = new double[size * stride];
    for (int start = 0; start < length; start += LENGTH_AT_ONCE) {
      int part = Math.min(LENGTH_AT_ONCE, length - start);
      for (int a = 0; a < size; a++) {
        System.arraycopy(columns.get(a), start, panel, a * stride, part);
      }
      Parallel.blocks(
          size,
          ROWS_AT_ONCE,
          (from, to) ->
              add(1, panel, stride, part, new Span(from, size), new Span(from, to), gram, size));
    }
    return gram;
  }
}
