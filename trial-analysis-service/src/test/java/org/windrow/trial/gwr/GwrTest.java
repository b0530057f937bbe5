package org.windrow.trial.gwr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.windrow.model.field.CovarianceModel;
import org.windrow.model.field.GwrSettings;
import org.windrow.simulator.StripTrial;
import org.windrow.spatial.Stats;
import org.windrow.spatial.covariance.Covariance;
import org.windrow.spatial.covariance.Shape;

/** Holds the fast sums to GWR written out with n-by-n matrices. */
class GwrTest {
  private static final int N = 400;

  private final StripTrial trial = StripTrial.simulate(StripTrial.Settings.typical(N, 1));
  private final RateData data = RateData.of(trial.points(), trial.rates(), trial.yields());
  private final RealVector yields = MatrixUtils.createRealVector(trial.yields());

  private static double weight(GwrSettings.Kernel kernel, double u) {
    return switch (kernel) {
      case GAUSSIAN -> Math.exp(-0.5 * u * u);
      case EXPONENTIAL -> Math.exp(-u);
      case BISQUARE -> u < 1 ? Math.pow(1 - Math.pow(u, 2), 2) : 0;
      case TRICUBE -> u < 1 ? Math.pow(1 - Math.pow(u, 3), 3) : 0;
      case BOXCAR -> u < 1 ? 1 : 0;
    };
  }

  /** (XᵀWX)⁻¹XᵀW at one point. */
  private RealMatrix projector(RealMatrix x, Window window, int i) {
    RealMatrix weighted = x.transpose();
    for (int j = 0; j < N; j++) {
      weighted.setColumnVector(
          j,
          weighted
              .getColumnVector(j)
              .mapMultiply(
                  weight(window.kernel(), trial.points().distance(i, j) / window.bandwidth())));
    }
    return MatrixUtils.inverse(weighted.multiply(x)).multiply(weighted);
  }

  private RealMatrix hat(RealMatrix x, Window window) {
    return MatrixUtils.createRealMatrix(
        IntStream.range(0, N)
            .mapToObj(i -> projector(x, window, i).preMultiply(x.getRow(i)))
            .toArray(double[][]::new));
  }

  private static RealMatrix columns(double[]... columns) {
    return MatrixUtils.createRealMatrix(columns).transpose();
  }

  @ParameterizedTest
  @EnumSource(GwrSettings.Kernel.class)
  void basicGwr(GwrSettings.Kernel kernel) {
    Window window = new Window(kernel, 30);
    RealMatrix x = columns(data.ones(), trial.rates());
    RealMatrix hat = hat(x, window);
    double rss = Math.pow(yields.getDistance(hat.operate(yields)), 2);
    LocalLines lines = new LocalLines(data, window, trial.points());
    GwrFit fit = BasicGwr.fit(lines);
    assertThat(fit.aicc())
        .isCloseTo(
            N * Math.log(2 * Math.PI * rss / N)
                + N * (N + hat.getTrace()) / (N - 2 - hat.getTrace()),
            within(1e-4));
    assertThat(BasicGwr.independentVariance(lines, fit))
        .isCloseTo(
            rss / (N - 2 * hat.getTrace() + Math.pow(hat.getFrobeniusNorm(), 2)),
            withinPercentage(1e-4));
    double[] factors = BasicGwr.slopeVarianceFactors(lines);
    for (int i = 0; i < N; i += 7) {
      RealMatrix projector = projector(x, window, i);
      assertThat(new double[] {lines.intercept(i, lines.slopes[i]), 100 * lines.slopes[i]})
          .containsExactly(
              new double[] {
                projector.operate(yields).getEntry(0), 100 * projector.operate(yields).getEntry(1)
              },
              within(1e-6));
      assertThat(factors[i])
          .isCloseTo(Math.pow(projector.getRowVector(1).getNorm(), 2), withinPercentage(1e-3));
    }
  }

