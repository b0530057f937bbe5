package org.windrow.spatial.covariance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.windrow.model.field.CovarianceModel;

class CorrelationFunctionTest {
  @Test
  void theTabulatedMaternMatchesClosedForms() {
    CorrelationFunction rough = new CorrelationFunction(CovarianceModel.MATERN, 0.5 + 1e-12);
    CorrelationFunction smooth = new CorrelationFunction(CovarianceModel.MATERN, 3.5);
    for (double u = 1e-7; u < 200; u *= 1.07) {
      assertThat(rough.correlation(u)).isCloseTo(Math.exp(-u), within(1e-8));
      assertThat(smooth.correlation(u))
          .isCloseTo((1 + u + 0.4 * u * u + u * u * u / 15) * Math.exp(-u), within(1e-8));
    }
    // K₁(1), from Abramowitz and Stegun's table 9.8.
    assertThat(new CorrelationFunction(CovarianceModel.MATERN, 1).correlation(1))
        .isCloseTo(0.6019072302, within(1e-8));
  }

  @ParameterizedTest
  @CsvSource({"EXPONENTIAL,2.995732", "GAUSSIAN,1.730818", "SPHERICAL,1"})
  void knowsItsPracticalRange(CovarianceModel model, double factor) {
    assertThat(CorrelationFunction.of(model).practicalFactor()).isCloseTo(factor, within(1e-6));
  }
}
