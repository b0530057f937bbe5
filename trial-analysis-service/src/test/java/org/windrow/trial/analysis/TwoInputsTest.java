package org.windrow.trial.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.windrow.model.data.Names;
import org.windrow.model.field.ResponseSettings;
import org.windrow.model.result.BestRate;
import org.windrow.model.result.ResponseSummary;
import org.windrow.model.result.VerdictSummary;
import org.windrow.simulator.Documents;
import org.windrow.simulator.RandomField;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;
import org.windrow.trial.Trials;
import org.windrow.wording.Wording;

class TwoInputsTest {
  private static final String INPUTS =
      "prices: {grain: 200}, inputs: [{id: a, price: 1, rateUnit: kg/ha}, {id: b, price: 2,"
          + " rateUnit: kg/ha}]";
  private static final String PLAIN = INPUTS + ", response: {models: [quadratic]}";

  /** At the prices above, its best rates are 120 and 70. */
  private static double parabolas(double a, double b) {
    return 5
        + (0.029 - 0.0014) * a
        - 1e-4 * a * a
        + (0.038 - 0.0024) * b
        - 2e-4 * b * b
        + 2e-5 * a * b;
  }

  private static Trials table(
      String settings, double[] a, double[] b, DoubleBinaryOperator truth, double noise) {
    Random random = new Random(1);
    return Trials.ofTable(
        settings,
        Stats.tabulate(
            a.length, i -> truth.applyAsDouble(a[i], b[i]) + noise * random.nextGaussian()),
        Map.of("a", Documents.texts(a), "b", Documents.texts(b)));
  }

  private static Trials factorial(String settings, DoubleBinaryOperator truth, double noise) {
    return table(
        settings,
        Stats.tabulate(75, i -> i % 5 * 50),
        Stats.tabulate(75, i -> Math.floorDiv(i, 5) % 5 * 30),
        truth,
        noise);
  }

  private static ResponseSummary response(Trials trials) {
    return trials.get("response").summary(ResponseSummary.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"factorial", "single", "composite"})
  void onPlotsTheSurfaceIsThatOfLeastSquares(String design) {
    double[] starA = {50, 50, 150, 150, 0, 200, 100, 100, 100};
    double[] starB = {30, 90, 30, 90, 60, 60, 0, 120, 60};
    int size = design.equals("factorial") ? 75 : design.equals("single") ? 25 : 18;
    double[] a = Stats.tabulate(size, i -> size == 18 ? starA[i % 9] : i % 5 * 50);
    double[] b =
        Stats.tabulate(size, i -> size == 18 ? starB[i % 9] : Math.floorDiv(i, 5) % 5 * 30);
    Trials trials = table(PLAIN, a, b, TwoInputsTest::parabolas, 0.2);
    OLSMultipleLinearRegression reference = new OLSMultipleLinearRegression();
    reference.newSampleData(
        trials.get("inputs/a/layout").table(Names.LAYOUT).column("value"),
        IntStream.range(0, size)
            .mapToObj(i -> new double[] {a[i], b[i], a[i] * a[i], b[i] * b[i], a[i] * b[i]})
            .toArray(double[][]::new));
    double[] c = reference.estimateRegressionParameters();

    ResponseSummary response = response(trials);

    assertThat(response.models().get(ResponseSettings.Model.QUADRATIC).rss())
        .isCloseTo(reference.calculateResidualSumOfSquares(), withinPercentage(0.01));
    assertThat(response.interaction().estimate()).isCloseTo(c[5], withinPercentage(0.01));
    assertThat(response.interaction().se())
        .isCloseTo(
            reference.estimateRegressionParametersStandardErrors()[5], withinPercentage(0.01));
    double determinant = 4 * c[3] * c[4] - c[5] * c[5];
    assertThat(response.inputs().get("a").bestRate().rate())
        .isCloseTo((2 * c[4] * (0.005 - c[1]) - c[5] * (0.01 - c[2])) / determinant, within(0.2));
    assertThat(response.inputs().get("b").bestRate().rate())
        .isCloseTo((2 * c[3] * (0.01 - c[2]) - c[5] * (0.005 - c[1])) / determinant, within(0.2));
  }

