package org.windrow.spatial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.windrow.model.field.CovarianceModel;
import org.windrow.spatial.covariance.CorrelationFunction;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.PointsMemo;
import org.windrow.spatial.mixed.GaussianField;
import org.windrow.spatial.mixed.Vecchia;

class StatsTest {
  @Test
  void shufflesAsTheJdkWouldWithTheSameSeed() {
    for (int size : new int[] {1, 2, 64, 1000}) {
      List<Integer> expected = new ArrayList<>(IntStream.range(0, size).boxed().toList());
      Collections.shuffle(expected, new Random(size));
      assertThat(Arrays.stream(Stats.shuffled(size, size)).boxed().toList()).isEqualTo(expected);
    }
  }

  @Test
  void theMeanLosesNoSmallTerms() {
    assertThat(Stats.mean(Stats.tabulate(1_000_001, i -> i == 0 ? 1 : 1e-17)) * 1_000_001)
        .isCloseTo(1 + 1e-11, within(1e-15));
    assertThat(Stats.mean(new double[0])).isNaN();
    assertThat(Stats.min(new double[] {1, Double.NaN, 0})).isNaN();
  }

  @Test
  void whatIsRememberedOfSomePointsIsNotGivenForOthers() {
    Points points = new Points(Stats.tabulate(3000, i -> i), new double[3000]);
    assertThat(PointsMemo.once(points, String.class, 0, same -> "first")).isEqualTo("first");
    assertThat(
            PointsMemo.once(points.select(Stats.indices(3000)), String.class, 0, same -> "again"))
        .isEqualTo("first");
    points.y()[7] = 1;
    assertThat(PointsMemo.once(points, String.class, 0, moved -> "moved")).isEqualTo("moved");
  }

  @Test
  void someDrawsOfAFieldAreThoseThatAllWouldHave() {
    Random random = new Random(1);
    GaussianField field =
        new GaussianField(
            new Vecchia(new Points(random.doubles(100).toArray(), random.doubles(100).toArray())),
            CorrelationFunction.of(CovarianceModel.EXPONENTIAL),
            0.3);
    assertThat(field.simulate(12, 5, 4, 4))
        .isDeepEqualTo(
            Arrays.stream(field.simulate(12, 5, 0, 12))
                .map(all -> Arrays.copyOfRange(all, 4, 8))
                .toArray(float[][]::new));
  }
}
