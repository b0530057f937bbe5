package org.windrow.trial.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.result.LayoutSummary;
import org.windrow.simulator.Documents;
import org.windrow.simulator.Layouts;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;
import org.windrow.trial.Trials;

/** Names, ground with no record, and treatments with too little ground. */
class EverydayLayoutTest {
  private static final String QUICK = "lmm: {trend: none, covariance: {partialSill: 0}}";
  private static final Points PASSES = Layouts.passes(144, 9, 3, 1);
  private static final int SIZE = PASSES.size();

  private static int pass(int i) {
    return (int) ((PASSES.x()[i] - Layouts.WEST) / 9);
  }

  private static double north(int i) {
    return PASSES.y()[i] - Layouts.SOUTH;
  }

  private static boolean inStrip(int i) {
    return pass(i) / 2 % 2 == 1;
  }

  /** The strips gain 0.5. */
  private static Trials trial(String settings, Map<String, IntFunction<Object>> columns) {
    Random random = new Random(1);
    Map<String, String[]> texts = new HashMap<>();
    columns.forEach((name, label) -> texts.put(name, Trials.labels(SIZE, label)));
    double[] yields =
        Stats.tabulate(SIZE, i -> 10 + (inStrip(i) ? 0.5 : 0) + 0.1 * random.nextGaussian());
    return new Trials(settings + QUICK, Documents.cleaned(PASSES, yields, texts), Map.of());
  }

  private static Trials trial(String settings, IntFunction<Object> label) {
    return trial(settings, Map.of("treatment", label));
  }

  private static List<String> names(Trials trial) {
    return trial.layout().treatments().stream().map(LayoutSummary.Treatment::name).toList();
  }

  private static String caveats(Trials trial) {
    return trial.get("verdict").summary().get("caveats").toString();
  }

  private static double gain(Trials trial, String level) {
    return trial.get("verdict").summary().get("effects").get(level).get("estimate").asDouble();
  }

  @ParameterizedTest
  @CsvSource({"1.10, 1.1", "1.1, 1.10", "0339, 12E3", "12E3, 0339", "010, 8"})
  void namesThatLookLikeNumbersComeBackAsWritten(String control, String other) {
    for (String column : List.of("treatment: treatment, ", "")) {
      Trials trial =
          trial(column + "control: " + control + ", ", i -> inStrip(i) ? other : control);
      assertThat(trial.layout().numeric()).isFalse();
      assertThat(trial.get("verdict").summary().get("control").asText()).isEqualTo(control);
      assertThat(gain(trial, other)).isCloseTo(0.5, within(0.1));
    }
  }

  @Test
  void aRateIsOneHoweverItIsWrittenAndATreatmentsNumberIsNoRate() {
    assertThat(names(trial("", i -> inStrip(i) ? (i % 2 == 0 ? "50.0" : "50") : "0.00")))
        .containsExactly("0", "50");
    assertThat(
            names(
                trial(
                    "",
                    Map.of(
                        "treatment", i -> inStrip(i) ? 1 : 2, "rate", i -> inStrip(i) ? 120 : 0))))
        .containsExactly("0", "120");
  }

  @Test
  void blanksBesideOneTreatmentAreItsControl() {
    Trials trial = trial("", i -> inStrip(i) ? "Booster" : "");
    assertThat(gain(trial, "Booster")).isCloseTo(0.5, within(0.1));
    assertThat(caveats(trial)).contains("counted as 'untreated'");
    assertThatThrownBy(() -> trial("unlogged: unknown, ", i -> inStrip(i) ? "Booster" : ""))
        .hasMessageContaining("only one treatment");
  }

  @Test
  void blanksBesideACheckHadTheProduct() {
    assertThat(gain(trial("", i -> inStrip(i) ? "" : "Check"), "treated"))
        .isCloseTo(0.5, within(0.1));
    assertThat(gain(trial("", i -> inStrip(i) ? "" : "0"), "treated")).isCloseTo(0.5, within(0.1));
  }

  @ParameterizedTest
  @CsvSource({"0, 1", "1.5, 1", "5, 1", "5, 100"})
  void aRateThatWaversIsOneTreatment(double sd, double steps) {
    Random random = new Random(2);
    Trials trial =
        trial(
            "",
            Map.of(
                "rate",
                i ->
                    inStrip(i)
                        ? Math.rint(steps * (140 + sd * random.nextGaussian())) / steps
                        : ""));
    assertThat(names(trial)).containsExactly("0", "140");
  }

  @Test
  void blanksBesideSeveralTreatmentsAreLeftOutAloudUnlessTheyAreSaidToBeTheControl() {
    IntFunction<Object> rates = i -> !inStrip(i) ? "" : pass(i) / 4 % 2 == 0 ? 32_000 : 34_000;
    Trials unsaid = trial("", rates);
    assertThat(names(unsaid)).containsExactly("32000", "34000");
    assertThat(caveats(unsaid))
        .contains("leaves out " + SIZE / 2 + " readings (50% of all)", "set 'unlogged: control'");
    Trials said = trial("unlogged: control, ", rates);
    assertThat(names(said)).containsExactly("0", "32000", "34000");
    assertThat(caveats(said)).doesNotContain("leaves out");
    assertThat(
            names(
                trial(
                    "unlogged: control, ",
                    i -> inStrip(i) ? "Booster" : pass(i) < 8 ? "Check" : "")))
        .containsExactly("Booster", "Check");
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 12, 20})
  void aShortStretchOfOnePassIsNamedAndNotJudged(int readings) {
    IntPredicate stretch = i -> pass(i) == 5 && north(i) > 30 && north(i) <= 30 + 3 * readings;
    Trials trial = trial("", i -> stretch.test(i) ? "Rare" : inStrip(i) ? "Booster" : "Control");
    assertThat(names(trial)).containsExactly("Booster", "Control");
    assertThat(caveats(trial))
        .contains("Too little ground had 'Rare'", readings + " readings")
        .doesNotContain("border");
    assertThatThrownBy(() -> trial("", i -> stretch.test(i) ? "Rare" : ""))
        .hasMessageContaining("Too little ground had 'Rare'");
  }

  @Test
  void onePassTheLengthOfASmallFieldIsATreatment() {
    assertThat(names(trial("", i -> pass(i) == 5 ? "Strip" : "")))
        .containsExactly("Strip", "untreated");
  }

  @Test
  void aTreatmentThatCleaningRemovedIsNamed() {
    Random random = new Random(1);
    Document cleaned =
        Documents.cleaned(
            PASSES,
            random.doubles(SIZE).toArray(),
            Map.of("treatment", Trials.labels(SIZE, i -> i < 3 ? "Lost" : inStrip(i) ? "A" : "B")));
    cleaned
        .table(Names.POINTS)
        .with("removedBy", Trials.labels(SIZE, i -> i < 3 ? "pass-end" : ""));
    assertThat(caveats(new Trials(QUICK, cleaned, Map.of())))
        .contains("No usable reading is left of 'Lost'");
  }
}
