package org.windrow.trial.effects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;

class GainsUnderBlurTest {
  @Test
  void aPriorAddsItsPrecisionToThatOfTheGains() {
    double[] gains = {3, -1};
    RealMatrix precision =
        MatrixUtils.inverse(MatrixUtils.createRealMatrix(new double[][] {{2, 0.7}, {0.7, 1}}));
    RealMatrix prior = MatrixUtils.createRealMatrix(new double[][] {{4, 2}, {2, 4}});
    RealMatrix covariance = MatrixUtils.inverse(precision.add(MatrixUtils.inverse(prior)));
    GainsUnderBlur found = new GainsUnderBlur(1, gains, new double[] {2, 0.7, 0.7, 1}).within(2);
    assertThat(found.gains())
        .containsExactly(covariance.multiply(precision).operate(gains), within(1e-12));
    for (int k = 0; k < 4; k++) {
      assertThat(found.covariance()[k]).isCloseTo(covariance.getEntry(k / 2, k % 2), within(1e-12));
    }
  }
}
