package org.windrow.vector;

import java.time.Duration;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Plain loops until the vector ones are compiled. Before that the Vector API is some fifty times
 * slower, for as long as a busy compiler keeps it waiting. As both give the same bits, the change
 * can come at any time.
 */
final class WarmingKernels implements Kernels {
  private static final Duration PATIENCE = Duration.ofMinutes(3);
  private static final Duration PAUSE = Duration.ofMillis(2);

  /**
   * Once the kernels wait in the compiler's queue, they need only be called before it forgets them,
   * after 50 ms.
   */
  private static final Duration LATER_PAUSE = Duration.ofMillis(30);

  private static final int ROUNDS_TO_QUEUE = 400;
  private static final int POINTS = 31;
  private static final int[] LENGTHS = {0, 3, 16, 31, 90, 150, 197};

  private volatile Kernels current = new ScalarKernels();

  static Kernels start() {
    WarmingKernels kernels = new WarmingKernels();
    Thread thread = new Thread(kernels::warm, "vector-warm-up");
    thread.setDaemon(true);
    thread.start();
    return kernels;
  }

  /**
   * Vectors are objects until they are compiled, so the sign of that is a run which allocates
   * nothing.
   */
  private void warm() {
    Kernels vector = VectorKernels.ifWideEnough();
    var threads =
        (com.sun.management.ThreadMXBean) java.lang.management.ManagementFactory.getThreadMXBean();
    Runnable exercise = exercise(vector);
    long started = System.nanoTime();
    for (int round = 0; System.nanoTime() - started < PATIENCE.toNanos(); round++) {
      LockSupport.parkNanos((round < ROUNDS_TO_QUEUE ? PAUSE : LATER_PAUSE).toNanos());
      long allocated = threads.getCurrentThreadAllocatedBytes();
      exercise.run();
      if (threads.getCurrentThreadAllocatedBytes() == allocated) {
        current = vector;
        return;
      }
    }
  }

  /** It takes every branch, since the compiler leaves out those that it has not seen. */
  private static Runnable exercise(Kernels kernels) {
    Pairs pairs = new Pairs(200, 0.8, 15);
    Random random = new Random(1);
    Stream.of(pairs.x, pairs.y).forEach(column -> Arrays.setAll(column, k -> random.nextDouble()));
    int[] rowAt =
        IntStream.rangeClosed(0, POINTS).map(row -> LANES * row * (row + 1) / 2).toArray();
    double[] matrix = new double[rowAt[POINTS]];
    return () -> {
      for (int length : LENGTHS) {
        kernels.addScaled(
            kernels.dot(pairs.x, 0, pairs.y, 1, length), pairs.x, 1, matrix, 0, length);
        kernels.dots(pairs.x, 0, 1, pairs.y, 0, 1, length - length % LANES, matrix);
        kernels.tally(pairs, 1, 1 + length, 0.5, 0.5, 0);
      }
      for (int pivots = POINTS - 1; pivots <= POINTS; pivots++) {
        kernels.distances(pairs.x, pairs.y, POINTS, matrix);
        kernels.decay(matrix, matrix.length, 1, 1);
        kernels.factor(matrix, rowAt, pivots, POINTS, 0);
        kernels.backward(matrix, rowAt, POINTS - 1, POINTS - 1);
      }
    };
  }

  @Override
  public double dot(double[] a, int aAt, double[] b, int bAt, int length) {
    return current.dot(a, aAt, b, bAt, length);
  }

  @Override
  public void addScaled(double factor, double[] x, int xAt, double[] y, int yAt, int length) {
    current.addScaled(factor, x, xAt, y, yAt, length);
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
    current.dots(a, aAt, aStride, b, bAt, bStride, length, sums);
  }

  @Override
  public void distances(double[] x, double[] y, int points, double[] triangle) {
    current.distances(x, y, points, triangle);
  }

  @Override
  public void decay(double[] distances, int count, double rate, double height) {
    current.decay(distances, count, rate, height);
  }

  @Override
  public void factor(double[] matrix, int[] rowAt, int pivots, int rows, double least) {
    current.factor(matrix, rowAt, pivots, rows, least);
  }

  @Override
  public void backward(double[] matrix, int[] rowAt, int pivots, int row) {
    current.backward(matrix, rowAt, pivots, row);
  }

  @Override
  public void tally(Pairs pairs, int from, int to, double x, double y, double value) {
    current.tally(pairs, from, to, x, y, value);
  }

  @Override
  public String toString() {
    return current.getClass().getSimpleName();
  }
}
