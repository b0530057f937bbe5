package org.windrow.spatial.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.windrow.spatial.RandomPoints;
import org.windrow.spatial.Stats;

@Tag("slow")
class ConcaveOutlineTest {
  private static Geometry outlineHolding(Points points) {
    Geometry outline = ConcaveOutline.of(points);
    assertThat(outline.isValid()).isTrue();
    assertThat(
            IntStream.range(0, points.size())
                .allMatch(new FieldArea(outline, Crs.WGS84, points, false).holds(points)))
        .isTrue();
    return outline;
  }

  @Test
  void holdsOnePointRepeatedPointsAndALine() {
    assertThat(outlineHolding(new Points(new double[] {5}, new double[] {5})).getArea())
        .isPositive();
    assertThat(outlineHolding(new Points(new double[50], new double[50])).getArea()).isPositive();
    assertThat(
            outlineHolding(
                    new Points(
                        Stats.tabulate(300, i -> 500_000 + 0.3 * i),
                        Stats.tabulate(300, i -> 4_600_000 + 0.7 * i)))
                .getArea())
        .isPositive();
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 15, 400, 30_000})
  void holdsEveryRandomPoint(int count) {
    assertThat(outlineHolding(RandomPoints.square(count, 500, count)).getArea()).isPositive();
  }

  @Test
  void followsPassesAroundAPondAndAcrossARoad() {
    Points all =
        new Points(
            Stats.tabulate(60 * 400, i -> 9 * Math.floor(i / 400.0)),
            Stats.tabulate(60 * 400, i -> i % 400));
    Points field =
        all.select(
            IntStream.range(0, all.size())
                .filter(
                    i ->
                        Math.hypot(all.x()[i] - 150, all.y()[i] - 200) > 60
                            && Math.abs(all.x()[i] - 400) > 40)
                .toArray());
    assertThat(PointSpacing.of(field)).isCloseTo(9, within(0.1));
    Geometry outline = outlineHolding(field);
    assertThat(outline.getNumGeometries()).isEqualTo(2);
    assertThat(outline.contains(new GeometryFactory().createPoint(new Coordinate(150, 200))))
        .isFalse();
    assertThat(outline.getArea()).isCloseTo(field.size() * 9.0, withinPercentage(5));
  }
}
