package org.windrow.trial.response;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.distribution.FDistribution;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.windrow.model.field.ResponseSettings.Model;
import org.windrow.model.result.BestRate;
import org.windrow.model.result.Effect;
import org.windrow.model.result.ResponseSummary;
import org.windrow.simulator.Documents;
import org.windrow.spatial.Stats;
import org.windrow.trial.Trials;

class WeighedCurvesTest {
  private static final double COST = 0.006;
  private static final String PRICES = "rateUnit: kg/ha, prices: {grain: 200, input: 1.2}, ";
  private static final double[] RATES = Stats.tabulate(28, i -> 20 + 35 * (i % 7));

  private static double[] yields(long seed, double noise) {
    Random random = new Random(seed);
    return Arrays.stream(RATES)
        .map(rate -> 12 - 5 * Math.exp(-rate / 70) + noise * random.nextGaussian())
        .toArray();
  }

  private static ResponseSummary fit(String settings, double[] yields) {
    return Trials.ofTable(PRICES + settings, yields, Map.of("rate", Documents.texts(RATES)))
        .get("response")
        .summary(ResponseSummary.class);
  }

  private static double rss(double[] yields, DoubleUnaryOperator shape) {
    SimpleRegression line = new SimpleRegression();
    IntStream.range(0, RATES.length)
        .forEach(i -> line.addData(shape.applyAsDouble(RATES[i]), yields[i]));
    return line.getSumSquaredErrors();
  }

  private static double leastOverAGrid(DoubleUnaryOperator rss) {
    return Stats.min(Stats.tabulate(12_000, k -> rss.applyAsDouble(20.05 + 0.05 * k)));
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void eachFamilyHasTheLeastSquaresOfABruteForceSearch(long seed) {
    double[] yields = yields(seed, 0.4);
    Map<Model, ResponseSummary.Fit> models = fit("", yields).models();
    OLSMultipleLinearRegression parabola = new OLSMultipleLinearRegression();
    parabola.newSampleData(
        yields,
        Arrays.stream(RATES)
            .mapToObj(rate -> new double[] {rate, rate * rate})
            .toArray(double[][]::new));
    double[] terms = parabola.estimateRegressionParameters();

    assertThat(models.get(Model.QUADRATIC).rss())
        .isCloseTo(parabola.calculateResidualSumOfSquares(), withinPercentage(1e-6));
    assertThat(models.get(Model.QUADRATIC).bestRate().rate())
        .isCloseTo((COST - terms[1]) / (2 * terms[2]), within(0.01));
    assertThat(models.get(Model.LINEAR_PLATEAU).rss())
        .isCloseTo(
            leastOverAGrid(join -> rss(yields, rate -> Math.min(rate, join))),
            withinPercentage(0.01));
    assertThat(models.get(Model.QUADRATIC_PLATEAU).rss())
        .isCloseTo(
            leastOverAGrid(join -> rss(yields, rate -> Math.pow(Math.min(rate, join) - join, 2))),
            withinPercentage(0.01));
    assertThat(models.get(Model.MITSCHERLICH).rss())
        .isCloseTo(
            leastOverAGrid(scale -> rss(yields, rate -> Math.exp(-rate / scale))),
            withinPercentage(0.01));
    assertThat(models.values().stream().mapToDouble(ResponseSummary.Fit::weight).sum())
        .isCloseTo(1, within(1e-12));
  }

  @Test
  void anIntervalEndsWhereTheProfiledSumOfSquaresMeetsItsLimit() {
    double[] yields = yields(1, 0.3);
    ResponseSummary.Fit fit =
        fit("response: {models: [quadratic]}", yields).models().get(Model.QUADRATIC);
    double limit =
        fit.rss() * (1 + new FDistribution(1, 25).inverseCumulativeProbability(0.95) / 25);
    // With the best rate fixed, what is left after the cost is a parabola with its top there.
    double[] net = Stats.tabulate(RATES.length, i -> yields[i] - COST * RATES[i]);

    assertThat(List.of(fit.bestRate().lower(), fit.bestRate().upper()))
        .allSatisfy(
            end ->
                assertThat(rss(net, rate -> Math.pow(rate - end, 2)))
                    .isCloseTo(limit, withinPercentage(0.2)));
  }

  @Test
  void theWeighedIntervalHoldsTheTrueBestRate() {
    double truth = 70 * Math.log(5 / (70 * COST));
    List<BestRate> found =
        LongStream.range(0, 40).mapToObj(seed -> fit("", yields(seed, 0.4)).bestRate()).toList();

    assertThat(found)
        .filteredOn(best -> best.lower() <= truth && truth <= best.upper())
        .hasSizeGreaterThanOrEqualTo(36);
    assertThat(Stats.median(found.stream().mapToDouble(BestRate::rate).toArray()))
        .isCloseTo(truth, within(20.0));
  }

  @Test
  void namedBlocksAreTakenOut() {
    double[] yields = yields(1, 0.2);
    Function<Double, Effect> gain =
        step ->
            Trials.ofTable(
                    "block: rep",
                    Stats.tabulate(RATES.length, i -> yields[i] + step * Math.floorDiv(i, 7)),
                    Map.of(
                        "rate",
                        Documents.texts(RATES),
                        "rep",
                        Trials.labels(RATES.length, i -> i / 7)))
                .findings()
                .effects()
                .get("230");

    assertThat(gain.apply(3.0).se()).isCloseTo(gain.apply(0.0).se(), within(1e-9));
  }

  @Test
  void onePlotOfEachRateStillGivesACurveButThreeAreTooFew() {
    BiFunction<Integer, Integer, Trials> first =
        (plots, seed) ->
            Trials.ofTable(
                PRICES + "response: {}",
                Arrays.copyOf(yields(seed, 0.1), plots),
                Map.of("rate", Documents.texts(Arrays.copyOf(RATES, plots))));

    double truth = 5 * (Math.exp(-20.0 / 70) - Math.exp(-230.0 / 70));
    assertThat(
            IntStream.range(0, 20)
                .mapToObj(seed -> first.apply(7, 1000 * seed).findings().effects().get("230")))
        .filteredOn(gain -> gain.lower() <= truth && truth <= gain.upper() && gain.se() < 0.3)
        .hasSizeGreaterThanOrEqualTo(17);
    assertThatThrownBy(() -> first.apply(3, 1)).hasMessageContaining("too few plots");
  }

  @Test
  void aMixtureHasTheQuantilesOfItsDraws() {
    Effect effect =
        EffectMixture.of(
            new double[] {0.8, 0.2}, new double[] {1, 2}, new double[] {0.2, 0.6}, 1e6);
    Random random = new Random(1);
    double[] draws =
        Stats.tabulate(
            200_000,
            i -> i % 5 > 0 ? 1 + 0.2 * random.nextGaussian() : 2 + 0.6 * random.nextGaussian());

    assertThat(new double[] {effect.estimate(), effect.se(), effect.lower(), effect.upper()})
        .containsExactly(
            new double[] {
              Stats.mean(draws),
              Stats.sd(draws),
              Stats.quantile(draws, 0.025),
              Stats.quantile(draws, 0.975)
            },
            within(0.01));
  }
}
