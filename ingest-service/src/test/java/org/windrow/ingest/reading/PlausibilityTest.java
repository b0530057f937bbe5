package org.windrow.ingest.reading;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Instant;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.result.ReadingsSummary;

/** What cannot be, and what should not be mixed, is put right aloud or asked about. */
class PlausibilityTest {
  private static final String SOIL = "kind: soil, columns: {value: P}";

  /** Ten passes 9 m apart, of 20 readings 2 m apart, so many times over. */
  private static Document read(
      String columns, int times, IntFunction<String> cells, String settings) {
    return Samples.read(
        ("x;y;"
                + columns
                + "\n"
                + IntStream.range(0, 200 * times)
                    .mapToObj(
                        i ->
                            (450_000 + 9 * (i % 200 / 20))
                                + ";"
                                + (4_650_000 + 2 * (i % 20))
                                + ";"
                                + cells.apply(i)
                                + "\n")
                    .collect(Collectors.joining()))
            .getBytes(UTF_8),
        "crs: 'EPSG:32615', " + settings);
  }

  private static double[] values(Document read) {
    return read.table(Names.READINGS).column("value");
  }

  private static String said(Document read) {
    ReadingsSummary summary = read.summary(ReadingsSummary.class);
    return Samples.said(summary.warnings()) + " " + Samples.said(summary.notes());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Yield | 139 | crop: wheat, columns: {value: Yield} | bu/ac",
        "Yield (t/ha) | 8200 | crop: corn | kg/ha",
        "Yield (kg/ha) | 8.2 | crop: corn | t/ha",
        "Yield | 9000 | columns: {value: Yield} | lb/ac"
      })
  void anImpossibleYieldIsAskedAbout(String column, String value, String settings, String offered) {
    assertThatThrownBy(() -> read(column, 1, i -> value, settings))
        .hasMessageContainingAll("implausible", "units.value", offered);
  }

  @Test
  void theUsersOwnUnitStands() {
    assertThat(values(read("Yield", 1, i -> "139", "crop: wheat, units: {value: t/ha}")))
        .containsOnly(139);
  }

  @ParameterizedTest
  @CsvSource({"30, 9.144", "360, 9.144", "900, 9", "9000, 9", "9, 9"})
  void aNamedWidthTakesTheUnitThatThePassesShow(String width, double metres) {
    Document read = read("yield_t_ha;w", 1, i -> "8;" + width, "columns: {swathWidth: w}");

    assertThat(read.table(Names.READINGS).column("swathWidth")[0]).isCloseTo(metres, within(1e-9));
    assertThat(said(read).contains("'w' was taken to be in")).isEqualTo(!width.equals("9"));
  }

  @Test
  void aWidthThatFitsNoUnitIsAskedForOnlyIfTheYieldNeedsIt() {
    assertThat(said(read("yield_t_ha;width (m)", 1, i -> "8;90000", "")))
        .contains("a column is not used");
    assertThatThrownBy(() -> read("flow (kg/s);speed (m/s);width (m)", 1, i -> "8;2;90000", ""))
        .hasMessageContaining("units.swathWidth");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-9999", "-999.9", "-99", "99999", "-32768", "-3.4028235e38"})
  void aMarkerIsNoValue(String marker) {
    Document read = read("P", 1, i -> i % 3 == 0 ? marker : "20", SOIL);

    assertThat(values(read)).startsWith(Double.NaN, 20, 20);
    assertThat(said(read)).contains("67 cells of 'P'");
  }

  @Test
  void nineNinetyNineAmongItsLikeIsAValue() {
    assertThat(values(read("P", 1, i -> i == 0 ? "999" : "700", SOIL))).startsWith(999);
    assertThat(
            values(
                read(
                    "depth",
                    1,
                    i -> i == 0 ? "-99" : "-80",
                    "kind: soil, columns: {value: depth}")))
        .startsWith(-99);
  }

  @Test
  void aMistypedPhIsLeftOutAndAStoredIndexIsScaled() {
    assertThat(
            values(read("pH", 1, i -> i == 1 ? "65" : "6.5", "kind: soil, columns: {value: pH}")))
        .startsWith(6.5, Double.NaN);
    assertThat(values(read("NDVI", 1, i -> "6500", "kind: index"))).containsOnly(0.65);
  }

  @Test
  void valuesBeyondALimitStay() {
    List<String> cells = List.of("<0,5", "< 2", ">100", "<LOD", "1,5");

    assertThat(values(read("P", 1, i -> cells.get(i % 5), SOIL)))
        .startsWith(0.25, 1, 100, 0.125, 1.5);
  }

  @ParameterizedTest
  @CsvSource({
    "Product, Urea, Potash",
    "Depth, 0-30, 30-60",
    "Depth (cm), 30, 60",
    "Bodenlage, oben, unten",
    "Sample date, 03/2024, 10/2024"
  })
  void twoThingsAtEachPlaceAreAskedAboutUntilOneIsChosen(
      String column, String first, String second) {
    IntFunction<String> cells = i -> i < 200 ? first + ";10" : second + ";30";

    assertThatThrownBy(() -> read(column + ";P", 2, cells, SOIL))
        .hasMessageContainingAll("'" + column + "'", "'" + first + "', '" + second + "'");
    assertThat(
            values(
                read(
                    column + ";P",
                    2,
                    cells,
                    SOIL + ", where: {'" + column + "': '" + second + "'}")))
        .containsOnly(30);
    assertThat(
            values(
                read(
                    column + ";P",
                    2,
                    cells,
                    SOIL + ", where: {'" + column + "': ['" + first + "', '" + second + "']}")))
        .hasSize(400);
  }

  @Test
  void twoOperationsAreToldApartByTheirDay() {
    IntFunction<String> cells =
        i ->
            Instant.parse(i < 200 ? "2025-03-01T10:00:00Z" : "2025-04-20T10:00:00Z").plusSeconds(i)
                + (i < 200 ? ";80" : ";40");

    assertThatThrownBy(() -> read("Time;Rate (kg/ha)", 2, cells, "kind: applied"))
        .hasMessageContainingAll("'Time'", "'2025-03-01', '2025-04-20'");
    assertThat(
            values(read("Time;Rate (kg/ha)", 2, cells, "kind: applied, where: {day: 2025-04-20}")))
        .containsOnly(40);
  }

  @Test
  void varietiesSideBySideDaysInTurnAndSubsamplesAreNoMixture() {
    assertThat(
            values(
                read(
                    "Product;Date;yield_t_ha",
                    1,
                    i -> (i / 20 % 2 == 0 ? "Pioneer" : "Dekalb") + ";2025-10-1" + i / 50 + ";8",
                    "")))
        .hasSize(200);
    assertThat(values(read("Rep;P", 2, i -> (i < 200 ? "a;" : "b;") + i, SOIL))).hasSize(400);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "lon;lat | 58°30'36\"W;34°15'18\"S", "lon;lat | W 58 30.6;S 34 15.3",
            "lon;lat | 58,51W;34,255 S", "lon;lat | -58:30:36;-34:15:18",
            "lon;lat | 58º 30′ 36″ w;34º 15′ 18″ s",
        "lon;lat | 05830.6000W;3415.3000S", "lat;NS;lon;EW | 3415.3000;S;05830.6000;W",
            "lon;lat | -5830.6;-3415.3", "N/S;E/W;lon;lat | S;W;58.51;34.255",
            "geometry | POINT Z (-58.51 -34.255 12)"
      })
  void aPositionMayBeWrittenInManyWays(String columns, String cells) {
    Table read =
        Samples.read((columns + ";yield_t_ha\n" + (cells + ";8\n").repeat(3)).getBytes(UTF_8), "")
            .table(Names.READINGS);

    assertThat(new double[] {read.column("lon")[0], read.column("lat")[0]})
        .containsExactly(new double[] {-58.51, -34.255}, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(strings = {"58°30'O;34°15'S", "34°15'S;58°30'W", "58°70'W;34°15'S"})
  void anAngleThatIsAmbiguousOrWrongIsRefused(String cells) {
    assertThatThrownBy(
            () -> Samples.read(("lon;lat;yield_t_ha\n" + cells + ";8\n").getBytes(UTF_8), ""))
        .hasMessageContaining("row 1");
  }
}
