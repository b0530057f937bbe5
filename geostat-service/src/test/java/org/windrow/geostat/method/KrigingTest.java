package org.windrow.geostat.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.windrow.model.field.Anisotropy;
import org.windrow.model.field.CovarianceModel;
import org.windrow.model.field.Trend;
import org.windrow.spatial.Stats;
import org.windrow.spatial.covariance.CorrelationFunction;
import org.windrow.spatial.covariance.Covariance;
import org.windrow.spatial.geometry.Grid;
import org.windrow.spatial.geometry.Points;

class KrigingTest {
  private static final Covariance COVARIANCE =
      new Covariance(CorrelationFunction.of(CovarianceModel.SPHERICAL), 0.5, 2, 60);
  private static final int NEIGHBOURS = 20;

  private final Random random = new Random(1);
  private final Points points =
      new Points(random.doubles(150, 0, 100).toArray(), random.doubles(150, 0, 100).toArray());
  private final double[] values = random.doubles(150, 5, 10).toArray();

  private CellEstimates predict(Kriging kriging, Points known, Points targets) {
    Readings readings = Readings.of(known, values);
    return kriging.predict(readings, new NeighbourChoice(readings, NEIGHBOURS), targets);
  }

  /** The bordered system with Lagrange multipliers, solved by LU. */
  private double[] textbook(double x, double y, Trend trend, double block) {
    int[] near =
        IntStream.range(0, points.size())
            .boxed()
            .sorted(
                Comparator.comparingDouble(i -> Math.hypot(points.x()[i] - x, points.y()[i] - y)))
            .limit(NEIGHBOURS)
            .mapToInt(i -> i)
            .toArray();
    List<double[]> support =
        block == 0
            ? List.of(new double[] {x, y})
            : IntStream.range(0, 16)
                .mapToObj(
                    k ->
                        new double[] {
                          x + block * (k % 4 - 1.5) / 4, y + block * (Math.floor(k / 4.0) - 1.5) / 4
                        })
                .toList();
    ToDoubleFunction<ToDoubleFunction<double[]>> average =
        value -> support.stream().mapToDouble(value).average().orElseThrow();
    int size = NEIGHBOURS + 1 + trend.terms();
    RealMatrix matrix = MatrixUtils.createRealMatrix(size, size);
    double[] right = new double[size];
    for (int a = 0; a < NEIGHBOURS; a++) {
      int i = near[a];
      for (int b = 0; b < size; b++) {
        double entry =
            b < NEIGHBOURS
                ? COVARIANCE.between(points.distance(i, near[b]))
                    + (a == b ? COVARIANCE.nugget() : 0)
                : b == NEIGHBOURS
                    ? 1
                    : Trend.term(b - NEIGHBOURS - 1, points.x()[i], points.y()[i]);
        matrix.setEntry(a, b, entry);
        matrix.setEntry(b, a, entry);
      }
      right[a] =
          average.applyAsDouble(
              s -> COVARIANCE.between(Math.hypot(points.x()[i] - s[0], points.y()[i] - s[1])));
    }
    right[NEIGHBOURS] = 1;
    IntStream.range(0, trend.terms())
        .forEach(
            term ->
                right[NEIGHBOURS + 1 + term] =
                    average.applyAsDouble(s -> Trend.term(term, s[0], s[1])));
    double[] weights =
        new LUDecomposition(matrix)
            .getSolver()
            .solve(MatrixUtils.createRealVector(right))
            .toArray();
    double own =
        block == 0
            ? COVARIANCE.sill()
            : average.applyAsDouble(
                s ->
                    average.applyAsDouble(
                        t -> COVARIANCE.between(Math.hypot(s[0] - t[0], s[1] - t[1]))));
    return new double[] {
      Stats.dot(Stats.select(values, near), weights), own - Stats.dot(right, weights)
    };
  }

  @ParameterizedTest
  @CsvSource({"NONE,0", "NONE,20", "LINEAR,0", "LINEAR,10", "QUADRATIC,0", "QUADRATIC,20"})
  void solvesTheTextbookEquations(Trend trend, double block) {
    Points targets =
        new Points(random.doubles(25, -10, 110).toArray(), random.doubles(25, -10, 110).toArray());
    CellEstimates estimates =
        predict(new Kriging(COVARIANCE, trend, null, Anisotropy.NONE, block), points, targets);
    for (int i = 0; i < targets.size(); i++) {
      assertThat(new double[] {estimates.values()[i], estimates.variances()[i]})
          .containsExactly(textbook(targets.x()[i], targets.y()[i], trend, block), within(1e-7));
    }
  }

  @Test
  void honoursAReadingAtItsOwnSpot() {
    CellEstimates estimates =
        predict(new Kriging(COVARIANCE, Trend.NONE, null, Anisotropy.NONE, 0), points, points);
    assertThat(estimates.values()).containsExactly(values, within(1e-9));
    assertThat(Stats.max(estimates.variances())).isLessThan(1e-9);
  }

  @Test
  void repeatedPointsOnALineGiveSoundValuesWithoutANugget() {
    Points line =
        new Points(
            Stats.tabulate(150, i -> 3.1 * (i % 30)), Stats.tabulate(150, i -> 1.7 * (i % 30)));
    CellEstimates estimates =
        predict(
            new Kriging(
                new Covariance(CorrelationFunction.of(CovarianceModel.EXPONENTIAL), 0, 1, 30),
                Trend.LINEAR,
                null,
                Anisotropy.NONE,
                0),
            line,
            points);
    assertThat(Arrays.stream(estimates.values())).allMatch(value -> value > 5 && value < 10);
    assertThat(Arrays.stream(estimates.variances()))
        .allMatch(variance -> variance >= 0 && variance < 2);
  }

  @Test
  void simpleKrigingFromOneReadingDecaysToTheMeanFasterAcrossTheAnisotropy() {
    Readings one = Readings.of(new Points(new double[] {0}, new double[] {0}), new double[] {9});
    CellEstimates estimates =
        new Kriging(COVARIANCE, Trend.NONE, 5.0, new Anisotropy(90.0, 3.0), 0)
            .predict(
                one,
                new NeighbourChoice(one, null),
                new Points(new double[] {30, 0, 0}, new double[] {0, 10, 25}));
    double covariance = 2 * (1 - 0.75 + 0.0625);
    assertThat(estimates.values())
        .containsExactly(
            new double[] {5 + 4 * covariance / 2.5, 5 + 4 * covariance / 2.5, 5}, within(1e-12));
    assertThat(estimates.variances()[0])
        .isCloseTo(2.5 - covariance * covariance / 2.5, within(1e-12));
  }

  @Test
  void cellMeansHaveAVarianceOnlyWhereThereAreTwoPoints() {
    Points three = new Points(new double[] {1, 9, 11}, new double[] {1, 9, 1});
    CellEstimates estimates = CellMeans.of(three, new double[] {2, 6, 5}, Grid.holding(three, 10));
    assertThat(estimates.values()).containsExactly(4, 5);
    assertThat(Arrays.toString(estimates.variances())).isEqualTo("[4.0, NaN]");
  }
}
