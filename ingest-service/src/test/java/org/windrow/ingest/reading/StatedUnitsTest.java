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

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.windrow.model.data.Document;
import org.windrow.spatial.Stats;

/** A unit that the file states is used, and one that is not known is asked about. */
class StatedUnitsTest {
  private static String named(String column, String settings) {
    return "columns: {value: '" + column + "'}" + (settings == null ? "" : ", " + settings);
  }

  /** A bushel of corn on an acre is 0.062768 t/ha, and a pound 0.00112085. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Pluma (@/ha)               | 300   |              | 4.5
          Algodão @/ha               | 300   |              | 4.5
          Lint (bales/ac)            | 3     |              | 1.61403
          lint_bales_ac              | 3     |              | 1.61403
          Yield (bales/acre)         | 3     | crop: cotton | 1.61403
          VRYIELDMAS (ton1ac-1)      | 20    |              | 44.834
          yield_ton1ac-1             | 5     |              | 11.2085
          Yield bu1ac-1              | 20    | crop: corn   | 1.25535
          VRYIELDMAS (t1ac-1)        | 20    |              | 49.421
          Yld Mass(Wet)(ton/ac)      | 20    |              | 44.834
          beet_tonne_ac              | 20    |              | 49.421
          Yield (tons/ha)            | 40    |              | 40
          Yield (MT/ha)              | 40    |              | 40
          Udbytte (hkg/ha)           | 90    |              | 9
          Yield (100 kg/ha)          | 90    |              | 9
          Ertrag (dt TM/ha)          | 90    |              | 9
          Rinde (qq por ha)          | 90    |              | 9
          Yield (bu/ac @ 15.5%)      | 200   | crop: corn   | 12.5535
          Yield (dry bu/ac)          | 200   | crop: corn   | 12.5535
          Yield (bu/ac) 2024         | 200   | crop: corn   | 12.5535
          yield_bu_ac_2024           | 200   | crop: corn   | 12.5535
          CornBuPerAcre              | 200   | crop: corn   | 12.5535
          Yield_bu_a                 | 200   | crop: corn   | 12.5535
          Yld_Vol_Dr                 | 200   | crop: corn   | 12.5535
          Yld_Mass_D                 | 9000  | crop: corn   | 10.0877
          Yld_Mass_D                 | 9     | crop: corn   | 9
          yld_grain_dry_kgha         | 9000  |              | 9
          y_kg_ha_1                  | 9000  |              | 9
          Yield (dry)                | 9     |              | 9
          Yield (2024)               | 9     |              | 9
          Yield (corn)               | 9     |              | 9
          yield_ha                   | 9     |              | 9
          Yield                      | 45    | crop: potato | 45
          Yield (boxes/ac)           | 400   | units: {value: 90 lb/ac} | 40.3506
          """)
  void aNamedYieldIsConverted(String name, String cell, String settings, double tonnes) {
    assertThat(column(read(name, i -> cell, named(name, settings)), "value")[0])
        .isCloseTo(tonnes, within(0.001));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Yield (boxes/ac)     | 9   |
          Yield (sc/alq)       | 9   |
          Yield (kg/plot)      | 9   |
          yield_bag1ac-1       | 9   |
          Yield (sacks)        | 9   |
          Yield (kg)           | 9   |
          Yield (t/ac)         | 9   |
          Yield (ton/ac)       | 9   |
          yield_tons_ac        | 9   |
          yield_bags_per_ha    | 9   |
          yield_bu             | 9   |
          yield_ac             | 9   |
          yield_g_100_m2       | 9   |
          Yield cajas/mz       | 9   |
          Hay (bales/ac)       | 3   |
          Lint (bales/ha)      | 9   |
          Yield                | 180 |
          Yield                | 40  | crop: soybeans
          Yield                | 130 | crop: cotton
          Yld_Mass_W           | 28  | crop: peanuts
          """)
  void aNamedYieldWhoseUnitIsNotKnownIsAQuestion(String name, String cell, String settings) {
    String columns = name.startsWith("Yld") ? name + ";Distance_f" : name + ";note";
    assertAsks(() -> read(columns, i -> cell + ";6.56", named(name, settings)), "units", "value");
  }

  @Test
  void poundsAreNotAssumedOutsideNorthAmericaNorTonnesBesideFeet() {
    assertAsks(
        () ->
            Samples.read(
                table(Harvests.GERMANY, "Yld_Mass_D", i -> "9000"), named("Yld_Mass_D", null)),
        "units",
        "value");
    assertAsks(() -> read("v;dist (ft)", i -> "20;6.56", named("v", null)), "units", "value");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Lime (ton1ac-1)       | 2     | kg/ha     | 4483.4
          n_lb1ac-1             | 100   | kg/ha     | 112.09
          Lime (tonne/ac)       | 2     | kg/ha     | 4942.1
          rate_lb_ac_actual     | 100   | kg/ha     | 112.09
          Pop (ksds/ac)         | 34    | kseeds/ac | 34
          Pop (1000 seeds/ac)   | 34    | kseeds/ac | 34
          Rate (bags/ac)        | 2     | bags/ac   | 2
          """)
  void aNamedRateKeepsItsUnit(String name, String cell, String unit, double value) {
    Document read = read(name, i -> cell, named(name, "kind: applied"));
    assertThat(summary(read).unit()).isEqualTo(unit);
    assertThat(column(read, "value")[0]).isCloseTo(value, within(0.1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          width     | 9 m  | 4.5 m  | 9     | 4.5
          width     | 30ft | 15ft   | 9.144 | 4.572
          width     | 30'  | 180 in | 9.144 | 4.572
          width     | 9 m  | 4,5 m  | 9     | 4.5
          width (m) | 9    | 450 cm | 9     | 4.5
          """)
  void aWidthMayHaveItsUnitInTheCell(
      String name, String most, String last, double full, double part) {
    double[] widths =
        column(read("yield_t_ha;" + name, i -> "8;" + (i < 180 ? most : last), ""), "swathWidth");
    assertThat(new double[] {widths[0], widths[199]})
        .containsExactly(new double[] {full, part}, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(strings = {"AppliedRat", "AppldRt"})
  void aShortenedNameKeepsTheUnitOfItsMetadata(String name) throws IOException {
    Map<String, byte[]> members = Samples.points(List.of(name), i -> List.of("100"));
    members.put(
        "field/a-Deere-Metadata.json",
        "{\"DataAttributes\":[{\"Name\":\"AppliedRate\",\"Unit\":\"lb1ac-1\"}]}".getBytes(UTF_8));
    assertThat(column(Samples.read(Samples.zip(members), "kind: applied"), "value")[0])
        .isCloseTo(112.085, within(0.001));
  }

  @Test
  void aYieldAndItsMoistureMayHaveTheirsInTheCell() {
    Document read = read("Wet yield;Moisture", i -> "200 bu/ac;18.5%", "crop: corn");
    assertThat(column(read, "wetValue")[0]).isCloseTo(12.5535, within(0.001));
    assertThat(column(read, "moisture")).containsOnly(18.5);
    assertAsks(() -> read("Yield", i -> "9 boxes/ac", named("Yield", null)), "units", "value");
  }

  @Test
  void rowsInRandomUnitsComeToTheSameRate() {
    Map<String, Double> kilograms =
        Map.of("kg/ha", 1.0, "lb/ac", 1.120851, "t/ha", 1000.0, "g/m2", 10.0);
    List<String> units = kilograms.keySet().stream().sorted().toList();
    Random random = new Random(1);
    IntFunction<String> cells =
        i -> {
          String unit = units.get(random.nextInt(units.size()));
          return (100 + i) / kilograms.getOrDefault(unit, 0.0) + ";" + unit;
        };
    assertThat(column(read("Rate;UOM", cells, "kind: applied"), "value"))
        .containsExactly(Stats.tabulate(Harvests.ROWS, i -> 100 + i), within(1e-3));
  }

  @Test
  void aSoilColumnInTwoUnitsIsConvertedToTheOneThatIsChosen() {
    IntFunction<String> cells = i -> i % 2 == 0 ? "950;µS/cm" : "1.2;dS/m";
    String layer = named("EC", "kind: soil");
    assertAsks(() -> read("EC;Units", cells, layer), "units", "value");
    Document read = read("EC;Units", cells, layer + ", units: {value: mS/m}");
    assertThat(Arrays.copyOf(column(read, "value"), 2))
        .containsExactly(new double[] {95, 120}, within(1e-9));
    assertThat(summary(read).unit()).isEqualTo("mS/m");
    assertAsks(
        () -> read("EC;Units", i -> i % 2 == 0 ? "9;ppm" : "9;mS/m", layer), "where", "Units");
  }

  @Test
  void aColumnOfUnitsBelongsToOneColumnAndMustHoldUnits() {
    Document ph =
        read(
            "pH;EC;Units",
            i -> i % 2 == 0 ? "6.5;950;uS/cm" : "6.5;1.2;mS/cm",
            named("pH", "kind: soil"));
    assertThat(column(ph, "value")).containsOnly(6.5);
    assertThat(summary(ph).unit()).isEmpty();
    assertThat(column(read("Yield (t/ha);Unit", i -> "9;plot " + i, ""), "value")).containsOnly(9);
    assertThat(column(read("Yield;Moisture;Units", i -> "90;15;q/ha", ""), "value"))
        .containsOnly(9);
    assertThat(column(read("Rate (kg/ha);Units", i -> "90;gal", "kind: applied"), "value"))
        .containsOnly(90);
    assertThat(summary(read("Rate;Total;Units", i -> "90;2;gal", "kind: applied")).unit())
        .isEmpty();
    assertThat(column(read("Yield;Scale", i -> "90;q/ha", ""), "value")).containsOnly(9);
    assertAsks(
        () ->
            read(
                "TDS;Temp;Units",
                i -> i % 2 == 0 ? "900;20;mg/L" : "1.3;20;g/L",
                named("TDS", "kind: soil")),
        "units",
        "value");
    assertThat(column(read("Yield unit;Yield", i -> "q/ha;90", ""), "value")).containsOnly(9);
  }

  @Test
  void aMoistureThatTheYieldNeedsIsNeverDropped() {
    assertAsks(() -> read("Wet yield (t/ha);Moisture", i -> "9;1850", ""), "units", "moisture");
    assertThatThrownBy(() -> read("Wet yield (t/ha);Moisture", i -> "9;wet", ""))
        .hasMessageContaining("'wet' is not a number");
  }

  @Test
  void thePositionsCorrectADistanceOrQuestionIt() {
    String flow = "flow (kg/s);seconds;width (m);";
    assertThat(column(read(flow + "dist (m)", i -> "14;1;9;6.56", ""), "distance")[0])
        .isCloseTo(2, within(0.01));
    assertAsks(() -> read(flow + "dist (ft)", i -> "14;1;9;2", ""), "units", "distance");
  }

  @Test
  void valuesOnAnotherScaleAreAQuestionAndAFillerIsLeftOut() {
    String ph = named("pH", "kind: soil");
    IntFunction<String> tenths = i -> String.valueOf(60 + i % 10);
    assertAsks(() -> read("pH", tenths, ph), "units", "value");
    assertThat(column(read("pH", tenths, ph + ", units: {value: 0.1}"), "value")[5])
        .isCloseTo(6.5, within(1e-9));
    assertThat(column(read("pH", i -> i % 2 == 0 ? "0" : "6.5", ph), "value"))
        .startsWith(Double.NaN, 6.5);
  }
}
