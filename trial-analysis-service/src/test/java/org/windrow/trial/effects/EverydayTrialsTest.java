package org.windrow.trial.effects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.input.InputException;
import org.windrow.model.result.Effect;
import org.windrow.model.result.EffectsSummary;
import org.windrow.model.result.LayoutSummary;
import org.windrow.model.result.VerdictSummary;
import org.windrow.simulator.Documents;
import org.windrow.simulator.Layouts;
import org.windrow.simulator.RandomField;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;
import org.windrow.trial.Trials;
import org.windrow.trial.analysis.Analyses;

/** One product against none, for a gain of 0.5 t/ha, on 36 passes that are cut to and fro. */
@Tag("slow")
class EverydayTrialsTest {
  private static final int PASSES = 36;
  private static final int EACH = 50;
  private static final int SIZE = PASSES * EACH;
  private static final double GAIN = 0.5;
  private static final Points POINTS =
      Points.tabulate(
          SIZE,
          i -> Layouts.WEST + 9.0 * pass(i),
          i -> Layouts.SOUTH + 4.0 * (pass(i) % 2 == 0 ? i % EACH : EACH - 1 - i % EACH));
  private static final double[] SOIL = new RandomField(25, 1).at(POINTS);

  private final Map<String, Document> inputs = new HashMap<>();
  private final StringBuilder layers = new StringBuilder();
  private IntToDoubleFunction machine = i -> 0;

  private static int pass(int reading) {
    return reading / EACH;
  }

  private static IntFunction<String> byPass(IntFunction<String> treatment) {
    return i -> treatment.apply(pass(i));
  }

  private static double[] yields(long seed, double soilSd, IntToDoubleFunction more) {
    Random random = new Random(seed);
    return Stats.tabulate(
        SIZE, i -> 10 + soilSd * SOIL[i] + more.applyAsDouble(i) + 0.2 * random.nextGaussian());
  }

  private static Document inSeason(String season, Document cleaned) {
    JsonNode summary =
        cleaned.summary().<ObjectNode>deepCopy().put("season", season).put("kept", SIZE);
    return new Document(summary, cleaned.parts());
  }

  private void addHarvest(String id, String season, IntToDoubleFunction more) {
    layers.append(", {id: ").append(id).append("}");
    inputs.put(
        Names.cleaning(id),
        inSeason(season, Documents.cleaned(POINTS, yields(id.hashCode(), 1, more))));
  }

  private Map<String, Document> analyse(
      String settings, double soilSd, IntFunction<String> treatment, IntToDoubleFunction more) {
    double[] yields =
        yields(
            7,
            soilSd,
            i -> more.applyAsDouble(i) + (treatment.apply(i).equals("treated") ? GAIN : 0));
    Table track =
        new Table(SIZE)
            .with(ColumnRole.SWATH_WIDTH.key(), Stats.tabulate(SIZE, i -> 9))
            .with(ColumnRole.MACHINE.key(), Stats.tabulate(SIZE, machine))
            .with(ColumnRole.TIME.key(), Stats.tabulate(SIZE, i -> 2 * i + 30 * pass(i)))
            .with("pass", Stats.tabulate(SIZE, i -> pass(i)))
            .with("heading", Stats.tabulate(SIZE, i -> (pass(i) % 2 == 0 ? 1 : -1) * Math.PI / 2));
    String[] labels = Trials.labels(SIZE, treatment::apply);
    inputs.put(
        Names.cleaning("yield"),
        inSeason("2025", Documents.cleaned(POINTS, yields, Map.of("treatment", labels)))
            .with(Names.TRACK, track));
    return Documents.compute(
        "layers: [{id: yield}"
            + layers
            + "]\ntrials: [{id: t, layer: yield, lmm: {trend: none, covariance: {partialSill: 0}}, "
            + settings
            + "}]",
        inputs,
        (task, documents) -> Analyses.compute(task, documents, share -> {}));
  }

  private static VerdictSummary verdict(Map<String, Document> results) {
    return results.get("trials/t/verdict").summary(VerdictSummary.class);
  }

  private static EffectsSummary model(Map<String, Document> results) {
    return results.get("trials/t/effects").summary(EffectsSummary.class);
  }

  private static Effect assertCovers(Map<String, Document> results) {
    Effect gain = verdict(results).effects().get("treated");
    assertThat(GAIN).isBetween(gain.lower(), gain.upper());
    return gain;
  }

  private static String either(boolean treated) {
    return treated ? "treated" : "control";
  }

