package org.windrow.benchmarks;

import java.time.Duration;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.windrow.model.field.CovarianceModel;
import org.windrow.spatial.covariance.CorrelationFunction;
import org.windrow.spatial.covariance.Covariance;
import org.windrow.spatial.covariance.SmallSystems;
import org.windrow.vector.Kernels;
import org.windrow.vector.Pairs;

/**
 * The rate of each job's innermost loop on one core, counting the additions and multiplications
 * that it must do.
 */
final class ArithmeticBenchmark {
  private static final Duration TIME = Duration.ofMillis(700);
  private static final int NEIGHBOURS = 40;

  private ArithmeticBenchmark() {}

  static void run() {
    Kernels kernels = Kernels.BEST;
    Waiting.until(() -> !kernels.toString().contains("Scalar"));
    Random random = new Random(1);
    double[] a = random.doubles(4000).toArray();
    double[] b = random.doubles(4000).toArray();
    double[] out = new double[4000];
    print("products of rows", 2 * 8 * 512, () -> kernels.dots(a, 0, 520, b, 0, 520, 512, out));
    print("rows of a stencil", 2 * 90, () -> kernels.addScaled(1e-9, a, 0, out, 0, 90));
    print("sums of products", 2 * 512, () -> out[0] = kernels.dot(a, 0, b, 0, 512));
    Pairs pairs = new Pairs(384, 1, 15);
    Stream.of(pairs.x, pairs.y).forEach(column -> Arrays.setAll(column, k -> random.nextDouble()));
    print("pairs into bins", 21 * 384, () -> kernels.tally(pairs, 0, 384, 0, 0, 1));
    SmallSystems systems = new SmallSystems(NEIGHBOURS, 1);
    IntStream.range(0, SmallSystems.LANES * NEIGHBOURS)
        .forEach(
            k ->
                systems.place(
                    k % SmallSystems.LANES, k / SmallSystems.LANES, 30 * a[k], 30 * b[k]));
    Covariance covariance =
        new Covariance(CorrelationFunction.of(CovarianceModel.EXPONENTIAL), 0.1, 0.4, 60);
    // A covariance takes 6 for its distance and 30 for its exponential.
    print(
        "small systems",
        SmallSystems.LANES
            * (Math.pow(NEIGHBOURS, 3) / 3 + (3 + 36 / 2.0) * NEIGHBOURS * NEIGHBOURS),
        () -> {
          systems.fill(covariance);
          systems.factor(NEIGHBOURS, 1);
          systems.solveWeights();
        });
  }

  private static void print(String loop, double operations, Runnable work) {
    double least = Double.MAX_VALUE;
    for (long started = System.nanoTime(); System.nanoTime() - started < TIME.toNanos(); ) {
      long before = System.nanoTime();
      for (int again = 0; again < 1000; again++) {
        work.run();
      }
      least = Math.min(least, (System.nanoTime() - before) / 1000.0);
    }
    System.out.printf("%s: %.1f GFLOP/s%n", loop, operations / least);
  }
}
