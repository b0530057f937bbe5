package org.windrow.ingest.reading;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.io.WKBWriter;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;

/** GeoParquet whose CRS has no code, as PROJ describes it, is placed where PROJ places it. */
@Tag("slow")
class ProjJsonParquetTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "+proj=utm +zone=15 +datum=WGS84 | -93.6 | 42",
        "+proj=utm +zone=21 +south +ellps=GRS80 | -58 | -34",
        "+proj=utm +zone=15 +datum=NAD83 +units=us-ft | -93.6 | 42",
        "+proj=tmerc +lat_0=-90 +lon_0=-60 +x_0=5500000 +datum=WGS84 | -60.5 | -33",
        "+proj=lcc +lat_1=43.27 +lat_2=42.07 +lat_0=41.5 +lon_0=-93.5 +x_0=1500000 +y_0=1000000"
            + " +datum=NAD83 +units=ft | -93.6 | 42",
        "+proj=aea +lat_1=29.5 +lat_2=45.5 +lat_0=23 +lon_0=-96 +datum=WGS84 | -93.6 | 42",
        "+proj=laea +lat_0=52 +lon_0=10 +x_0=4321000 +y_0=3210000 +ellps=GRS80 | 9 | 51",
        "+proj=tmerc +lon_0=9 +x_0=3500000 +ellps=bessel"
            + " +towgs84=598.1,73.7,418.2,0.202,0.045,-2.455,6.7 | 9.4 | 51",
        "+proj=longlat +datum=WGS84 | 9 | 51",
        "+proj=longlat +ellps=intl +towgs84=-148,136,90 | -60.5 | -33"
      })
  void aCrsIsReadFromItsDefinition(String definition, double lon, double lat) throws IOException {
    Files.writeString(folder.resolve("crs.txt"), definition);
    String crs = Gdal.run(folder, "", "gdalsrsinfo -o projjson crs.txt");
    String[] place =
        Gdal.run(folder, lon + " " + lat, "gdaltransform -s_srs EPSG:4326 -t_srs crs.txt")
            .split(" ", -1);
    MessageType schema =
        MessageTypeParser.parseMessageType(
            "message m { required double value; required binary geometry; }");
    Path file = folder.resolve("a.parquet");
    try (ParquetWriter<Group> rows =
        ExampleParquetWriter.builder(new LocalOutputFile(file))
            .withConf(new PlainParquetConfiguration())
            .withType(schema)
            .withExtraMetaData(Map.of("geo", "{\"columns\":{\"geometry\":{\"crs\":" + crs + "}}}"))
            .build()) {
      Geometry point =
          new GeometryFactory()
              .createPoint(
                  new Coordinate(Double.parseDouble(place[0]), Double.parseDouble(place[1])));
      rows.write(
          new SimpleGroup(schema)
              .append("value", 1.0)
              .append("geometry", Binary.fromConstantByteArray(new WKBWriter().write(point))));
    }
    Table read = Samples.read(Files.readAllBytes(file), "kind: index").table(Names.READINGS);
    assertThat(Gdal.metresBetween(read.column("lon")[0], read.column("lat")[0], lon, lat))
        .isLessThan(2);
  }
}
