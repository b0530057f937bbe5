package org.windrow.ingest.reading;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.WktCrs;

/**
 * A place in the middle of each CRS's area comes back where GDAL took it from, by code and by
 * Esri's .prj.
 */
@Tag("slow")
class GdalCrsTest {
  private static final Pattern AREA =
      Pattern.compile("BBOX\\[([-\\d.]+),([-\\d.]+),([-\\d.]+),([-\\d.]+)");

  /** GDAL may use a grid where Windrow has a formula, and a newer or older EPSG data set. */
  private static final double AGREEING_METRES = 5;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      ints = {
        5880, 27700, 31466, 31467, 31468, 25832, 25833, 4647, 28992, 21781, 2056, 22175, 22185,
        22195, 5346, 5347, 26915, 26715, 3417, 26975, 2272, 2256, 32100, 6344, 3721, 5070, 3310,
        3078, 2263, 32039, 2154, 27572, 27573, 3946, 31370, 3812, 3857, 3395, 28354, 7854, 3577,
        3112, 20355, 2193, 27206, 4267, 4269, 4230, 4258, 4283, 4674, 4618, 4277, 4314, 4807, 23030,
        23032, 25830, 29902, 2157, 3035, 3034, 2046, 2051, 22235, 21037, 29193, 31982, 31983, 22523,
        3006, 3021, 3067, 2393, 31256, 31287, 23700, 2180, 2177, 3844, 2100, 3003, 3004, 6707, 3763,
        3346, 3059, 3301, 3765, 3794, 28406, 5254, 2039, 32645, 32720, 3347, 2955, 3400, 2950, 6372,
        3116, 24877, 4547, 6677, 5186, 24047, 3375, 8345
      })
  void agreesWithGdal(int code) throws IOException {
    Matcher area = AREA.matcher(Gdal.run(folder, "", "gdalsrsinfo -o wkt2 EPSG:" + code));
    assertThat(area.find()).isTrue();
    double west = Double.parseDouble(area.group(2));
    double east = Double.parseDouble(area.group(4));
    double lon = west < east ? (west + east) / 2 + 0.013 : -98;
    double lat =
        (Double.parseDouble(area.group(1)) + Double.parseDouble(area.group(3))) / 2 + 0.017;
    String[] moved =
        Gdal.run(folder, lon + " " + lat, "gdaltransform -s_srs EPSG:4326 -t_srs EPSG:" + code)
            .split(" ", -1);
    Points place =
        new Points(
            new double[] {Double.parseDouble(moved[0])},
            new double[] {Double.parseDouble(moved[1])});

    for (Crs crs :
        List.of(
            Crs.named("EPSG:" + code),
            WktCrs.parse(
                Gdal.run(folder, "", "gdalsrsinfo -o wkt_esri --single-line EPSG:" + code)
                    .strip()))) {
      Points back = crs.toLonLat(place);
      assertThat(Gdal.metresBetween(lon, lat, back.x()[0], back.y()[0]))
          .as(crs.name())
          .isLessThan(AGREEING_METRES);
      assertThat(crs.fromLonLat(back).x()[0])
          .isCloseTo(place.x()[0], within(crs.isGeographic() ? 1e-6 : 0.1));
    }
  }
}
