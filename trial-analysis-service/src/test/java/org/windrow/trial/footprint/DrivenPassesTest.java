package org.windrow.trial.footprint;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Table;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

class DrivenPassesTest {
  private static final int PASSES = 6;
  private static final int EACH = 100;
  private static final int SIZE = PASSES * EACH;
  private static final double STEP = 2;

  private static double north(int i) {
    return STEP * (i / EACH % 2 == 0 ? i % EACH : EACH - 1 - i % EACH);
  }

  private static Points bowed(long seed) {
    Random random = new Random(seed);
    return Points.tabulate(
        SIZE,
        i ->
            9.0 * Math.floorDiv(i, EACH)
                + 20 * Math.sin(north(i) / 60)
                + 0.1 * random.nextGaussian(),
        i -> north(i) + 0.1 * random.nextGaussian());
  }

  private static Stations follow(Points points, double turnSeconds, IntPredicate kept) {
    Table track =
        new Table(SIZE)
            .with(ColumnRole.SWATH_WIDTH.key(), Stats.tabulate(SIZE, i -> 9))
            .with(ColumnRole.MACHINE.key(), new double[SIZE])
            .with(
                ColumnRole.TIME.key(),
                Stats.tabulate(SIZE, i -> i + turnSeconds * Math.floorDiv(i, EACH)))
            .with("pass", Stats.tabulate(SIZE, i -> Math.floorDiv(i, EACH)))
            .with(
                "heading",
                Stats.tabulate(
                    SIZE, i -> Math.atan2(3, Math.cos(north(i) / 60)) + Math.PI * (i / EACH % 2)));
    int[] used = Stats.where(SIZE, kept);
    return DrivenPasses.of(
            points, track, used, Swaths.of(points.select(used), track.select(used), null))
        .orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void eachReadingIsAtTheNearestStationOfItsOwnPass(long seed) {
    Points points = bowed(seed);
    Stations stations = follow(points, 30, i -> true);
    int[] passOf = stations.passOf();

    assertThat(stations.of()).isSorted();
    assertThat(stations.passes()).isEqualTo(PASSES);
    assertThat(Groups.byKey(SIZE, i -> List.of(i / EACH, passOf[stations.of()[i]])).count())
        .isEqualTo(PASSES);
    Points at = stations.points().select(stations.of());
    assertThat(
            Stats.max(
                Stats.tabulate(
                    SIZE, i -> Math.hypot(at.x()[i] - points.x()[i], at.y()[i] - points.y()[i]))))
        .isLessThan(0.6 * stations.length());
  }

  @Test
  void grainIsMixedAcrossAQuickTurnButNotAfterAPause() {
    assertThat(follow(bowed(1), 5, i -> true).stretches()).hasSize(2);
    assertThat(follow(bowed(1), 30, i -> true).stretches()).hasSize(PASSES + 1);
  }

  @Test
  void groundWhoseReadingsWereRemovedStillHasStations() {
    Stations whole = follow(bowed(1), 30, i -> true);
    Stations trimmed = follow(bowed(1), 30, i -> i % EACH >= 10 && i % EACH < EACH - 10);

    assertThat(trimmed.size()).isEqualTo(whole.size());
    assertThat(trimmed.observed().length).isLessThan(whole.size() * 9 / 10);
  }

  @Test
  void passesFarFromTheTrialHaveNone() {
    Stations stations = follow(bowed(1), 30, i -> i / EACH == 2 || i / EACH == 3);

    assertThat(stations.passes()).isEqualTo(2);
    assertThat(Arrays.stream(stations.readings()).allMatch(reading -> reading >= 0)).isTrue();
    assertThat(stations.observed()).isEqualTo(IntStream.range(0, stations.size()).toArray());
  }
}
