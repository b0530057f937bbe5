package org.windrow.ingest.reading;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.windrow.ingest.reading.Harvests.assertAsks;
import static org.windrow.ingest.reading.Harvests.column;
import static org.windrow.ingest.reading.Harvests.read;
import static org.windrow.ingest.reading.Harvests.summary;
import static org.windrow.ingest.reading.Harvests.table;

import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Document;
import org.windrow.model.result.ReadingsSummary;
import org.windrow.spatial.Stats;

/** What stands beside a column changes what it means, or which column is meant. */
class NeighbouringColumnsTest {
  private static Document rows(String header, IntFunction<String> row, String settings) {
    return Samples.read((header + "\n" + Samples.each("\n", row)).getBytes(UTF_8), settings);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          y;dir_y;x;dir_x                  | 34.25;S;58.5;W           | -58.5 | -34.25
          lat;c;lon;d                      | 34.25;South;58.5;West    | -58.5 | -34.25
          h1;lat;h2;lon                    | Sur;34.25;Oeste;58.5     | -58.5 | -34.25
          lat;lon;c;d                      | 34.25;58.5;S;E           | 58.5  | -34.25
          lat;lon;note;Hemisphere          | 34.25;58.5;a;SW          | -58.5 | -34.25
          y;n;x;w                          | 34.25;N;-58.5;W          | -58.5 | 34.25
          Latitude (°S);Longitude (°W)     | 34.25;58.5               | -58.5 | -34.25
          lat;lon;lon_side                 | 34.25;58.5;W             | -58.5 | 34.25
          lon;lat;Direction                | 58.5;34.25;S             | 58.5  | 34.25
          lat;lon;Wind                     | 34.25;58.5;W             | 58.5  | 34.25
          """)
  void aHemisphereMayStandApart(String columns, String cells, double lon, double lat) {
    Document read = rows(columns + ";yield_t_ha", i -> cells + ";8", "");
    assertThat(column(read, "lon")).containsOnly(lon);
    assertThat(column(read, "lat")).containsOnly(lat);
  }

  @Test
  void rowsWithNoFixOrNoLetterDoNotHideTheHemisphere() {
    Document read =
        rows(
            "y;c;x;d;yield_t_ha",
            i -> i < 22 ? ";;;;8" : i < 29 ? "47.1;N;105.6;W;8" : "47.1;;105.6;;8",
            "");
    assertThat(Stats.finite(column(read, "lon"))).hasSize(8).containsOnly(-105.6);
    assertThatThrownBy(() -> rows("y;c;x;d;yield_t_ha", i -> "34.2;S;58.5;O;8", ""))
        .hasMessageContaining("the letter O");
  }

  @Test
  void theSouthOfAUtmZoneIsNoMinus() {
    assertThat(
            column(
                rows("x;y;Hemisphere;yield_t_ha", i -> "582380;5953850;S;8", "crs: 'EPSG:32720'"),
                "y"))
        .containsOnly(5_953_850);
  }

  @Test
  void positionsThatCouldBeAnywhereAreAQuestion() {
    IntFunction<String> nmea = i -> "10536.00;4706.00" + i + ";8";
    assertAsks(() -> rows("lon;lat;yield_t_ha", nmea, ""), "crs");
    assertThat(column(rows("lon;lat;yield_t_ha", nmea, "crs: 'EPSG:4326'"), "lon")[0])
        .isCloseTo(105.6, within(1e-9));
    IntFunction<String> local = i -> 7.5 * (i % 6) + ";" + 30 * (i / 6) + ";8";
    assertAsks(() -> rows("x;y;yield_t_ha", local, ""), "crs");
    assertThat(column(rows("x;y;yield_t_ha", local, "crs: local"), "x")[1]).isEqualTo(7.5);
    assertThat(column(rows("x (m);y (m);yield_t_ha", local, ""), "x")[1]).isEqualTo(7.5);
    assertThat(column(rows("x;y;yield_t_ha", i -> i % 6 + ";" + i / 6 + ";8", ""), "x")[1])
        .isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({
    "Ligado,Desligado",
    "Encendido,Apagado",
    "An,Aus",
    "Activé,Désactivé",
    "Header Lowered,Header Raised",
    "In Work,Out of Work",
    "1.0,0.0"
  })
  void aHeadersStateMayBeAWord(String down, String up) {
    assertThat(
            column(
                read("yield_t_ha;s", i -> "8;" + (i == 0 ? up : down), "columns: {headerDown: s}"),
                "headerDown"))
        .startsWith(0, 1, 1);
  }

  @Test
  void aStateThatIsNotKnownIsAQuestion() {
    IntFunction<String> cells = i -> i < 20 ? "8;Wył" : "8;Wł";
    assertAsks(() -> read("yield_t_ha;Work State", cells, ""), "where", "Work State");
    assertThat(summary(read("yield_t_ha;Work State", cells, "where: {Work State: Wł}")).records())
        .isEqualTo(180);
    assertThat(
            summary(read("yield_t_ha;Header", i -> i < 20 ? "8;Draper" : "8;Flex", "")).records())
        .isEqualTo(200);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          k       | kind: soil                     | %K;K ppm                               | K ppm
          mg      | kind: soil                     | Mg (%);Mg_mg_kg                        | Mg_mg_kg
          a       | kind: soil, columns: {value: K}| %K;K ppm                               | K ppm
          a       | kind: soil, columns: {value: '%K'} | %K;K ppm                           | %K
          clay    | kind: soil                     | Sand %;Clay %                          | Clay %
          n       | crop: corn                     | N (kg/ha);Yield (t/ha)                 | Yield (t/ha)
          n2024   | crop: corn                     | N2024 (t/ha);Yield (t/ha)              | Yield (t/ha)
          corn    | crop: corn                     | Yield (t/ha);Corn (t/ha)               | Corn (t/ha)
          y2019   | crop: corn                     | Yield (t/ha);y2019 (t/ha)              | y2019 (t/ha)
          yield   | crop: corn                     | Yield (kg);Yield (t/ha)                | Yield (t/ha)
          yield   | crop: corn                     | Dry yield (%);Yield (t/ha)             | Yield (t/ha)
          yield   | units: {value: t/ha}           | wetMass;wetMassPerArea                 | wetMassPerArea
          yield   | units: {value: t/ha}           | WetMass;SECTIONID                      | WetMass
          yield   | units: {value: t/ha}           | dryVolumePerArea;wetMassPerArea        | wetMassPerArea
          yield   | crop: corn, units: {value: bu/ac} | dryMassPerArea;dryVolumePerArea     | dryVolumePerArea
          """)
  void theValueIsToldFromItsNeighbours(String id, String settings, String columns, String meant) {
    ReadingsSummary read =
        summary(read(id, "a.csv", table(Harvests.IOWA, columns, i -> "8;9"), settings));
    assertThat(
            read.columns().getOrDefault(ColumnRole.VALUE, read.columns().get(ColumnRole.WET_VALUE)))
        .isEqualTo(meant);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          k       | kind: soil           | %K;Potassium
          k       | kind: soil           | K ppm;K meq/100g
          n       | kind: yield          | N (kg/ha);Protein
          compost | kind: yield          | Compost (t/ha);Yield (t/ha)
          yield   | units: {value: t/ha} | wetMass;area
          yield   | units: {value: t/ha} | wetMass;note
          """)
  void aValueThatIsNotClearIsAQuestion(String id, String settings, String columns) {
    assertAsks(
        () -> read(id, "a.csv", table(Harvests.IOWA, columns, i -> "8;9"), settings),
        "columns",
        "value");
  }

  @Test
  void aColumnMayBeNamedByItsPlace() {
    assertThat(column(read("a;b", i -> "8;9", "columns: {value: column 4}"), "value"))
        .containsOnly(9);
    byte[] veris =
        Samples.each("\n", i -> Samples.LON + "\t" + Samples.lat(i) + "\t21.7\t39.2\t301.0")
            .getBytes(UTF_8);
    Document read = read("ec", "VSEC0001.DAT", veris, "kind: soil, columns: {value: column 4}");
    assertThat(column(read, "value")).hasSize(Samples.SIZE).containsOnly(39.2);
    assertThat(column(read, "lon")).containsOnly(Samples.LON);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Corn Silage;      | 65 | 45 |            | corn-silage
          Corn;Silage       | 65 | 45 |            | corn-silage
          Corn;             | 65 | 45 |            | corn-silage
          Corn;             | 33 | 45 |            | corn-silage
          ;Corn Silage      | 65 | 45 | crop: corn | corn-silage
          ;                 | 0.6| 20 | crop: rye  | rye-silage
          Corn;             | 33 | 14 |            | corn
          Corn Silage;      | 42 | 18 | crop: corn | corn-silage
          Corn;Silage King  | 20 | 12 | crop: corn | corn
          Sweet Corn;       | 72 | 20 |            | sweet-corn
          Sugar Beets;      | 75 | 80 |            | sugar-beet
          """)
  void aCropThatIsCutWholeIsNoGrain(
      String cells, String moisture, String tonnes, String settings, String crop) {
    Document read =
        read(
            "Crop;Product;Moisture;Wet yield (t/ha)",
            i -> cells + ";" + moisture + ";" + tonnes,
            settings == null ? "" : settings);
    assertThat(summary(read).crop()).isEqualTo(crop);
  }
}
