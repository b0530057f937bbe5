package org.windrow.ingest.reading;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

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
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.io.WKBWriter;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.result.ReadingsSummary;
import org.windrow.model.runtime.ScratchFolder;
import org.windrow.spatial.Stats;

class AdaptTest {
  private static final String ROOT =
      """
      {'rootSchemaVersion': '2.0.0',
       'catalog': {
        'fields': [{'id': {'referenceId': 'f'}, 'name': 'North', 'activeBoundaryId': 'new'}],
        'fieldBoundaries': [
         {'id': {'referenceId': 'old'}, 'fieldId': 'f', 'boundary': {'geometry': 'POLYGON ((9 51, 9.1 51, 9.1 51.1, 9 51))'}},
         {'id': {'referenceId': 'new'}, 'fieldId': 'f', 'boundary': {'geometry': '%s'},
          'obstacles': [{'boundary': {'geometry': '%s'}}, {'isPassable': true, 'boundary': {'geometry': '%s'}}]}],
        'crops': [{'id': {'referenceId': 'c'}, 'name': 'Winter wheat'}],
        'cropZones': [{'id': {'referenceId': 'z'}, 'cropId': 'c'}],
        'products': [{'id': {'referenceId': 'u'}, 'name': 'Urea'}, {'id': {'referenceId': 'p'}, 'name': 'Potash'}]},
       'documents': {'workRecords': [{'fieldId': 'f', 'cropZoneId': 'z', 'operations': [
        {'id': {'referenceId': '1'}, 'operationTypeCode': 'HARVEST', 'spatialRecordsFile': 'a.parquet', 'deviceConfiguration': {'deviceId': 'A'},
         'variables': [{'definitionCode': 'Timestamp', 'geoParquetColumnName': 't'}, {'definitionCode': 'YieldDryMassPerArea', 'geoParquetColumnName': 'v'}]},
        {'id': {'referenceId': '2'}, 'operationTypeCode': 'HARVEST', 'spatialRecordsFile': 'b.parquet', 'deviceConfiguration': {'deviceId': 'B'},
         'variables': [{'definitionCode': 'YieldDryMassPerArea', 'geoParquetColumnIndex': 1}]},
        {'id': {'referenceId': '3'}, 'operationTypeCode': 'APPLICATION_FERTILIZING', 'spatialRecordsFile': 'a.parquet', 'variables': [
         {'definitionCode': 'AppliedMassPerAreaActual', 'geoParquetColumnName': 'v', 'productId': 'u'},
         {'definitionCode': 'AppliedMassPerAreaActual', 'geoParquetColumnName': 'w', 'productId': 'p'}]}]}]}}
      """;

  /** The usual pass, with its yield in kilograms times a factor. */
  static byte[] parquet(double factor, String column) throws IOException {
    MessageType schema =
        MessageTypeParser.parseMessageType(
            "message m { required int64 t (TIMESTAMP(MILLIS,true)); required double "
                + column
                + "; optional float w; required binary geometry; }");
    try (ScratchFolder scratch = ScratchFolder.create()) {
      Path file = scratch.newFile();
      try (ParquetWriter<Group> rows =
          ExampleParquetWriter.builder(new LocalOutputFile(file))
              .withConf(new PlainParquetConfiguration())
              .withWriteMode(org.apache.parquet.hadoop.ParquetFileWriter.Mode.OVERWRITE)
              .withType(schema)
              .build()) {
        for (int i = 0; i < Samples.SIZE; i++) {
          rows.write(
              new SimpleGroup(schema)
                  .append("t", 1_760_454_000_000L + 1000L * i)
                  .append(column, factor * 1000 * Samples.tonnes(i))
                  .append("w", 75.1f)
                  .append(
                      "geometry",
                      org.apache.parquet.io.api.Binary.fromConstantByteArray(
                          new WKBWriter()
                              .write(
                                  new GeometryFactory()
                                      .createPoint(new Coordinate(Samples.LON, Samples.lat(i)))))));
        }
      }
      return Files.readAllBytes(file);
    }
  }

  static Map<String, byte[]> data() throws IOException {
    return Map.of(
        "export/adapt.json",
        ROOT.formatted(
                BoundariesTest.square(0, 0, 100),
                BoundariesTest.square(10, 10, 20),
                BoundariesTest.square(50, 50, 10))
            .replace('\'', '"')
            .replaceAll("\\s*\n\\s*", "")
            .getBytes(UTF_8),
        "export/a.parquet",
        parquet(1, "v"),
        "export/b.parquet",
        parquet(0.5, "v"));
  }

  @Test
  void aFieldsLoadsAreOneHarvest() throws IOException {
    Document read = Samples.read(Samples.zip(data()), "");
    Table readings = read.table(Names.READINGS);

    assertThat(readings.column("value"))
        .containsExactly(
            Stats.tabulate(
                2 * Samples.SIZE,
                i -> Samples.tonnes(i % Samples.SIZE) / (i < Samples.SIZE ? 1 : 2)),
            within(1e-9));
    assertThat(readings.textColumn("machine")).startsWith("A").endsWith("B");
    assertThat(readings.column("time")[2]).isEqualTo(1_760_454_002);
    assertThat(read.summary(ReadingsSummary.class).crop()).isEqualTo("wheat");
  }

  @Test
  void anApplicationOfTwoProductsIsAskedAbout() throws IOException {
    byte[] file = Samples.zip(data());

    assertThatThrownBy(() -> Samples.read(file, "kind: applied"))
        .hasMessageContaining("'applied mass: Urea (kg/ha)', 'applied mass: Potash (kg/ha)'");
    assertThat(
            Samples.read(file, "kind: applied, columns: {value: 'applied mass: Potash'}")
                .table(Names.READINGS)
                .column("value"))
        .containsOnly(75.1);
  }

  @Test
  void theActiveBoundaryLosesWhatCannotBeDrivenOver() throws IOException {
    assertThat(BoundariesTest.squareMetres(BoundariesTest.read(Samples.zip(data()))))
        .isCloseTo(9600, within(0.1));
  }
}
