package org.windrow.trial.verdict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.result.VerdictSummary;
import org.windrow.model.result.VerdictSummary.Mean;
import org.windrow.simulator.Documents;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;
import org.windrow.trial.Trials;

class PlainMeansTest {
  private static final int ALONG = 60;
  private static final int SIZE = 12 * ALONG;

  private final Random random = new Random(1);
  private final double[] yields = Stats.tabulate(SIZE, i -> 9 + random.nextGaussian());

  private double average(IntPredicate chosen) {
    return IntStream.range(0, SIZE)
        .filter(chosen)
        .mapToDouble(i -> yields[i])
        .average()
        .orElseThrow();
  }

  /** Twelve passes, 9 m apart, on a bearing. */
  private static Points passes(double degrees) {
    double sine = Math.sin(Math.toRadians(degrees));
    double cosine = Math.cos(Math.toRadians(degrees));
    return new Points(
        Stats.tabulate(
            SIZE, i -> 450_000 + 9 * Math.floorDiv(i, ALONG) * cosine + 3 * (i % ALONG) * sine),
        Stats.tabulate(
            SIZE, i -> 4_650_000 - 9 * Math.floorDiv(i, ALONG) * sine + 3 * (i % ALONG) * cosine));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 30, -20})
  void eachStripHasItsMeanInOrderFromTheWest(double bearing) {
    Trials trials =
        Trials.of(
            "treatment: rate, lmm: {}",
            passes(bearing),
            yields,
            Trials.labels(SIZE, i -> i / (2 * ALONG) % 2 == 0 ? "check" : "B"));
    Mean treated = trials.findings().means().get("B");
    assertThat(treated.yield()).isCloseTo(average(i -> i / (2 * ALONG) % 2 == 1), within(1e-6));
    assertThat(treated).isEqualTo(new Mean(treated.yield(), SIZE / 2, 3, null));
    Table strips = trials.get("verdict").table(Names.PLOT_MEANS);
    assertThat(strips.textColumn("treatment"))
        .containsExactly("check", "B", "check", "B", "check", "B");
    assertThat(strips.column("across"))
        .containsExactly(Stats.tabulate(6, k -> 4.5 + 18 * k), within(2.0));
    assertThat(strips.column("mean"))
        .containsExactly(Stats.tabulate(6, k -> average(i -> i / (2 * ALONG) == k)), within(1e-9));
  }

  @Test
  void aContinuousRateGoesToTheNearestLevel() {
    double[] rates = Stats.tabulate(SIZE, i -> 200 * random.nextDouble());
    Map<String, Mean> means =
        Trials.of("response: {errors: independent}", passes(0), yields, Documents.texts(rates))
            .findings()
            .means();
    double[] levels = means.keySet().stream().mapToDouble(Double::parseDouble).toArray();
    assertThat(means.values().stream().mapToInt(Mean::readings).sum()).isEqualTo(SIZE);
    assertThat(means.values().iterator().next().yield())
        .isCloseTo(average(i -> rates[i] < (levels[0] + levels[1]) / 2), within(1e-6));
  }

  @Test
  void eachOfTwoInputsOfATableHasItsOwnMeans() {
    Trials trials =
        Trials.ofTable(
            "inputs: [{id: a}, {id: b}]",
            Arrays.copyOf(yields, 36),
            Map.of(
                "a",
                Trials.labels(36, i -> i % 3 * 50),
                "b",
                Trials.labels(36, i -> i / 3 % 3 * 20)));
    VerdictSummary verdict = trials.findings();
    assertThat(verdict.means()).isNull();
    Mean mean = verdict.inputs().get("b").means().get("40");
    assertThat(mean.yield()).isCloseTo(average(i -> i < 36 && i / 3 % 3 == 2), within(1e-6));
    assertThat(mean.plots()).isEqualTo(12);
    Table plots = trials.get("verdict").table(Names.PLOT_MEANS);
    assertThat(plots.rows()).isEqualTo(72);
    assertThat(plots.textColumn("treatment.a")).startsWith("0", "50", "100").endsWith("");
  }
}
