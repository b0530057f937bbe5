package org.windrow.geostat.structure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.windrow.model.data.Names;
import org.windrow.model.field.AutocorrelationSettings;
import org.windrow.model.job.Task;
import org.windrow.model.result.AutocorrelationSummary;
import org.windrow.simulator.Documents;
import org.windrow.simulator.Layouts;
import org.windrow.simulator.SimulatedLayer;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

class AutocorrelationTest {
  private static final Points POINTS = Layouts.scattered(40, 100, 1);

  private static AutocorrelationSettings settings(String yaml) {
    return Documents.task(
            "layers: [{id: a, autocorrelation: {" + yaml + "}}]",
            Names.autocorrelation("a"),
            Task.TestAutocorrelation.class)
        .settings();
  }

  private static IntStream others(int i, int j) {
    return IntStream.range(0, POINTS.size()).filter(k -> k != i && k != j);
  }

  /** The angle at k between i and j, signed by its side. */
  private static double angle(int i, int j, int k) {
    double ax = POINTS.x()[i] - POINTS.x()[k],
        ay = POINTS.y()[i] - POINTS.y()[k],
        bx = POINTS.x()[j] - POINTS.x()[k],
        by = POINTS.y()[j] - POINTS.y()[k];
    return Math.atan2(ax * by - ay * bx, ax * bx + ay * by);
  }

  private static boolean linked(AutocorrelationSettings.Graph graph, int i, int j) {
    double[] angles = others(i, j).mapToDouble(k -> angle(i, j, k)).toArray();
    return switch (graph) {
      case DISTANCE_BAND -> POINTS.distance(i, j) <= 20;
      case NEAREST ->
          others(i, j).filter(k -> POINTS.distance(i, k) < POINTS.distance(i, j)).count() < 4
              || others(i, j).filter(k -> POINTS.distance(j, k) < POINTS.distance(i, j)).count()
                  < 4;
      case DELAUNAY -> Math.max(0, Stats.max(angles)) - Math.min(0, Stats.min(angles)) < Math.PI;
      case GABRIEL -> Arrays.stream(angles).allMatch(angle -> Math.abs(angle) < Math.PI / 2);
    };
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "radius: 20",
        "radius: 20, weights: inverse-distance",
        "neighbours: 4",
        "graph: delaunay",
        "graph: gabriel, weights: inverse-distance"
      })
  void theIndicesAreTheirDoubleSumsOverEachGraphsDefinition(String yaml) {
    AutocorrelationSettings settings = settings(yaml);
    double[] z = Stats.centred(new SimulatedLayer(60, 0.1, 1).read(POINTS));
    double weights = 0, products = 0, squares = 0;
    for (int i = 0; i < z.length; i++) {
      for (int j = 0; j < z.length; j++) {
        if (i != j && linked(settings.graph(), i, j)) {
          double weight =
              settings.weights() == AutocorrelationSettings.Weights.BINARY
                  ? 1
                  : 1 / POINTS.distance(i, j);
          weights += weight;
          products += weight * z[i] * z[j];
          squares += weight * (z[i] - z[j]) * (z[i] - z[j]);
        }
      }
    }
    AutocorrelationSummary found = Autocorrelation.test(POINTS, z, settings);
    assertThat(found.moran().statistic())
        .isCloseTo(40 * products / (weights * Stats.dot(z, z)), within(1e-9));
    assertThat(found.geary().statistic())
        .isCloseTo(39 * squares / (2 * weights * Stats.dot(z, z)), within(1e-9));
    assertThat(Math.max(found.moran().p(), found.geary().p())).isLessThan(0.02);
  }

  @Test
  void noiseIsCalledCorrelatedOneTimeInTwenty() {
    SplittableRandom random = new SplittableRandom(1);
    AutocorrelationSettings settings = settings("graph: gabriel, permutations: 99");
    List<AutocorrelationSummary> runs =
        Stream.generate(() -> Autocorrelation.test(POINTS, random.doubles(40).toArray(), settings))
            .limit(600)
            .toList();
    assertThat(runs.stream().filter(run -> run.moran().p() <= 0.05).count()).isBetween(15L, 48L);
    assertThat(runs.stream().filter(run -> run.geary().p() <= 0.05).count()).isBetween(15L, 48L);
  }

  @Test
  void gabrielLinksAGridsSidesAndDelaunayALine() {
    assertThat(NeighbourGraph.gabriel(Layouts.grid(6, 5, 10)).size()).isEqualTo(5 * 5 + 6 * 4);
    assertThat(NeighbourGraph.delaunay(Layouts.grid(6, 1, 10)).size()).isEqualTo(5);
  }

  @Test
  void aRadiusThatLinksNothingOrEverythingIsRefused() {
    assertThatThrownBy(() -> Autocorrelation.test(POINTS, POINTS.x(), settings("radius: 0.1")))
        .hasMessageContaining("raise autocorrelation.radius");
    assertThatThrownBy(() -> NeighbourGraph.distanceBand(Layouts.grid(100, 100, 1), 500))
        .hasMessageContaining("10 million pairs");
  }
}
