package org.windrow.spatial.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CrsTest {
  private static Points point(double x, double y) {
    return new Points(new double[] {x}, new double[] {y});
  }

  @Test
  void theCentralMeridianIsTheScaledMeridianArc() {
    int steps = 20_000;
    double step = Math.toRadians(42) / steps;
    double flattening = 1 / 298.257223563;
    double e2 = flattening * (2 - flattening);
    double arc =
        IntStream.range(0, steps)
            .mapToDouble(
                i ->
                    6_378_137
                        * (1 - e2)
                        * step
                        / Math.pow(1 - e2 * Math.pow(Math.sin((i + 0.5) * step), 2), 1.5))
            .sum();
    Points projected = Crs.utmZoneOf(point(-93, 42)).fromLonLat(point(-93, 42));
    assertThat(projected.x()[0]).isCloseTo(500_000, within(1e-4));
    assertThat(projected.y()[0]).isCloseTo(0.9996 * arc, within(1e-3));
  }

  @ParameterizedTest
  @CsvSource({
    "EPSG:32720,-63.8,-33",
    "epsg:25832,9.5,52",
    "27700,-1.5,52",
    "EPSG:3417,-93.6,42.3",
    "EPSG:2193,175,-40"
  })
  void goesThereAndBack(String name, double lon, double lat) {
    Crs crs = Crs.named(name);
    Points back = crs.toLonLat(crs.fromLonLat(point(lon, lat)));
    assertThat(Math.hypot(back.x()[0] - lon, back.y()[0] - lat)).isLessThan(1e-7);
  }

  @Test
  void refusesWhatCannotServe() {
    assertThatThrownBy(() -> Crs.named("EPSG:999999")).hasMessageContaining("unknown CRS");
    assertThatThrownBy(() -> Crs.named("UTM 20")).hasMessageContaining("unknown CRS");
    assertThatThrownBy(() -> Crs.working("EPSG:4326")).hasMessageContaining("not in metres");
    assertThatThrownBy(() -> Crs.working("EPSG:3417")).hasMessageContaining("not in metres");
    assertThatThrownBy(() -> Crs.working("EPSG:3857").requireTrueScaleAt(-93, 42))
        .hasMessageContaining("distorts distances");
  }
}
