package org.windrow.spatial.mixed;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.windrow.model.field.CovarianceModel;
import org.windrow.model.field.LmmSettings.Likelihood;
import org.windrow.model.field.Trend;
import org.windrow.model.field.VariogramSettings;
import org.windrow.model.json.Json;
import org.windrow.model.result.Effect;
import org.windrow.quantity.Quantity;
import org.windrow.spatial.Groups;
import org.windrow.spatial.RandomPoints;
import org.windrow.spatial.Stats;
import org.windrow.spatial.covariance.CorrelationFunction;
import org.windrow.spatial.covariance.Covariance;
import org.windrow.spatial.geometry.Points;

@Tag("slow")
class SpatialMixedModelTest {
  private static final Covariance TRUTH =
      new Covariance(CorrelationFunction.of(CovarianceModel.EXPONENTIAL), 0.3, 1, 40);

  private record Sample(Points points, List<double[]> design, double[] response) {
    static Sample of(int n) {
      Points points = RandomPoints.square(n, 300, n);
      Random random = new Random(n);
      double[] strips = Stats.tabulate(n, i -> Math.floor(points.x()[i] / 20) % 2);
      double[] errors =
          new CholeskyDecomposition(matrix(points, TRUTH))
              .getL()
              .operate(Stats.tabulate(n, i -> random.nextGaussian()));
      return new Sample(
          points,
          List.of(Stats.tabulate(n, i -> 1), strips),
          Stats.tabulate(n, i -> 8 + 0.5 * strips[i] + errors[i]));
    }

    SpatialMixedModel.Fit fit(String covariance, Likelihood likelihood) {
      return new SpatialMixedModel(points, likelihood)
          .fit(
              design,
              response,
              Json.read(covariance.replace('\'', '"').getBytes(UTF_8), VariogramSettings.class));
    }

    /** The log-likelihood, effect and its SE, straight from the textbook's matrices. */
    double[] textbook(Covariance covariance) {
      CholeskyDecomposition v = new CholeskyDecomposition(matrix(points, covariance));
      RealMatrix x = MatrixUtils.createRealMatrix(design.toArray(double[][]::new)).transpose();
      RealVector y = MatrixUtils.createRealVector(response);
      RealMatrix inverse = MatrixUtils.inverse(x.transpose().multiply(v.getSolver().solve(x)));
      RealVector beta = inverse.operate(x.preMultiply(v.getSolver().solve(y)));
      RealVector r = y.subtract(x.operate(beta));
      double logV =
          2
              * IntStream.range(0, points.size())
                  .mapToDouble(i -> Math.log(v.getL().getEntry(i, i)))
                  .sum();
      double logInformation =
          -Math.log(
              inverse.getEntry(0, 0) * inverse.getEntry(1, 1)
                  - Math.pow(inverse.getEntry(0, 1), 2));
      return new double[] {
        -0.5
            * ((points.size() - 2) * Math.log(2 * Math.PI)
                + logV
                + logInformation
                + r.dotProduct(v.getSolver().solve(r))),
        beta.getEntry(1),
        Math.sqrt(inverse.getEntry(1, 1))
      };
    }
  }

  private static RealMatrix matrix(Points points, Covariance covariance) {
    return MatrixUtils.createRealMatrix(
        IntStream.range(0, points.size())
            .mapToObj(
                i ->
                    Stats.tabulate(
                        points.size(),
                        j ->
                            i == j ? covariance.sill() : covariance.between(points.distance(i, j))))
            .toArray(double[][]::new));
  }

