package org.windrow.spatial.covariance;

import java.util.Arrays;
import org.windrow.spatial.Cholesky;
import org.windrow.vector.Kernels;

/**
 * The covariance matrices of a few points around a place, for several places at once. One such
 * matrix is too small for vector instructions, so each place has a lane. The place itself is the
 * row after its neighbours, and any further rows are right-hand sides.
 */
public final class SmallSystems {
  public static final int LANES = Kernels.LANES;

  /** Puts a neighbour that a place lacks beyond any range. */
  private static final double FAR_AWAY = 1e15;

  private final int neighbours;
  private final int[] rowAt;
  private final double[] x;
  private final double[] y;
  private final double[] matrix;

  public SmallSystems(int neighbours, int rightHandSides) {
    this.neighbours = neighbours;
    rowAt = new int[neighbours + 2 + rightHandSides];
    for (int row = 1; row < rowAt.length; row++) {
      rowAt[row] = rowAt[row - 1] + LANES * Math.min(row, neighbours + 1);
    }
    x = new double[LANES * (neighbours + 1)];
    y = new double[x.length];
    matrix = new double[rowAt[rowAt.length - 1]];
  }

  /** Sets a neighbour's offset from the lane's place. */
  public void place(int lane, int rank, double east, double north) {
    x[LANES * rank + lane] = east;
    y[LANES * rank + lane] = north;
  }

  /** Says that the lane has no neighbours from this rank on. Their weights come out as 0. */
  public void endAt(int lane, int count) {
    for (int rank = count; rank < neighbours; rank++) {
      place(lane, rank, FAR_AWAY * (rank + 1), 0);
    }
  }

  public double east(int lane, int rank) {
    return x[LANES * rank + lane];
  }

  public double north(int lane, int rank) {
    return y[LANES * rank + lane];
  }

  public void fill(Covariance covariance) {
    Kernels.BEST.distances(x, y, neighbours + 1, matrix);
    covariance.replaceDistances(matrix, rowAt[neighbours + 1]);
    double sill = covariance.sill();
    for (int row = 0; row <= neighbours; row++) {
      Arrays.fill(matrix, rowAt[row + 1] - LANES, rowAt[row + 1], sill);
    }
  }

  /**
   * Factors the first rows, and solves the rest forward. A diagonal then holds its reciprocal, or
   * NaN if singular.
   */
  public void factor(int pivots, double sill) {
    Kernels.BEST.factor(matrix, rowAt, pivots, rowAt.length - 1, Cholesky.SINGULAR * sill);
  }

  /** Solves the place's row backward, which makes it the neighbours' weights. */
  public void solveWeights() {
    Kernels.BEST.backward(matrix, rowAt, neighbours, neighbours);
  }

  public double get(int lane, int row, int column) {
    return matrix[rowAt[row] + LANES * column + lane];
  }

  public void set(int lane, int row, int column, double value) {
    matrix[rowAt[row] + LANES * column + lane] = value;
  }

  /** Of two rows, over the neighbours. */
  public double dot(int lane, int row, int other) {
    double sum = 0;
    for (int k = lane; k < LANES * neighbours; k += LANES) {
      sum += matrix[rowAt[row] + k] * matrix[rowAt[other] + k];
    }
    return sum;
  }
}
