package org.windrow.vector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class KernelsTest {
  private final Random random = new Random(1);

  private double[] numbers(int count) {
    return random.doubles(count, -1, 1).toArray();
  }

  /** Long enough for the JIT to compile the vector code, which must change nothing. */
  private static void assertSameBits(Function<Kernels, double[]> run) {
    assertThat(IntStream.range(0, 200))
        .allMatch(
            again -> Arrays.equals(run.apply(new VectorKernels()), run.apply(new ScalarKernels())));
  }

  @Test
  void productsAreTheSameToTheBitAndRight() {
    for (int length = 0; length < 40; length++) {
      int n = length;
      double[] a = numbers(200);
      double[] b = numbers(200);
      assertThat(Kernels.BEST.dot(a, 3, b, 5, n))
          .isCloseTo(
              IntStream.range(0, n).mapToDouble(k -> a[3 + k] * b[5 + k]).sum(), within(1e-13));
      assertSameBits(
          kernels -> {
            double[] out = b.clone();
            kernels.addScaled(kernels.dot(a, 3, b, 5, n), a, 1, out, 40, n);
            kernels.dots(a, 1, 41, b, 2, 43, n - n % 4, out);
            return out;
          });
    }
  }

  @Test
  void smallSystemsAreTheSameToTheBitEvenWhereALaneIsSingular() {
    for (int size = 1; size < 12; size++) {
      int n = size;
      double[] x = numbers(4 * (n + 1));
      double[] y = numbers(4 * (n + 1));
      x[4] = x[0];
      y[4] = y[0];
      int[] rowAt = IntStream.rangeClosed(0, n).map(row -> 2 * row * (row + 1)).toArray();
      assertSameBits(
          kernels -> {
            double[] matrix = new double[2 * (n + 1) * (n + 2)];
            kernels.distances(x, y, n + 1, matrix);
            Arrays.setAll(matrix, k -> Math.exp(-matrix[k]));
            kernels.factor(matrix, rowAt, n, n + 1, 1e-12);
            kernels.backward(matrix, rowAt, n, n);
            assertThat(Double.isNaN(matrix[rowAt[n]])).isEqualTo(n > 1);
            return matrix;
          });
    }
  }

  @Test
  void pairsOnTheEdgesOfLagsFallInTheSameBins() {
    assertSameBits(
        kernels -> {
          Pairs pairs = new Pairs(441, 9, 6);
          Arrays.setAll(pairs.x, k -> k % 21 - 10);
          Arrays.setAll(pairs.y, k -> Math.floorDiv(k, 21) - 10);
          Arrays.setAll(pairs.values, k -> k % 7);
          kernels.tally(pairs, 0, 441, 0, 0, 2);
          // Due east, the second lag of 1.5 m holds the places 2 and 3 m away, on both sides.
          assertThat(Arrays.copyOfRange(pairs.totals(), 3 * (4 * 6 + 1), 3 * (4 * 6 + 1) + 2))
              .containsExactly(4, 10);
          return pairs.totals();
        });
  }

  @Test
  void decayIsTheSameToTheBitAndKeepsItsBound() {
    double[] distances =
        DoubleStream.concat(DoubleStream.of(0, 1e-300, 200, 1e17), random.doubles(400, 0, 127))
            .toArray();
    Function<Kernels, double[]> decay =
        kernels -> {
          double[] out = distances.clone();
          kernels.decay(out, out.length, 0.5, 3);
          return out;
        };
    assertSameBits(decay);
    double[] found = decay.apply(Kernels.BEST);
    assertThat(IntStream.range(0, found.length))
        .allMatch(
            k -> Math.abs(found[k] - 3 * Math.exp(-distances[k] / 2)) <= 1e-9 * found[k] + 1e-40);
  }
}
