package org.windrow.trial.footprint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.windrow.model.data.Table;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

class PassFinderTest {
  private static final int PER_PASS = 100;
  private static final int PASSES = 12;

  /** Up one pass and down the next, 2 m a reading and 8 m a pass, bowed by so many metres. */
  private static Points driven(double bow) {
    Random random = new Random(1);
    IntToDoubleFunction north =
        i -> 2.0 * (i / PER_PASS % 2 == 0 ? i % PER_PASS : PER_PASS - 1 - i % PER_PASS);
    return new Points(
        Stats.tabulate(
            PER_PASS * PASSES,
            i ->
                8.0 * Math.floorDiv(i, PER_PASS)
                    + bow * Math.sin(north.applyAsDouble(i) / 64)
                    + 0.15 * random.nextGaussian()),
        Stats.tabulate(
            PER_PASS * PASSES, i -> north.applyAsDouble(i) + 0.15 * random.nextGaussian()));
  }

  private static Stations find(Points points) {
    return PassFinder.find(Swaths.of(points, new Table(points.size()), null));
  }

  private static void assertPassesAreThoseDriven(Stations stations, int[] rows) {
    int[] passOf = stations.passOf();
    assertThat(stations.passes()).isEqualTo(PASSES);
    assertThat(
            Groups.byKey(rows.length, i -> List.of(passOf[stations.of()[i]], rows[i] / PER_PASS))
                .count())
        .isEqualTo(PASSES);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 30})
  void followsStraightAndCurvedPassesInTheOrderOfTravel(double bow) {
    Stations stations = find(driven(bow));

    assertPassesAreThoseDriven(stations, IntStream.range(0, PER_PASS * PASSES).toArray());
    assertThat(stations.areDirected()).isTrue();
    assertThat(stations.of()).isSorted();
  }

  @Test
  void needsNoOrderOfRowsButThenKnowsNoDirection() {
    int[] rows = Stats.shuffled(PER_PASS * PASSES, 1);
    Stations stations = find(driven(15).select(rows));

    assertPassesAreThoseDriven(stations, rows);
    assertThat(stations.areDirected()).isFalse();
  }

  @Test
  void bridgesWhatCleaningRemoved() {
    int[] rows =
        IntStream.range(0, PER_PASS * PASSES)
            .filter(i -> i % PER_PASS < 40 || i % PER_PASS >= 55)
            .toArray();
    Stations stations = find(driven(0).select(rows));

    assertPassesAreThoseDriven(stations, rows);
    assertThat((stations.size() - stations.observed().length) * stations.length() / PASSES)
        .isCloseTo(30, within(5.0));
  }
}
