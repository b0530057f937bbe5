package org.windrow.cleaning.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.junit.jupiter.api.Test;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

class InlierTest {
  private static final int N = 300;
  private static final double RADIUS = 15;

  private final Random random = new Random(4);
  private final Points points =
      new Points(random.doubles(N, 0, 100).toArray(), random.doubles(N, 0, 100).toArray());
  private final double[] values =
      Stats.tabulate(
          N,
          i ->
              (i % 50 == 0 ? 100 - points.x()[i] : points.x()[i]) / 20
                  + 0.3 * random.nextGaussian());
  private final SpatialLag lag = new SpatialLag(points, values, RADIUS);

  private int[] neighbours(int i) {
    return IntStream.range(0, N).filter(j -> j != i && points.distance(i, j) <= RADIUS).toArray();
  }

  @Test
  void moranAndGearyAreTheDoubleSums() {
    double[] z = Stats.centred(values);
    double cross = 0;
    double differences = 0;
    for (int i = 0; i < N; i++) {
      for (int j : neighbours(i)) {
        cross += z[i] * z[j] / neighbours(i).length;
        differences += Math.pow(z[i] - z[j], 2) / neighbours(i).length;
      }
    }
    assertThat(lag.autocorrelation().orElseThrow().moran())
        .isCloseTo(cross / Stats.dot(z, z), within(1e-12));
    assertThat(lag.autocorrelation().orElseThrow().geary())
        .isCloseTo((N - 1) * differences / (2 * N * Stats.dot(z, z)), within(1e-12));
  }

  @Test
  void localMoranAgreesWithPermutingTheValues() {
    double[] z = Stats.centred(values);
    double variance = Stats.dot(z, z) / N;
    List<double[]> permutations =
        IntStream.range(0, 4000)
            .mapToObj(seed -> Stats.select(z, Stats.shuffled(N, random.nextLong())))
            .toList();
    Set<Integer> found = LocalMoran.outliers(lag).boxed().collect(Collectors.toSet());
    for (int i = 0; i < N; i++) {
      int point = i;
      int[] around = neighbours(i);
      ToDoubleFunction<double[]> moran =
          v -> v[point] * Stats.mean(Stats.select(v, around)) / variance;
      double[] permuted = permutations.stream().mapToDouble(moran).toArray();
      double margin =
          (moran.applyAsDouble(z) - Stats.mean(permuted)) / Stats.sd(permuted)
              - new NormalDistribution().inverseCumulativeProbability(0.05 / (around.length + 1));
      if (Math.abs(margin) > 0.2) {
        assertThat(found.contains(i)).isEqualTo(margin < 0);
      }
    }
    assertThat(found).isNotEmpty();
  }

  @Test
  void theMoranPlotAgreesWithRefittingWithoutEachPoint() {
    IntFunction<SimpleRegression> without =
        left -> {
          SimpleRegression line = new SimpleRegression();
          IntStream.range(0, N)
              .filter(i -> i != left)
              .forEach(i -> line.addData(values[i], lag.lags[i]));
          return line;
        };
    SimpleRegression all = without.apply(-1);
    int[] expected =
        IntStream.range(0, N)
            .filter(
                i -> {
                  SimpleRegression rest = without.apply(i);
                  double ratio = rest.getMeanSquareError() / all.getMeanSquareError();
                  double leverage =
                      1 - (N - 1) * rest.getXSumSquares() / (N * all.getXSumSquares());
                  double shift = Math.abs(all.predict(values[i]) - rest.predict(values[i]));
                  double cook =
                      Arrays.stream(values)
                              .map(x -> Math.pow(all.predict(x) - rest.predict(x), 2))
                              .sum()
                          / (2 * all.getMeanSquareError());
                  return Math.abs(all.getSlope() - rest.getSlope())
                          > all.getSlopeStdErr() * Math.sqrt(ratio)
                      || Math.abs(all.getIntercept() - rest.getIntercept())
                          > all.getInterceptStdErr() * Math.sqrt(ratio)
                      || shift / Math.sqrt(rest.getMeanSquareError() * leverage)
                          > 3 * Math.sqrt(2.0 / (N - 2))
                      || Math.abs(1 - ratio * ratio / (1 - leverage)) > 6.0 / (N - 2)
                      || cook > 0.695
                      || leverage > 6.0 / N;
                })
            .toArray();
    assertThat(MoranPlot.influential(lag).toArray()).isNotEmpty().isEqualTo(expected);
  }
}
