package org.windrow.zoning.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.windrow.model.result.CorrelationsSummary;
import org.windrow.simulator.Layouts;
import org.windrow.simulator.SimulatedLayer;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

class LayerCorrelationsTest {
  private static final Points CELLS = Layouts.grid(25, 25, 12);

  private static List<CorrelationsSummary.Pair> pairs(double[]... layers) {
    return LayerCorrelations.pairs(
        CELLS,
        IntStream.range(0, layers.length).mapToObj(String::valueOf).toList(),
        Arrays.stream(layers).map(Stats::standardised).toArray(double[][]::new));
  }

  @ParameterizedTest
  @ValueSource(doubles = {10, 60})
  void unrelatedMapsAreCalledCorrelatedOneTimeInTwenty(double range) {
    List<CorrelationsSummary.Pair> pairs =
        pairs(
            IntStream.range(0, 50)
                .mapToObj(seed -> new SimulatedLayer(range, 0.1, seed).read(CELLS))
                .toArray(double[][]::new));
    assertThat(pairs.stream().filter(pair -> pair.p() < 0.05).count() / (double) pairs.size())
        .isBetween(0.025, 0.075);
  }

  @Test
  void relatedMapsAreFoundEvenIfTheyAreTheSame() {
    double[] soil = new SimulatedLayer(30, 0, 1).read(CELLS);
    double[] other = new SimulatedLayer(30, 0, 2).read(CELLS);
    double[] crop = Stats.tabulate(soil.length, i -> other[i] - soil[i]);
    List<CorrelationsSummary.Pair> pairs = pairs(soil, crop, soil);
    assertThat(pairs.get(0).r())
        .isCloseTo(new PearsonsCorrelation().correlation(soil, crop), within(1e-9));
    assertThat(pairs.get(0).effectiveSize()).isBetween(20.0, 200.0);
    assertThat(pairs).allMatch(pair -> pair.pAdjusted() < 0.01);
  }
}
