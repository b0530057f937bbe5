package org.windrow.ingest.reading;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.result.ReadingsSummary;
import org.windrow.spatial.Stats;

class FormatsTest {
  private static final double START = Instant.parse("2025-10-14T15:00:00Z").toEpochMilli() / 1000.0;

  private static Document read(Map<String, byte[]> members, String settings) throws IOException {
    return Samples.read(Samples.file(members), settings);
  }

  @ParameterizedTest
  @ValueSource(strings = {"csv", "xlsx", "shapefile", "geojson", "kml", "gpkg"})
  void everyFormatGivesTheSameReadingsZippedOrNot(String format) throws Exception {
    for (byte[] file :
        List.of(Samples.file(Samples.members(format)), Samples.zip(Samples.members(format)))) {
      Table readings = Samples.read(file, "").table(Names.READINGS);
      assertThat(readings.column("value"))
          .containsExactly(Stats.tabulate(Samples.SIZE, Samples::tonnes), within(1e-9));
      assertThat(readings.column("lat"))
          .containsExactly(Stats.tabulate(Samples.SIZE, Samples::lat), within(1e-9));
      assertThat(readings.column("lon")[7]).isCloseTo(Samples.LON, within(1e-9));
      if (format.matches("csv|xlsx")) {
        assertThat(readings.column("time")).isEqualTo(Stats.tabulate(Samples.SIZE, i -> START + i));
      }
    }
  }

  @Test
  void agLeaderTextHasNoHeaderAndIsInPoundsAndInches() throws Exception {
    Document document = read(Samples.members("agleader"), "");
    Table readings = document.table(Names.READINGS);
    assertThat(
            Stream.of("massFlow", "distance", "swathWidth", "time")
                .mapToDouble(name -> readings.column(name)[0])
                .toArray())
        .containsExactly(new double[] {4.5359237, 2, 6.096, START}, within(1e-5));
    assertThat(readings.column("headerDown")).startsWith(0, 0, 0, 1);
    assertThat(readings.textColumn("machine")).containsOnly("77");
    assertThat(document.summary(ReadingsSummary.class).crop()).isEqualTo("corn");
    String resaved =
        "North field\r\n\r\n"
            + new String(Samples.file(Samples.members("agleader")), UTF_8)
                .replace(',', ';')
                .replace('.', ',')
            + "\nTotal;;300\n";
    assertThat(read(Samples.text("a.csv", resaved), "").table(Names.READINGS).column("distance"))
        .isEqualTo(readings.column("distance"));
  }

  @Test
  void taskDataHoldEachValueUntilTheNextAndAskWhichTask() throws Exception {
    Map<String, byte[]> twoTasks =
        Samples.taskData(
            "<TSK A=\"TSK2\" B=\"South\"><TLG A=\"TLG00002\"/></TSK><TSK A=\"TSK3\"/>");
    Document document = read(twoTasks, "where: {task: north}");
    Table readings = document.table(Names.READINGS);
    assertThat(readings.column("wetValue"))
        .isEqualTo(Stats.tabulate(Samples.SIZE + 1, Samples::tonnes));
    assertThat(readings.column("swathWidth")).containsOnly(9);
    assertThat(readings.column("time")[2]).isEqualTo(START + 2);
    assertThat(readings.column("lat")[Samples.SIZE]).isNaN();
    assertThat(document.summary(ReadingsSummary.class).crop()).isEqualTo("wheat");
    assertThatThrownBy(() -> read(twoTasks, ""))
        .hasMessageContaining("holds 2 tasks")
        .hasMessageContaining("'TSK1 North'");
    assertThatThrownBy(() -> read(twoTasks, "where: {task: TSK2}"))
        .hasMessageContaining("lack 'TLG00002.xml'");
  }

