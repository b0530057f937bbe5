package org.windrow.trial.effects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.windrow.model.result.DecisionSummary;
import org.windrow.model.result.Effect;
import org.windrow.simulator.Machines;
import org.windrow.simulator.StripTrial;
import org.windrow.trial.Trials;

/**
 * A small form of the study of verdicts, on simulated fields. Its bounds allow for its few trials.
 */
@Tag("slow")
class VerdictStudyTest {
  private static final int TRIALS = 24;
  private static final double GAIN = 1.6;

  /** Strips and checkerboards, with and without a spreader's throw, under smears of 4 to 18 m. */
  private static List<Trials> study(int trials, double gain, double swing) {
    return IntStream.range(0, trials)
        .mapToObj(
            seed ->
                Trials.of(
                    "rateUnit: kg/ha, prices: {grain: 200, input: 1}, response: {}",
                    StripTrial.simulate(
                        new StripTrial.Settings(
                            2200,
                            500 + seed,
                            gain / 180,
                            swing / 180,
                            60,
                            new Machines(4 + 14.0 * seed / trials, seed % 2 * 3, 0.15, 0.5),
                            seed % 4 < 2 ? 70 : Double.POSITIVE_INFINITY))))
        .toList();
  }

  @Test
  void withNoEffectFewAreShownAndFewVary() {
    List<Trials> trials = study(TRIALS, 0, 0);

    assertThat(trials).filteredOn(trial -> trial.findings().p() < 0.05).hasSizeLessThanOrEqualTo(3);
    assertThat(trials).filteredOn(trial -> trial.findings().p() < 0.5).hasSizeBetween(7, 17);
    assertThat(trials).filteredOn(trial -> trial.findings().varies()).hasSizeLessThanOrEqualTo(2);
  }

  @Test
  void aUniformGainIsRecoveredWithinItsIntervalAndGetsOneRate() {
    List<Trials> trials = study(TRIALS, GAIN, 0);
    List<Effect> gains =
        trials.stream().map(trial -> trial.findings().effects().get("180")).toList();

    assertThat(gains)
        .filteredOn(gain -> gain.lower() <= GAIN && GAIN <= gain.upper())
        .hasSizeGreaterThanOrEqualTo(TRIALS - 3);
    assertThat(gains.stream().mapToDouble(Effect::estimate).average().orElseThrow())
        .isCloseTo(GAIN, withinPercentage(10));
    assertThat(
            gains.stream().mapToDouble(gain -> gain.upper() - gain.lower()).average().orElseThrow()
                / 2)
        .isLessThan(0.5 * GAIN);
    assertThat(trials)
        .filteredOn(
            trial -> trial.decision().prescription() == DecisionSummary.Prescription.VARIABLE)
        .hasSizeLessThanOrEqualTo(1);
  }

  @Test
  void aResponseThatRunsFromNoneToDoubleIsFoundToVary() {
    assertThat(study(8, GAIN, GAIN))
        .filteredOn(trial -> trial.findings().varies())
        .hasSizeGreaterThanOrEqualTo(5);
  }
}
