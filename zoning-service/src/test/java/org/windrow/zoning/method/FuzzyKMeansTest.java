package org.windrow.zoning.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.windrow.spatial.Stats;

class FuzzyKMeansTest {
  @Test
  void centresAndIndicesMeetTheirDefinitions() {
    Random random = new Random(1);
    double[] x = Stats.tabulate(3000, i -> 3 * (i % 3) + random.nextGaussian());
    double m = 1.6;
    FuzzyKMeans kMeans = new FuzzyKMeans(new double[][] {x}, m);
    double[][] centres = kMeans.solve(3).orElseThrow().centres();
    double[][] u =
        Arrays.stream(centres)
            .map(
                centre ->
                    Arrays.stream(x)
                        .map(
                            value ->
                                1
                                    / Arrays.stream(centres)
                                        .mapToDouble(
                                            other ->
                                                Math.pow(
                                                    Math.abs(
                                                        (value - centre[0]) / (value - other[0])),
                                                    2 / (m - 1)))
                                        .sum())
                        .toArray())
            .toArray(double[][]::new);
    double compactness = 0;
    for (int c = 0; c < 3; c++) {
      double[] weights = Arrays.stream(u[c]).map(membership -> Math.pow(membership, m)).toArray();
      assertThat(centres[c][0])
          .isCloseTo(Stats.dot(weights, x) / Arrays.stream(weights).sum(), within(1e-5));
      for (int i = 0; i < x.length; i++) {
        compactness += Math.pow(u[c][i] * (x[i] - centres[c][0]), 2);
      }
    }
    double[] sorted = Arrays.stream(centres).mapToDouble(centre -> centre[0]).sorted().toArray();
    assertThat(sorted).containsExactly(new double[] {0, 3, 6}, within(0.25));
    FuzzyPartition partition = FuzzyPartition.of(kMeans, centres);
    assertThat(partition.partitionCoefficient())
        .isCloseTo(
            Arrays.stream(u).flatMapToDouble(Arrays::stream).map(v -> v * v).sum() / 3000,
            within(1e-10));
    assertThat(partition.partitionEntropy())
        .isCloseTo(
            Arrays.stream(u).flatMapToDouble(Arrays::stream).map(v -> -v * Math.log(v)).sum()
                / 3000,
            within(1e-10));
    assertThat(partition.xieBeni())
        .isCloseTo(
            compactness
                / 3000
                / Math.pow(Math.min(sorted[1] - sorted[0], sorted[2] - sorted[1]), 2),
            within(1e-10));
  }

  @Test
  void needsAsManyDistinctRowsAsClasses() {
    FuzzyKMeans kMeans = new FuzzyKMeans(new double[][] {{1, 1, 2, 2}}, 1.3);
    assertThat(kMeans.solve(3)).isEmpty();
    assertThat(
            FuzzyPartition.of(kMeans, kMeans.solve(2).orElseThrow().centres())
                .numberedBy(new double[] {9, 9, 0, 0})
                .labels())
        .containsExactly(2, 2, 1, 1);
  }
}
