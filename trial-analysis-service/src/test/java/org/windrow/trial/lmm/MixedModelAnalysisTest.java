package org.windrow.trial.lmm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.field.Trend;
import org.windrow.model.result.LmmSummary;
import org.windrow.simulator.Documents;
import org.windrow.simulator.Layouts;
import org.windrow.simulator.StripTrial;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;
import org.windrow.trial.Trials;

@Tag("slow")
class MixedModelAnalysisTest {
  private final StripTrial trial =
      StripTrial.simulate(new StripTrial.Settings(3000, 5, 0.008, 0, 60));

  private LmmSummary withAdded(String settings, IntToDoubleFunction added) {
    return Trials.of(
            settings + "lmm: {}",
            trial.points(),
            Stats.tabulate(3000, i -> trial.yields()[i] + added.applyAsDouble(i)),
            Documents.texts(trial.rates()))
        .lmm();
  }

  @Test
  void recoversTheEffectsAndTheCovariance() {
    LmmSummary model = Trials.of("control: '60.0', lmm: {trend: none}", trial).lmm();
    assertThat(model.effects())
        .containsOnlyKeys("0", "120", "180")
        .allSatisfy(
            (level, effect) ->
                assertThat(effect.estimate())
                    .isCloseTo(0.008 * (Double.parseDouble(level) - 60), within(3 * effect.se())));
    assertThat(model.covariance().nugget())
        .isCloseTo(StripTrial.NOISE_SD * StripTrial.NOISE_SD, withinPercentage(15));
    assertThat(model.covariance().smoothness()).isBetween(0.3, 0.9);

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
  void choosesATrendByAic() {
    assertThat(
            withAdded("", i -> Math.pow((trial.points().y()[i] - Layouts.SOUTH - 120) / 40, 2))
                .trend())
        .isEqualTo(Trend.QUADRATIC);
  }

  @Test
  void widensItsIntervalsWhereWholeStripsAreOff() {
    double[] faults = new Random(1).doubles(40, -0.6, 0.6).toArray();
    LmmSummary striped =
        withAdded(
            "",
            i -> faults[(int) ((trial.points().x()[i] - Layouts.WEST) / StripTrial.STRIP_METRES)]);
    assertThat(striped.plotEffect().used()).isTrue();
    assertThat(striped.plotEffect().sd()).isBetween(0.2, 0.5);
    assertThat(striped.effects().get("180").se())
        .isGreaterThan(2 * withAdded("", i -> 0).effects().get("180").se());
  }

  @Test
  void takesCovariatesFromAColumnAndFromAMap() {
    Points cells = Layouts.grid(40, 40, 10);
    Document map = Documents.surface(cells, new Random(1).doubles(cells.size()).toArray());
    ((ObjectNode) map.summary()).put("cellSize", 10);
    double[] soil =
        Stats.select(map.table(Names.SURFACE).column("value"), cells.nearestTo(trial.points()));
    LmmSummary model =
        new Trials(
                "covariates: [soil, slope], lmm: {covariance: {model: exponential}}",
                Documents.cleaned(
                    trial.points(),
                    Stats.tabulate(
                        3000, i -> trial.yields()[i] + 2 * soil[i] + (i % 7 == 0 ? 1 : 0)),
                    Map.of(
                        "rate",
                        Documents.texts(trial.rates()),
                        "slope",
                        Trials.labels(3000, i -> i % 7 == 0 ? "steep" : "flat"))),
                Map.of(Names.surface("soil"), map))
            .lmm();
    assertThat(model.covariates().get("soil").estimate()).isCloseTo(2, within(0.15));
    assertThat(model.covariates().get("slope=steep").estimate()).isCloseTo(1, within(0.1));
  }

  @Test
  void findsAControlByItsName() {
    LmmSummary model =
        Trials.of(
                "treatment: rate, lmm: {covariance: {partialSill: 0}}",
                trial.points(),
                trial.yields(),
                Trials.labels(
                    3000, i -> trial.rates()[i] == 0 ? "Untreated" : "N" + (int) trial.rates()[i]))
            .lmm();
    assertThat(model.control()).isEqualTo("Untreated");
    assertThat(model.effects().keySet()).containsExactly("N60", "N120", "N180");
  }
}
