package org.windrow.trial.effects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;
import org.windrow.trial.footprint.Stations;

class KnownErrorsTest {
  private static final int SIZE = 80;

  private static RealMatrix matrix(Innovations innovations) {
    RealMatrix matrix = MatrixUtils.createRealIdentityMatrix(SIZE);
    for (int k = 0; k < SIZE; k++) {
      matrix.setColumn(k, innovations.of(matrix.getColumn(k)));
    }
    return matrix;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void theVarianceIsThatOfTheWholeMatrices(int seed) {
    Random random = new Random(seed);
    Points points = Points.tabulate(SIZE, i -> random.nextDouble(200), i -> random.nextDouble(200));
    ErrorModel model = new ErrorModel(new ErrorScales(Stations.ofPlots(points), 10));
    double[] variances = {1, 3, 0.2};
    KnownErrors errors =
        new KnownErrors(
            model.innovations(variances), model.innovations(ErrorFit.distrusted(variances)));
    double[] column = Stats.tabulate(SIZE, i -> random.nextGaussian());

    double[] onIndependent =
        matrix(errors.assumed())
            .multiply(MatrixUtils.inverse(matrix(errors.actual())))
            .preMultiply(column);
    assertThat(errors.variance(column))
        .isCloseTo(Stats.dot(onIndependent, onIndependent), withinPercentage(1e-6));
  }
}
