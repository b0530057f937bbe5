package org.windrow.trial.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.input.InputException;
import org.windrow.model.result.BestRate;
import org.windrow.model.result.Effect;
import org.windrow.model.result.VerdictSummary;
import org.windrow.simulator.Documents;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;
import org.windrow.trial.Trials;

/** Costs, drying and premiums, against margins that are worked out by hand. */
class MarginsTest {
  private static final List<String> HYBRIDS = List.of("A", "B", "C");
  private static final String COSTS = "costs: {A: 250, B: 270, C: 280}";
  private static final String PREMIUMS =
      "premiums: [{at: 10, premium: -15}, {at: %s, premium: %s}]";

  private final Random random = new Random(1);
  private Map<String, Document> results = Map.of();

  /** A table of plots of corn. */
  private VerdictSummary table(
      String trial, double[] yields, double[] moisture, Map<String, String[]> columns) {
    double[] unknown = Stats.tabulate(yields.length, i -> Double.NaN);
    Document plots = Documents.cleaned(new Points(unknown, unknown), yields, columns);
    ((ObjectNode) plots.summary()).put("crs", "none").put("crop", "corn");
    return analyse(
        "{id: yield, crs: none}",
        trial,
        Map.of(
            Names.cleaning("yield"),
            moisture.length == 0
                ? plots
                : plots.with(Names.GRAIN, new Table(yields.length).with("moisture", moisture))));
  }

  private VerdictSummary analyse(String layers, String trial, Map<String, Document> inputs) {
    results =
        Documents.compute(
            "layers: [" + layers + "]\ntrials: [{id: t, layer: yield, " + trial + "}]",
            inputs,
            (task, documents) -> Analyses.compute(task, documents, share -> {}));
    return results.get("trials/t/verdict").summary(VerdictSummary.class);
  }

  /** Six plots of each, which lie a little on either side of its mean. */
  private VerdictSummary hybrids(String prices, double[] yields, double... moisture) {
    return table(
        "treatment: hybrid, control: A, prices: {grain: 180, " + prices + "}",
        Stats.tabulate(18, i -> yields[i % 3] + (i % 2 == 0 ? 0.05 : -0.05)),
        Stats.tabulate(moisture.length * 6, i -> moisture[i % 3] + 0.1 * (Math.floorDiv(i, 6) - 1)),
        Map.of("hybrid", Trials.labels(18, i -> HYBRIDS.get(i % 3))));
  }

