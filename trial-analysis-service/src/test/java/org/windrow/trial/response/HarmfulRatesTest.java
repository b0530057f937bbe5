package org.windrow.trial.response;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.windrow.model.result.BestRate;
import org.windrow.model.result.Effect;
import org.windrow.model.result.ResponseSummary;
import org.windrow.model.result.VerdictSummary;
import org.windrow.simulator.Documents;
import org.windrow.simulator.Machines;
import org.windrow.simulator.StripTrial;
import org.windrow.spatial.Stats;
import org.windrow.trial.Trials;

class HarmfulRatesTest {
  private static final String PRICES = "rateUnit: kg/ha, prices: {grain: 200, input: 1}";
  private static final String HARMED = "The crop was harmed by";

  private static double[] rates(int levels, int replicates) {
    return Stats.tabulate(levels * replicates, i -> 50 * (i % levels));
  }

  private static double[] yields(double[] rates, DoubleUnaryOperator truth, double noise) {
    Random random = new Random(1);
    return Arrays.stream(rates)
        .map(rate -> truth.applyAsDouble(rate) + noise * random.nextGaussian())
        .toArray();
  }

  private static Trials table(String settings, double[] rates, double[] yields) {
    return Trials.ofTable(PRICES + settings, yields, Map.of("rate", Documents.texts(rates)));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.5, 0.75})
  void onAHarvestTheVerdictFollowsTheFallAndAdvisesNoRateAboveTheLastSoundOne(double left) {
    StripTrial trial =
        StripTrial.simulate(
            new StripTrial.Settings(
                4000, 3, 0.012, 0, 30, Machines.IDEAL, Double.POSITIVE_INFINITY));
    double[] yields =
        Stats.tabulate(4000, i -> trial.yields()[i] * (trial.rates()[i] == 180 ? left : 1));
    Trials trials =
        Trials.of(
            PRICES + ", usualRate: 150", trial.points(), yields, Documents.texts(trial.rates()));

    double truth = left * (8 + 0.012 * 180) - 8;
    assertThat(trials.findings().effects().get("180").estimate())
        .isCloseTo(truth, within(0.3 + 0.1 * Math.abs(truth)));
    assertThat(trials.findings().p()).isLessThan(0.001);
    assertThat(trials.findings().bestRate().upper()).isLessThanOrEqualTo(120);
    assertThat(trials.decision().uniform().rate()).isBetween(60.0, 120.0);
    assertThat(
            Arrays.stream(trials.get("decision").table("profit.csv").textColumn("best"))
                .mapToDouble(Double::parseDouble)
                .max()
                .orElseThrow())
        .isLessThanOrEqualTo(120);
    assertThat(trials.decision().warnings()).noneMatch(fact -> fact.is("verdict.best-is-highest"));
    assertThat(trials.verdict()).contains(HARMED + " 180 kg/ha");
  }

  @Test
  void aHarmfulRateIsOneMoreTermOfLeastSquares() {
    double[] rates = rates(6, 4);
    double[] yields =
        yields(rates, rate -> rate > 200 ? 3 : 8 + 0.02 * rate - 5e-5 * rate * rate, 0.3);
    OLSMultipleLinearRegression reference = new OLSMultipleLinearRegression();
    reference.newSampleData(
        yields,
        Arrays.stream(rates)
            .mapToObj(
                rate -> rate > 200 ? new double[] {0, 0, 1} : new double[] {rate, rate * rate, 0})
            .toArray(double[][]::new));

    Effect gain =
        table(", response: {models: [quadratic]}", rates, yields)
            .get("response")
            .summary(ResponseSummary.class)
            .gain();

    assertThat(gain.estimate())
        .isCloseTo(reference.estimateRegressionParameters()[3], within(0.03));
    assertThat(gain.se())
        .isCloseTo(reference.estimateRegressionParametersStandardErrors()[3], within(0.03));
  }

  @ParameterizedTest
  @CsvSource({"2, 4, 0", "3, 4, 0", "3, 4, 50", "5, 4, 100", "6, 1, 200"})
  void theLastSoundRateIsAdvisedWhereMoreStillPaid(int levels, int replicates, double sound) {
    double[] rates = rates(levels, replicates);
    Trials trials =
        table("", rates, yields(rates, rate -> rate > sound ? 0.5 : 8 + 0.02 * rate, 0.05));

    assertThat(trials.decision().uniform().rate()).isEqualTo(sound);
    assertThat(trials.findings().bestRate().upper()).isEqualTo(sound);
    assertThat(trials.verdict()).contains(HARMED);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.001, 0.1, 0.5})
  void aSmoothDeclineIsLeftToTheCurvesHoweverPreciseItsSlightMisfit(double noise) {
    double[] rates = rates(5, 4);
    VerdictSummary verdict =
        table(
                "",
                rates,
                yields(
                    rates,
                    rate -> 8 + 0.045 * rate - 2e-4 * rate * rate + (rate == 150 ? 0.08 : 0),
                    noise))
            .findings();

    assertThat(verdict.verdict()).doesNotContain(HARMED);
    assertThat(verdict.bestRate().rate()).isCloseTo(100, within(15.0));
  }

  @ParameterizedTest
  @CsvSource({"a, b", "b, a"})
  void withTwoInputsOnesHarmLeavesTheOthersBestRate(String harmful, String other) {
    double[] first = rates(4, 15);
    double[] second = Stats.tabulate(60, i -> 30 * (Math.floorDiv(i, 4) % 5));
    double[] noise = yields(first, rate -> 0, 0.05);
    VerdictSummary verdict =
        Trials.ofTable(
                "prices: {grain: 200}, inputs: [{id: a, price: 1, rateUnit: kg/ha}, {id: b, price:"
                    + " 1, rateUnit: kg/ha}]",
                Stats.tabulate(
                    60,
                    i ->
                        noise[i]
                            + (first[i] > 100
                                ? 0.5
                                : 6
                                    + 0.02 * first[i]
                                    + 0.033 * second[i]
                                    - 2e-4 * second[i] * second[i])),
                Map.of(harmful, Documents.texts(first), other, Documents.texts(second)))
            .findings();

    assertThat(verdict.inputs().get(harmful).bestRate()).isEqualTo(new BestRate(100, 100, 100));
    assertThat(verdict.inputs().get(harmful).effects().get("150").estimate())
        .isCloseTo(0.5 - 7.26, within(0.1));
    assertThat(verdict.inputs().get(other).bestRate().rate()).isCloseTo(70, within(4.0));
  }
}