  @Test
  void aSplitPlanterHasAPlotInEachPassAndNoThrowAndSaysThatItGoesWithTheDirection() {
    Map<String, Document> results = analyse("", 0.5, byPass(pass -> either(pass % 2 == 1)), i -> 0);

    assertThat(results.get("trials/t/layout").summary(LayoutSummary.class).plots())
        .isEqualTo(PASSES);
    assertThat(assertCovers(results).estimate()).isCloseTo(GAIN, within(0.08));
    assertThat(verdict(results).blur().across()).isZero();
    assertThat(verdict(results).verdict()).contains("different directions");
  }

  @Test
  void theDirectionIsTakenOutWhereItOnlyLeansTowardsATreatment() {
    // Two of a strip's three passes run one way, which adds 0.33 t/ha to the plain difference.
    Map<String, Document> results =
        analyse("", 0.3, byPass(pass -> either(pass / 3 % 2 == 1)), i -> pass(i) % 2);

    assertThat(verdict(results).adjustments().get("treated").plain()).isGreaterThan(GAIN + 0.25);
    assertThat(assertCovers(results).estimate()).isCloseTo(GAIN, within(0.1));
    assertThat(verdict(results).verdict()).doesNotContain("different directions");
  }

  @Test
  void twoCombinesThatEachCutATreatmentWidenTheIntervalAndAreNamed() {
    IntFunction<String> strips = byPass(pass -> either(pass / 2 % 2 == 1));
    double alone = assertCovers(analyse("", 0.3, strips, i -> 0)).se();
    machine = i -> pass(i) / 2 % 2;
    Map<String, Document> results = analyse("", 0.3, strips, i -> 0.3 * machine.applyAsDouble(i));

    assertThat(assertCovers(results).se()).isGreaterThan(3 * alone);
    assertThat(verdict(results).verdict()).contains("Different combines");
  }

  @Test
  void oneStripBesideItsCheckIsJudgedByTheGroundAroundThemAndCanBeAdvised() {
    Map<String, Document> results =
        analyse(
            "prices: {grain: 200, input: 20}",
            0.15,
            byPass(pass -> pass / 2 == 8 ? "treated" : pass / 2 == 9 ? "control" : ""),
            i -> pass(i) / 4 == 4 ? 0 : 2);

    assertThat(assertCovers(results).lower()).isPositive();
    assertThat(model(results).points()).isEqualTo(4 * EACH);
    assertThat(model(results).freedom()).isGreaterThan(10);
    assertThat(model(results).controlYield()).isCloseTo(10, within(0.3));
    assertThat(verdict(results).verdict())
        .contains("Apply 'treated'", "how much other places in this field differ");
  }

  @Test
  void earlierHarvestsNarrowTheIntervalUnaskedAndLaterOnesAreLeftAlone() {
    IntFunction<String> halves = byPass(pass -> either(pass >= PASSES / 2));
    addHarvest("a", "2023", i -> 0);
    addHarvest("b", "2024", i -> 0);
    addHarvest("next", "2026", i -> 0);
    Effect alone = verdict(analyse("history: []", 1, halves, i -> 0)).effects().get("treated");
    Map<String, Document> results = analyse("", 1, halves, i -> 0);
    Effect gain = assertCovers(results);

    assertThat(model(results).history()).containsExactly("a", "b");
    assertThat(gain.se()).isLessThan(0.6 * alone.se());
    VerdictSummary.Adjustment parts = verdict(results).adjustments().get("treated");
    assertThat(parts.plain() + parts.blur() + parts.ground() + parts.past())
        .isCloseTo(gain.estimate(), within(1e-9));
    double soil = Stats.mean(Stats.tabulate(SIZE, i -> (pass(i) >= PASSES / 2 ? 2 : -2) * SOIL[i]));
    assertThat(parts.past()).isCloseTo(-soil, within(0.05 + 0.2 * Math.abs(soil)));
    assertThatThrownBy(() -> analyse("history: [next]", 1, halves, i -> 0))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("not from a season before");
  }

  @Test
  void aPastHarvestThatHeldTheSameStripsIsNotUsed() {
    IntFunction<String> strips = byPass(pass -> either(pass / 2 % 2 == 1));
    addHarvest("a", "2023", i -> 0);
    addHarvest("b", "2024", i -> pass(i) / 2 % 2);
    Map<String, Document> results = analyse("", 1, strips, i -> 0);

    assertThat(model(results).history()).containsExactly("a");
    assertThat(assertCovers(results).estimate()).isCloseTo(GAIN, within(0.1));
    assertThat(verdict(results).verdict()).contains("as if it had held the same trial");
  }
}
