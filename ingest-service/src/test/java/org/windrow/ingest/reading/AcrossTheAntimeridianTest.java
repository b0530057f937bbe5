package org.windrow.ingest.reading;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.WKTReader;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.result.ReadingsSummary;
import org.windrow.spatial.geometry.Antimeridian;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.FieldArea;
import org.windrow.spatial.geometry.GeoJson;
import org.windrow.spatial.geometry.Points;

/** A field on Taveuni, which 180° runs through. */
class AcrossTheAntimeridianTest {
  private static final double SOUTH = -16.8;
  private static final double SIDE_DEGREES = 0.002;

  /** 0.002° each way at that latitude, on WGS 84. */
  private static final double SQUARE_METRES = 213.20 * 221.33;

  private static String ring(String west, String east) {
    return "((%1$s -16.8, %2$s -16.8, %2$s -16.798, %1$s -16.798, %1$s -16.8))"
        .formatted(west, east);
  }

  private static Document harvest(boolean wrapped) {
    String rows =
        IntStream.range(0, 400)
            .mapToObj(
                k -> {
                  double lon = 179.99905 + SIDE_DEGREES / 20 * (k % 20);
                  return String.format(
                      Locale.ROOT,
                      "%.6f,%.6f,9",
                      wrapped && lon > 180 ? lon - 360 : lon,
                      SOUTH + SIDE_DEGREES / 20 * (Math.floor(k / 20.0) + 0.5));
                })
            .collect(Collectors.joining("\n"));
    return Samples.read(("lon,lat,yield_t_ha\n" + rows).getBytes(UTF_8), "");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void everyReadingIsPlacedInOneZone(boolean wrapped) {
    Table readings = harvest(wrapped).table(Names.READINGS);
    assertThat(Points.of(readings).distance(0, 399))
        .isCloseTo(0.95 * Math.hypot(213.2, 221.33), within(0.5));
    assertThat(readings.column("lon")[19]).isCloseTo(-179.99905, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void aBoundaryIsOnePieceHoweverItIsWrittenAndIsCutForOthers(int spelling) throws Exception {
    String[] halves = {ring("179.999", "180"), ring("-180", "-179.999")};
    Object[] table =
        switch (spelling) {
          case 0 -> new Object[] {"a", "POLYGON " + ring("179.999", "-179.999")};
          case 1 -> new Object[] {"a", "POLYGON " + ring("179.999", "180.001")};
          case 2 -> new Object[] {"a", "MULTIPOLYGON (" + String.join(",", halves) + ")"};
          default -> new Object[] {"a", "POLYGON " + halves[0], "b", "POLYGON " + halves[1]};
        };
    Document harvest = harvest(true);
    Crs crs = Crs.named(harvest.summary(ReadingsSummary.class).crs());
    FieldArea area =
        FieldArea.of(
            Points.of(harvest.table(Names.READINGS)),
            crs,
            Optional.of(BoundariesTest.read(BoundariesTest.table(table))));
    assertThat(area.outline().getNumGeometries()).isOne();
    assertThat(area.outline().getArea()).isCloseTo(SQUARE_METRES, within(0.003 * SQUARE_METRES));
    Geometry written =
        new org.locationtech.jts.io.geojson.GeoJsonReader().read(area.geoJson().text());
    assertThat(written.getArea()).isCloseTo(SIDE_DEGREES * SIDE_DEGREES, within(1e-10));
    assertThat(Arrays.stream(written.getCoordinates()).map(vertex -> Math.abs(vertex.x)))
        .allMatch(lon -> lon > 179.99 && lon <= 180);
    assertThat(GeoJson.read(area.geoJson().text()).getEnvelopeInternal().getWidth())
        .isCloseTo(SIDE_DEGREES, within(1e-7));
  }

  @Test
  void plotsOnEitherSideAreCutEachByItself() throws Exception {
    Geometry cut =
        Antimeridian.cut(
            new WKTReader()
                .read(
                    "MULTIPOLYGON ("
                        + ring("179.997", "179.999")
                        + ","
                        + ring("179.999", "180.001")
                        + ","
                        + ring("-179.999", "-179.997")
                        + ")"));
    assertThat(cut.getNumGeometries()).isEqualTo(4);
    assertThat(cut.getEnvelopeInternal().getMaxX()).isEqualTo(180);
    assertThat(cut.getArea()).isCloseTo(3 * SIDE_DEGREES * SIDE_DEGREES, within(1e-12));
  }
}
