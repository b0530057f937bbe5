package org.windrow.vector;

import static org.windrow.vector.Vectors.all;
import static org.windrow.vector.Vectors.load;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;

/**
 * The kernels on 256-bit vectors. Each method stays small, as a vector that is not inlined is
 * boxed.
 */
final class VectorKernels extends BlockedKernels {

  /** Loaded from 1 or 0, it is 1 in the second or third lane. */
  private static final double[] UNITS = {0, 0, 1, 0, 0};

  private static final ScalarKernels TAILS = new ScalarKernels();

  private static final double ROUNDER = Pairs.ROUNDER;

  static Kernels ifWideEnough() {
    return DoubleVector.SPECIES_PREFERRED.length() >= LANES ? new VectorKernels() : TAILS;
  }

  @Override
  public double dot(double[] a, int aAt, double[] b, int bAt, int length) {
    DoubleVector low = all(0);
    DoubleVector high = low;
    int k = 0;
    for (; k + 8 <= length; k += 8) {
      low = low.add(load(a, aAt + k).mul(load(b, bAt + k)));
      high = high.add(load(a, aAt + k + LANES).mul(load(b, bAt + k + LANES)));
    }
    DoubleVector both = low.add(high);
    double sum = (both.lane(0) + both.lane(1)) + (both.lane(2) + both.lane(3));
    for (; k < length; k++) {
      sum += a[aAt + k] * b[bAt + k];
    }
    return sum;
  }

