package org.windrow.trial.pool;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.field.ResponseSettings;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Task;
import org.windrow.model.result.PoolSummary;
import org.windrow.model.result.StripsSummary;
import org.windrow.quantity.UnitSystem;
import org.windrow.simulator.Documents;
import org.windrow.spatial.Stats;
import org.windrow.trial.Trials;
import org.windrow.wording.Language;
import org.windrow.wording.Wording;

class PoolTest {
  private static PoolSummary pool(String settings, Map<String, Document> inputs) {
    return document(settings, inputs).summary(PoolSummary.class);
  }

  private static Document document(String settings, Map<String, Document> inputs) {
    return Pool.of(
        Documents.task("pool: {" + settings + "}", Names.POOL, Task.PoolTrials.class), inputs);
  }

  private static Map<String, Document> strips(double[][] logRatios) {
    double[] all = Arrays.stream(logRatios).flatMapToDouble(Arrays::stream).toArray();
    String[] trials =
        IntStream.range(0, logRatios.length)
            .boxed()
            .flatMap(k -> Collections.nCopies(logRatios[k].length, "t" + k).stream())
            .toArray(String[]::new);
    return Map.of(
        Names.POOL_STRIPS,
        Document.of(new StripsSummary("text", all.length, logRatios.length, true, List.of()))
            .with(
                Names.STRIPS,
                new Table(all.length)
                    .with("trial", trials)
                    .with(
                        "treated", Arrays.stream(all).map(ratio -> 10 * Math.exp(ratio)).toArray())
                    .with("control", Stats.tabulate(all.length, i -> 10))));
  }

  /** The estimates of a table of plots, through the trial's own analysis. */
  private static Document trial(String settings, String[] treatments, IntToDoubleFunction yield) {
    return Trials.ofTable(
            settings, Stats.tabulate(treatments.length, yield), Map.of("rate", treatments))
        .get("estimates");
  }

  private static Document named(String control, String treated, double gain) {
    return trial(
        "treatment: rate, control: " + control,
        Trials.labels(8, i -> i % 2 == 0 ? control : treated),
        i -> 10 + i % 2 * gain + (i < 4 ? 0.1 : -0.1));
  }

  /**
   * A parabola whose top is at a rate, on rates from 0 to 200 kg/ha that are given in some unit.
   */
  private static Document parabola(double top, String unit, double kilograms) {
    return trial(
        "rate: rate, rateUnit: " + unit + ", response: {models: [quadratic]}",
        Trials.labels(10, i -> i % 5 * 50 / kilograms),
        i -> 10 - 1e-4 * Math.pow(i % 5 * 50 - top, 2) + (i < 5 ? 0.02 : -0.02));
  }

  private static Map<String, Document> fields(Document... estimates) {
    return IntStream.range(0, estimates.length)
        .boxed()
        .collect(
            Collectors.toMap(k -> Names.ofField("f" + k, Names.estimates("t")), k -> estimates[k]));
  }

