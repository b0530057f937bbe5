package org.windrow.vector;

import java.util.Arrays;

/** Plain loops, which keep a running sum wherever a vector would have a lane. */
final class ScalarKernels implements Kernels {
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
      Arrays.fill(sums, LANES * pair, LANES * (pair + 1), 0);
      addProducts(sums, LANES * pair, 1, a, i, b, j, length);
    }
  }

  /**
   * For each lane, adds or with a sign of -1 subtracts the products of two runs, one after another.
   */
  private static void addProducts(
      double[] out, int at, double sign, double[] a, int aAt, double[] b, int bAt, int length) {
    double s0 = sign * out[at];
    double s1 = sign * out[at + 1];
    double s2 = sign * out[at + 2];
    double s3 = sign * out[at + 3];
    for (int k = 0; k < length; k += LANES) {
      s0 += a[aAt + k] * b[bAt + k];
      s1 += a[aAt + k + 1] * b[bAt + k + 1];
      s2 += a[aAt + k + 2] * b[bAt + k + 2];
      s3 += a[aAt + k + 3] * b[bAt + k + 3];
    }
    // Adding 0 turns a -0, which the sign may have made, back into the 0 that a subtraction gives.
    out[at] = sign * s0 + 0;
    out[at + 1] = sign * s1 + 0;
    out[at + 2] = sign * s2 + 0;
    out[at + 3] = sign * s3 + 0;
  }

  @Override
  public void distances(double[] x, double[] y, int points, double[] triangle) {
    int at = 0;
    for (int a = 0; a < LANES * points; a += LANES) {
      for (int b = 0; b < a + LANES; b++) {
        double dx = x[a + b % LANES] - x[b];
        double dy = y[a + b % LANES] - y[b];
        triangle[at++] = Math.sqrt(dx * dx + dy * dy);
      }
    }
  }

  @Override
  public void decay(double[] distances, int count, double rate, double height) {
    for (int k = 0; k < count; k++) {
      double t = distances[k] * (rate * Decay.SHRINK);
      double value = Decay.LAST < t ? Decay.series(t) : 0;
      for (int n = 0; n < Decay.SQUARINGS; n++) {
        value *= value;
      }
      distances[k] = height * value;
    }
  }

  @Override
  public void factor(double[] matrix, int[] rowAt, int pivots, int rows, double least) {
    for (int column = 0; column < pivots; column++) {
      int done = LANES * column;
      int pivot = rowAt[column] + done;
      for (int row = column; row < rows; row++) {
        int at = rowAt[row] + done;
        addProducts(matrix, at, -1, matrix, rowAt[row], matrix, rowAt[column], done);
        for (int lane = 0; lane < LANES; lane++) {
          double rest = matrix[at + lane];
          matrix[at + lane] =
              row > column
                  ? rest * matrix[pivot + lane]
                  : rest > least ? 1 / Math.sqrt(rest) : Double.NaN;
        }
      }
    }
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
    for (int k = from; k < to; k++) {
      double east = pairs.x[k] - x;
      double north = pairs.y[k] - y;
      double squared = east * east + north * north;
      double distance = Math.sqrt(squared);
      int sector = 0;
      for (double edge : Pairs.EDGES) {
        sector += Math.abs(east) > edge * Math.abs(north) ? 1 : 0;
      }
      sector = east * north < 0 ? (Pairs.SECTORS - sector) % Pairs.SECTORS : sector;
      double edge = distance * perMetre + Pairs.ROUNDER - Pairs.ROUNDER;
      double lag = Math.min(pairs.lags - 1, edge * width < distance ? edge : edge - 1);
      int at =
          Pairs.place(
              squared > pairs.cutoff * pairs.cutoff
                  ? Pairs.lastBin(pairs.lags)
                  : squared > 0 ? sector * pairs.lags + (int) lag : Pairs.SECTORS * pairs.lags,
              k);
      pairs.sums[at]++;
      pairs.sums[at + 1] += distance;
      pairs.sums[at + 2] += (pairs.values[k] - value) * (pairs.values[k] - value);
    }
  }
}