  @Override
  public void addScaled(double factor, double[] x, int xAt, double[] y, int yAt, int length) {
    DoubleVector factors = all(factor);
    int k = 0;
    for (; k + LANES <= length; k += LANES) {
      load(y, yAt + k).add(factors.mul(load(x, xAt + k))).intoArray(y, yAt + k);
    }
    for (; k < length; k++) {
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
    DoubleVector s0 = all(0);
    DoubleVector s1 = s0;
    DoubleVector s2 = s0;
    DoubleVector s3 = s0;
    DoubleVector s4 = s0;
    DoubleVector s5 = s0;
    DoubleVector s6 = s0;
    DoubleVector s7 = s0;
    for (int k = 0; k < length; k += LANES) {
      DoubleVector first = load(b, bAt + k);
      DoubleVector second = load(b, bAt + bStride + k);
      DoubleVector row = load(a, aAt + k);
      s0 = s0.add(row.mul(first));
      s1 = s1.add(row.mul(second));
      row = load(a, aAt + aStride + k);
      s2 = s2.add(row.mul(first));
      s3 = s3.add(row.mul(second));
      row = load(a, aAt + 2 * aStride + k);
      s4 = s4.add(row.mul(first));
      s5 = s5.add(row.mul(second));
      row = load(a, aAt + 3 * aStride + k);
      s6 = s6.add(row.mul(first));
      s7 = s7.add(row.mul(second));
    }
    s0.intoArray(sums, 0);
    s1.intoArray(sums, 4);
    s2.intoArray(sums, 8);
    s3.intoArray(sums, 12);
    s4.intoArray(sums, 16);
    s5.intoArray(sums, 20);
    s6.intoArray(sums, 24);
    s7.intoArray(sums, 28);
  }

  @Override
  public void distances(double[] x, double[] y, int points, double[] triangle) {
    int at = 0;
    for (int a = 0; a < LANES * points; a += LANES) {
      DoubleVector east = load(x, a);
      DoubleVector north = load(y, a);
      for (int b = 0; b <= a; b += LANES) {
        DoubleVector dx = east.sub(load(x, b));
        DoubleVector dy = north.sub(load(y, b));
        dx.mul(dx).add(dy.mul(dy)).sqrt().intoArray(triangle, at + b);
      }
      at += a + LANES;
    }
  }

  @Override
  public void decay(double[] distances, int count, double rate, double height) {
    series(distances, count, rate * Decay.SHRINK);
    square(distances, count, height);
  }

  private static void series(double[] distances, int count, double rate) {
    for (int k = 0; k < count; k += LANES) {
      DoubleVector t = load(distances, k).mul(all(rate));
      DoubleVector squared = t.mul(t);
      DoubleVector low = all(1).add(t).add(squared.mul(all(Decay.C2).add(t.mul(all(Decay.C3)))));
      DoubleVector high =
          all(Decay.C6)
              .add(t.mul(all(Decay.C7)))
              .add(squared.mul(all(Decay.C8).add(t.mul(all(Decay.C9)))));
      high = all(Decay.C4).add(t.mul(all(Decay.C5))).add(squared.mul(high));
      all(0)
          .blend(low.add(squared.mul(squared).mul(high)), all(Decay.LAST).lt(t))
          .intoArray(distances, k);
    }
  }

  private static void square(double[] values, int count, double height) {
    for (int k = 0; k < count; k += LANES) {
      DoubleVector value = load(values, k);
      value = value.mul(value);
      value = value.mul(value);
      value = value.mul(value);
      value = value.mul(value);
      value = value.mul(value);
      value = value.mul(value);
      value = value.mul(value);
      value = value.mul(value);
      all(height).mul(value).intoArray(values, k);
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
    DoubleVector a1 = load(matrix, a + done);
    DoubleVector b1 = load(matrix, b + done);
    DoubleVector c1 = load(matrix, c + done);
    DoubleVector d1 = load(matrix, d + done);
    DoubleVector a2 = load(matrix, a + done + nextOfA);
    DoubleVector b2 = load(matrix, b + done + next);
    DoubleVector c2 = load(matrix, c + done + next);
    DoubleVector d2 = load(matrix, d + done + next);
    for (int k = 0; k < done; k += LANES) {
      DoubleVector one = load(matrix, first + k);
      DoubleVector two = load(matrix, second + k);
      DoubleVector row = load(matrix, a + k);
      a1 = a1.sub(row.mul(one));
      a2 = a2.sub(row.mul(two));
      row = load(matrix, b + k);
      b1 = b1.sub(row.mul(one));
      b2 = b2.sub(row.mul(two));
      row = load(matrix, c + k);
      c1 = c1.sub(row.mul(one));
      c2 = c2.sub(row.mul(two));
      row = load(matrix, d + k);
      d1 = d1.sub(row.mul(one));
      d2 = d2.sub(row.mul(two));
    }
    a2.intoArray(matrix, a + done + nextOfA);
    b2.intoArray(matrix, b + done + next);
    c2.intoArray(matrix, c + done + next);
    d2.intoArray(matrix, d + done + next);
    a1.intoArray(matrix, a + done);
    b1.intoArray(matrix, b + done);
    c1.intoArray(matrix, c + done);
    d1.intoArray(matrix, d + done);
  }

  @Override
  void carry(double[] matrix, int[] rowAt, int column, int rows) {
    int done = LANES * column;
    DoubleVector shared = load(matrix, rowAt[column + 1] + done);
    for (int row = column + 1; row < rows; row++) {
      int at = rowAt[row] + done;
      load(matrix, at + LANES).sub(load(matrix, at).mul(shared)).intoArray(matrix, at + LANES);
    }
  }

  @Override
  void scale(double[] matrix, int[] rowAt, int column, int rows, double least) {
    int done = LANES * column;
    DoubleVector pivot = load(matrix, rowAt[column] + done);
    DoubleVector reciprocal =
        all(Double.NaN)
            .blend(all(1).div(pivot.sqrt()), pivot.compare(VectorOperators.GT, all(least)));
    reciprocal.intoArray(matrix, rowAt[column] + done);
    for (int row = column + 1; row < rows; row++) {
      load(matrix, rowAt[row] + done).mul(reciprocal).intoArray(matrix, rowAt[row] + done);
    }
  }

  @Override
  public void backward(double[] matrix, int[] rowAt, int pivots, int row) {
    int own = rowAt[row];
    for (int a = pivots - 1; a >= 0; a--) {
      int other = rowAt[a];
      DoubleVector solved = load(matrix, own + LANES * a).mul(load(matrix, other + LANES * a));
      solved.intoArray(matrix, own + LANES * a);
      for (int k = 0; k < LANES * a; k += LANES) {
        load(matrix, own + k).sub(load(matrix, other + k).mul(solved)).intoArray(matrix, own + k);
      }
    }
  }

  @Override
  public void tally(Pairs pairs, int from, int to, double x, double y, double value) {
    int end = to - (to - from) % LANES;
    findBins(pairs, from, end, x, y);
    addUp(pairs, from, end, value);
    TAILS.tally(pairs, end, to, x, y, value);
  }

  /** A pair's three sums are one vector, which takes one store. */
  private static void addUp(Pairs pairs, int from, int to, double value) {
    double[] bins = pairs.bins;
    double[] distances = pairs.distances;
    double[] values = pairs.values;
    double[] sums = pairs.sums;
    VectorMask<Double> second = all(0).lt(load(UNITS, 1));
    VectorMask<Double> third = all(0).lt(load(UNITS, 0));
    for (int k = from; k < to; k++) {
      int at = Pairs.place((int) Double.doubleToRawLongBits(bins[k]), k);
      DoubleVector difference = all(values[k]).sub(all(value));
      load(sums, at)
          .add(all(1).blend(all(distances[k]), second).blend(difference.mul(difference), third))
          .intoArray(sums, at);
    }
  }

  private static void findBins(Pairs pairs, int from, int to, double x, double y) {
    double width = pairs.cutoff / pairs.lags;
    double perMetre = 1 / width;
    double limit = pairs.cutoff * pairs.cutoff;
    double lags = pairs.lags;
    double first = Pairs.EDGES[0];
    double second = Pairs.EDGES[1];
    double third = Pairs.EDGES[2];
    double fourth = Pairs.EDGES[3];
    for (int k = from; k < to; k += LANES) {
      DoubleVector east = load(pairs.x, k).sub(all(x));
      DoubleVector north = load(pairs.y, k).sub(all(y));
      DoubleVector squared = east.mul(east).add(north.mul(north));
      DoubleVector distance = squared.sqrt();
      DoubleVector across = east.abs();
      DoubleVector up = north.abs();
      DoubleVector sector =
          all(lags)
              .blend(all(2 * lags), up.mul(all(second)).lt(across))
              .blend(all(3 * lags), up.mul(all(third)).lt(across))
              .blend(all(4 * lags), up.mul(all(fourth)).lt(across));
      sector =
          all(0)
              .blend(
                  sector.blend(all(Pairs.SECTORS * lags).sub(sector), east.mul(north).lt(all(0))),
                  up.mul(all(first)).lt(across));
      DoubleVector edge = distance.mul(all(perMetre)).add(all(ROUNDER)).sub(all(ROUNDER));
      DoubleVector lag = edge.sub(all(1)).blend(edge, edge.mul(all(width)).lt(distance));
      all(Pairs.SECTORS * lags)
          .blend(sector.add(lag.blend(all(lags - 1), all(lags - 1).lt(lag))), all(0).lt(squared))
          .blend(all((Pairs.SECTORS + 1) * lags), all(limit).lt(squared))
          .add(all(ROUNDER))
          .intoArray(pairs.bins, k);
      distance.intoArray(pairs.distances, k);
    }
  }
}