  @Test
  void theIntervalEndsWhereTheProfiledSumOfSquaresMeetsItsLimit() {
    Trials trials = factorial(PLAIN, TwoInputsTest::parabolas, 0.4);
    ResponseSummary response = response(trials);
    double[] yields = trials.get("inputs/a/layout").table(Names.LAYOUT).column("value");
    BestRate best = response.inputs().get("a").bestRate();
    // Surfaces whose best rates are given have the prices' slopes there, and three free bends.
    DoubleBinaryOperator rss =
        (bestA, bestB) -> {
          OLSMultipleLinearRegression fit = new OLSMultipleLinearRegression();
          fit.newSampleData(
              Stats.tabulate(
                  75,
                  i -> yields[i] - 0.005 * (i % 5 * 50) - 0.01 * (Math.floorDiv(i, 5) % 5 * 30)),
              IntStream.range(0, 75)
                  .mapToObj(
                      i -> {
                        double a = i % 5 * 50 - bestA;
                        double b = Math.floorDiv(i, 5) % 5 * 30 - bestB;
                        return new double[] {a * a, b * b, a * b};
                      })
                  .toArray(double[][]::new));
          return fit.calculateResidualSumOfSquares();
        };
    double least = response.models().get(ResponseSettings.Model.QUADRATIC).rss();
    for (double end : new double[] {best.lower(), best.upper()}) {
      double profiled = Stats.min(Stats.tabulate(240, k -> rss.applyAsDouble(end, k / 2.0)));
      assertThat(Math.sqrt((profiled / least - 1) * 69)).isCloseTo(1.995, within(0.08));
    }
  }

  @Test
  void inputsThatNeedEachOtherAreFittedByTheProductOfTheirCurves() {
    DoubleBinaryOperator truth = (a, b) -> 2 + 9 * Math.expm1(-a / 60) * Math.expm1(-b / 30);
    int best =
        IntStream.range(0, 200 * 120)
            .boxed()
            .max(
                Comparator.comparingDouble(
                    k ->
                        200 * truth.applyAsDouble(k % 200, Math.floorDiv(k, 200))
                            - k % 200
                            - 2 * Math.floorDiv(k, 200)))
            .orElseThrow();
    ResponseSummary response = response(factorial(INPUTS, truth, 0.2));
    assertThat(response.models().get(ResponseSettings.Model.MITSCHERLICH).weight())
        .isGreaterThan(0.9);
    assertThat(response.inputs().get("a").bestRate())
        .matches(
            rate ->
                rate.lower() <= best % 200
                    && best % 200 <= rate.upper()
                    && rate.upper() - rate.lower() < 50);
    assertThat(response.inputs().get("b").bestRate().rate())
        .isCloseTo(Math.floorDiv(best, 200), within(8.0));
  }

  @Test
  void aUsualRateStandsUnlessTheEvidenceIsAgainstItAndTheOtherAllowsForThat() {
    VerdictSummary verdict =
        factorial(
                PLAIN
                    .replace("price: 1,", "price: 1, usualRate: 122,")
                    .replace("price: 2,", "price: 2, usualRate: 10,"),
                TwoInputsTest::parabolas,
                0.2)
            .findings();
    assertThat(Wording.DEFAULT.say(verdict.advice()))
        .startsWith(
            "For a, keep your usual rate of 122 kg/ha. For b, apply 70 kg/ha in place of your usual"
                + " 10 kg/ha.");
    assertThat(Wording.DEFAULT.say(verdict.money())).contains("more than your usual ones");
  }

  @Test
  void aUsualRateThatWasNotTriedIsNamedAndGivenNoProfit() {
    VerdictSummary verdict =
        factorial(
                PLAIN
                    .replace("price: 1,", "price: 1, usualRate: 300,")
                    .replace("price: 2,", "price: 2, usualRate: 10,"),
                TwoInputsTest::parabolas,
                0.2)
            .findings();

    assertThat(verdict.caveats())
        .map(Wording.DEFAULT::say)
        .contains("Your usual rate of a lies outside those tried, 0 to 200 kg/ha.");
    assertThat(Wording.DEFAULT.say(verdict.money()))
        .contains("the two highest rates", "the two lowest");
  }

  @Test
  void aPlainMeanThatTheOtherInputFlattersIsExplained() {
    // The highest rate of a mostly got the highest of b.
    double[] a = Stats.tabulate(90, i -> i < 75 ? i % 5 * 50 : 200);
    double[] b = Stats.tabulate(90, i -> i < 75 ? Math.floorDiv(i, 5) % 5 * 30 : 90);
    VerdictSummary verdict = table(PLAIN, a, b, TwoInputsTest::parabolas, 0.001).findings();
    double plain =
        Stats.mean(
                IntStream.range(0, 90)
                    .filter(i -> a[i] == 200)
                    .mapToDouble(i -> parabolas(200, b[i]))
                    .toArray())
            - Stats.mean(Stats.tabulate(5, k -> parabolas(0, 30 * k)));
    VerdictSummary.Adjustment parts = verdict.inputs().get("a").adjustments().get("200");
    assertThat(parts.plain()).isCloseTo(plain, within(0.002));
    assertThat(parts.otherInput())
        .isCloseTo(parabolas(200, 60) - parabolas(0, 60) - plain, within(0.003));
    assertThat(Math.abs(parts.blur()) + Math.abs(parts.ground())).isLessThan(0.003);
    assertThat(verdict.caveats())
        .map(Wording.DEFAULT::say)
        .anyMatch(
            text ->
                text.matches(
                    "By the plain means, 200 kg/ha of a gave .* takes off .* for the rates of the"
                        + " other input there."));
  }