  @Test
  void deereMetadataGiveTheCropAndUnits() throws IOException {
    Map<String, byte[]> members =
        Samples.points(
            List.of("VRYIELDMAS", "SWATHWIDTH", "SECTIONID", "IsoTime", "Time"),
            i ->
                List.of(
                    "9000",
                    "150",
                    "19" + i % 2,
                    "2025-10-14T15:00:%02d.500Z".formatted(i / 2),
                    "10/14/2025 3:00:00 PM"));
    assertThatThrownBy(() -> read(members, ""))
        .hasMessageContaining("unit of the column 'VRYIELDMAS'");
    members.put(
        "field/a-Deere-Metadata.json",
        "{\"CropName\":\"Soybeans\",\"DataAttributes\":[{\"Name\":\"VRYIELDMAS\",\"Unit\":\"kg1ha-1\"},{\"Name\":\"SWATHWIDTH\",\"Unit\":\"cm\"}]}"
            .getBytes(UTF_8));
    Document document = read(members, "");
    assertThat(document.summary(ReadingsSummary.class).crop()).isEqualTo("soybeans");
    assertThat(document.table(Names.READINGS).column("value")).containsOnly(9);
    assertThat(document.table(Names.READINGS).column("swathWidth")).containsOnly(1.5);
    assertThat(document.table(Names.READINGS).column("time"))
        .startsWith(START + 0.5, START + 0.5, START + 1.5);
  }

  @ParameterizedTest
  @CsvSource({
    "Yld_Mass_D,Distance_f,Swth_Wdth_,6.56,8000,8.9668,9.144",
    "yld_mss_d,dstnc_f,swth_w_,6.56,8000,8.9668,9.144",
    "Yld_Vol_Dr,Distance_f,Swth_Wdth_,6.56,100,6.7251,9.144",
    "Yld_Mass_D,Distance_m,Swth_Wdth_,2,9,9,9"
  })
  void clippedSmsNamesImplyTheirUnits(
      String yield,
      String distance,
      String swath,
      String step,
      String value,
      double tonnes,
      double metres)
      throws IOException {
    Table readings =
        read(
                Samples.points(
                    List.of(
                        "Yld_Mass_W", yield, distance, swath, "Duration_s", "Product", "Dataset"),
                    i ->
                        List.of(
                            "1",
                            value,
                            step,
                            metres == 9 ? "9" : "30",
                            "1",
                            "Blé tendre",
                            "25/10/14-15:00:00 (233342)")),
                "")
            .table(Names.READINGS);
    assertThat(
            new double[] {
              readings.column("value")[0],
              readings.column("swathWidth")[0],
              readings.column("distance")[0],
              readings.column("time")[4]
            })
        .containsExactly(new double[] {tonnes, metres, 2, 5}, within(1e-3));
    assertThat(readings.textColumn("machine")).containsOnly("233342");
  }

  @Test
  void aPictureGivesTheGreenRedIndexAveragedOverAMetre() throws IOException {
    // West: pure green. Middle: stripes of index 0.5 and −0.2. East: black, which is no data.
    byte[] image =
        Samples.geoTiff(
            12,
            8,
            0.25,
            (x, y) -> x < 4 ? 0x00FF00 : x >= 8 ? 0 : y % 2 == 0 ? 0x206000 : 0x604000);
    Table readings = Samples.read(image, "kind: index").table(Names.READINGS);
    assertThat(readings.column("value"))
        .containsExactly(new double[] {1, 0.15, 1, 0.15}, within(1e-12));
    assertThat(readings.column("x")).containsExactly(450_000.5, 450_001.5, 450_000.5, 450_001.5);
    assertThat(readings.column("y"))
        .containsExactly(4_649_999.5, 4_649_999.5, 4_649_998.5, 4_649_998.5);
    assertThat(
            Samples.read(image, "kind: index, resolution: 0.25, columns: {value: band 2}")
                .table(Names.READINGS)
                .column("value"))
        .hasSize(64)
        .startsWith(255, 255, 255, 255, 96);
  }
}
