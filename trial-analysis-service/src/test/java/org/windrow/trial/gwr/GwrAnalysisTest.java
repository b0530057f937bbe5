package org.windrow.trial.gwr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.windrow.model.Decimals;
import org.windrow.model.data.Document;
import org.windrow.model.data.Table;
import org.windrow.model.field.GwrSettings;
import org.windrow.model.plan.Task;
import org.windrow.model.result.GwrSummary;
import org.windrow.simulator.StripTrial;
import org.windrow.spatial.Stats;
import org.windrow.trial.Trials;

class GwrAnalysisTest {
  private static Document run(Document cleaned, GwrSettings.Model model, String bandwidth) {
    return GwrAnalysis.run(
        new Task.Gwr(
            "yield",
            "rate",
            null,
            10,
            new GwrSettings(
                model, GwrSettings.Curve.LINEAR, GwrSettings.Kernel.GAUSSIAN, bandwidth)),
        cleaned,
        Optional.empty());
  }

  @Test
  void detectsTheDesignAndMapsAResponseThatVaries() {
    StripTrial trial = StripTrial.simulate(new StripTrial.Settings(5000, 1, 0.02, 0.02, 60));
    Document result = run(Trials.cleaned(trial), GwrSettings.Model.AUTO, null);
    GwrSummary summary = result.summary(GwrSummary.class);
    assertThat(summary.design().rates()).isEqualTo(StripTrial.RATES);
    assertThat(summary.bandwidth()).isCloseTo(1.5 * StripTrial.STRIP_METRES, withinPercentage(3));
    assertThat(summary.model()).isEqualTo(GwrSettings.Model.LOCAL);
    assertThat(
            new org.apache.commons.math3.stat.correlation.PearsonsCorrelation()
                .correlation(result.table("gwr-points.csv").numbers("response"), trial.responses()))
        .isGreaterThan(0.95);
  }

  @Test
  void withNoEffectAboutOneCellInTwentyIsSignificant() {
    DoubleSummaryStatistics ours = new DoubleSummaryStatistics();
    DoubleSummaryStatistics usual = new DoubleSummaryStatistics();
    for (int seed = 0; seed < 12; seed++) {
      Table cells =
          run(
                  Trials.cleaned(
                      StripTrial.simulate(new StripTrial.Settings(2500, seed, 0, 0, 60))),
                  GwrSettings.Model.LOCAL,
                  null)
              .table("gwr.csv");
      for (int i = 0; i < cells.rows(); i++) {
        ours.accept(cells.numbers("p")[i] < 0.05 ? 1 : 0);
        usual.accept(
            Math.abs(cells.numbers("response")[i])
                    > 1.96 * cells.numbers("responseSeIndependent")[i]
                ? 1
                : 0);
      }
    }
    assertThat(ours.getAverage()).isBetween(0.02, 0.09);
    assertThat(usual.getAverage()).isGreaterThan(0.4);
  }

  @Test
  void masksWindowsThatHoldOneRate() {
    StripTrial trial = StripTrial.simulate(StripTrial.Settings.typical(1500, 1));
    String[] halves =
        Arrays.stream(trial.points().x())
            .mapToObj(x -> x < Stats.mean(trial.points().x()) ? "0" : "100")
            .toArray(String[]::new);
    GwrSummary summary =
        run(Trials.cleaned(trial.points(), trial.yields(), halves), GwrSettings.Model.LOCAL, "10")
            .summary(GwrSummary.class);
    assertThat(summary.maskedShare()).isBetween(0.4, 0.9);
    assertThat(summary.warnings()).anyMatch(warning -> warning.contains("too little spread"));
  }

  @Test
  void anAsAppliedRateWithNoLevelsStillGetsABandwidth() {
    StripTrial trial = StripTrial.simulate(StripTrial.Settings.typical(1500, 1));
    Random random = new Random(1);
    String[] applied =
        Arrays.stream(trial.rates())
            .mapToObj(rate -> Decimals.exact(rate + random.nextDouble()))
            .toArray(String[]::new);
    GwrSummary summary =
        run(Trials.cleaned(trial.points(), trial.yields(), applied), GwrSettings.Model.AUTO, null)
            .summary(GwrSummary.class);
    assertThat(summary.bandwidthRule()).isEqualTo("spread");
    assertThat(0.008).isBetween(summary.globalEffect().lower(), summary.globalEffect().upper());
  }
}