  private static Effect treatment(SpatialMixedModel.Fit fit) {
    return fit.effects().effect(fit.effects().term(1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {}                                          | 3
          {'model':'spherical'}                       | 3
          {'model':'gaussian','nugget':0.4}           | 2
          {'model':'matern'}                          | 4
          {'nugget':0}                                | 2
          {'partialSill':2,'range':30}                | 1
          {'partialSill':0}                           | 1
          {'nugget':0.2,'partialSill':2,'range':30}   | 0
          """)
  void findsTheMaximumOfTheTextbookLikelihood(String given, int estimated) {
    Sample sample = Sample.of(150);
    SpatialMixedModel.Fit fit = sample.fit(given, Likelihood.EXACT);
    Covariance best = fit.covariance();
    assertThat(new double[] {fit.logLik().value(), treatment(fit).estimate(), treatment(fit).se()})
        .containsExactly(sample.textbook(best), within(1e-7));
    assertThat(fit.logLik().aic())
        .isCloseTo(-2 * fit.logLik().value() + 2 * (2 + estimated), within(1e-9));
    for (double factor : new double[] {0.95, 1.05}) {
      Covariance moved =
          new Covariance(
              best.function(),
              best.nugget() * (given.contains("nugget") ? 1 : factor),
              best.partialSill(),
              best.range());
      Covariance stretched =
          new Covariance(
              best.function(),
              best.nugget(),
              best.partialSill() * (given.contains("partialSill") ? 1 : factor),
              best.range() * (given.contains("range") ? 1 : factor));
      assertThat(Math.max(sample.textbook(moved)[0], sample.textbook(stretched)[0]))
          .isLessThan(fit.logLik().value() + 1e-5);
    }
  }

  @Test
  void vecchiaIsExactWhenEveryPredecessorIsANeighbour() {
    Sample sample = Sample.of(Vecchia.NEIGHBOURS + 1);
    assertThat(
            sample
                .fit("{'nugget':0.3,'partialSill':1,'range':40}", Likelihood.VECCHIA)
                .logLik()
                .value())
        .isCloseTo(sample.textbook(TRUTH)[0], within(1e-8));
  }

  @Test
  void vecchiaIsCloseToTheExactFit() {
    Sample sample = Sample.of(1200);
    Effect exact = treatment(sample.fit("{}", Likelihood.EXACT));
    Effect approximate = treatment(sample.fit("{}", Likelihood.VECCHIA));
    assertThat(approximate.estimate()).isCloseTo(exact.estimate(), within(0.15 * exact.se()));
    assertThat(approximate.se()).isCloseTo(exact.se(), withinPercentage(2));
    assertThat(0.5).isBetween(exact.lower(), exact.upper());
  }

  @Test
  void aFreeSmoothnessFitsAsWellAsAnyFixedOneWhereErrorsHaveTwoScales() {
    Sample broad = Sample.of(900);
    Random random = new Random(5);
    Covariance fine =
        new Covariance(new CorrelationFunction(CovarianceModel.MATERN, 3), 0.01, 2, 3);
    double[] detail =
        new CholeskyDecomposition(matrix(broad.points(), fine))
            .getL()
            .operate(Stats.tabulate(900, i -> random.nextGaussian()));
    Sample both =
        new Sample(
            broad.points(),
            broad.design(),
            Stats.tabulate(900, i -> broad.response()[i] + detail[i]));
    double free = both.fit("{'model':'matern'}", Likelihood.VECCHIA).logLik().value();
    for (double smoothness : new double[] {0.3, 1, 3}) {
      assertThat(
              both.fit("{'model':'matern','smoothness':" + smoothness + "}", Likelihood.VECCHIA)
                  .logLik()
                  .value())
          .isLessThan(free + 0.5);
    }
  }

  @Test
  void theFieldsVarianceOfASumIsTheDoubleSum() {
    Sample sample = Sample.of(800);
    double[] weights = Stats.centred(sample.design().get(1));
    double exact =
        Stats.dot(
            weights,
            matrix(sample.points(), new Covariance(TRUTH.function(), 0, 1, 40)).operate(weights));
    GaussianField field = new GaussianField(new Vecchia(sample.points()), TRUTH.function(), 40);
    assertThat(field.varianceOf(weights)).isCloseTo(exact, withinPercentage(3));
    float[][] draws = field.simulate(4000, 1, 0, 4000);
    assertThat(
            Stats.sd(
                Stats.tabulate(
                    4000, draw -> Stats.dot(weights, Stats.tabulate(800, i -> draws[i][draw])))))
        .isCloseTo(Math.sqrt(exact), withinPercentage(4));
  }

  @Test
  void saysWhyItCannotFit() {
    Sample sample = Sample.of(40);
    assertThatThrownBy(() -> Sample.of(3).fit("{}", Likelihood.AUTO))
        .hasMessageContaining("at least 7 points");
    assertThatThrownBy(
            () ->
                new Sample(sample.points(), sample.design(), Stats.tabulate(40, i -> 7.3))
                    .fit("{}", Likelihood.AUTO))
        .hasMessageContaining("constant");
    assertThatThrownBy(
            () ->
                new Sample(
                        new Points(new double[40], new double[40]),
                        sample.design(),
                        sample.response())
                    .fit("{'nugget':0}", Likelihood.AUTO))
        .hasMessageContaining("repeated positions");
  }

  @Test
  void theFullLikelihoodOfIndependentErrorsHasItsClosedForm() {
    Sample sample = Sample.of(40);
    double[] residuals =
        LeastSquares.fit(sample.design(), sample.response())
            .orElseThrow()
            .residuals(sample.design(), sample.response());
    LogLikelihood found =
        new SpatialMixedModel(sample.points(), Likelihood.AUTO)
            .byMl(
                sample.design(),
                sample.response(),
                new VariogramSettings(null, null, 0.0, null, null, null, null, null));
    assertThat(found.value())
        .isCloseTo(
            -20 * (Math.log(2 * Math.PI * Stats.dot(residuals, residuals) / 40) + 1), within(1e-9));
    assertThat(found.bic()).isCloseTo(-2 * found.value() + 3 * Math.log(40), within(1e-9));
    assertThat(
            found
                .summary("", null, new LogLikelihood(found.value() - 3.841459 / 2, 2, 40))
                .pNugget())
        .isCloseTo(0.025, within(1e-6));
  }

  @Test
  void aLargeFitFromFewEvaluationsIsNearTheOptimum() {
    Points points = RandomPoints.square(9000, 600, 1);
    Random random = new Random(1);
    float[][] field =
        new GaussianField(new Vecchia(points), TRUTH.function(), 40).simulate(1, 1, 0, 1);
    double[] values =
        Stats.tabulate(9000, i -> field[i][0] + Math.sqrt(0.3) * random.nextGaussian());
    SpatialMixedModel model = new SpatialMixedModel(points, Likelihood.AUTO);
    SpatialMixedModel.Fit fit =
        model.fit(points.design(Trend.NONE), values, VariogramSettings.DEFAULT);
    assertThat(fit.logLik().value())
        .isGreaterThan(
            model
                    .fit(
                        points.design(Trend.NONE),
                        values,
                        new VariogramSettings(
                            null, 0.3, 1.0, Quantity.metres(40), null, null, null, null))
                    .logLik()
                    .value()
                - 0.5);
    assertThat(fit.covariance().nugget()).isCloseTo(0.3, withinPercentage(6));
  }

  @Test
  void randomGroupsHaveTheVariancesOfABalancedAnova() {
    Random random = new Random(1);
    double[] effects = random.doubles(10, -2, 2).toArray();
    double[] values = Stats.tabulate(60, i -> effects[i / 6] + random.nextGaussian());
    double[] means =
        Stats.tabulate(
            10, group -> Stats.mean(Arrays.copyOfRange(values, 6 * group, 6 * group + 6)));
    double error =
        Arrays.stream(Stats.tabulate(60, i -> Math.pow(values[i] - means[i / 6], 2))).sum() / 50;
    CrossProducts products =
        new Vecchia(RandomPoints.square(60, 100, 1))
            .products(
                new Groups(IntStream.range(0, 60).map(i -> i / 6).toArray(), 10),
                List.of(Stats.tabulate(60, i -> 1), values),
                new Covariance(TRUTH.function(), 1, 0, 1));
    RandomEffects.Fit fit =
        RandomEffects.fit(products, new int[] {10}, Criterion.REML).orElseThrow();
    assertThat(fit.scale()).isCloseTo(error, withinPercentage(0.5));
    assertThat(fit.scale() * fit.ratios()[0])
        .isCloseTo(Math.pow(Stats.sd(means), 2) - error / 6, withinPercentage(2));
    assertThat(fit.effects().effect(fit.effects().term(10)).se())
        .isCloseTo(Stats.sd(means) / Math.sqrt(10), withinPercentage(1));
  }
}