  @Test
  void noiseAloneShowsLittle() {
    VerdictSummary verdict = factorial(INPUTS, (a, b) -> 10, 0.5).findings();
    assertThat(verdict.p()).isGreaterThan(0.05);
    assertThat(Wording.DEFAULT.say(verdict.gain()))
        .contains("No effect of a was shown", "No effect of b was shown");
    assertThat(verdict.caveats())
        .map(Wording.DEFAULT::say)
        .first()
        .isEqualTo("This trial shows little.");
  }

  @Test
  void ratesThatRiseTogetherAreRefused() {
    double[] a = Stats.tabulate(30, i -> i % 5 * 50);
    assertThatThrownBy(() -> table(INPUTS, a, a, TwoInputsTest::parabolas, 0.2))
        .hasMessageContaining("cannot be told apart");
  }

  @Test
  void onAHarvestEachInputIsSeenThroughItsOwnFootprint() {
    Random random = new Random(1);
    int[][] plots =
        IntStream.range(0, 2)
            .mapToObj(input -> IntStream.range(0, 20 * 7).map(plot -> random.nextInt(3)).toArray())
            .toArray(int[][]::new);
    Points points =
        new Points(
            Stats.tabulate(60 * 140, i -> 450_003 + 6 * Math.floorDiv(i, 140)),
            Stats.tabulate(60 * 140, i -> 4_650_002 + 4 * (i % 140)));
    BiFunction<Integer, double[], Double> rate =
        (input, at) ->
            50.0
                * plots[input][
                    Math.max(0, Math.min(19, (int) ((at[0] - 450_000) / 18))) * 7
                        + Math.max(0, Math.min(6, (int) ((at[1] - 4_650_000) / 80)))];
    double[] scores =
        Stats.tabulate(
            15, k -> new NormalDistribution().inverseCumulativeProbability((k + 0.5) / 15));
    double[] soil = new RandomField(80, 1).at(points);
    // The first input is thrown by 4 m, and the second is drilled. The combine smears both by 12 m.
    double[] yields =
        Stats.tabulate(
            points.size(),
            i ->
                9
                    + 0.5 * soil[i]
                    + 0.15 * random.nextGaussian()
                    + Arrays.stream(scores)
                        .map(
                            along -> {
                              double north = points.y()[i] + 12 * along;
                              return 0.02
                                      * IntStream.range(0, 45)
                                          .mapToDouble(
                                              k ->
                                                  rate.apply(
                                                      0,
                                                      new double[] {
                                                        points.x()[i]
                                                            + 2 * (k % 3 - 1)
                                                            + 4 * scores[k / 3],
                                                        north
                                                      }))
                                          .average()
                                          .orElseThrow()
                                  + 0.01 * rate.apply(1, new double[] {points.x()[i], north});
                            })
                        .average()
                        .orElseThrow());
    IntFunction<String[]> column =
        input ->
            Documents.texts(
                Stats.tabulate(
                    points.size(),
                    i -> rate.apply(input, new double[] {points.x()[i], points.y()[i]})));

    Trials trials =
        new Trials(
            "inputs: [{id: a}, {id: b}]",
            Documents.cleaned(points, yields, Map.of("a", column.apply(0), "b", column.apply(1))),
            Map.of());

    Map<String, VerdictSummary.Input> inputs = trials.findings().inputs();
    assertThat(inputs.get("a").effects().get("100").estimate()).isCloseTo(2, within(0.2));
    assertThat(inputs.get("b").effects().get("100").estimate()).isCloseTo(1, within(0.1));
    assertThat(inputs.get("a").blur().across()).isCloseTo(4, within(1.0));
    assertThat(inputs.get("b").blur().across()).isLessThan(1.5);
    assertThat(inputs.get("a").blur().along()).isCloseTo(12, within(3.0));
    assertThat(trials.findings().interaction().p()).isGreaterThan(0.01);
  }
}
