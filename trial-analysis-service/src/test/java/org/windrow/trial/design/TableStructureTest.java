package org.windrow.trial.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.job.Task;
import org.windrow.model.result.EffectsSummary;
import org.windrow.model.result.JointEffectsSummary;
import org.windrow.simulator.Documents;
import org.windrow.simulator.Layouts;
import org.windrow.simulator.SimulatedLayer;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;
import org.windrow.trial.Trials;
import org.windrow.trial.analysis.Analyses;

/** The standard errors are those of the classical analysis of variance, worked in NumPy. */
class TableStructureTest {
  /** Four blocks of three main plots of three plots. */
  private static final double[] YIELDS = {
    9.85, 10.1, 10.44, 10.35, 10.8, 11.2, 9.62, 9.81, 9.97, 7.69, 8.37, 8.03, 7.65, 8.3, 8.03,
    10.36, 10.99, 11.03, 9.36, 9.88, 9.28, 9.7, 9.71, 9.66, 9.8, 10.28, 10.15, 8.1, 8.72, 8.8, 8.86,
    9.13, 9.12, 9.4, 9.54, 9.5
  };

  private static final double SE_OF_MAIN_PLOTS = 0.5952560659;
  private static final double SE_OF_PLOTS = 0.0831173126;

  /** With the interaction left in the error. */
  private static final double SE_OF_PLOTS_ALONE = 0.0773152735;

  private static int block(int i) {
    return i / 9;
  }

  private static int mainLevel(int i) {
    return i / 3 % 3;
  }

  private static int subLevel(int i) {
    return i % 3;
  }

  private static int bothLevels(int i) {
    return i % 9;
  }

  /** The rows come in no order. */
  private static Trials table(String settings, Map<String, IntFunction<Object>> columns) {
    int[] order = Stats.shuffled(YIELDS.length, settings.length());
    Map<String, String[]> texts = new HashMap<>();
    columns.forEach(
        (name, label) -> texts.put(name, Trials.labels(order.length, k -> label.apply(order[k]))));
    return Trials.ofTable(settings, Stats.select(YIELDS, order), texts);
  }

  private static void assertError(Trials trial, double se, double freedom) {
    assertThat(trial.get("verdict").summary().at("/effects/1/se").asDouble())
        .isCloseTo(se, within(1e-8));
    assertThat(trial.get("effects").summary(EffectsSummary.class).freedom()).isEqualTo(freedom);
  }

  @ParameterizedTest
  @CsvSource({"Plot No., ''", "parcela, ''", "main plot, ''", "unit, ', plot: unit'"})
  void subsamplesAreNoReplicatesThoughPlotNumbersStartAgainInEachBlock(
      String column, String setting) {
    Trials trial =
        table(
            "treatment: a, block: rep" + setting,
            Map.of(
                "a",
                TableStructureTest::mainLevel,
                "rep",
                TableStructureTest::block,
                column,
                i -> (i / 3 + i / 9) % 3));
    assertError(trial, SE_OF_MAIN_PLOTS, 6);
    assertThat(trial.layout().treatments()).allMatch(treatment -> treatment.replicates() == 4);
  }

  @Test
  void asksAboutRowsThatShareATreatmentAndABlock() {
    Map<String, IntFunction<Object>> columns =
        Map.of("a", TableStructureTest::mainLevel, "rep", TableStructureTest::block);
    assertThatThrownBy(() -> table("treatment: a, block: rep", columns))
        .hasMessageContaining("replicates or subsamples");
    assertError(table("treatment: a, block: rep, plot: rep", columns), SE_OF_MAIN_PLOTS, 6);
    assertThat(table("treatment: a, block: rep, plot: each-row", columns).layout().plots())
        .isEqualTo(36);
    assertError(
        table(
            "treatment: a, block: rep",
            Map.of(
                "a",
                TableStructureTest::mainLevel,
                "rep",
                TableStructureTest::block,
                "quadrat",
                TableStructureTest::subLevel)),
        SE_OF_MAIN_PLOTS,
        6);
  }

  @Test
  void aRepIsABlockOrACutAsThePlotsNumbersShow() {
    assertThat(
            table(
                    "treatment: a",
                    Map.of(
                        "a",
                        TableStructureTest::mainLevel,
                        "rep",
                        TableStructureTest::subLevel,
                        "plot",
                        i -> i / 3))
                .layout()
                .plots())
        .isEqualTo(12);
    assertThat(
            table(
                    "treatment: a",
                    Map.of(
                        "a",
                        TableStructureTest::subLevel,
                        "rep",
                        i -> i / 3,
                        "plot",
                        TableStructureTest::subLevel))
                .layout()
                .plots())
        .isEqualTo(36);
  }

