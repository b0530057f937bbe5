package org.windrow.ingest.reading;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.spatial.Stats;

/** GDAL writes one field in each format, and it reads the same. */
@Tag("slow")
class GdalVectorsTest {
  private static final String YIELD = "units: {value: t/ha}";

  @TempDir Path folder;

  private void assertSameField(String program, String options, String geometry) throws IOException {
    Files.writeString(
        folder.resolve("field.geojson"),
        "{\"type\":\"FeatureCollection\",\"features\":["
            + Samples.each(
                ",",
                i ->
                    "{\"type\":\"Feature\",\"properties\":{\"yield\":%s,\"N\":%s,\"note\":\"é, \\\"a\\\"\",\"time\":\"2025-10-14T15:00:%02dZ\"},\"geometry\":%s}"
                        .formatted(
                            i == 7 ? null : Samples.tonnes(i),
                            60 * (i % 3),
                            i,
                            geometry.equals("point")
                                ? "{\"type\":\"Point\",\"coordinates\":" + vertex(i, 0, 0) + "}"
                                : "{\"type\":\"Polygon\",\"coordinates\":[["
                                    + String.join(
                                        ",",
                                        vertex(i, -1, -1),
                                        vertex(i, 1, -1),
                                        vertex(i, 1, 1),
                                        vertex(i, -1, 1),
                                        vertex(i, -1, -1))
                                    + "]]}"))
            + "]}");
    Gdal.run(folder, "", program + " " + options + " field.geojson");

    Document read = Samples.read(Gdal.written(folder), YIELD);
    Table readings = read.table(Names.READINGS);

    assertThat(readings.column("value"))
        .containsExactly(
            Stats.tabulate(Samples.SIZE, i -> i == 7 ? Double.NaN : Samples.tonnes(i)));
    assertThat(read.table(Names.ATTRIBUTES).textColumn("N")).startsWith("0", "60", "120");
    for (int i = 0; i < Samples.SIZE; i++) {
      assertThat(
              Gdal.metresBetween(
                  Samples.LON,
                  Samples.lat(i),
                  readings.column("lon")[i],
                  readings.column("lat")[i]))
          .isLessThan(0.05);
    }
    // A .dbf keeps only the date.
    if (!options.matches(".*\\.sh[pz].*")) {
      assertThat(readings.column("time")[5]).isEqualTo(1_760_454_005);
    }
  }

  private static String vertex(int i, int east, int north) {
    return "[" + (Samples.LON + 5e-5 * east) + "," + (Samples.lat(i) + 9e-6 * north) + "]";
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "out.geojson",
        "-lco RFC7946=YES -lco WRITE_BBOX=YES -lco ID_GENERATE=YES out.geojson",
        "-t_srs EPSG:32615 out.geojson",
        "-dim XYZ -nlt PROMOTE_TO_MULTI out.geojson",
        "-nlt GEOMETRYCOLLECTION out.geojson",
        "-f GeoJSONSeq out.geojsonl",
        "-f GeoJSONSeq -lco RS=YES out.geojsons",
        "out.shp",
        "out.shz",
        "-dim XYZM out.shp",
        "-dim XYM -nlt PROMOTE_TO_MULTI out.shp",
        "-lco ENCODING=UTF-8 -t_srs EPSG:3417 out.shp",
        "-t_srs EPSG:26915+5703 out.shp",
        "-t_srs EPSG:3857 out.shp",
        "-t_srs EPSG:32615 out.shp",
        "out.gpkg",
        "-dim XYZM -nlt PROMOTE_TO_MULTI out.gpkg",
        "-lco SPATIAL_INDEX=NO -t_srs EPSG:5070 out.gpkg",
        "-t_srs ESRI:102675 out.gpkg",
        "-t_srs EPSG:4979 out.gpkg",
        "-f KML out.kml",
        "-f LIBKML out.kml",
        "-f LIBKML out.kmz",
        "-lco GEOMETRY=AS_WKT out.csv",
        "-dim XYZM -lco GEOMETRY=AS_WKT -lco SEPARATOR=SEMICOLON -lco WRITE_BOM=YES -lco"
            + " LINEFORMAT=CRLF out.csv"
      })
  void pointsAndPolygons(String options) throws IOException {
    assertSameField("ogr2ogr", options, "point");
    folder = Files.createDirectory(folder.resolve("polygons"));
    assertSameField("ogr2ogr", options, "polygon");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-lco GEOMETRY=AS_XY out.csv",
        "-lco GEOMETRY=AS_YX -lco SEPARATOR=TAB -lco STRING_QUOTING=ALWAYS out.csv",
        "-lco GEOMETRY=AS_XYZ out.csv"
      })
  void coordinatesInColumns(String options) throws IOException {
    assertSameField("ogr2ogr", options, "point");
  }

  @ParameterizedTest
  @CsvSource({
    "out.parquet, point",
    "-lco COMPRESSION=ZSTD -t_srs EPSG:32615 out.parquet, polygon",
    "-lco COMPRESSION=GZIP -lco ROW_GROUP_SIZE=7 out.parquet, polygon",
    "-lco COMPRESSION=BROTLI out.parquet, polygon",
    "-lco COMPRESSION=LZ4_RAW -dim XYZ out.parquet, point",
    "-lco COMPRESSION=NONE -lco GEOMETRY_ENCODING=GEOARROW out.parquet, point"
  })
  void geoParquet(String options, String geometry) throws IOException {
    assertSameField(Gdal.WITH_PARQUET + "ogr2ogr", options, geometry);
  }

  @Test
  void curvesAreRefusedByName() throws IOException {
    Gdal.run(folder, "", "ogr2ogr --version");

    assertThatThrownBy(
            () -> assertSameField("ogr2ogr", "-nlt CONVERT_TO_CURVE out.gpkg", "polygon"))
        .hasMessageContaining("it holds curves");
  }
}