  @Test
  void balancedStripsGiveTheAnalysisOfVariance() {
    Random random = new Random(1);
    double[][] ratios =
        IntStream.range(0, 12)
            .mapToObj(
                k -> {
                  double own = 0.03 + 0.04 * random.nextGaussian();
                  return Stats.tabulate(4, strip -> own + 0.03 * random.nextGaussian());
                })
            .toArray(double[][]::new);
    double[] means = Arrays.stream(ratios).mapToDouble(Stats::mean).toArray();
    double within =
        Arrays.stream(ratios)
            .mapToDouble(own -> Math.pow(Stats.sd(own), 2))
            .average()
            .orElseThrow();
    double between = Math.pow(Stats.sd(means), 2) - within / 4;
    double se = Stats.sd(means) / Math.sqrt(12);

    PoolSummary pool =
        pool(
            "file: f, unit: t/ha, prices: {grain: 200, input: "
                + 2000 * Math.expm1(Stats.mean(means))
                + "}",
            strips(ratios));

    assertThat(pool.logRatio().estimate()).isCloseTo(Stats.mean(means), within(1e-9));
    assertThat(pool.betweenSd()).isCloseTo(Math.sqrt(between), within(1e-6));
    // The 97.5% points of t on 11 and on 10 degrees of freedom.
    assertThat(pool.logRatio().upper()).isCloseTo(Stats.mean(means) + 2.200985 * se, within(1e-6));
    assertThat(pool.prediction().upper())
        .isCloseTo(Stats.mean(means) + 2.228139 * Math.sqrt(between + se * se), within(1e-5));
    assertThat(pool.chanceOfPaying()).isCloseTo(0.5, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"10, 2", "30, 1"})
  void bothIntervalsHoldANewTrialWhereTrialsClearlyDiffer(int trials, double betweenSd) {
    Random random = new Random(trials);
    int[] held = new int[2];
    int runs = 600;
    for (int run = 0; run < runs; run++) {
      double[] variances = Stats.tabulate(trials, k -> Math.pow(random.nextDouble(0.3, 0.9), 2));
      RandomEffectsMean pool =
          new RandomEffectsMean(
              Arrays.stream(variances)
                  .map(
                      variance ->
                          Math.sqrt(variance + betweenSd * betweenSd) * random.nextGaussian())
                  .toArray(),
              variances);
      double next = betweenSd * random.nextGaussian();
      List<PoolSummary.Interval> intervals =
          List.of(pool.prediction().orElseThrow(), pool.widenedPrediction().orElseThrow());
      IntStream.range(0, 2)
          .forEach(
              k ->
                  held[k] +=
                      intervals.get(k).lower() < next && next < intervals.get(k).upper() ? 1 : 0);
    }
    assertThat(Arrays.stream(held).mapToObj(count -> (double) count / runs))
        .allSatisfy(share -> assertThat(share).isBetween(0.92, 0.98));
  }

  @Test
  void fewTrialsThatHappenToAgreeStillLeaveANewOneInDoubt() {
    RandomEffectsMean pool =
        new RandomEffectsMean(Stats.tabulate(10, k -> k % 2 * 0.2), Stats.tabulate(10, k -> 1));
    assertThat(pool.betweenSd().orElseThrow()).isCloseTo(0, within(1e-6));
    assertThat(pool.widenedPrediction().orElseThrow().upper())
        .isGreaterThan(1.3 * pool.prediction().orElseThrow().upper());
  }

  @Test
  void storedTrialsEnterWithTheirOwnRatiosAndTwoGiveNoPrediction() {
    Document pooled =
        document(
            "trials: [f0/t, f1/*, gone/t]",
            fields(named("check", "sprayed", 0.5), named("check", "sprayed", 1)));
    PoolSummary pool = pooled.summary(PoolSummary.class);
    assertThat(pooled.table(Names.POOLED_TRIALS).column("logRatio"))
        .containsExactly(new double[] {Math.log(1.05), Math.log(1.1)}, within(1e-9));
    assertThat(pool.logRatio().estimate())
        .isCloseTo((Math.log(1.05) + Math.log(1.1)) / 2, within(1e-3));
    assertThat(pool.prediction()).isNull();
    assertThat(pool.sentences())
        .map(Wording.DEFAULT::say)
        .contains("With fewer than three trials there is no interval for a new field and season.");
    assertThat(pool.leftOut()).containsOnlyKeys("gone/t");
  }

  @Test
  void aTrialWhoseControlIsAnothersTreatmentIsNotPooledWithTheWrongSign() {
    Map<String, Document> inputs = fields(named("a", "b", 0.5), named("b", "a", -0.5));
    assertThatThrownBy(() -> pool("trials: [f0/t, f1/t]", inputs))
        .hasMessageContaining("give the trials the same 'control'");
    assertThat(pool("trials: [f0/t, f1/t], treatment: b", inputs).leftOut())
        .containsOnlyKeys("f1/t");
  }

