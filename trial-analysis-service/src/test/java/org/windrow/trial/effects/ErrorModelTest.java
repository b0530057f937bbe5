package org.windrow.trial.effects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.windrow.spatial.Cholesky;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;
import org.windrow.trial.footprint.Stations;

class ErrorModelTest {
  private static Stations passes(int passes, int each) {
    int size = passes * each;
    return new Stations(
        new Points(
            Stats.tabulate(size, i -> 8.0 * Math.floorDiv(i, each)),
            Stats.tabulate(size, i -> 4.0 * (i % each))),
        IntStream.rangeClosed(0, passes).map(pass -> pass * each).toArray(),
        List.of(),
        Stats.tabulate(size, i -> 8),
        IntStream.range(0, size).toArray(),
        4);
  }

  @Test
  void onAFewStationsItIsTheExactInverseOfTheCovariance() {
    ErrorScales scales = new ErrorScales(passes(3, 5), 8);
    double[] variances = new Random(1).doubles(scales.count()).toArray();
    double[] values = new Random(2).doubles(15).toArray();
    double[] factor = new double[15 * 15];
    ErrorScales.Block all = scales.new Block(15, new double[3]);
    all.fill(IntStream.range(0, 15).toArray(), 15);
    all.factor(variances, 15, factor);
    double[] dense = values.clone();
    Cholesky.forward(factor, 15, dense, 15);

    double[] white = new ErrorModel(scales).innovations(variances).of(values);

    assertThat(Stats.dot(white, white)).isCloseTo(Stats.dot(dense, dense), withinPercentage(1e-6));
  }

  @Test
  void findsAnErrorThatWholePassesShareAndLeavesOnlyTheNoise() {
    Random random = new Random(1);
    double[] ofPass = Stats.tabulate(30, pass -> random.nextGaussian());
    double[] shared = Stats.tabulate(1800, i -> ofPass[i / 60]);
    double[] errors = Stats.tabulate(1800, i -> shared[i] + 0.3 * random.nextGaussian());
    ErrorModel model = new ErrorModel(new ErrorScales(passes(30, 60), 8));

    double[] variances = model.improve(model.firstVariances(errors), errors, 8);

    // The scale of a long-tailed distribution lies a little below the SD.
    assertThat(Math.sqrt(variances[variances.length - 1])).isBetween(0.22, 0.31);
    assertThat(Stats.sd(model.innovations(variances).of(shared))).isLessThan(0.35);
  }
}
