package org.windrow.vector;

import java.util.stream.IntStream;

/**
 * Some places with values, and for each bin of a variogram the sums over the pairs tallied so far.
 * A bin is sector·lags + lag. Sectors run clockwise from north, a lag includes its upper edge, the
 * sector after the last takes pairs at distance 0, and the last bin those beyond the cutoff.
 */
public final class Pairs {
  public static final int SECTORS = 8;
  private static final int COPIES = 4;

  /** The tangents of the angles from north at which sectors meet. */
  static final double[] EDGES =
      IntStream.range(0, SECTORS / 2)
          .mapToDouble(edge -> Math.tan((edge + 0.5) * Math.PI / SECTORS))
          .toArray();

  /** Adding this rounds to a whole number. */
  static final double ROUNDER = 0x1p52;

  public final double[] x;
  public final double[] y;
  public final double[] values;

  /**
   * Each with {@link #ROUNDER} added, which leaves it in the low bits and so saves a conversion.
   */
  final double[] bins;

  final double[] distances;
  final double[] sums;

  final double cutoff;
  final int lags;

  public Pairs(int capacity, double cutoff, int lags) {
    x = new double[capacity];
    y = new double[capacity];
    values = new double[capacity];
    bins = new double[capacity];
    distances = new double[capacity];

    sums = new double[place(lastBin(lags) + 1, 0)];
    this.cutoff = cutoff;
    this.lags = lags;
  }

  /**
   * Neighbours mostly share a bin. Taking turns among copies of its sums saves waiting for the last
   * addition.
   */
  static int place(int bin, int turn) {
    return Kernels.LANES * (COPIES * bin + (turn & (COPIES - 1)));
  }

  /**
   * For each bin but the last: its pairs, the sum of their distances, and that of their squared
   * differences.
   */
  public double[] totals() {
    double[] totals = new double[3 * lastBin(lags)];
    for (int k = 0; k < totals.length; k++) {
      for (int copy = 0; copy < COPIES; copy++) {
        totals[k] += sums[place(k / 3, copy) + k % 3];
      }
    }
    return totals;
  }

  /** Also the number of the bins before it. */
  public static int lastBin(int lags) {
    return (SECTORS + 1) * lags;
  }
}