  @ParameterizedTest
  @CsvSource({"Location, ''", "year, ''", "where, ', site: where'"})
  void blocksLieWithinSites(String column, String setting) {
    assertError(
        table(
            "treatment: b, block: rep" + setting,
            Map.of(
                "b",
                TableStructureTest::subLevel,
                "rep",
                TableStructureTest::block,
                column,
                TableStructureTest::mainLevel,
                "plot",
                TableStructureTest::bothLevels)),
        SE_OF_PLOTS_ALONE,
        22);
  }

  @Test
  void eachFactorOfASplitPlotHasItsOwnError() {
    Map<String, IntFunction<Object>> columns =
        Map.of(
            "a",
            TableStructureTest::mainLevel,
            "b",
            TableStructureTest::subLevel,
            "rep",
            TableStructureTest::block,
            "whole plot",
            TableStructureTest::mainLevel,
            Names.COMBINATION,
            TableStructureTest::bothLevels);
    assertError(table("treatment: a, block: rep", columns), SE_OF_MAIN_PLOTS, 6);
    assertError(table("treatment: b, block: rep", columns), SE_OF_PLOTS_ALONE, 22);
    JointEffectsSummary both =
        table("block: rep, inputs: [{id: a}, {id: b}]", columns)
            .get("joint-effects")
            .summary(JointEffectsSummary.class);
    assertThat(
            Stats.tabulate(
                4,
                k ->
                    Math.sqrt(
                        both.overall().covariance().get(k).get(k)
                            * both.residual()
                            / both.freedom())))
        .containsExactly(
            new double[] {SE_OF_MAIN_PLOTS, SE_OF_MAIN_PLOTS, SE_OF_PLOTS, SE_OF_PLOTS},
            within(1e-6));
  }

  @Test
  void refusesATreatmentOnOneMainPlot() {
    assertThatThrownBy(
            () ->
                table(
                    "treatment: a, mainPlot: a, plot: each-row",
                    Map.of(
                        "a",
                        TableStructureTest::mainLevel,
                        Names.COMBINATION,
                        TableStructureTest::bothLevels)))
        .hasMessageContaining("too few to show");
  }

  @Test
  void aSecondFactorIsNoError() {
    Map<String, String[]> columns = new HashMap<>();
    Map.<String, IntFunction<Object>>of(
            "a",
            TableStructureTest::mainLevel,
            "b",
            TableStructureTest::subLevel,
            "rep",
            TableStructureTest::block)
        .forEach((name, label) -> columns.put(name, Trials.labels(YIELDS.length, label)));
    Document cleaned = Documents.cleaned(Layouts.grid(9, 4, 10), YIELDS, columns);
    Map<String, Document> results = new HashMap<>(Map.of(Names.cleaning("yield"), cleaned));
    String field =
        "layers: [{id: yield}]\n"
            + "trials: [{id: t, rate: b, block: rep, plot: b, mainPlot: a, curves: {factor: a}}]";
    for (String name : List.of(Names.layout("t"), "trials/t/effects")) {
      results.put(
          name, Analyses.compute(Documents.task(field, name, Task.class), results, share -> {}));
    }
    EffectsSummary effects = results.get("trials/t/effects").summary(EffectsSummary.class);
    assertThat(effects.freedom()).isEqualTo(18);
    assertThat(Math.sqrt(effects.overall().covariance().get(1).get(1) * effects.residual() / 18))
        .isCloseTo(SE_OF_PLOTS, within(1e-8));
  }

  @Test
  void theOrderOfPlotsWithPositionsChangesNothing() {
    Points plots = Layouts.grid(12, 10, 3);
    double[] yields = new SimulatedLayer(15, 0.3, 1).read(plots);
    int[] levels = Stats.shuffled(120, 7);
    List<JsonNode> effects =
        IntStream.of(1, 2)
            .mapToObj(seed -> Stats.shuffled(120, seed))
            .map(
                order ->
                    Trials.of(
                            "response: {}",
                            plots.select(order),
                            Stats.select(yields, order),
                            Trials.labels(120, k -> 50 * (levels[order[k]] % 4)))
                        .get("verdict")
                        .summary()
                        .get("effects"))
            .toList();
    assertThat(effects.get(0)).isNotEmpty().isEqualTo(effects.get(1));
  }
}
