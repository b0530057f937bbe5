package org.windrow.trial.gwr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.windrow.model.field.GwrSettings;
import org.windrow.model.result.Effect;
import org.windrow.model.result.GwrSummary;
import org.windrow.model.result.MonteCarloSummary;
import org.windrow.simulator.Documents;
import org.windrow.simulator.EvansTrial;
import org.windrow.simulator.Layouts;
import org.windrow.simulator.RandomField;
import org.windrow.simulator.StripTrial;
import org.windrow.spatial.Stats;
import org.windrow.trial.Trials;
import org.windrow.wording.Wording;

@Tag("slow")
class GwrAnalysisTest {
  private static final StripTrial SMALL = StripTrial.simulate(StripTrial.Settings.typical(1500, 1));

  @Test
  void mapsAResponseThatVariesAtTheDesignsBandwidth() {
    StripTrial trial = StripTrial.simulate(new StripTrial.Settings(5000, 1, 0.02, 0.02, 60));
    Trials result = Trials.of("gwr: {monteCarlo: 39}", trial);
    assertThat(result.gwr().bandwidth())
        .isCloseTo(1.5 * StripTrial.STRIP_METRES, withinPercentage(3));
    assertThat(result.gwr().model()).isEqualTo(GwrSettings.Model.LOCAL);
    assertThat(
            new PearsonsCorrelation()
                .correlation(
                    result.get("gwr").table("gwr-points.csv").column("response"),
                    trial.responses()))
        .isGreaterThan(0.95);
    assertThat(result.get("monte-carlo").summary(MonteCarloSummary.class).p()).isEqualTo(1.0 / 40);
  }

  @Test
  void theMonteCarloTestFindsNoVariationInOneResponse() {
    assertThat(
            IntStream.range(0, 10)
                .filter(
                    seed ->
                        Trials.of(
                                    "gwr: {model: global, monteCarlo: 39}",
                                    StripTrial.simulate(
                                        new StripTrial.Settings(800, seed, 0.008, 0, 60)))
                                .get("monte-carlo")
                                .summary(MonteCarloSummary.class)
                                .p()
                            <= 0.05)
                .count())
        .isLessThan(3);
  }

  @Test
  void picksTheRightModelOnEvanssLayout() {
    Function<Boolean, List<GwrSettings.Model>> picked =
        varying ->
            IntStream.range(0, 5)
                .mapToObj(
                    seed ->
                        Trials.of("gwr: {}", EvansTrial.simulate(0.006, varying, seed))
                            .gwr()
                            .model())
                .toList();
    assertThat(picked.apply(false)).containsOnly(GwrSettings.Model.GLOBAL);
    // Eight strips can be dealt again in few ways, which limits what the test can show.
    assertThat(Collections.frequency(picked.apply(true), GwrSettings.Model.LOCAL))
        .isGreaterThanOrEqualTo(4);
    assertThat(
            Trials.of("gwr: {model: local}", EvansTrial.simulate(0.008, false, 1))
                .gwr()
                .significantShare())
        .isGreaterThan(0.75);
  }

  @Test
  void predictsTheGainAlongACurveAndOfNamedTreatments() {
    double[] yields =
        Stats.tabulate(
            1500,
            i ->
                SMALL.yields()[i]
                    + (0.03 - SMALL.responses()[i] - 1e-4 * SMALL.rates()[i]) * SMALL.rates()[i]);
    Trials curve =
        Trials.of(
            "gwr: {curve: quadratic, model: local, gainAt: [100, 400]}",
            SMALL.points(),
            yields,
            Documents.texts(SMALL.rates()));
    Effect gain = curve.gwr().globalEffects().get("gain.100");
    assertThat(gain.estimate()).isCloseTo(2, within(3 * gain.se()));
    assertThat(Stats.median(curve.get("gwr").table("gwr.csv").column("gain.100")))
        .isCloseTo(2, within(0.4));
    assertThat(curve.gwr().warnings())
        .map(Wording.DEFAULT::say)
        .anyMatch(warning -> warning.contains("400 lies outside"));
    Effect named =
        Trials.of(
                "treatment: rate, gwr: {}",
                SMALL.points(),
                yields,
                Trials.labels(1500, i -> "N" + (int) SMALL.rates()[i]))
            .gwr()
            .globalEffects()
            .get("gain.N120");
    assertThat(named.estimate()).isCloseTo(2.16, within(3 * named.se()));
  }

  @Test
  void spatialFoldsChooseAWiderWindowThanSinglePoints() {
    ToDoubleFunction<String> bandwidth =
        settings -> Trials.of("gwr: {model: global, " + settings + "}", SMALL).gwr().bandwidth();
    assertThat(bandwidth.applyAsDouble("bandwidth: k-fold"))
        .isGreaterThan(1.3 * bandwidth.applyAsDouble("bandwidth: leave-one-out"));
    assertThat(bandwidth.applyAsDouble("bandwidth: spread"))
        .isGreaterThanOrEqualTo(bandwidth.applyAsDouble("bandwidth: design"));
    assertThat(bandwidth.applyAsDouble("adaptive: true, kernel: bisquare, bandwidth: aicc"))
        .isBetween(8.0, 200.0);
  }

  @Test
  void masksWindowsThatHoldOneRate() {
    GwrSummary summary =
        Trials.of(
                "gwr: {model: local, bandwidth: 10}",
                SMALL.points(),
                SMALL.yields(),
                Trials.labels(1500, i -> i < 750 ? 0 : 100))
            .gwr();
    assertThat(summary.maskedShare()).isBetween(0.4, 0.9);
    assertThat(summary.warnings())
        .map(Wording.DEFAULT::say)
        .anyMatch(warning -> warning.contains("too little spread"));
  }

  @Test
  void aRateWithNoLevelsStillGetsABandwidth() {
    double[] rates =
        Arrays.stream(new RandomField(15, 9).at(SMALL.points()))
            .map(value -> 100 + 30 * value)
            .toArray();
    GwrSummary summary =
        Trials.of(
                "gwr: {}",
                SMALL.points(),
                Stats.tabulate(
                    1500,
                    i ->
                        SMALL.yields()[i]
                            - SMALL.responses()[i] * SMALL.rates()[i]
                            + 0.008 * rates[i]),
                Documents.texts(rates))
            .gwr();
    assertThat(summary.bandwidthRule()).isEqualTo("spread");
    assertThat(summary.globalResponse()).isCloseTo(0.008, within(3 * summary.globalEffect().se()));
  }

  @Test
  void faultsAlongWholeStripsAreNotTakenForAnEffect() {
    assertThat(
            Stats.mean(
                Stats.tabulate(
                    12,
                    seed -> {
                      StripTrial trial =
                          StripTrial.simulate(new StripTrial.Settings(3000, seed, 0, 0, 60));
                      double[] faults = new SplittableRandom(seed).doubles(40, -0.6, 0.6).toArray();
                      double[] p =
                          Trials.of(
                                  "gwr: {model: local}",
                                  trial.points(),
                                  Stats.tabulate(
                                      3000,
                                      i ->
                                          trial.yields()[i]
                                              + faults[
                                                  (int)
                                                      ((trial.points().x()[i] - Layouts.WEST)
                                                          / StripTrial.STRIP_METRES)]),
                                  Documents.texts(trial.rates()))
                              .get("gwr")
                              .table("gwr.csv")
                              .column("p");
                      return Stats.mean(Stats.tabulate(p.length, cell -> p[cell] < 0.05 ? 1 : 0));
                    })))
        .isLessThan(0.12);
  }
}