  private static double dried(double yield, double moisture, double cost) {
    return yield * (180 - 2 * Math.max(0, moisture - 15.5)) - cost;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "drying: 2, " + COSTS,
        "drying: 0.0508023/bu per point, costs: {A: 101.171/ac, B: 270/ha, C: 280}"
      })
  void theHybridThatYieldsMostEarnsLeastOnceItIsDried(String prices) {
    VerdictSummary verdict = hybrids(prices, new double[] {11, 11.4, 11.6}, 15, 16.5, 23);
    assertThat(verdict.margins().get("B").estimate())
        .isCloseTo(dried(11.4, 16.5, 270) - dried(11, 15, 250), within(0.01));
    assertThat(verdict.margins().get("C").estimate())
        .isCloseTo(dried(11.6, 23, 280) - dried(11, 15, 250), within(0.01));
    assertThat(verdict.verdict())
        .startsWith("Apply 'B'.")
        .contains("With 'B', the moisture was 16.5%: 1.5 points more than with 'A'")
        .contains("After costs and drying, 'B' earned 29 a hectare more")
        .doesNotContain("leaves out drying", "every treatment but the control");
  }

  @Test
  void moistureWithoutAPriceIsNotLeftOutSilently() {
    double[] yields = {11, 11.4, 11.6};
    assertThat(hybrids(COSTS, yields, 18, 19, 23).verdict())
        .startsWith("Apply 'C'.")
        .contains("leaves out drying", "With 'C', the moisture was 23%: 5 points more");
    assertThat(hybrids(COSTS, yields, 12, 13, 15).verdict()).doesNotContain("drying");
    assertThat(hybrids(COSTS, yields, 20, 20, 20).verdict()).doesNotContain("drying");
    assertThat(hybrids(COSTS, yields).verdict()).doesNotContain("drying");
    assertThat(hybrids("drying: 0, " + COSTS, yields, 18, 19, 23).verdict())
        .doesNotContain("drying");
  }

  @Test
  void theAdviceFollowsTheMarginWhereYieldShowsNothing() {
    double[] same = {11, 11, 11};
    assertThat(hybrids("drying: 2, input: 0", same, 20, 21, 17).verdict())
        .startsWith("Apply 'C'. No effect on yield was shown")
        .contains("'C' earned 66 a hectare more");
    assertThat(hybrids("costs: {A: 300, B: 260, C: 310}", same).verdict()).startsWith("Apply 'B'.");
    assertThat(hybrids(COSTS, same).verdict()).startsWith("Stay with 'A'.");
  }

  @Test
  void everyCutOfAPlotCountsTowardsItsMoistureAndThePlainMeans() {
    VerdictSummary verdict =
        table(
            "treatment: hybrid, control: A, plot: id, prices: {grain: 180, drying: 2, input: 0}",
            Stats.tabulate(24, i -> 10 + 0.1 * (i % 3) + 0.01 * Math.floorDiv(i, 6)),
            Stats.tabulate(
                24, i -> i % 3 == 0 ? 0 : 18 + 0.1 * Math.floorDiv(i, 6) + (i / 3 % 2) * (i % 3)),
            Map.of(
                "hybrid",
                Trials.labels(24, i -> HYBRIDS.get(i / 3 % 2)),
                "id",
                Trials.labels(24, i -> i / 3)));
    assertThat(verdict.margins().get("B").estimate()).isCloseTo(-10.115 * 2 * 1.5, within(0.01));
    assertThat(verdict.means().get("B").yield()).isCloseTo(10.115, within(1e-9));
    assertThat(verdict.means().get("B").readings()).isEqualTo(12);
    assertThat(verdict.means().get("B").plots()).isEqualTo(4);
  }

  @Test
  void oneMoistureEverywhereOnlyLowersThePrice() {
    VerdictSummary verdict =
        table(
            "treatment: hybrid, control: A, prices: {grain: 180, drying: 2, input: 10}",
            Stats.tabulate(8, i -> 10 + i % 2 + 0.1 * Math.floorDiv(i, 2)),
            Stats.tabulate(8, i -> i == 3 ? 0 : 20.5),
            Map.of("hybrid", Trials.labels(8, i -> HYBRIDS.get(i % 2))));
    assertThat(verdict.margins().get("B").estimate()).isCloseTo(170 - 10, within(0.01));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          costs: {A: 1, B: 2}                        | no cost for 'C'
          costs: {A: 1, B: 2, C: 3, D: 4}            | a cost for 'D', which is none
          costs: {A: 1, B: 2, C: 3 kg}               | cannot be converted
          costs: {A: 1, B: 2 EUR/ha, C: 3 USD/ha}    | more than one currency
          input: 0, drying: 2                        | the harvest has no moisture
          input: 0, drying: 0.04                     | as in 0.04/bu
          input: 0, drying: 2/ha                     | cannot be converted
          input: 0, quality: {premiums: []}          | either a sensor's 'layer' or a 'column'
          input: 0, quality: {column: oil}           | two or more entries
          input: 0, quality: {column: oil, premiums: [null, null]} | two or more entries
          input: 0, quality: {layer: oil}            | 'oil'
          input: 0, quality: {column: oil, premiums: [{at: 1, premium: 0}, {at: 2, premium: 9}]} | no column 'oil'
          """)
  void whatWouldHaveToBeGuessedIsAsked(String prices, String question) {
    assertThatThrownBy(() -> hybrids(prices, new double[] {11, 12, 13}))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(question);
  }

  /** Independent errors would cover too often at the one sign, and too seldom at the other. */
  @ParameterizedTest
  @ValueSource(doubles = {-0.8, 0.8})
  void aMarginsIntervalHoldsWhenYieldAndMoistureErrTogether(double correlation) {
    double truth = dried(11.3, 21, 0) - dried(11, 19, 0);
    int held = 0;
    for (int trial = 0; trial < 200; trial++) {
      double[] shared = Stats.tabulate(16, i -> random.nextGaussian());
      Effect margin =
          table(
                  "treatment: hybrid, control: A, prices: {grain: 180, drying: 2, input: 0}",
                  Stats.tabulate(16, i -> 11 + 0.3 * (i % 2) + 0.12 * shared[i]),
                  Stats.tabulate(
                      16,
                      i ->
                          19 + 2 * (i % 2) + correlation * shared[i] + 0.6 * random.nextGaussian()),
                  Map.of("hybrid", Trials.labels(16, i -> HYBRIDS.get(i % 2))))
              .margins()
              .get("B");
      held += margin.lower() <= truth && truth <= margin.upper() ? 1 : 0;
    }
    assertThat(held).isBetween(183, 197);
  }

  private static double yieldAt(double rate) {
    return 4 + 0.016 * rate - 5e-5 * rate * rate;
  }

  private static double proteinAt(double rate) {
    return 10.5 + 0.015 * rate;
  }

  /** The premium rises by 15 a point, up to a cap. */
  private static DoubleUnaryOperator margin(double cap) {
    return rate -> yieldAt(rate) * (205 + 15 * (Math.min(cap, proteinAt(rate)) - 10)) - 1.2 * rate;
  }

  private static double best(DoubleUnaryOperator margin) {
    return Stats.order(Stats.tabulate(2001, k -> -margin.applyAsDouble(k / 10.0)))[0] / 10.0;
  }

  private static String nitrogen(String source, double cap) {
    return "rate: N, rateUnit: kg/ha, response: {models: [quadratic]}, prices: {grain: 220, input:"
        + " 1.2, quality: {"
        + source
        + ", "
        + PREMIUMS.formatted(cap, 15 * (cap - 10) - 15)
        + "}}";
  }

  /** The best rate lies where the slope meets the price, or else where the premium ends. */
  @ParameterizedTest
  @ValueSource(doubles = {15, 12.3})
  void theBestRatesIntervalHoldsUnderAPremium(double cap) {
    double truth = best(margin(cap));
    double[] rates = Stats.tabulate(25, i -> 50 * (i % 5));
    int held = 0;
    double[] found = new double[60];
    for (int trial = 0; trial < found.length; trial++) {
      BestRate best =
          table(
                  nitrogen("column: protein", cap),
                  Stats.tabulate(25, i -> yieldAt(rates[i]) + 0.05 * random.nextGaussian()),
                  new double[0],
                  Map.of(
                      "N", Documents.texts(rates),
                      "protein",
                          Trials.labels(
                              25, i -> proteinAt(rates[i]) + 0.3 * random.nextGaussian())))
              .bestRate();
      held += best.lower() <= truth && truth <= best.upper() ? 1 : 0;
      found[trial] = best.rate();
      assertThat(best.upper() - best.lower()).isLessThan(90);
    }
    assertThat(held).isGreaterThanOrEqualTo(54);
    assertThat(Stats.mean(found)).isCloseTo(truth, within(5.0));
  }

  @Test
  void aSensorsSparseReadingsGetTheirTreatmentsFromTheHarvest() {
    int size = 20 * 60;
    Points points =
        new Points(
            Stats.tabulate(size, i -> 450_000 + 9 * Math.floorDiv(i, 60)),
            Stats.tabulate(size, i -> 4_650_000 + 4 * (i % 60)));
    double[] rates =
        Stats.tabulate(size, i -> 50 * ((2 * Math.floorDiv(i, 60) + Math.floorDiv(i, 300)) % 5));
    int[] logged = IntStream.range(0, size).filter(i -> i % 5 == 2).toArray();
    IntToDoubleFunction protein =
        k -> k % 17 == 0 ? 0 : proteinAt(rates[logged[k]]) + 0.1 * random.nextGaussian();
    Map<String, Document> inputs = new HashMap<>();
    inputs.put(
        Names.cleaning("yield"),
        Documents.cleaned(
            points,
            Stats.tabulate(size, i -> yieldAt(rates[i]) + 0.05 * random.nextGaussian()),
            Map.of("N", Documents.texts(rates))));
    inputs.put(
        Names.cleaning("protein"),
        Documents.cleaned(points.select(logged), Stats.tabulate(logged.length, protein)));
    VerdictSummary verdict =
        analyse(
            "{id: yield}, {id: protein, kind: index}",
            "applicator: sprayer, " + nitrogen("layer: protein", 15),
            inputs);
    assertThat(verdict.bestRate().rate()).isCloseTo(best(margin(15)), within(10.0));
    assertThat(verdict.margins().get("150").estimate())
        .isCloseTo(margin(15).applyAsDouble(150) - margin(15).applyAsDouble(0), within(25.0));
    assertThat(results.get("trials/t/prescription").summary().path("defaultRate").asDouble())
        .isCloseTo(verdict.bestRate().rate(), within(5.0));
  }

  @Test
  void aColumnsQualityGoesBackToTheGroundThatGrewIt() {
    double[] unknown = Stats.tabulate(12, i -> Double.NaN);
    // Each line logs the protein of the line before it, where 'B' has two points more.
    Document plots =
        Documents.cleaned(
                new Points(unknown, unknown),
                Stats.tabulate(12, i -> 5 + 0.01 * Math.floorDiv(i, 2)),
                Map.of(
                    "variety",
                    Trials.labels(12, i -> HYBRIDS.get(i % 2)),
                    "protein (%)",
                    Trials.labels(12, i -> 13 - 2 * (i % 2) + 0.01 * (i % 3))))
            .with(
                Names.GRAIN,
                new Table(12).with(Names.GRAIN_LAG, Stats.tabulate(12, i -> i < 11 ? 1 : -1)));
    ((ObjectNode) plots.summary()).put("crs", "none");
    VerdictSummary verdict =
        analyse(
            "{id: yield, crs: none}",
            "treatment: variety, control: A, prices: {grain: 220, input: 0, quality: {column:"
                + " protein (%), "
                + PREMIUMS.formatted(15, 60)
                + "}}",
            Map.of(Names.cleaning("yield"), plots));
    assertThat(verdict.margins().get("B").estimate()).isCloseTo(5.025 * 2 * 15, within(1.0));
    assertThat(verdict.verdict()).startsWith("Apply 'B'.").contains("points more than with 'A'");
  }

  @Test
  void twoRatesAreChosenTogetherOnTheWholeMargin() {
    DoubleBinaryOperator yields = (a, b) -> 8 + 0.028 * a - 1e-4 * a * a + 0.036 * b - 2e-4 * b * b;
    DoubleBinaryOperator moisture = (a, b) -> 17 + 0.02 * a + 0.01 * b;
    DoubleBinaryOperator margin =
        (a, b) -> dried(yields.applyAsDouble(a, b), moisture.applyAsDouble(a, b), a + 2 * b);
    double[] a = Stats.tabulate(75, i -> i % 5 * 50);
    double[] b = Stats.tabulate(75, i -> Math.floorDiv(i, 5) % 5 * 30);
    Map<String, VerdictSummary.Input> inputs =
        table(
                "prices: {grain: 180, drying: 2}, inputs: [{id: a, price: 1, rateUnit: kg/ha}, {id:"
                    + " b, price: 2, rateUnit: kg/ha}]",
                Stats.tabulate(
                    75, i -> yields.applyAsDouble(a[i], b[i]) + 0.03 * random.nextGaussian()),
                Stats.tabulate(
                    75, i -> moisture.applyAsDouble(a[i], b[i]) + 0.1 * random.nextGaussian()),
                Map.of("a", Documents.texts(a), "b", Documents.texts(b)))
            .inputs();
    int best =
        Stats.order(
            Stats.tabulate(200 * 120, k -> -margin.applyAsDouble(k % 200, Math.floorDiv(k, 200))))[
            0];
    assertThat(inputs.get("a").bestRate().rate()).isCloseTo(best % 200, within(2.0));
    assertThat(inputs.get("b").bestRate().rate()).isCloseTo(Math.floorDiv(best, 200), within(2.0));
    assertThat(inputs.get("a").margins().get("100").estimate())
        .isCloseTo(margin.applyAsDouble(100, 60) - margin.applyAsDouble(0, 60), within(6.0));
  }
}
