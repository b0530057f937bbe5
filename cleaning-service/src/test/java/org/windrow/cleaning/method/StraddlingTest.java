package org.windrow.cleaning.method;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.windrow.simulator.Layouts;
import org.windrow.spatial.geometry.Points;

class StraddlingTest {
  @Test
  void marksThePassesThatCrossAStripsEdge() {
    Points passes = Layouts.passes(108, 9, 2, 1);
    Function<Points, String[]> design =
        points ->
            Arrays.stream(points.x())
                .mapToObj(x -> "N" + ((int) ((x - Layouts.WEST) / 22.5) % 2))
                .toArray(String[]::new);
    String[] marks =
        Straddling.of(passes, new double[passes.size()], null, design.apply(passes), design);
    // Edges lie at 22.5, 45, 67.5 and 90 m, and passes meet at multiples of 9.
    assertThat(IntStream.range(0, marks.length))
        .allMatch(i -> marks[i].equals(i / 54 == 2 || i / 54 == 7 ? "true" : ""));
  }
}
