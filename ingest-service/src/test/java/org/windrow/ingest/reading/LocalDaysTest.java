package org.windrow.ingest.reading;

import static org.assertj.core.api.Assertions.assertThat;
import static org.windrow.ingest.reading.Harvests.assertAsks;
import static org.windrow.ingest.reading.Harvests.column;
import static org.windrow.ingest.reading.Harvests.read;
import static org.windrow.ingest.reading.Harvests.summary;
import static org.windrow.ingest.reading.Harvests.table;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.windrow.model.data.Document;
import org.windrow.spatial.Stats;

/** Days and seasons are those of the field's own calendar. */
class LocalDaysTest {
  private static final String COLUMNS = "yield_t_ha;time";

  /** Each row is a minute after the last, so the work takes 3 h 20 min. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          -93.6 | 2025-10-14T18:30:00-05:00 | yyyy-MM-dd'T'HH:mm:ssXXX
          -93.6 | 2025-10-14T23:30:00Z      | yyyy-MM-dd'T'HH:mm:ssXXX
          -93.6 | 2025-10-14T23:30:00Z      | yyyy-MM-dd HH:mm:ss.SSSxxx
          -93.6 | 2025-10-14T23:30:00Z      | yyyyMMdd'T'HHmmssX
          -93.6 | 2025-10-14T23:30:00Z      | count
          -93.6 | 2025-10-14T04:00:00Z      | dd/MM/yyyy HH:mm:ss
          147.3 | 2025-10-14T09:00:00+11:00 | yyyy-MM-dd'T'HH:mm:ssXXX
          147.3 | 2025-10-13T22:00:00Z      | yyyy-MM-dd'T'HH:mm:ssXXX
          147.3 | 2025-10-14T13:00:00Z      | yyyyMMddHHmmss
          """)
  void aDaysWorkIsOneDay(double lon, OffsetDateTime start, String layout) {
    IntFunction<String> cells =
        i ->
            "8;"
                + (layout.equals("count")
                    ? String.valueOf(start.plusMinutes(i).toEpochSecond())
                    : DateTimeFormatter.ofPattern(layout, Locale.ROOT)
                        .format(start.plusMinutes(i)));
    Document read = Samples.read(table(lon, COLUMNS, cells), "where: {day: 2025-10-14}");
    assertThat(column(read, "time"))
        .hasSize(Harvests.ROWS)
        .startsWith((double) start.toEpochSecond());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "45944;15:00:00",
        "45944;0.625",
        "2025-10-14;0,625",
        "10/14/2025 12:00:00 AM;3:00:00 PM"
      })
  void aSpreadsheetsDateAndTimeOfDayMakeOneTime(String cells) {
    assertThat(Stats.min(column(read("yield_t_ha;Date;Time", i -> "8;" + cells, ""), "time")))
        .isEqualTo((double) Instant.parse("2025-10-14T15:00:00Z").getEpochSecond());
  }

  @Test
  void aHarvestOverTheNewYearIsOneSeason() {
    List<String> days = List.of("2023-12-30", "2024-01-02", "2024-12-30", "2025-01-02");
    Document read = read(COLUMNS, i -> "8;" + days.get(i / 50), "where: {year: 2024}");
    assertThat(column(read, "row")).hasSize(100).startsWith(101);
  }

  @ParameterizedTest
  @CsvSource({
    "time,2024-10-14T15:00:00Z,2025-10-14T15:00:00Z,year",
    "Date,20241014,20251014,year",
    "Date;Time,2024-10-14;7,2025-10-14;7,year",
    "Safra,2023/24,2024/25,Safra"
  })
  void twoSeasonsAreAQuestionThoughTheYieldIsNamed(
      String name, String first, String second, String key) {
    assertAsks(
        () -> read("v;" + name, i -> "8;" + (i < 100 ? first : second), "columns: {value: v}"),
        "where",
        key);
  }

  @Test
  void theOrderOfDayAndMonthIsAskedForWhereItMatters() {
    IntFunction<String> months = i -> i < 100 ? "8;01/03/2025" : "8;01/06/2025";
    String soil = "kind: soil, columns: {value: P}";
    assertAsks(() -> read("P;Date", months, soil), "dateOrder");
    assertThat(summary(read("P;Date", months, soil + ", where: {day: 2025-06-01}")).records())
        .isEqualTo(100);
    assertThat(summary(read("P;Date", i -> "8;01/03/2025", soil)).season()).isEqualTo("2025");
    assertAsks(
        () -> read(COLUMNS, i -> i < 100 ? "8;09/10/2025" : "8;11/08/2025", ""), "dateOrder");
  }

  @Test
  void aGarbledTimeCostsOnlyItsOwnRow() {
    Instant start = Instant.parse("2025-10-14T15:00:00Z");
    assertThat(column(read(COLUMNS, i -> "8;" + (i == 1 ? "?" : start.plusSeconds(i)), ""), "time"))
        .startsWith((double) start.getEpochSecond(), Double.NaN, start.getEpochSecond() + 2.0);
    assertAsks(
        () -> read(COLUMNS, i -> "8;" + (i % 2 == 1 ? "?" : start.plusSeconds(i)), ""),
        "columns",
        "time");
  }
}
