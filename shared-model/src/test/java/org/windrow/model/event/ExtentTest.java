package org.windrow.model.event;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ExtentTest {
  private static final double DEGREE_METRES = 111_195;

  @Test
  void noFixIsNoPlace() {
    assertThat(Extent.ofBulk(new double[] {0, Double.NaN}, new double[] {0, 42})).isEmpty();
  }

  @Test
  void aFewStraysDoNotStretchIt() {
    double[] lon = IntStream.range(0, 100).mapToDouble(i -> i < 4 ? 10 : -93.6).toArray();
    double[] lat = IntStream.range(0, 100).mapToDouble(i -> 42).toArray();

    assertThat(Extent.ofBulk(lon, lat)).contains(new Extent(-93.6, 42, -93.6, 42));
  }

  @Test
  void distancesAreBetweenEdges() {
    Extent square = new Extent(0, 0, 2, 2);

    assertThat(square.metresTo(new Extent(1, 1, 5, 5))).isZero();
    assertThat(square.metresTo(new Extent(1, 3, 9, 9))).isCloseTo(DEGREE_METRES, within(1.0));
    assertThat(new Extent(0, 60, 1, 60).metresTo(new Extent(1.1, 60, 2, 60)))
        .isCloseTo(DEGREE_METRES / 20, within(1.0));
  }

  @Test
  void aFieldAcross180StaysInOnePiece() {
    Extent field = Extent.ofBulk(new double[] {179.99, -179.99}, new double[2]).orElseThrow();

    assertThat(field.east() - field.west()).isCloseTo(0.02, within(1e-9));
    assertThat(field.metresTo(new Extent(-179.98, 0, -179.97, 0)))
        .isCloseTo(DEGREE_METRES / 100, within(1.0));
  }
}
