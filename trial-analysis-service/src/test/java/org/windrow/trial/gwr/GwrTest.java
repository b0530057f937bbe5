package org.windrow.trial.gwr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.windrow.model.field.CovarianceModel;
import org.windrow.model.field.GwrSettings;
import org.windrow.simulator.StripTrial;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.covariance.CorrelationFunction;
import org.windrow.spatial.covariance.Covariance;
import org.windrow.spatial.mixed.Vecchia;
import org.windrow.trial.Trials;

/** Holds the fast sums to GWR written out with n-by-n matrices, on a rate and a covariate. */
class GwrTest {
  private static final int N = 300;
  private static final double[] SLOPE = {1, 0};
  private final StripTrial trial = StripTrial.simulate(StripTrial.Settings.typical(N, 1));
  private final double[] covariate = new Random(1).doubles(N).toArray();
  private final GwrData data =
      GwrData.of(trial.points(), List.of(trial.rates(), covariate), trial.yields());
  private final RealVector yields = MatrixUtils.createRealVector(trial.yields());
  private final RealMatrix ones = columns(Stats.tabulate(N, i -> 1));
  private final RealMatrix design = columns(ones.getColumn(0), trial.rates(), covariate);

  static Stream<Window> windows() {
    return Stream.concat(
        Arrays.stream(GwrSettings.Kernel.values()).map(kernel -> new Window(kernel, 30, false)),
        Stream.of(
            new Window(GwrSettings.Kernel.BISQUARE, 120, true),
            new Window(GwrSettings.Kernel.GAUSSIAN, 60, true)));
  }

  private static double weight(GwrSettings.Kernel kernel, double u) {
    return switch (kernel) {
      case GAUSSIAN -> Math.exp(-0.5 * u * u);
      case EXPONENTIAL -> Math.exp(-u);
      case BISQUARE -> u < 1 ? Math.pow(1 - Math.pow(u, 2), 2) : 0;
      case TRICUBE -> u < 1 ? Math.pow(1 - Math.pow(u, 3), 3) : 0;
      case BOXCAR -> u < 1 ? 1 : 0;
    };
  }

  /** (XᵀWX)⁻¹XᵀW at one point, without the point {@code leftOut}. */
  private RealMatrix projector(RealMatrix x, Window window, int i, int leftOut) {
    double[] distances = Stats.tabulate(N, j -> trial.points().distance(i, j));
    double bandwidth =
        window.adaptive()
            ? Arrays.stream(distances).sorted().toArray()[(int) window.bandwidth() - 1]
            : window.bandwidth();
    RealMatrix weighted = x.transpose();
    for (int j = 0; j < N; j++) {
      weighted.setColumnVector(
          j,
          weighted
              .getColumnVector(j)
              .mapMultiply(j == leftOut ? 0 : weight(window.kernel(), distances[j] / bandwidth)));
    }
    return MatrixUtils.inverse(weighted.multiply(x)).multiply(weighted);
  }

  private RealMatrix hat(RealMatrix x, Window window) {
    return MatrixUtils.createRealMatrix(
        IntStream.range(0, N)
            .mapToObj(i -> projector(x, window, i, -1).preMultiply(x.getRow(i)))
            .toArray(double[][]::new));
  }

  private static RealMatrix columns(double[]... columns) {
    return MatrixUtils.createRealMatrix(columns).transpose();
  }

