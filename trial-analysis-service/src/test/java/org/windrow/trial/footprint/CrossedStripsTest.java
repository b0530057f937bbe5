package org.windrow.trial.footprint;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

class CrossedStripsTest {
  private static final int EACH = 100;

  /** Passes 9 m apart that swing by so many metres. */
  private static Points passes(double swing) {
    return Points.tabulate(
        30 * EACH,
        i -> 9.0 * Math.floorDiv(i, EACH) + 4.5 + swing * Math.sin(i % EACH / 15.0),
        i -> 3.0 * (i % EACH) + Math.floorDiv(i, EACH) % 7 * 0.4);
  }

  private static List<String> labels(Points places, IntToDoubleFunction across, double width) {
    return IntStream.range(0, places.size())
        .mapToObj(
            i ->
                Math.floorMod((int) Math.floor(across.applyAsDouble(i) / width), 2) == 0
                    ? "a"
                    : "b")
        .toList();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.2, 1.3})
  void findsTheTrueTreatmentUnderTheWholeHeader(double turn) {
    Function<Points, List<String>> truth =
        places ->
            labels(places, i -> places.x()[i] * Math.cos(turn) + places.y()[i] * Math.sin(turn), 9);
    Points sites = passes(20);
    List<String> known = truth.apply(sites);
    Points aside = Points.tabulate(sites.size(), i -> sites.x()[i] + 3, i -> sites.y()[i]);
    int[] found =
        CrossedStrips.among(sites, known).orElseThrow().inLine(aside, Stats.indices(sites.size()));
    List<String> expected = truth.apply(aside);
    assertThat(Stats.where(found.length, i -> !known.get(found[i]).equals(expected.get(i))).length)
        .isLessThan(found.length / 30);
  }

  @Test
  void leavesStripsThatThePassesFollow() {
    for (Points sites : List.of(passes(0), passes(1), passes(6), passes(20))) {
      for (int passesInAStrip : new int[] {1, 2, 15}) {
        List<String> labels = labels(sites, i -> Math.floorDiv(i, EACH), passesInAStrip);
        assertThat(CrossedStrips.among(sites, labels)).isEmpty();
      }
    }
  }
}
