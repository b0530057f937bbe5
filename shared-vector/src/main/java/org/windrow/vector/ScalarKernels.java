package org.windrow.vector;

/** Plain loops, which keep a running sum wherever a vector would have a lane. */
final class ScalarKernels implements Kernels {
  private static final double FIRST_EDGE = Pairs.EDGES[0];
  private static final double SECOND_EDGE = Pairs.EDGES[1];
  private static final double THIRD_EDGE = Pairs.EDGES[2];
  private static final double FOURTH_EDGE = Pairs.EDGES[3];

  @Override
  public double dot(double[] a, int aAt, double[] b, int bAt, int length) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    double s4 = 0;
    double s5 = 0;
    double s6 = 0;
    double s7 = 0;
    int k = 0;
    for (; k + 8 <= length; k += 8) {
      s0 += a[aAt + k] * b[bAt + k];
      s1 += a[aAt + k + 1] * b[bAt + k + 1];
      s2 += a[aAt + k + 2] * b[bAt + k + 2];
      s3 += a[aAt + k + 3] * b[bAt + k + 3];
      s4 += a[aAt + k + 4] * b[bAt + k + 4];
      s5 += a[aAt + k + 5] * b[bAt + k + 5];
      s6 += a[aAt + k + 6] * b[bAt + k + 6];
      s7 += a[aAt + k + 7] * b[bAt + k + 7];
    }
    double sum = ((s0 + s4) + (s1 + s5)) + ((s2 + s6) + (s3 + s7));
    for (; k < length; k++) {
      sum += a[aAt + k] * b[bAt + k];
    }
    return sum;
  }

  @Override
  public void addScaled(double factor, double[] x, int xAt, double[] y, int yAt, int length) {
    for (int k = 0; k < length; k++) {
      y[yAt + k] += factor * x[xAt + k];
    }
  }

  @Override
  public void dots(
      double[] a,
      int aAt,
      int aStride,
      double[] b,
      int bAt,
      int bStride,
      int length,
      double[] sums) {
    for (int pair = 0; pair < 8; pair++) {
      int i = aAt + pair / 2 * aStride;
      int j = bAt + pair % 2 * bStride;
      double s0 = 0;
      double s1 = 0;
      double s2 = 0;
      double s3 = 0;
      for (int k = 0; k < length; k += LANES) {
        s0 += a[i + k] * b[j + k];
        s1 += a[i + k + 1] * b[j + k + 1];
        s2 += a[i + k + 2] * b[j + k + 2];
        s3 += a[i + k + 3] * b[j + k + 3];
      }
      sums[LANES * pair] = s0;
      sums[LANES * pair + 1] = s1;
      sums[LANES * pair + 2] = s2;
      sums[LANES * pair + 3] = s3;
    }
  }

  @Override
  public void distances(double[] x, double[] y, int points, double[] triangle) {
    int at = 0;
    for (int a = 0; a < LANES * points; a += LANES) {
      for (int lane = 0; lane < LANES; lane++) {
        double east = x[a + lane];
        double north = y[a + lane];
        for (int b = lane; b < a + LANES; b += LANES) {
          double dx = east - x[b];
          double dy = north - y[b];
          triangle[at + b] = Math.sqrt(dx * dx + dy * dy);
        }
      }
      at += a + LANES;
    }
  }

  @Override
  public void decay(double[] distances, int count, double rate, double height) {
    double scale = rate * Decay.SHRINK;
    // Two passes, since the squarings of one value wait on each other and those of several do not.
    for (int k = 0; k < count; k++) {
      double t = distances[k] * scale;
      distances[k] = Decay.LAST < t ? Decay.series(t) : 0;
    }
    for (int k = 0; k < count; k++) {
      double value = distances[k];
      value *= value;
      value *= value;
      value *= value;
      value *= value;
      value *= value;
      value *= value;
      value *= value;
      value *= value;
      distances[k] = height * value;
    }
  }

  @Override
  public void factor(double[] matrix, int[] rowAt, int pivots, int rows, double least) {
    for (int column = 0; column < pivots; column++) {
      int done = LANES * column;
      int pivot = rowAt[column] + done;
      for (int row = column; row < rows; row += 2) {
        eliminate(matrix, rowAt[column], done, rowAt[row], rowAt[Math.min(row + 1, rows - 1)]);
      }
      for (int lane = 0; lane < LANES; lane++) {
        double rest = matrix[pivot + lane];
        double reciprocal = rest > least ? 1 / Math.sqrt(rest) : Double.NaN;
        matrix[pivot + lane] = reciprocal;
        for (int row = column + 1; row < rows; row++) {
          matrix[rowAt[row] + done + lane] *= reciprocal;
        }
      }
    }
  }

  /**
   * Takes the earlier columns out of one entry of two rows, which may be the same. They share the
   * loads of the pivot's row.
   */
  private static void eliminate(double[] matrix, int pivot, int done, int a, int b) {
    double a0 = matrix[a + done];
    double a1 = matrix[a + done + 1];
    double a2 = matrix[a + done + 2];
    double a3 = matrix[a + done + 3];
    double b0 = matrix[b + done];
    double b1 = matrix[b + done + 1];
    double b2 = matrix[b + done + 2];
    double b3 = matrix[b + done + 3];
    for (int p = pivot, i = a, j = b; p < pivot + done; p += LANES, i += LANES, j += LANES) {
      double shared = matrix[p + 3];
      a3 -= matrix[i + 3] * shared;
      b3 -= matrix[j + 3] * shared;
      shared = matrix[p];
      a0 -= matrix[i] * shared;
      b0 -= matrix[j] * shared;
      shared = matrix[p + 1];
      a1 -= matrix[i + 1] * shared;
      b1 -= matrix[j + 1] * shared;
      shared = matrix[p + 2];
      a2 -= matrix[i + 2] * shared;
      b2 -= matrix[j + 2] * shared;
    }
    matrix[a + done] = a0;
    matrix[a + done + 1] = a1;
    matrix[a + done + 2] = a2;
    matrix[a + done + 3] = a3;
    matrix[b + done] = b0;
    matrix[b + done + 1] = b1;
    matrix[b + done + 2] = b2;
    matrix[b + done + 3] = b3;
  }

  @Override
  public void backward(double[] matrix, int[] rowAt, int pivots, int row) {
    for (int a = pivots - 1; a >= 0; a--) {
      for (int lane = 0; lane < LANES; lane++) {
        double solved = matrix[rowAt[row] + LANES * a + lane] * matrix[rowAt[a] + LANES * a + lane];
        matrix[rowAt[row] + LANES * a + lane] = solved;
        for (int k = lane; k < LANES * a; k += LANES) {
          matrix[rowAt[row] + k] -= matrix[rowAt[a] + k] * solved;
        }
      }
    }
  }

  @Override
  public void tally(Pairs pairs, int from, int to, double x, double y, double value) {
    double width = pairs.cutoff / pairs.lags;
    double perMetre = 1 / width;
    double limit = pairs.cutoff * pairs.cutoff;
    int lags = pairs.lags;
    double[] easts = pairs.x;
    double[] norths = pairs.y;
    double[] values = pairs.values;
    double[] sums = pairs.sums;
    for (int k = from; k < to; k++) {
      double east = easts[k] - x;
      double north = norths[k] - y;
      double squared = east * east + north * north;
      if (squared > limit) {
        continue;
      }
      double distance = Math.sqrt(squared);
      double across = Math.abs(east);
      double up = Math.abs(north);
      // Places that follow each other lie together, so these branches are mostly foreseen.
      int sector =
          across > SECOND_EDGE * up
              ? (across > FOURTH_EDGE * up ? 4 : across > THIRD_EDGE * up ? 3 : 2)
              : across > FIRST_EDGE * up ? 1 : 0;
      if (east * north < 0 && sector > 0) {
        sector = Pairs.SECTORS - sector;
      }
      double edge = distance * perMetre + Pairs.ROUNDER - Pairs.ROUNDER;
      int lag = (int) edge - (int) (~Double.doubleToRawLongBits(edge * width - distance) >>> 63);
      int at =
          Pairs.place(
              squared > 0 ? sector * lags + (lag < lags ? lag : lags - 1) : Pairs.SECTORS * lags,
              k);
      double difference = values[k] - value;
      sums[at]++;
      sums[at + 1] += distance;
      sums[at + 2] += difference * difference;
    }
  }
}
