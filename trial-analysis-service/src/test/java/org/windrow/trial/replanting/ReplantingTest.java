package org.windrow.trial.replanting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.windrow.model.data.Document;
import org.windrow.model.data.Table;
import org.windrow.model.result.ReplantingSummary;
import org.windrow.simulator.Layouts;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.mixed.FixedEffects;
import org.windrow.trial.Trials;

class ReplantingTest {
  private static final int PLOTS = 150;
  private static final Points POINTS = Layouts.grid(15, 10, 3);
  private final Random random = new Random(1);

  /** Batches have two or three plots. */
  private final int[] batchOf = Arrays.stream(Stats.shuffled(PLOTS, 1)).map(k -> k % 60).toArray();

  private final double[] merits = Stats.tabulate(60, batch -> random.nextGaussian());
  private final double[] field =
      Stats.tabulate(PLOTS, i -> 2 * Math.sin(POINTS.x()[i] / 7) + 2 * Math.cos(POINTS.y()[i] / 6));
  private final double[] values =
      Stats.tabulate(PLOTS, i -> merits[batchOf[i]] + field[i] + 0.4 * random.nextGaussian());

  private Document replant(String settings) {
    return Trials.of(
            "treatment: rate, " + settings,
            POINTS,
            values,
            Trials.labels(PLOTS, i -> "B" + batchOf[i]))
        .get("replanting");
  }

  private static RealMatrix matrix(BiFunction<Integer, Integer, Double> entry) {
    return MatrixUtils.createRealMatrix(
        IntStream.range(0, PLOTS)
            .mapToObj(i -> Stats.tabulate(PLOTS, j -> entry.apply(i, j)))
            .toArray(double[][]::new));
  }

  @Test
  void theStiffnessIsItsIntegral() {
    double sum = 0;
    for (double x = -12; x < 15; x += 0.125) {
      for (double y = -12; y < 12; y += 0.125) {
        sum +=
            (x * (x - 3) + y * y)
                * Math.exp(-(x * x + (x - 3) * (x - 3) + 2 * y * y) / 8)
                / Math.pow(32 * Math.PI, 2)
                / 64;
      }
    }
    assertThat(GaussianBasis.stiffness(3, 2)).isCloseTo(sum, withinPercentage(1e-6));
  }

  @Test
  void solvesTheEquationsAsWritten() {
    RealMatrix k =
        matrix((i, j) -> Math.exp(-Math.pow(POINTS.distance(i, j), 2) / 8) / (8 * Math.PI));
    RealMatrix h =
        matrix(
            (i, j) ->
                (i.equals(j) ? 1 : 0)
                    - (batchOf[i] == batchOf[j] ? 1.0 / (batchOf[i] < 30 ? 3 : 2) : 0));
    RealMatrix d = matrix((i, j) -> GaussianBasis.stiffness(POINTS.distance(i, j), 2));
    double[] expected =
        Stats.centred(
            k.operate(
                MatrixUtils.inverse(k.multiply(h).multiply(k).add(d.scalarMultiply(0.7)))
                    .operate(k.multiply(h).operate(values))));
    Table plots =
        replant("replanting: {sigma: 2, eta: 0.7, target: 8}").table("replanting-points.csv");
    assertThat(plots.column("fieldEffect")).containsExactly(expected, within(1e-6));
    assertThat(plots.column("replanted")[7]).isCloseTo(values[7], within(1e-9));
  }

  @Test
  void onDefaultsCorrectedMeansAreNearerTheTruthAndKnowHowNear() {
    Document result = replant("");
    Table means = result.table("replanting-means.csv");
    double[] errors = Stats.centred(FixedEffects.less(means.column("mean"), merits));
    assertThat(Stats.sd(errors))
        .isLessThan(0.4 * Stats.sd(FixedEffects.less(means.column("plainMean"), merits)))
        .isCloseTo(Stats.mean(means.column("se")), withinPercentage(30));
    assertThat(result.summary(ReplantingSummary.class).cvRmse())
        .isLessThan(0.4 * result.summary(ReplantingSummary.class).cvRmseUncorrected());
  }
}
