package org.windrow.spatial.geometry;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.windrow.spatial.Stats;

class DrivingOrderTest {
  private static final int FIXES = 6000;
  private static final int IN_A_PASS = 170;

  /** Passes 9 m apart, to and fro, with a fix every 1.5 m. */
  private static Points way(long seed) {
    Random random = new Random(seed);
    return Points.tabulate(
        FIXES,
        i -> 9 * Math.floorDiv(i, IN_A_PASS) + 0.05 * random.nextGaussian(),
        i -> 1.5 * (i / IN_A_PASS % 2 == 0 ? i % IN_A_PASS : IN_A_PASS - i % IN_A_PASS));
  }

  @Test
  void noRowsAndRowsWithNoTimeOrPlace() {
    Points points = new Points(new double[] {1, Double.NaN, 0, 5}, new double[4]);
    double[] times = {7, 7, Double.NaN, 6};
    assertThat(DrivingOrder.of(new int[0], times, points, times)).isEmpty();
    assertThat(DrivingOrder.of(Stats.indices(4), times, points, times)).containsExactly(3, 0, 1, 2);
  }

  @ParameterizedTest
  @CsvSource({
    "1, 1, 0",
    "1, 60, 0",
    "0.5, 1, 0",
    "1, 1, 1800",
    "0.5, 1, 600",
    "0.2, 1, 300",
    "2, 1, 3600"
  })
  void theWayIsFoundInAnyOrderOfRows(double interval, double resolution, double setBack) {
    double[] times =
        Stats.tabulate(
            FIXES,
            i -> resolution * Math.floor((i * interval - (i >= 3500 ? setBack : 0)) / resolution));
    for (long seed = 0; seed < 3; seed++) {
      assertThat(DrivingOrder.of(Stats.shuffled(FIXES, seed), times, way(seed), times))
          .isEqualTo(Stats.indices(FIXES));
    }
  }

  @Test
  void rowsOfOneTimeAndPlaceGoByTheirValues() {
    double[] same = new double[3];
    assertThat(
            DrivingOrder.of(Stats.indices(3), same, new Points(same, same), new double[] {5, 3, 4}))
        .containsExactly(1, 2, 0);
  }

  @Test
  void scatteredFixesAreAllKeptAndInOneOrder() {
    for (long seed = 0; seed < 20; seed++) {
      Random random = new Random(seed);
      double side = 10 + 10 * seed;
      Points points =
          Points.tabulate(500, i -> random.nextDouble(side), i -> random.nextDouble(side));
      double[] times = Stats.tabulate(500, i -> random.nextInt(200));
      int[] order = DrivingOrder.of(Stats.indices(500), times, points, times);
      assertThat(order).hasSize(500).doesNotHaveDuplicates();
      assertThat(DrivingOrder.of(Stats.shuffled(500, seed), times, points, times)).isEqualTo(order);
    }
  }
}
