package org.windrow.trial.lmm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.windrow.model.Decimals;
import org.windrow.model.data.Document;
import org.windrow.model.field.LmmSettings;
import org.windrow.model.plan.Task;
import org.windrow.model.result.LmmSummary;
import org.windrow.simulator.StripTrial;
import org.windrow.trial.Trials;

class MixedModelAnalysisTest {
  private final StripTrial trial =
      StripTrial.simulate(new StripTrial.Settings(3000, 5, 0.008, 0, 60));

  private LmmSummary run(
      DoubleFunction<String> label, String rate, String treatment, String control) {
    Document cleaned =
        Trials.cleaned(
            trial.points(),
            trial.yields(),
            Arrays.stream(trial.rates()).mapToObj(label).toArray(String[]::new));
    return MixedModelAnalysis.run(
            new Task.Lmm("yield", rate, treatment, control, LmmSettings.DEFAULT), cleaned)
        .summary(LmmSummary.class);
  }

  @Test
  void recoversTheEffectsAndTheCovariance() {
    LmmSummary model = run(Decimals::exact, "rate", null, "60.0");
    assertThat(model.effects())
        .containsOnlyKeys("0", "120", "180")
        .allSatisfy(
            (level, effect) ->
                assertThat(effect.estimate())
                    .isCloseTo(0.008 * (Double.parseDouble(level) - 60), within(3 * effect.se())));
    assertThat(model.covariance().nugget())
        .isCloseTo(StripTrial.NOISE_SD * StripTrial.NOISE_SD, withinPercentage(15));
    DoubleUnaryOperator mean =
        rate ->
            IntStream.range(0, 3000)
                .filter(i -> trial.rates()[i] == rate)
                .mapToDouble(i -> trial.yields()[i])
                .average()
                .orElseThrow();
    assertThat(model.independentEffects().get("180").estimate())
        .isCloseTo(mean.applyAsDouble(180) - mean.applyAsDouble(60), within(1e-9));
  }

  @Test
  void findsAControlByItsNameAndLeavesOutUntreatedRows() {
    LmmSummary model =
        run(
            rate -> rate == 0 ? "Untreated" : rate == 60 ? "" : "N" + (int) rate,
            null,
            "rate",
            null);
    assertThat(model.control()).isEqualTo("Untreated");
    assertThat(model.effects().keySet()).containsExactly("N120", "N180");
    assertThat(model.warnings()).singleElement().asString().contains("have no treatment");
  }

  @Test
  void saysWhatIsWrongWithTheTreatments() {
    assertThatThrownBy(() -> run(rate -> "50", "rate", null, null))
        .hasMessageContaining("only one treatment, '50'");
    assertThatThrownBy(() -> run(rate -> rate > 0 ? "high" : "0", "rate", null, null))
        .hasMessageContaining("'high' is not a number");
    assertThatThrownBy(() -> run(rate -> "N" + (int) rate, null, "rate", "n0"))
        .hasMessageContaining("did you mean 'N0'");
  }
}