  @Test
  void theBestRateOfPooledParabolasIsThatOfTheirMean() {
    Map<String, Document> inputs =
        fields(
            parabola(110, "kg/ha", 1),
            parabola(130, "t/ha", 1000),
            parabola(150, "kg/ha", 1),
            parabola(120, "kg/ha", 1),
            parabola(140, "kg/ha", 1),
            named("check", "sprayed", 1),
            parabola(100, "seeds/ha", 1));
    String settings =
        "trials: [f0/t, f1/t, f2/t, f3/t, f4/t, f5/t, f6/t], prices: {grain: 200, input: 1}";
    assertThatThrownBy(() -> pool(settings, inputs))
        .hasMessageContaining("set the pool's 'rateUnit'");
    Document pooled = document(settings + ", rateUnit: kg/ha", inputs);
    PoolSummary pool = pooled.summary(PoolSummary.class);
    // The slope meets the price ratio 25 kg below the top.
    assertThat(pooled.table(Names.POOLED_TRIALS).column("bestRate"))
        .containsExactly(new double[] {85, 105, 125, 95, 115}, within(0.1));
    assertThat(pool.bestRate().rate()).isCloseTo(105, within(0.5));
    assertThat(pool.bestRate().lower()).isBetween(20.0, 70.0);
    assertThat(pool.bestRate().upper()).isBetween(140.0, 190.0);
    assertThat(pool.leftOut()).containsOnlyKeys("f5/t", "f6/t");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "rateUnit: lb/ac, prices: {grain: 200, input: 0.45359237}",
        "rateUnit: lb/ac, prices: {grain: 0.2/kg, input: 1000/t}, rates: [0, 200 kg/ha]",
        "prices: {grain: 5.0802/bu, input: 1/kg}, crop: corn, expectedYield: 131.96 bu/ac",
        "prices: {grain: 200, input: 1/kg}, rates: [0, 178.436 lb/ac]"
      })
  void theUnitsOfTrialsAndPricesChangeNeitherTheRateOnTheGroundNorItsChance(String settings) {
    Map<String, Document> inputs =
        fields(
            parabola(110, "lb/ac", 1.12085116),
            parabola(130, "t/ha", 1000),
            parabola(150, "lb/ac", 1.12085116));
    String trials = "trials: [f0/t, f1/t, f2/t], ";
    PoolSummary metric = pool(trials + "rateUnit: kg/ha, prices: {grain: 200, input: 1}", inputs);
    PoolSummary pool = pool(trials + settings, inputs);
    assertThat(pool.bestRate().rate() * pool.rateUnit().perHectare()).isCloseTo(105, within(0.5));
    assertThat(pool.chanceOfPaying()).isCloseTo(metric.chanceOfPaying(), within(0.002));
    assertThat(pool.leftOut()).isEmpty();
    for (Language language : Language.values()) {
      assertThat(new Wording(UnitSystem.US, language).value(pool.sentences(), "sentence"))
          .contains("178 lb/ac")
          .doesNotContain("/ha");
    }
  }

  @Test
  void stripsOfAnUnknownUnitStillGiveARatio() {
    Document known = strips(new double[][] {{0.01, 0.03}, {0.05, 0.07}}).get(Names.POOL_STRIPS);
    Document unknown =
        new Document(
            Document.of(new StripsSummary("text", 4, 2, false, List.of())).summary(),
            known.parts());

    PoolSummary pool = pool("file: f", Map.of(Names.POOL_STRIPS, unknown));

    assertThat(pool.logRatio().estimate()).isCloseTo(0.04, within(1e-9));
  }

  @Test
  void aTreatmentsPriceMayBeThatOfAnAcre() {
    Map<String, Document> inputs =
        strips(new double[][] {{0.01, 0.02}, {0.05, 0.04}, {0.03, 0.06}});
    String settings = "file: f, unit: t/ha, prices: {grain: 200, input: ";
    assertThat(pool(settings + "30/ac}", inputs).chanceOfPaying())
        .isCloseTo(pool(settings + "74.1316}", inputs).chanceOfPaying(), within(1e-5));
  }

  @Test
  void aCostIsAskedAboutWhereTheControlOrTheUnitWouldBeAGuess() {
    String priced = "trials: [f0/t], prices: {grain: 200, input: 1}";
    Map<String, Document> names =
        fields(
            trial(
                "treatment: rate",
                Trials.labels(8, i -> i % 2 == 0 ? "Brisa" : "Cierzo"),
                i -> 10 + i % 2 * 0.5 + (i < 4 ? 0.1 : -0.1)));
    assertThatThrownBy(() -> pool(priced, names)).hasMessageContaining("which bears the cost");
    assertThat(pool(priced + ", treatment: Cierzo", names).trials()).isEqualTo(1);

    Map<String, Document> rates = fields(parabola(130, "null", 1));
    assertThatThrownBy(() -> pool(priced, rates)).hasMessageContaining("what unit");
    assertThat(pool("trials: [f0/t]", rates).rateUnit()).isNull();
    assertThat(pool(priced + ", rateUnit: kg/ha", rates).bestRate().rate())
        .isCloseTo(105, within(0.5));
  }

  @Test
  void aTrialThatNamedItsControlHasSaidWhichTreatmentBearsTheCost() {
    PoolSummary pool =
        pool(
            "trials: [f0/t], prices: {grain: 200, input: 1}",
            fields(named("Cierzo", "Brisa", 0.5)));

    assertThat(pool.treatment()).isEqualTo("Brisa");
    assertThat(pool.logRatio().estimate()).isCloseTo(Math.log(1.05), within(1e-9));
  }

  /** A trial whose rates are kept in kg/ha, and came from an as-applied file in another unit. */
  private static Map<String, Document> appliedIn(String unit) {
    Trials trial =
        Trials.ofTable(
            "rate: rate, rateUnit: kg/ha",
            Stats.tabulate(
                10, i -> 10 - 1e-4 * Math.pow(i % 5 * 50 - 130, 2) + (i < 5 ? 0.02 : -0.02)),
            Map.of("rate", Trials.labels(10, i -> i % 5 * 50)));
    Document layout =
        new Document(
            trial.get("layout").summary().<ObjectNode>deepCopy().put("fileRateUnit", unit),
            Map.of());
    Task.StateEstimates task =
        new Task.StateEstimates("t", null, null, false, List.of(ResponseSettings.Model.QUADRATIC));
    return fields(
        Document.of(
            TrialEstimates.of(
                task,
                Map.of("trials/t/layout", layout, "trials/t/effects", trial.get("effects")))));
  }

  @ParameterizedTest
  @ValueSource(strings = {"prices: {grain: 200, input: 1}", "rates: [0, 150]"})
  void aBareNumberIsAskedAboutIfAnAsAppliedFileWasInAnotherUnit(String setting) {
    assertThatThrownBy(() -> pool("trials: [f0/t], " + setting, appliedIn("lb/ac")))
        .hasMessageContaining("as-applied file is in lb/ac")
        .isInstanceOfSatisfying(
            InputException.class,
            fault ->
                assertThat(fault.questions().get(0).choices()).containsExactly("lb/ac", "kg/ha"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "lb/ac | prices: {grain: 200, input: 0.45359237}, rateUnit: lb/ac",
        "lb/ac | prices: {grain: 200, input: 1/kg}",
        "kg/ac | prices: {grain: 200, input: 1}"
      })
  void aPriceThatIsClearIsNotAskedAbout(String fileUnit, String settings) {
    PoolSummary pool = pool("trials: [f0/t], " + settings, appliedIn(fileUnit));

    assertThat(pool.bestRate().rate() * pool.rateUnit().perHectare()).isCloseTo(105, within(0.5));
  }

  private static Document called(Document estimates, String trial, String... inputNames) {
    ObjectNode summary = estimates.summary().<ObjectNode>deepCopy().put("trial", trial);
    Arrays.stream(inputNames).forEach(summary.putArray("inputNames")::add);
    return new Document(summary, Map.of());
  }

  /** Takes each trial as its id and its column, with a slash between them. */
  private static Map<String, Document> rated(String... trials) {
    Document curve = parabola(130, "kg/ha", 1);
    return fields(
        Arrays.stream(trials)
            .map(one -> one.split("/", 2))
            .map(one -> called(curve, one[0], one[1]))
            .toArray(Document[]::new));
  }

  @ParameterizedTest
  @CsvSource({
    "t/N,t/nitrogen", "t/n_rate,t/N (kg/ha)", "t/Dosis Nitrógeno,t/NRate",
        "t/rate (kg N/ha),t/N2023",
    "nitrogen/rate,t/sidedress_N", "t/K2O,t/potasio", "north/rate,south/Tgt_Rate", "n/rate,t/rate",
    "t/Humax rate,t/dosis_humax"
  })
  void spellingsOfOneInputArePooled(String one, String other) {
    assertThat(pool("trials: [f0/*, f1/*]", rated(one, other)).trials()).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource({
    "t/N,t/K",
    "nitrogen/rate,potash/rate",
    "n/rate,k/rate",
    "t/N,t/urea",
    "t/P2O5,t/K2O",
    "t/Humax,t/Vigor",
    "t/rate (kg N/ha),t/rate (kg K/ha)",
    "t/N rate,t/S rate"
  })
  void differentInputsAreAskedAbout(String one, String other) {
    assertThatThrownBy(() -> pool("trials: [f0/*, f1/*]", rated(one, other)))
        .hasMessageContaining("different inputs");
  }

  @Test
  void thePoolsInputChoosesAndAlikeJoins() {
    Map<String, Document> inputs = rated("t/N", "t/potash", "t/rate", "t/sidedress");
    String all = "trials: [f0/t, f1/t, f2/t, f3/t]";
    assertThatThrownBy(() -> pool(all, inputs))
        .isInstanceOfSatisfying(
            InputException.class,
            fault ->
                assertThat(fault.questions().get(0).choices())
                    .containsExactly("nitrogen", "potassium", "sidedress"));
    assertThatThrownBy(() -> pool("trials: [f0/t, f2/t]", inputs))
        .hasMessageContaining("whether the input of f2/t is 'nitrogen'");
    assertThat(pool(all + ", input: nitrogen", inputs).leftOut()).containsOnlyKeys("f1/t", "f3/t");
    assertThat(pool(all + ", input: N, alike: [sidedress, nitrogen]", inputs).leftOut())
        .containsOnlyKeys("f1/t");
  }

  @Test
  void differentProductsAreAskedAbout() {
    String both = "trials: [f0/*, f1/*]";
    Map<String, Document> products =
        fields(named("check", "Brisa", 0.5), named("check", "Cierzo", 1));
    assertThatThrownBy(() -> pool(both, products)).hasMessageContaining("different treatments");
    assertThat(pool(both + ", treatment: brisa", products).trials()).isEqualTo(1);
    assertThat(pool(both + ", alike: [Brisa, Cierzo]", products).trials()).isEqualTo(2);
    assertThat(
            pool(both, fields(named("check", "Bio-Max", 1), named("check", "BIOMAX", 1))).trials())
        .isEqualTo(2);
    assertThat(
            pool(both, fields(named("check", "treated", 1), named("testigo", "tratado", 1)))
                .trials())
        .isEqualTo(2);
    Document treated = named("check", "treated", 1);
    Map<String, Document> subjects =
        fields(called(treated, "fungicide"), called(treated, "potash"));
    assertThatThrownBy(() -> pool(both, subjects)).hasMessageContaining("different inputs");
    assertThat(pool(both + ", alike: [fungicide, potash]", subjects).trials()).isEqualTo(2);
  }

  @Test
  void aTrialWhoseCropWasKilledCountsAgainstTheProduct() {
    Document pooled =
        document(
            "trials: [f0/t, f1/t]",
            fields(named("check", "sprayed", 0.5), named("check", "sprayed", -10)));
    assertThat(pooled.table(Names.POOLED_TRIALS).column("logRatio"))
        .containsExactly(new double[] {Math.log(1.05), Math.log(0.1)}, within(1e-9));
    assertThat(pooled.summary(PoolSummary.class).warnings())
        .map(Wording.DEFAULT::say)
        .anyMatch(said -> said.contains("f1/t the crop died"));
  }

  @Test
  void aPoolWithNoResultYetSaysSo() {
    assertThatThrownBy(() -> pool("trials: [f0/t]", Map.of()))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("f0/t is left out because it has no result");
  }
}