  @ParameterizedTest
  @EnumSource(GwrSettings.Kernel.class)
  void mixedGwr(GwrSettings.Kernel kernel) {
    Window window = new Window(kernel, 30);
    RealMatrix smoother = hat(columns(data.ones()), window);
    RealMatrix rest = MatrixUtils.createRealIdentityMatrix(N).subtract(smoother);
    RealMatrix r = rest.multiply(columns(trial.rates()));
    RealMatrix slope =
        MatrixUtils.inverse(r.transpose().multiply(r)).multiply(r.transpose()).multiply(rest);
    RealMatrix hat = smoother.add(r.multiply(slope));
    MixedGwr mixed = MixedGwr.of(new LocalLines(data, window, trial.points())).orElseThrow();
    assertThat(mixed.slope()).isCloseTo(slope.operate(yields).getEntry(0), within(1e-8));
    assertThat(mixed.fit().hatTrace()).isCloseTo(hat.getTrace(), within(1e-5));
    assertThat(mixed.fit().rss())
        .isCloseTo(Math.pow(yields.getDistance(hat.operate(yields)), 2), within(1e-4));
  }

  @ParameterizedTest
  @EnumSource(GwrSettings.Kernel.class)
  void standardErrorsAreCloseToTheDoubleSum(GwrSettings.Kernel kernel) {
    Window window = new Window(kernel, 30);
    Covariance covariance = new Covariance(Shape.of(CovarianceModel.EXPONENTIAL), 0.16, 0.64, 60);
    RealMatrix sigma =
        MatrixUtils.createRealMatrix(
            IntStream.range(0, N)
                .mapToObj(
                    i ->
                        Stats.tabulate(
                            N,
                            j ->
                                i == j
                                    ? covariance.sill()
                                    : covariance.between(trial.points().distance(i, j))))
                .toArray(double[][]::new));
    double[] ratios =
        new CorrelatedErrors(trial.points(), covariance)
            .slopeVarianceRatios(new LocalLines(data, window, trial.points()))
            .apply(trial.points());
    double[] errors =
        Stats.tabulate(
            N,
            i -> {
              RealVector c =
                  projector(columns(data.ones(), trial.rates()), window, i).getRowVector(1);
              return Math.abs(
                  Math.sqrt(ratios[i] * c.dotProduct(c) / c.dotProduct(sigma.operate(c))) - 1);
            });
    assertThat(Stats.mean(errors)).isLessThan(0.06);
  }

  @Test
  void theGaussTransformGetsEachWeightToOneInTenMillion() {
    double[] onePoint = Stats.tabulate(N, i -> i == 123 ? 1 : 0);
    assertThat(
            new GaussTransform(trial.points(), trial.points(), 11)
                .apply(new double[][] {onePoint})[0])
        .containsExactly(
            Stats.tabulate(
                N, i -> weight(GwrSettings.Kernel.GAUSSIAN, trial.points().distance(i, 123) / 11)),
            within(1e-7));
  }

  @ParameterizedTest
  @EnumSource(names = {"GAUSSIAN", "EXPONENTIAL", "BISQUARE"})
  void noBandwidthOnAFineGridBeatsTheSearch(GwrSettings.Kernel kernel) {
    DoubleUnaryOperator aicc =
        bandwidth ->
            BasicGwr.fit(new LocalLines(data, new Window(kernel, bandwidth), trial.points()))
                .aicc();
    assertThat(aicc.applyAsDouble(Bandwidths.byAicc(data, kernel)))
        .isLessThan(
            DoubleStream.iterate(2, b -> b < 150, b -> b * 1.05).map(aicc).min().orElseThrow()
                + 0.5);
  }

  @Test
  void adjustsPValuesAroundMaskedCells() {
    assertThat(
            Arrays.toString(
                ResponseMap.benjaminiHochberg(
                    new double[] {0.5, Double.NaN, 0.125, 0.0625, 0.4375})))
        .isEqualTo("[0.5, NaN, 0.25, 0.25, 0.5]");
  }
}
