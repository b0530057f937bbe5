package org.windrow.trial.zones;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.result.ZoneModelSummary;
import org.windrow.simulator.Documents;
import org.windrow.simulator.Layouts;
import org.windrow.simulator.StripTrial;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;
import org.windrow.trial.Trials;

class ZoneModelTest {
  private static final int PLOTS = 72;
  private final Random random = new Random(1);
  private final double[] blocks = random.doubles(PLOTS / 3, -1, 1).toArray();
  private final int[] treatments =
      IntStream.range(0, PLOTS / 3)
          .flatMap(block -> Arrays.stream(Stats.shuffled(3, random.nextLong())))
          .toArray();
  private final double[] yields =
      Stats.tabulate(
          PLOTS,
          i ->
              5
                  + blocks[i / 3]
                  + (i < PLOTS / 2 ? 0 : 0.5 * treatments[i])
                  + 0.2 * random.nextGaussian());

  @Test
  void withRandomBlocksItIsTheSplitPlotAnova() {
    Document result =
        new Trials(
                "treatment: n, block: block, zone: zone, zoneModel: {criterion: bic}",
                Documents.cleaned(
                    Layouts.grid(9, 8, 30),
                    yields,
                    Map.of(
                        "n",
                        Trials.labels(PLOTS, i -> "N" + treatments[i]),
                        "block",
                        Trials.labels(PLOTS, i -> i / 3),
                        "zone",
                        Trials.labels(PLOTS, i -> i < PLOTS / 2 ? "dry" : "wet"))),
                Map.of())
            .get("zone-model");
    ZoneModelSummary summary = result.summary(ZoneModelSummary.class);
    assertThat(summary.models()).hasSize(14).containsKeys("RB_H", "SP(Sph)", "RB+SP(Gau)_H");
    assertThat(summary.selected()).isEqualTo("RB");
    Function<IntUnaryOperator, IntToDoubleFunction> meanBy =
        key ->
            i ->
                IntStream.range(0, PLOTS)
                    .filter(j -> key.applyAsInt(j) == key.applyAsInt(i))
                    .mapToDouble(j -> yields[j])
                    .average()
                    .orElseThrow();
    IntToDoubleFunction cell = meanBy.apply(i -> i / 36 * 3 + treatments[i]);
    IntToDoubleFunction zone = meanBy.apply(i -> i / 36);
    double[] interaction =
        Stats.tabulate(
            PLOTS,
            i ->
                cell.applyAsDouble(i)
                    - zone.applyAsDouble(i)
                    - meanBy.apply(j -> treatments[j]).applyAsDouble(i)
                    + Stats.mean(yields));
    double[] residuals =
        Stats.tabulate(
            PLOTS,
            i ->
                yields[i]
                    - cell.applyAsDouble(i)
                    - meanBy.apply(j -> j / 3).applyAsDouble(i)
                    + zone.applyAsDouble(i));
    assertThat(summary.tests().get("interaction").denominatorDf()).isEqualTo(44);
    assertThat(summary.tests().get("interaction").f())
        .isCloseTo(
            Stats.dot(interaction, interaction) / 2 / (Stats.dot(residuals, residuals) / 44),
            withinPercentage(0.1));
    assertThat(result.table("zone-means.csv").textColumn("letters"))
        .containsExactly("a", "a", "a", "c", "b", "a");
  }

  @Test
  void findsAZoneThatRespondsOnStrips() {
    StripTrial trial = StripTrial.simulate(new StripTrial.Settings(4000, 1, 0.01, 0.01, 40));
    Points cells = Layouts.grid(40, 40, 10);
    Document zones =
        Document.of(Map.of("crs", StripTrial.CRS))
            .with(
                Names.ZONE_CELLS,
                cells.table().with("zone", Stats.tabulate(cells.size(), i -> i < 640 ? 1 : 2)));
    Trials result =
        new Trials(
            "zoneModel: {}",
            Documents.cleaned(
                trial.points(), trial.yields(), Map.of("rate", Documents.texts(trial.rates()))),
            Map.of(Names.trialZones("t"), zones));
    assertThat(
            result.get("zone-model").summary(ZoneModelSummary.class).tests().get("interaction").p())
        .isLessThan(0.05);
    assertThat(result.findings().varies()).isTrue();
    assertThatThrownBy(() -> Trials.of("zoneModel: {}", trial))
        .hasMessageContaining("independent of the trial's own yield");
  }
}
