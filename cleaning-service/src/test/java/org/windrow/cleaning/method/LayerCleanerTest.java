package org.windrow.cleaning.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.event.Chunks;
import org.windrow.model.event.LiveReading;
import org.windrow.model.result.CleaningSummary;
import org.windrow.spatial.Stats;
import org.windrow.wording.Wording;

class LayerCleanerTest {
  private final Random random = new Random(1);

  private static Document clean(String settings, List<LiveReading> readings) {
    return LayerCleaner.clean(Layers.task(settings), Map.of(), readings, null);
  }

  private static Document clean(String preset, double... values) {
    return clean("cleaning: {preset: " + preset + "}", Layers.grid(values));
  }

  private static String[] reasons(Document cleaned) {
    return cleaned.table(Names.POINTS).textColumn("removedBy");
  }

  @Test
  void noneKeepsZeroAndTheLimitsAreInclusive() {
    assertThat(reasons(clean("none", 0, Double.NaN, -1, 1e30)))
        .containsExactly("", "no-value", "", "no-value");
    assertThat(reasons(clean("cleaning: {min: 1, max: 3}", Layers.grid(new double[] {1, 2, 3}))))
        .containsExactly("limits", "", "limits");
    assertThat(reasons(clean("kind: soil", Layers.grid(new double[] {-1, 0})))).containsOnly("");
  }

  @Test
  void aConstantLayerAndLonelyPointsAreNoError() {
    CleaningSummary constant =
        clean("protocol", Stats.tabulate(200, i -> 7.3)).summary(CleaningSummary.class);
    assertThat(constant.kept()).isEqualTo(200);
    assertThat(constant.warnings())
        .map(Wording.DEFAULT::say)
        .singleElement()
        .asString()
        .contains("constant");
    assertThat(
            clean("cleaning: {preset: protocol, radius: 1}", Layers.grid(new double[] {1, 2, 3}))
                .summary(CleaningSummary.class)
                .kept())
        .isEqualTo(3);
    assertThat(reasons(clean("protocol", 1, 2, 4))).containsOnly("");
  }

  @Test
  void absurdValuesHideOutliersFromTheProtocolButNotFromAuto() {
    double[] values =
        Stats.tabulate(
            1600, i -> i % 200 == 7 ? 480 : i == 500 ? 12 : 8 + 0.5 * random.nextGaussian());
    assertThat(reasons(clean("protocol", values))[500]).isNotEqualTo("outlier");
    assertThat(reasons(clean("auto", values))[500]).isEqualTo("outlier");
  }

  @Test
  void autoLeavesATrialsEffectAsItIs() {
    double[] values =
        Stats.tabulate(8000, i -> 8 + (i / 2 % 4 == 0 ? -3 : 0) + random.nextGaussian());
    ToDoubleFunction<String> effect =
        preset -> {
          String[] reasons = reasons(clean(preset, values));
          Map<Boolean, Double> means =
              IntStream.range(0, values.length)
                  .filter(i -> reasons[i].isEmpty())
                  .boxed()
                  .collect(
                      Collectors.partitioningBy(
                          i -> i / 2 % 4 == 0, Collectors.averagingDouble(i -> values[i])));
          return means.get(false) - means.get(true);
        };
    assertThat(effect.applyAsDouble("auto")).isCloseTo(3, within(0.06));
    assertThat(effect.applyAsDouble("protocol")).isLessThan(2.8);
  }

  @Test
  void orderAndResendingChangeNothing() {
    List<LiveReading> readings = new ArrayList<>(Layers.grid(random.doubles(800, 5, 10).toArray()));
    readings.addAll(Layers.grid(new double[] {6, 7}));
    Supplier<String> revision =
        () ->
            Chunks.encode("f", "a", Map.of(), clean("crop: corn", readings)).manifest().revision();
    String expected = revision.get();
    for (int round = 0; round < 5; round++) {
      readings.addAll(List.copyOf(readings.subList(0, 300)));
      Collections.shuffle(readings, random);
      assertThat(revision.get()).isEqualTo(expected);
    }
    assertThat(reasons(clean("crop: corn", readings))).hasSize(800);
  }
}
