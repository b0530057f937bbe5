package org.windrow.spatial;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class MediansTest {
  @Test
  void agreesWithSortingWhateverTheTies() {
    Random random = new Random(1);
    double[] odd = {0.0, -0.0, Double.MIN_VALUE, -Double.MAX_VALUE, Double.MAX_VALUE, 1};
    for (int trial = 0; trial < 6000; trial++) {
      int kind = trial % 3;
      int distinct = 1 + random.nextInt(8);
      double[] values =
          Stats.tabulate(
              1 + random.nextInt(trial % 10 == 0 ? 2000 : 20),
              i ->
                  kind == 0
                      ? random.nextGaussian()
                      : kind == 1 ? random.nextInt(distinct) : odd[random.nextInt(odd.length)]);
      double[] sorted = Arrays.stream(values).sorted().toArray();
      int middle = sorted.length / 2;
      double expected =
          sorted.length % 2 == 1 ? sorted[middle] : (sorted[middle - 1] + sorted[middle]) / 2;
      assertThat(Stats.median(values) + 0.0).isEqualTo(expected + 0.0);
    }
  }
}
