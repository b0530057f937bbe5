package org.windrow.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.windrow.benchmarks.EverydayStudy.Both;
import org.windrow.benchmarks.EverydayStudy.Score;
import org.windrow.model.data.Document;
import org.windrow.model.result.DecisionSummary;
import org.windrow.model.result.VerdictSummary;
import org.windrow.simulator.Documents;
import org.windrow.simulator.EverydayLayout;
import org.windrow.simulator.EverydayTrial;
import org.windrow.simulator.SimulatedPasses;
import org.windrow.trial.analysis.Analyses;

class EverydayStudyTest {
  /** Every trial is seeded, and the bounds leave room for what so few can show. */
  @Test
  void everydayTrialsRecoverTheGainWithHonestIntervalsThatThePastNarrows() {
    List<Both> trials =
        Arrays.stream(SimulatedPasses.values())
            .flatMap(
                passes ->
                    Arrays.stream(EverydayLayout.values())
                        .flatMap(layout -> EverydayStudy.judge(layout, passes, 1500, 2).stream()))
            .toList();
    Score alone = Score.of(trials.stream().map(Both::alone).toList());
    Score withPast = Score.of(trials.stream().map(Both::withPast).toList());

    assertThat(List.of(alone, withPast))
        .allSatisfy(
            score -> {
              assertThat(score.recovered()).isBetween(0.85, 1.15);
              assertThat(score.covers()).isGreaterThanOrEqualTo(0.75);
              assertThat(score.placeboClear()).isLessThanOrEqualTo(0.25);
              assertThat(score.error()).isLessThan(1.7 * score.errorByHand());
              assertThat(score.halfWidth()).isLessThan(4 * score.error());
            });
    assertThat(withPast.halfWidth()).isLessThan(alone.halfWidth());
  }

  @ParameterizedTest
  @CsvSource({
    "5, 1, true",
    "12, 1, true",
    "5, 0.5, true",
    "12, 1, false",
  })
  void aProductThatRuinedPartOfItsGroundIsNotAdvised(int parts, double lost, boolean inOneBand) {
    EverydayTrial trial =
        new EverydayTrial(EverydayLayout.ALTERNATE_STRIPS, SimulatedPasses.STRAIGHT, 5000, parts);
    double side = trial.sideMetres();
    // The loss lies across all the strips, or elsewhere in each.
    DoubleBinaryOperator gain =
        (x, y) ->
            (y / side + 0.6 + (inOneBand ? 0 : 0.37 * Math.floor(x / 36))) % 1 < 1.0 / parts
                ? -lost
                : 0.04;
    Map<String, Document> results =
        Documents.compute(
            EverydayField.description(0, ""),
            EverydayField.with(Map.of(), trial.harvest(gain)),
            (task, inputs) -> Analyses.compute(task, inputs, share -> {}));

    double truth = EverydayTrial.USUAL_YIELD * (0.04 - (0.04 + lost) / parts);
    assertThat(
            results
                .get("trials/t/verdict")
                .summary(VerdictSummary.class)
                .effects()
                .get("treated")
                .estimate())
        .isCloseTo(truth, within(0.2 + 0.2 * Math.abs(truth)));
    assertThat(
            results.get("trials/t/decision").summary(DecisionSummary.class).uniform().treatment())
        .isEqualTo("control");
  }
}
