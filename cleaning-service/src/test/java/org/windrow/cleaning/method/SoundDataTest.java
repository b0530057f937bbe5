package org.windrow.cleaning.method;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.event.LiveReading;
import org.windrow.model.field.CleaningFilter;
import org.windrow.model.input.InputException;
import org.windrow.model.result.CleaningSummary;
import org.windrow.simulator.CleanHarvest;
import org.windrow.spatial.Stats;
import org.windrow.spatial.harvest.DryYield;
import org.windrow.text.Decimals;
import org.windrow.wording.Wording;

/** Cleaning leaves alone what is real, and what it has no sure way to judge. */
class SoundDataTest {
  /** A clean harvest, with each yield changed by its row's number. */
  private static CleaningSummary clean(
      long seed,
      String settings,
      Set<ColumnRole> logged,
      BiFunction<Table, Integer, Double> yields) {
    Table log = CleanHarvest.simulate(seed);
    List<LiveReading> readings =
        IntStream.range(0, log.rows())
            .mapToObj(
                i ->
                    new LiveReading(
                        Decimals.exact(log.column("machine")[i]),
                        Instant.ofEpochSecond((long) log.column("time")[i]),
                        "",
                        log.column("lon")[i],
                        log.column("lat")[i],
                        logged.stream()
                            .collect(
                                Collectors.toMap(
                                    role -> role,
                                    role ->
                                        role == ColumnRole.VALUE
                                            ? yields.apply(log, i)
                                            : 3 * log.column("width (m)")[i])),
                        Map.of("rate", Decimals.exact(log.column("nitrogen")[i]))))
            .toList();
    return LayerCleaner.clean(Layers.task(settings), Map.of(), readings, null)
        .summary(CleaningSummary.class);
  }

  private static double metresFromTheMiddle(Table log, int i) {
    return Math.hypot(
        82_800 * (log.column("lon")[i] - Stats.mean(log.column("lon"))),
        111_100 * (log.column("lat")[i] - Stats.mean(log.column("lat"))));
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1, 2, 3, 4, 5})
  void aDrownedPatchStaysAndABlockedSensorInOnePassGoes(long seed) {
    CleaningSummary drowned =
        clean(
            seed,
            "",
            Set.of(ColumnRole.VALUE),
            (log, i) -> log.column("yield_t_ha")[i] / (metresFromTheMiddle(log, i) < 25 ? 15 : 1));
    CleaningSummary blocked =
        clean(
            seed,
            "",
            Set.of(ColumnRole.VALUE),
            (log, i) ->
                log.column("yield_t_ha")[i]
                    / (i >= 300 && i < 330 && log.column("machine")[i] == log.column("machine")[300]
                        ? 15
                        : 1));

    assertThat(drowned.values().min()).isLessThan(1);
    assertThat(drowned.removed().get("outlier") + drowned.removed().get("inlier"))
        .isLessThan(drowned.read() / 100);
    assertThat(blocked.values().min()).isGreaterThan(3);
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9})
  void neitherTreatmentsNorSlantingRidgesPassForADelay(long seed) {
    CleaningSummary ridged =
        clean(
            seed,
            "",
            Set.of(ColumnRole.VALUE),
            (log, i) ->
                log.column("yield_t_ha")[i]
                    + 1.5 * Math.sin(6000 * (log.column("lon")[i] + log.column("lat")[i])));

    assertThat(ridged.machines().values())
        .allMatch(machine -> machine.delaySeconds() == null || machine.delaySeconds() == 0);
  }

  @Test
  void aWidthThatWouldOverlapEverywhereIsNotTrusted() {
    CleaningSummary wide =
        clean(
            1,
            "",
            Set.of(ColumnRole.VALUE, ColumnRole.SWATH_WIDTH),
            (log, i) -> log.column("yield_t_ha")[i]);

    assertThat(
            Wording.DEFAULT.say(
                requireNonNull(wide.filters().get(CleaningFilter.OVERLAP).reason())))
        .contains("cannot be trusted");
    assertThat(wide.kept()).isGreaterThan((int) (0.98 * wide.read()));
  }

  @Test
  void aYieldBeyondItsCropIsAQuestion() {
    assertThatThrownBy(
            () ->
                clean(
                    0,
                    "crop: wheat",
                    Set.of(ColumnRole.VALUE),
                    (log, i) -> 15 * log.column("yield_t_ha")[i]))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("implausible for wheat, even cut whole");
  }

  @Test
  void aFlowIsSpreadOverTheWayDrivenIfItsSpeedIsRounded() {
    Table log = CleanHarvest.simulate(2);
    List<LiveReading> readings =
        IntStream.range(0, log.rows())
            .mapToObj(
                i ->
                    new LiveReading(
                        "A",
                        Instant.ofEpochSecond((long) log.column("time")[i]),
                        "",
                        log.column("lon")[i],
                        log.column("lat")[i],
                        Map.of(
                            ColumnRole.MASS_FLOW, log.column("flow (kg/s)")[i],
                            ColumnRole.SPEED, Math.ceil(2 * log.column("speed (m/s)")[i]) / 2,
                            ColumnRole.SWATH_WIDTH, log.column("width (m)")[i]),
                        Map.of()))
            .toList();
    CleaningSummary cleaned =
        LayerCleaner.clean(Layers.task(""), Map.of(), readings, null)
            .summary(CleaningSummary.class);
    assertThat(cleaned.values().mean())
        .isCloseTo(Stats.mean(log.column("yield_t_ha")), within(0.1));
    assertThat(cleaned.warnings()).isEmpty();
  }

  @Test
  void aTrialOnWetGrainOfNoKnownCropIsAQuestion() {
    Table readings =
        new Table(2)
            .with(ColumnRole.WET_VALUE.key(), new double[] {10, 10.5})
            .with(ColumnRole.MOISTURE.key(), new double[] {16, 21});
    assertThatThrownBy(new DryYield(Layers.task(""), null, readings)::check)
        .isInstanceOf(InputException.class)
        .hasMessageContaining("favour the wetter treatment");
    assertThat(new DryYield(Layers.task("standardMoisture: as-harvested"), null, readings).check())
        .isEmpty();
  }

  @Test
  void aDryYieldIsRestatedFromTheMonitorsMoisture() {
    Table readings =
        new Table(2)
            .with("value", new double[] {8.65, 8.65})
            .with(Names.REFERENCE_MOISTURE, new double[] {0, 13.5});

    assertThat(new DryYield(Layers.task(""), "wheat", readings).values())
        .containsExactly(new double[] {10, 8.65}, within(1e-9));
  }
}