  @ParameterizedTest
  @MethodSource("windows")
  void basicGwr(Window window) {
    RealMatrix hat = hat(design, window);
    double rss = Math.pow(yields.getDistance(hat.operate(yields)), 2);
    LocalFits fits = new LocalFits(data, window, trial.points());
    GwrFit fit = BasicGwr.fit(fits);
    assertThat(fit.aicc())
        .isCloseTo(
            N * Math.log(2 * Math.PI * rss / N)
                + N * (N + hat.getTrace()) / (N - 2 - hat.getTrace()),
            within(1e-4));
    assertThat(new BasicGwr(fits).independentVariance(fit))
        .isCloseTo(
            rss / (N - 2 * hat.getTrace() + Math.pow(hat.getFrobeniusNorm(), 2)),
            withinPercentage(1e-4));
    assertThat(BasicGwr.leaveOneOut(fits, IntStream.range(0, N).toArray()))
        .isCloseTo(
            Stats.mean(
                Stats.tabulate(
                    N,
                    i ->
                        Math.pow(
                            trial.yields()[i]
                                - projector(design, window, i, i)
                                    .operate(yields)
                                    .dotProduct(design.getRowVector(i)),
                            2))),
            withinPercentage(1e-4));
    double[] factors = new BasicGwr(fits).varianceFactors(SLOPE);
    for (int i = 0; i < N; i += 7) {
      RealMatrix projector = projector(design, window, i, -1);
      assertThat(
              new double[] {
                fits.intercept(i, fits.slopes(i)), fits.slopes(i)[0], fits.slopes(i)[1]
              })
          .containsExactly(projector.operate(yields).toArray(), within(1e-6));
      assertThat(factors[i])
          .isCloseTo(Math.pow(projector.getRowVector(1).getNorm(), 2), withinPercentage(1e-3));
    }
  }

  @ParameterizedTest
  @MethodSource("windows")
  void mixedGwr(Window window) {
    RealMatrix smoother = hat(ones, window);
    RealMatrix rest = MatrixUtils.createRealIdentityMatrix(N).subtract(smoother);
    RealMatrix r = rest.multiply(columns(trial.rates(), covariate));
    RealMatrix slopes =
        MatrixUtils.inverse(r.transpose().multiply(r)).multiply(r.transpose()).multiply(rest);
    RealMatrix hat = smoother.add(r.multiply(slopes));
    MixedGwr mixed = MixedGwr.of(new LocalFits(data, window, trial.points())).orElseThrow();
    assertThat(mixed.slopes()).containsExactly(slopes.operate(yields).toArray(), within(1e-7));
    assertThat(mixed.fit().hatTrace()).isCloseTo(hat.getTrace(), within(1e-5));
    assertThat(mixed.fit().rss())
        .isCloseTo(Math.pow(yields.getDistance(hat.operate(yields)), 2), within(1e-4));
  }

  @ParameterizedTest
  @MethodSource("windows")
  void standardErrorsAreCloseToTheDoubleSum(Window window) {
    Covariance covariance =
        new Covariance(CorrelationFunction.of(CovarianceModel.EXPONENTIAL), 0.16, 0.64, 60);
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
        new CorrelatedErrors(new Vecchia(trial.points()), covariance, Groups.NONE, 0)
            .varianceRatios(data, window, List.of(SLOPE))
            .get(0)
            .apply(trial.points());
    assertThat(
            Stats.mean(
                Stats.tabulate(
                    N,
                    i -> {
                      RealVector c = projector(design, window, i, -1).getRowVector(1);
                      return Math.abs(
                          Math.sqrt(ratios[i] * c.dotProduct(c) / c.dotProduct(sigma.operate(c)))
                              - 1);
                    })))
        .isLessThan(0.06);
  }

  @Test
  void theGaussTransformGetsEachWeightToOneInTenMillion() {
    assertThat(
            new GaussTransform(trial.points(), trial.points(), 11)
                .apply(new double[][] {Stats.tabulate(N, i -> i == 123 ? 1 : 0)})[0])
        .containsExactly(
            Stats.tabulate(
                N, i -> weight(GwrSettings.Kernel.GAUSSIAN, trial.points().distance(i, 123) / 11)),
            within(1e-7));
  }

  @ParameterizedTest
  @EnumSource(names = {"GAUSSIAN", "EXPONENTIAL", "BISQUARE"})
  void noBandwidthOnAFineGridBeatsTheSearch(GwrSettings.Kernel kernel) {
    ToDoubleFunction<Window> aicc =
        window -> BasicGwr.fit(new LocalFits(data, window, trial.points())).aicc();
    assertThat(
            aicc.applyAsDouble(
                new Bandwidths(
                        data,
                        new GwrSettings(null, null, kernel, null, null, null, null),
                        Trials.of("gwr: {}", trial).layout())
                    .byAicc()))
        .isLessThan(
            DoubleStream.iterate(2, b -> b < 150, b -> b * 1.05)
                    .map(bandwidth -> aicc.applyAsDouble(new Window(kernel, bandwidth, false)))
                    .min()
                    .orElseThrow()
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
