package org.windrow.ingest.reading;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.io.WKBWriter;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.runtime.ScratchFolder;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;

/** ADAPT as AgGateway's exporter writes it: polygons for each section, and no device. */
class AdaptExportTest {
  private static final Crs UTM = Crs.named("EPSG:32615");
  private static final int TICKS = 20;
  private static final double[] WHOLE = {0, 9};
  private static final double[] SECTIONS = {0, 2, 5, 9};

  /**
   * A pass to the north-east at 2 m a tick. {@code edges} part its sections, and the first lifts
   * halfway.
   */
  private record Load(
      String start, int product, String code, double value, double[] edges, int ticksASecond) {}

  private static Coordinate place(double across, double along) {
    return new Coordinate(
        450_000 + 0.8 * across + 0.6 * along, 4_650_000 - 0.6 * across + 0.8 * along);
  }

  private static byte[] records(Load load) throws IOException {
    MessageType schema =
        MessageTypeParser.parseMessageType(
            "message m { required binary timestamp (STRING); optional double "
                + load.code()
                + "; optional double Width; optional double DistanceTraveled; required binary"
                + " geometry; }");
    try (ScratchFolder scratch = ScratchFolder.create()) {
      Path file = scratch.newFile();
      try (ParquetWriter<Group> rows =
          ExampleParquetWriter.builder(new LocalOutputFile(file))
              .withConf(new PlainParquetConfiguration())
              .withWriteMode(ParquetFileWriter.Mode.OVERWRITE)
              .withType(schema)
              .build()) {
        double[] edges = load.edges();
        for (int tick = 0; tick < TICKS; tick++) {
          for (int k = edges.length > 2 && tick >= TICKS / 2 ? 1 : 0; k + 1 < edges.length; k++) {
            Geometry ground =
                new GeometryFactory()
                    .createPolygon(
                        new Coordinate[] {
                          place(edges[k], 2 * tick + 2),
                          place(edges[k + 1], 2 * tick + 2),
                          place(edges[k + 1], 2 * tick),
                          place(edges[k], 2 * tick),
                          place(edges[k], 2 * tick + 2)
                        });
            rows.write(
                new SimpleGroup(schema)
                    .append(
                        "timestamp",
                        Instant.parse(load.start() + "T15:00:00Z")
                            .plusSeconds(tick / load.ticksASecond())
                            .toString()
                            .replace("Z", ".0000000Z"))
                    .append(load.code(), load.value())
                    .append("Width", 9.0)
                    .append("DistanceTraveled", 2.0)
                    .append(
                        "geometry",
                        Binary.fromConstantByteArray(new WKBWriter().write(UTM.toLonLat(ground)))));
          }
        }
      }
      return Files.readAllBytes(file);
    }
  }

  private static Map<String, byte[]> export(Load... loads) throws IOException {
    Map<String, byte[]> members = new TreeMap<>();
    List<String> operations = new ArrayList<>();
    for (Load load : loads) {
      String name = members.size() + ".parquet";
      members.put(name, records(load));
      operations.add(
          "{'id':{'referenceId':'%s'},'operationTypeCode':'HARVEST','productIds':['%d'],'spatialRecordsFile':'%s','variables':[%s]}"
              .formatted(
                  name,
                  load.product(),
                  name,
                  Stream.of("Timestamp", load.code(), "Width", "DistanceTraveled")
                      .map(
                          code ->
                              "{'name':'vr%s','definitionCode':'%s','geoParquetColumnName':'%s'}"
                                  .formatted(code, code, code))
                      .collect(Collectors.joining(","))));
    }
    String root =
        """
        \uFEFF{'catalog':{'crops':[{'id':{'referenceId':'c'},'name':'Corn'},{'id':{'referenceId':'s'},'name':'Soybeans'}],\
        'fields':[{'id':{'referenceId':'f'},'name':'North'}],'cropZones':[{'id':{'referenceId':'z'},'cropId':'c'}],\
        'guidancePatterns':[{'name':'A+','aPlusAttributes':{'a':'POINT (-93 42)','heading':90}}],\
        'products':[{'id':{'referenceId':'1'},'cropId':'c'},{'id':{'referenceId':'2'},'cropId':'s'}]},\
        'documents':{'workRecords':[{'fieldId':'f','cropZoneId':'z','operations':[%s]}]}}\
        """;
    members.put(
        "adapt.json",
        root.formatted(String.join(",", operations)).replace('\'', '"').getBytes(UTF_8));
    return members;
  }

