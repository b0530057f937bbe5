package org.windrow.spatial;

/**
 * Cholesky factors of small matrices, in place and row by row in one flat array. Kriging and
 * Vecchia's likelihood factor one for every cell or point, so nothing here allocates.
 */
public final class Cholesky {
  /** A pivot this small, relative to its diagonal, is rounding error. */
  private static final double SINGULAR = 1e-12;

  private Cholesky() {}

  /**
   * Replaces the lower triangle by L. Returns how many rows succeeded: {@code size} unless
   * singular.
   */
  public static int factor(double[] matrix, int size) {
    for (int i = 0; i < size; i++) {
      int row = i * size;
      for (int j = 0; j < i; j++) {
        matrix[row + j] =
            (matrix[row + j] - dot(matrix, row, matrix, j * size, j)) / matrix[j * size + j];
      }
      double pivot = matrix[row + i] - dot(matrix, row, matrix, row, i);
      if (!(pivot > SINGULAR * matrix[row + i])) {
        return i;
      }
      matrix[row + i] = Math.sqrt(pivot);
    }
    return size;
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
      for (int j = 0; j < i; j++) {
        b[j] -= factor[i * size + j] * value;
      }
    }
  }

  /** Two running sums, since one would wait on each addition. */
  public static double dot(double[] a, int aFrom, double[] b, int bFrom, int length) {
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
