package org.windrow.cleaning.method;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

class UntimedOrderTest {
  /** Twelve strips of 30 points, at an angle. */
  private static final Points GRID =
      Points.tabulate(
          360,
          i -> 500_000 + 7 * (i % 30 * Math.cos(0.4) - Math.floorDiv(i, 30) * Math.sin(0.4)),
          i -> 4_000_000 + 7 * (i % 30 * Math.sin(0.4) + Math.floorDiv(i, 30) * Math.cos(0.4)));

  private static int[] ordered(int[] rows) {
    return Stats.select(
        rows,
        UntimedOrder.of(GRID.select(rows), Arrays.stream(rows).map(i -> i / 30 % 3).toArray())
            .orElseThrow());
  }

  @Test
  void anyOrderOfAGridGivesTheSameOneAlongItsStrips() {
    int[] order = ordered(Stats.indices(360));
    assertThat(
            IntStream.range(1, 360).filter(k -> order[k] == order[k - 1] + 1 && order[k] % 30 > 0))
        .hasSize(12 * 29);
    IntStream.of(1, 2, 3)
        .forEach(seed -> assertThat(ordered(Stats.shuffled(360, seed))).isEqualTo(order));
  }

  @Test
  void aMachinesPassesKeepTheirOrderButShuffledOnesAreSortedByPlace() {
    Points driven =
        Points.tabulate(
            360,
            i -> 500_000 + 2 * (i / 30 % 2 == 0 ? i % 30 : 29 - i % 30),
            i -> 4_000_000 + 9 * Math.floorDiv(i, 30));
    assertThat(UntimedOrder.of(driven, new int[360])).isEmpty();

    IntFunction<int[]> sorted =
        seed -> {
          int[] rows = Stats.shuffled(360, seed);
          return Stats.select(
              rows, UntimedOrder.of(driven.select(rows), new int[360]).orElseThrow());
        };
    assertThat(sorted.apply(1)).isEqualTo(sorted.apply(2));
  }
}
