package org.windrow.trial.pool;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.windrow.model.result.EstimatesSummary;
import org.windrow.simulator.Documents;
import org.windrow.spatial.Stats;
import org.windrow.trial.Trials;

class TrialCurveTest {
  @Test
  void aPoolSeesAHarmfulRateAsAStepAfterTheLastSoundOne() {
    Random random = new Random(1);
    double[] rates = Stats.tabulate(16, i -> 60 * (i % 4));
    double[] yields =
        Stats.tabulate(
            16, i -> (rates[i] > 120 ? 1 : 8 + 0.02 * rates[i]) + 0.02 * random.nextGaussian());
    EstimatesSummary.Curve stated =
        Trials.ofTable("rateUnit: kg/ha", yields, Map.of("rate", Documents.texts(rates)))
            .get("estimates")
            .summary(EstimatesSummary.class)
            .curve();
    TrialCurve curve = new TrialCurve(stated, stated.rateUnit());

    assertThat(new double[] {curve.gain(0, 110), curve.gain(0, 125), curve.gain(0, 180)})
        .containsExactly(new double[] {2.2, -7, -7}, within(0.1));
    assertThat(curve.best(0, 180, 0.005)).isBetween(115.0, 120.0);
  }
}