  static Map<String, byte[]> header(String code, double value) throws IOException {
    return export(new Load("2025-10-14", 1, code, value, SECTIONS, 1));
  }

  private static Load load(String start, int product, String code, double value) {
    return new Load(start, product, code, value, WHOLE, 1);
  }

  private static Table read(Map<String, byte[]> members, String settings) throws IOException {
    return Samples.read(Samples.zip(members), settings).table(Names.READINGS);
  }

  private static void assertAll(double[] values, double expected) {
    assertThat(values)
        .containsExactly(Stats.tabulate(values.length, i -> expected), within(0.002 * expected));
  }

  @Test
  void twoSeasonsAreAskedAboutAndAYearChoosesOne() throws IOException {
    Map<String, byte[]> export =
        export(
            load("2024-10-21", 1, "YieldDryMassPerArea", 9000),
            load("2025-10-14", 1, "YieldDryMassPerArea", 12_000));
    assertThatThrownBy(() -> read(export, "")).hasMessageContainingAll("2024", "2025");
    Table chosen = read(export, "where: {year: 2025}");
    assertThat(chosen.column("value")).hasSize(TICKS).containsOnly(12);
    assertThat(chosen.column("time")[3]).isEqualTo(1_760_454_003);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"year: 2025", "day: 2025-09-29", "task: Soybeans", "task: North, year: 2025"})
  void theChosenOperationNamesTheCrop(String where) throws IOException {
    Map<String, byte[]> export =
        export(
            load("2024-10-21", 1, "YieldDryVolumePerArea", 16_000),
            load("2025-09-29", 2, "YieldDryVolumePerArea", 5000));
    assertThatThrownBy(() -> read(export, ""))
        .hasMessageContainingAll("Corn 2024", "Soybeans 2025");
    assertThatThrownBy(() -> read(export, "where: {task: North}"))
        .hasMessageContaining("Soybeans 2025");
    assertAll(
        read(export, "where: {" + where + "}").column("value"), 5 * 60 * 0.45359237 / 35.23907);
  }

  @Test
  void aDoubleCropIsTwoHarvests() throws IOException {
    Map<String, byte[]> export =
        export(
            load("2025-07-01", 1, "YieldDryMassPerArea", 9000),
            load("2025-10-29", 2, "YieldDryMassPerArea", 3000));
    assertThatThrownBy(() -> read(export, "crop: corn, where: {year: 2025}"))
        .hasMessageContaining("2 tasks");
  }

  @Test
  void aWetVolumeAndTheMassOfEachPolygonAreYields() throws IOException {
    assertAll(
        read(export(load("2025-10-14", 1, "YieldWetVolumePerArea", 16_000)), "").column("wetValue"),
        16 * 56 * 0.45359237 / 35.23907);
    assertAll(
        read(export(load("2025-10-14", 1, "YieldTotalWetMass", 18)), "").column("wetValue"), 10);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void eachSectionHasItsOwnWidthAndItsShareOfTheFlow(int ticksASecond) throws IOException {
    Table rows =
        read(
            export(new Load("2025-10-14", 1, "YieldWetMassPerTime", 18, SECTIONS, ticksASecond)),
            "");
    assertThat(rows.column("swathWidth")).startsWith(2, 3, 4, 2).endsWith(4, 3, 4);
    assertThat(rows.textColumn("section")).startsWith("1", "2", "3", "1").endsWith("3", "2", "3");
    assertThat(Arrays.copyOf(rows.column("massFlow"), 3))
        .containsExactly(new double[] {4, 6, 8}, within(0.001));
    assertThat(rows.column("time")[0]).isEqualTo(rows.column("time")[2]);
  }

  @Test
  void aCoarseClockMakesNoSections() throws IOException {
    Table rows = read(export(new Load("2025-10-14", 1, "YieldDryMassPerArea", 9000, WHOLE, 4)), "");
    assertThat(rows.column("swathWidth")).containsOnly(9);
    assertThat(rows.hasTexts("section")).isFalse();
  }

  @Test
  void loadsThatRunAtTheSameTimeAreOfTwoMachines() throws IOException {
    Load load = load("2025-10-14", 1, "YieldDryMassPerArea", 9000);
    assertThat(read(export(load, load), "").textColumn("machine")).containsOnly("", "2");
  }

  @Test
  void aGuidancePatternIsAnAbLine() throws IOException {
    assertThat(TaskDesignsTest.direction(Samples.zip(header("YieldDryMassPerArea", 9000)), null))
        .isCloseTo(90, within(0.01));
  }
}
