package org.windrow.cleaning.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.windrow.fact.Fact;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.event.Chunks;
import org.windrow.model.event.LiveReading;
import org.windrow.model.input.InputException;
import org.windrow.model.result.CleaningSummary;
import org.windrow.quantity.UnitSystem;
import org.windrow.spatial.Stats;
import org.windrow.wording.Language;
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
  void theDescribedSeasonComesBeforeThatOfTheReadings() {
    List<LiveReading> readings =
        Layers.grid(new double[] {1, 2, 3}).stream()
            .map(
                one ->
                    new LiveReading(
                        one.machine(),
                        one.time().plusSeconds(1_600_000_000),
                        "",
                        one.lon(),
                        one.lat(),
                        one.measured(),
                        one.attributes()))
            .toList();
    assertThat(clean("crop: corn", readings).summary(CleaningSummary.class).season())
        .isEqualTo("2020");
    Document described =
        LayerCleaner.clean(Layers.task("crop: corn"), Map.of(), readings, List.of(), null, "2019");
    assertThat(described.summary(CleaningSummary.class).season()).isEqualTo("2019");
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
  void limitsMayBeInAnyUnitOfTheLayer() {
    Document cleaned =
        clean(
            "crop: corn, cleaning: {min: 40 bu/ac, max: 9000 kg/ha}",
            Layers.grid(new double[] {2.5, 2.52, 8.9, 9}));
    assertThat(reasons(cleaned)).containsExactly("limits", "", "", "limits");
    assertThat(cleaned.summary().at("/settings/min").doubleValue()).isCloseTo(2.5107, within(1e-4));
    assertThat(cleaned.summary().at("/settings/max").doubleValue()).isEqualTo(9);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          cleaning: {min: 40 bu/ac}                     | min           | depends on the crop
          kind: applied, cleaning: {max: 30 gal/ac}     | max           | cannot be converted
          cleaning: {weighedTonnes: 900 bu}             | weighedTonnes | depends on the crop
          kind: soil, cleaning: {max: 30 ft}            | max           | unit is not known
          crop: corn, cleaning: {min: 4, max: 40 bu/ac} | min           | come to 4 t/ha and 2.51 t/ha
          """)
  void aSettingThatCannotBeUsedIsAskedAbout(String settings, String key, String words) {
    assertThatExceptionOfType(InputException.class)
        .isThrownBy(() -> clean(settings, Layers.grid(new double[] {1, 2, 3})))
        .withMessageContaining(words)
        .satisfies(
            fault ->
                assertThat(fault.questions().get(0).setting()).containsExactly("cleaning", key));
  }

  @Test
  void screeningLeavesALimitInBushelsUntilTheCropIsKnown() {
    Function<String, String[]> screened =
        crop ->
            Screening.of(
                    Layers.task(crop + "cleaning: {min: 40 bu/ac}"),
                    Layers.grid(new double[] {2, 3}))
                .textColumn("removedBy");
    assertThat(screened.apply("crop: corn, ")).containsExactly("limits", "");
    assertThat(screened.apply("")).containsExactly("", "");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "L/ha", "seeds/ha"})
  void anAppliedLayerKeepsTheUnitOfItsFile(String unit) {
    LiveTable file = LiveTable.of(Layers.grid(new double[] {100, 200}), List.of());
    Document uploaded =
        Document.of(Map.of("crs", "", "unit", unit, "warnings", List.of()))
            .with(Names.READINGS, file.numberedAfter(0))
            .with(Names.ATTRIBUTES, file.attributes());
    Document cleaned =
        LayerCleaner.clean(
            Layers.task("kind: applied"), Map.of(Names.readings("a"), uploaded), List.of(), null);
    assertThat(cleaned.summary(CleaningSummary.class).unit()).isEqualTo(unit);
    assertThat(cleaned.table(Names.POINTS).column("value")).containsExactly(100, 200);
  }

  @Test
  void aWarningIsWordedInAnyUnitsAndLanguage() {
    Fact warning =
        clean("crop: corn", Layers.grid(new double[] {49, 50, 51}))
            .summary(CleaningSummary.class)
            .warnings()
            .get(0);
    assertThat(Wording.DEFAULT.say(warning))
        .isEqualTo(
            "a typical yield of 50 t/ha is implausible for corn, unless it was cut whole; check"
                + " 'units'");
    assertThat(new Wording(UnitSystem.US, Language.ES).say(warning))
        .contains("797 bu/ac no es creíble para maíz");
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
