package org.windrow.vector;

/** Plain loops, which keep a running sum wherever a vector would have a lane. */
final class ScalarKernels extends BlockedKernels {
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
    int second = aAt + aStride;
    int third = second + aStride;
    int fourth = third + aStride;
    int other = bAt + bStride;
    for (int lane = 0; lane < LANES; lane++) {
      double s0 = 0;
      double s1 = 0;
      double s2 = 0;
      double s3 = 0;
      double s4 = 0;
      double s5 = 0;
      double s6 = 0;
      double s7 = 0;

      for (int k = lane; k < length; k += LANES) {
        double one = b[bAt + k];
        double two = b[other + k];
        double row = a[aAt + k];
        s0 += row * one;
        s1 += row * two;
        row = a[second + k];
        s2 += row * one;
        s3 += row * two;
        row = a[third + k];
        s4 += row * one;
        s5 += row * two;
        row = a[fourth + k];
        s6 += row * one;
        s7 += row * two;
      }
      sums[lane] = s0;
      sums[4 + lane] = s1;
      sums[8 + lane] = s2;
      sums[12 + lane] = s3;
      sums[16 + lane] = s4;
      sums[20 + lane] = s5;
      sums[24 + lane] = s6;
      sums[28 + lane] = s7;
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
  void eliminate(
      double[] matrix,
      int first,
      int second,
      int done,
      int a,
      int b,
      int c,
      int d,
      int next,
      int nextOfA) {
    for (int lane = 0; lane < LANES; lane++) {
      int own = done + lane;
      double a1 = matrix[a + own];
      double b1 = matrix[b + own];
      double c1 = matrix[c + own];
      double d1 = matrix[d + own];
      double a2 = matrix[a + own + nextOfA];
      double b2 = matrix[b + own + next];
      double c2 = matrix[c + own + next];
      double d2 = matrix[d + own + next];
      for (int k = lane; k < own; k += LANES) {
        double one = matrix[first + k];
        double two = matrix[second + k];
        double row = matrix[a + k];
        a1 -= row * one;
        a2 -= row * two;
        row = matrix[b + k];
        b1 -= row * one;
        b2 -= row * two;
        row = matrix[c + k];
        c1 -= row * one;
        c2 -= row * two;
        row = matrix[d + k];
        d1 -= row * one;
        d2 -= row * two;
      }
      matrix[a + own + nextOfA] = a2;
      matrix[b + own + next] = b2;
      matrix[c + own + next] = c2;
      matrix[d + own + next] = d2;
      matrix[a + own] = a1;
      matrix[b + own] = b1;
      matrix[c + own] = c1;
      matrix[d + own] = d1;
    }
  }

  @Override
  void carry(double[] matrix, int[] rowAt, int column, int rows) {
    for (int own = LANES * column; own < LANES * (column + 1); own++) {
      double shared = matrix[rowAt[column + 1] + own];
      for (int row = column + 1; row < rows; row++) {
        int at = rowAt[row] + own;
        matrix[at + LANES] -= matrix[at] * shared;
      }
    }
  }

  @Override
  void scale(double[] matrix, int[] rowAt, int column, int rows, double least) {
    for (int own = LANES * column; own < LANES * (column + 1); own++) {
      double pivot = matrix[rowAt[column] + own];
      double reciprocal = pivot > least ? 1 / Math.sqrt(pivot) : Double.NaN;
      matrix[rowAt[column] + own] = reciprocal;
      for (int row = column + 1; row < rows; row++) {
        matrix[rowAt[row] + own] *= reciprocal;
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
