package org.windrow.ingest.reading;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.windrow.model.data.Names;
import org.windrow.spatial.Stats;

/** Images that GDAL wrote with no no-data tag. */
class RasterFillTest {
  private static final int SIDE = 60;
  @TempDir Path folder;

  private static double index(int x, int y) {
    return Math.rint(1e3 * (0.6 + 0.2 * Math.sin(x / 9.0) * Math.cos(y / 7.0))) / 1e3;
  }

  private static boolean inField(int x, int y) {
    return Math.hypot(x - 30, y - 28) < 25;
  }

  private double[] read(BiFunction<Integer, Integer, Double> pixel, String settings)
      throws IOException {
    Files.writeString(
        folder.resolve("in.asc"),
        "ncols 60\nnrows 60\nxllcorner 450000\nyllcorner 4650000\ncellsize 0.5\n"
            + IntStream.range(0, SIDE * SIDE)
                .mapToObj(k -> pixel.apply(k % SIDE, k / SIDE).toString())
                .collect(Collectors.joining(" ")));
    Gdal.run(
        folder,
        "",
        "gdal_translate -q -ot Float32 -a_nodata none -a_srs EPSG:32615 in.asc out.tif");
    return Samples.read(Gdal.written(folder), settings).table(Names.READINGS).column("value");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, -1, -2, -999, -3000, -10_000, -32_768, 255, 65_535, -3.4e38})
  void fillAroundTheFieldReadsAsIfItWereGiven(double fill) throws IOException {
    double[] found = read((x, y) -> inField(x, y) ? index(x, y) : fill, "kind: index");
    assertThat(Stats.min(found)).isGreaterThan(0.39);
    assertThat(Stats.max(found)).isLessThan(0.81);
    assertThat(found)
        .hasSizeBetween(470, 520)
        .containsExactly(read((x, y) -> inField(x, y) ? index(x, y) : 7, "kind: index, noData: 7"));
  }

  @Test
  void aMarkerIsMissingAnywhereHoweverRareOrCommon() throws IOException {
    assertThat(Stats.min(read((x, y) -> x == 20 && y == 31 ? -9999 : index(x, y), "kind: index")))
        .isGreaterThan(0.39);
    assertThat(read((x, y) -> x < 6 && y < 6 ? index(x, y) : -10_000, "kind: index")).hasSize(9);
  }

  @Test
  void zerosThatMayBeMeasurementsAreAskedAbout() throws IOException {
    BiFunction<Integer, Integer, Double> fading = (x, y) -> Math.max(0, x - 15) * index(x, y) / 45;
    assertThatThrownBy(() -> read(fading, "kind: index"))
        .hasMessageContainingAll("exactly 0", "noData");
    assertThat(read(fading, "kind: index, noData: none")).hasSize(900).contains(0);
    assertThat(read(fading, "kind: index, noData: 0")).hasSize(660).doesNotContain(0);
    assertThatThrownBy(
            () -> read((x, y) -> Math.hypot(x - 30, y - 30) < 9 ? 0 : index(x, y), "kind: index"))
        .hasMessageContaining("exactly 0");
  }

  @Test
  void aRateOfZeroAndRoundRatesStay() throws IOException {
    assertThat(read((x, y) -> new double[] {0, 100, 1000}[x / 20], "kind: applied"))
        .hasSize(900)
        .containsOnly(0, 100, 1000);
    assertThat(read((x, y) -> Math.rint(50 * (index(x, y) - 0.6)), "kind: index")).hasSize(900);
  }

  @Test
  void aMosaicsWhiteBorderIsNoBareGround() throws IOException {
    byte[] image = Samples.geoTiff(SIDE, SIDE, 1, (x, y) -> inField(x, y) ? 0x206010 : 0xFFFFFF);
    assertThat(Samples.read(image, "kind: index").table(Names.READINGS).column("value"))
        .containsOnly(0.5);
  }
}
