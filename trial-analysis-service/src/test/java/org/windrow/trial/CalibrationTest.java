package org.windrow.trial;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.Map;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.windrow.model.data.Table;
import org.windrow.model.result.ZoneModelSummary;
import org.windrow.simulator.Documents;
import org.windrow.simulator.Layouts;
import org.windrow.simulator.StripTrial;

/** A small form of the calibration study. Its bounds allow for its few trials. */
@Tag("slow")
class CalibrationTest {
  @Test
  void withNoEffectAboutOneTestInTwentyRejects() {
    Map<String, DoubleSummaryStatistics> rejected = new HashMap<>();
    ObjDoubleConsumer<String> tally =
        (test, p) ->
            rejected
                .computeIfAbsent(test, key -> new DoubleSummaryStatistics())
                .accept(p < 0.05 ? 1 : 0);
    for (int seed = 0; seed < 24; seed++) {
      StripTrial trial =
          StripTrial.simulate(
              new StripTrial.Settings(1100, seed, 0, 0, seed % 2 == 0 ? 20 : 100), seed % 4 >= 2);
      Trials result =
          new Trials(
              "zone: zone, gwr: {model: local}, lmm: {}, sda: {}, zoneModel: {}",
              Documents.cleaned(
                  trial.points(),
                  trial.yields(),
                  Map.of(
                      "rate",
                      Documents.texts(trial.rates()),
                      "zone",
                      Trials.labels(1100, i -> trial.points().y()[i] < Layouts.SOUTH + 80))),
              Map.of());
      Table cells = result.get("gwr").table("gwr.csv");
      Arrays.stream(cells.column("p")).forEach(p -> tally.accept("gwr", p));
      IntStream.range(0, cells.rows())
          .forEach(
              i ->
                  tally.accept(
                      "usual",
                      Math.abs(cells.column("response")[i])
                              > 1.96 * cells.column("responseSeIndependent")[i]
                          ? 0
                          : 1));
      result.lmm().effects().values().forEach(effect -> tally.accept("lmm", effect.p()));
      Arrays.stream(result.get("sda").table("sda.csv").column("p"))
          .forEach(p -> tally.accept("sda", p));
      tally.accept(
          "zones",
          result.get("zone-model").summary(ZoneModelSummary.class).tests().get("interaction").p());
    }
    assertThat(rejected.get("gwr").getAverage()).isBetween(0.02, 0.1);
    assertThat(rejected.get("sda").getAverage()).isBetween(0.02, 0.1);
    assertThat(rejected.get("lmm").getAverage()).isLessThan(0.15);
    assertThat(rejected.get("zones").getAverage()).isLessThan(0.2);
    assertThat(rejected.get("usual").getAverage()).isGreaterThan(0.3);
  }
}
