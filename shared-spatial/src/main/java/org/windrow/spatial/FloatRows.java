package org.windrow.spatial;

/** Weighted sums of rows of floats, as simulated fields need them. */
public final class FloatRows {
  private FloatRows() {}

  /** Adds so many of the rows to the sums, in turn, each times its weight. */
  public static void addUp(
      float[] weights, int firstWeight, int[] which, int count, float[][] rows, float[] sums) {
    int k = 0;
    // Four at once save three of four stores, and their cache misses overlap.
    for (; k + 4 <= count; k += 4) {
      addFour(
          weights,
          firstWeight + k,
          rows[which[k]],
          rows[which[k + 1]],
          rows[which[k + 2]],
          rows[which[k + 3]],
          sums);
    }
    for (; k < count; k++) {
      float weight = weights[firstWeight + k];
      float[] row = rows[which[k]];
      for (int i = 0; i < sums.length; i++) {
        sums[i] += weight * row[i];
      }
    }
  }

  private static void addFour(
      float[] weights, int at, float[] a, float[] b, float[] c, float[] d, float[] sums) {
    float first = weights[at];
    float second = weights[at + 1];
    float third = weights[at + 2];
    float fourth = weights[at + 3];
    for (int i = 0; i < sums.length; i++) {
      sums[i] = sums[i] + first * a[i] + second * b[i] + third * c[i] + fourth * d[i];
    }
  }
}
