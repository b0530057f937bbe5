package org.windrow.vector;

import java.util.stream.Stream;

/**
 * The innermost loops. Both implementations round in the same order and never fuse a multiply with
 * an add, so a result does not depend on which one ran, or on when the JIT compiled it.
 */
public interface Kernels {
  /**
   * Small systems are solved this many at once. Their entries lie side by side, one for each lane.
   */
  int LANES = 4;

  /** Vector instructions where the JVM has them, unless windrow.vector is false. */
  Kernels BEST = choose();

  double dot(double[] a, int aAt, double[] b, int bAt, int length);

  /** y += factor·x. */
  void addScaled(double factor, double[] x, int xAt, double[] y, int yAt, int length);

  /**
   * The dot products of four rows of a with two of b, over a length that four divides. Each is left
   * as four partial sums, at 4·(2·rowOfA + rowOfB).
   */
  void dots(
      double[] a,
      int aAt,
      int aStride,
      double[] b,
      int bAt,
      int bStride,
      int length,
      double[] sums);

  /**
   * Fills a packed lower triangle, diagonal included, with the distances between so many points in
   * each lane.
   */
  void distances(double[] x, double[] y, int points, double[] triangle);

  /**
   * Replaces so many distances, a multiple of four, by height·exp(−rate·distance): to 1e-9 of that,
   * and by 0 below e⁻⁶⁴.
   */
  void decay(double[] distances, int count, double rate, double height);

  /**
   * Cholesky in each lane. The first {@code pivots} rows become L, with the reciprocals of its
   * diagonal, or NaN from a pivot that is not above {@code least}. Any later row b becomes L⁻¹b.
   */
  void factor(double[] matrix, int[] rowAt, int pivots, int rows, double least);

  /** Replaces a row b of a factored matrix by L⁻ᵀb, for the first {@code pivots} rows of L. */
  void backward(double[] matrix, int[] rowAt, int pivots, int row);

  /**
   * Adds to the sums of {@code pairs} its places from {@code from} up to {@code to}, each paired
   * with the given place.
   */
  void tally(Pairs pairs, int from, int to, double x, double y, double value);

  private static Kernels choose() {
    // Without the optimising compiler the Vector API is far slower than plain loops.
    boolean usable =
        Stream.of("jdk.incubator.vector", "jdk.management")
                .allMatch(name -> ModuleLayer.boot().findModule(name).isPresent())
            && !System.getProperty("java.vm.info", "").matches(".*(emulated-client|interpreted).*")
            && !"false".equals(System.getProperty("windrow.vector"));
    return usable ? WarmingKernels.start() : new ScalarKernels();
  }
}
