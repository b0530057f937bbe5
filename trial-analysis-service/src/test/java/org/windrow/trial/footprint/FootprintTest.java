package org.windrow.trial.footprint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

class FootprintTest {
  private static final int STATIONS = 60;
  private static final Doses NAMES =
      new Doses(List.of("a", "b"), new double[] {Double.NaN, Double.NaN}, false);
  private static final NormalDistribution NORMAL = new NormalDistribution();

  /** One pass northwards along x = 0, with a 10 m header and a station every 4 m. */
  private static Footprint onePass(Doses doses, DoubleBinaryOperator dose) {
    return onePass(doses, dose, new Throw(12, null));
  }

  private static Footprint onePass(Doses doses, DoubleBinaryOperator dose, Throw thrown) {
    Points points = new Points(new double[STATIONS], Stats.tabulate(STATIONS, i -> 4 * i + 2));
    return new Footprint(
        new Stations(
            points,
            new int[] {0, STATIONS},
            List.of(new Stations.Drive(0, false)),
            Stats.tabulate(STATIONS, i -> 10),
            IntStream.range(0, STATIONS).toArray(),
            4),
        doses,
        new double[STATIONS],
        at -> Stats.tabulate(at.size(), i -> dose.applyAsDouble(at.x()[i], at.y()[i])),
        thrown);
  }

  @Test
  void aSpreaderThatRanAcrossThePassThrewAlongIt() {
    DoubleBinaryOperator step = (x, y) -> y > 120 ? 1 : 0;

    assertThat(onePass(NAMES, step, new Throw(12, 90.0)).cut(4)[1])
        .containsExactly(
            Stats.tabulate(STATIONS, i -> NORMAL.cumulativeProbability((4.0 * i + 2 - 120) / 4)),
            within(0.03));
    assertThat(onePass(NAMES, step, new Throw(12, 0.0)).cut(4)[1])
        .containsExactly(Stats.tabulate(STATIONS, i -> i < 30 ? 0 : 1), within(1e-9));
  }

  @Test
  void aStepAlongThePassIsSeenAsANormalDistributionThatTheShiftMovesOn() {
    Footprint footprint = onePass(NAMES, (x, y) -> y > 120 ? 1 : 0);

    assertThat(footprint.smear(12, 7).apply(footprint.cut(0)[1]))
        .containsExactly(
            Stats.tabulate(STATIONS, i -> NORMAL.cumulativeProbability((4 * i + 2 - 127) / 12.0)),
            within(0.003));
  }

  @Test
  void theHeaderSharesItselfAndTheThrowReachesIn() {
    assertThat(onePass(NAMES, (x, y) -> x > 5 - 20.0 / 7 ? 1 : 0).cut(0)[1][9])
        .isCloseTo(2.0 / 7, within(1e-12));
    // The integral of a normal tail from the edge on is its SD over the root of 2π.
    assertThat(onePass(NAMES, (x, y) -> x > 5 ? 1 : 0).cut(3)[1][9])
        .isCloseTo(3 / Math.sqrt(2 * Math.PI) / 10, within(0.004));
  }

  @Test
  void ratesMixBeforeTheCropRespondsAndSharesSumToOne() {
    double[] rates = {0, 50, 120, 200};
    DoubleUnaryOperator response =
        rate -> 0.03 * rate - 1.6e-4 * rate * rate + 3e-7 * rate * rate * rate;
    double[][] cut =
        onePass(new Doses(List.of("0", "50", "120", "200"), rates, true), (x, y) -> x > 5 ? 200 : 0)
            .cut(3);
    double[] shares = Stats.tabulate(rates.length, level -> cut[level][9]);

    assertThat(Arrays.stream(shares).sum()).isCloseTo(1, within(1e-9));
    assertThat(Stats.dot(shares, Arrays.stream(rates).map(response).toArray()))
        .isCloseTo(
            Stats.mean(
                Stats.tabulate(
                    1000,
                    k ->
                        response.applyAsDouble(
                            200 * NORMAL.cumulativeProbability(-(k + 0.5) / 100 / 3)))),
            withinPercentage(2));
  }
}
