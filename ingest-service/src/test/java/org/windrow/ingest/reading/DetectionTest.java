package org.windrow.ingest.reading;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.input.InputException;
import org.windrow.model.result.ReadingsSummary;

class DetectionTest {
  private static Document read(String header, IntFunction<String> cells, String settings) {
    return Samples.read(
        (header
                + "\n"
                + Samples.each(
                    "\n",
                    i ->
                        (Samples.LON + ";" + Samples.lat(i) + ";").replace('.', ',')
                            + cells.apply(i)))
            .getBytes(UTF_8),
        settings);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Longitude;Latitude;Dry Yield [Mg ha-1];Moisture (%);Swath Width (m);Speed (km/h)",
        "Longitud;Latitud;Rendimiento (tn/ha);Humedad;Ancho de corte;Velocidad",
        "LONGITUDE;LATITUDE;Produtividade_t_ha;Umidade %;Largura;Velocidade",
        "Länge;Breite;Ertrag t/ha;Feuchte;Arbeitsbreite [m];Geschwindigkeit",
        "Longitude;Latitude;Rendement;Humidité;Largeur;Vitesse\ndeg;deg;t/ha;%;m;km/h"
      })
  void findsColumnsInFiveLanguages(String header) {
    String timed = header.contains("\n") ? header.replace("\n", ";Heure\n") : header + ";Hora";
    Table readings =
        read(timed, i -> "9,5;18;7,6;7,2;15:00:%02d".formatted(i), "").table(Names.READINGS);
    assertThat(
            Stream.of("lon", "value", "moisture", "swathWidth", "speed")
                .mapToDouble(name -> readings.column(name)[0])
                .toArray())
        .containsExactly(new double[] {Samples.LON, 9.5, 18, 7.6, 2}, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({"2,9,m,m", "200,900,cm,cm", "6.56,30,ft,ft", "78.7,360,in,in", "6.56,360,ft,in"})
  void distancesShowTheirUnitAgainstThePositions(
      String distance, String swath, String distanceUnit, String swathUnit) {
    ReadingsSummary summary =
        read(
                "lon;lat;flow (kg/s);dist;swath;seconds",
                i -> "14;" + distance + ";" + swath + ";1",
                "")
            .summary(ReadingsSummary.class);
    assertThat(summary.units())
        .containsEntry(ColumnRole.DISTANCE, distanceUnit)
        .containsEntry(ColumnRole.SWATH_WIDTH, swathUnit);
    assertThat(Samples.said(summary.notes()))
        .anyMatch(note -> note.contains("'dist' was taken to be in " + distanceUnit));
  }

  @ParameterizedTest
  @CsvSource({
    "Rate,false,'','',100",
    "Rate,true,'','',100",
    "Rt_Apd_Ct_,false,'','',100",
    "Rate (N),false,'','',100",
    "Rate (lbs/acre),false,lb/ac,kg/ha,112.085",
    "rate_lb_ac,true,lb/ac,kg/ha,112.085",
    "urea_lb_N_per_ac,true,lb/ac,kg/ha,112.085",
    "Rate (gal1ac-1),false,gal/ac,gal/ac,100",
    "rate_l_ha,false,l/ha,l/ha,100",
    "Rate [ksds/ac],true,kseeds/ac,kseeds/ac,100",
    "spray fl oz/ac,true,fl-oz/ac,fl-oz/ac,100",
    "pop_1000_seeds_ac,true,kseeds/ac,kseeds/ac,100",
    "Rate (t/ac),false,ton/ac,ton/ac,100"
  })
  void anAppliedRateHasOnlyTheUnitThatItsFileStates(
      String column, boolean named, String stated, String unit, double value) {
    Document read =
        read(
            "lon;lat;" + column,
            i -> "100",
            "kind: applied" + (named ? ", columns: {value: '" + column + "'}" : ""));
    ReadingsSummary summary = read.summary(ReadingsSummary.class);
    assertThat(summary.units()).containsEntry(ColumnRole.VALUE, stated);
    assertThat(summary.unit()).isEqualTo(unit);
    assertThat(read.table(Names.READINGS).column("value")[0]).isCloseTo(value, within(0.001));
  }

  @ParameterizedTest
  @CsvSource({
    "value,l/ha",
    "value,t/ac",
    "value,kg",
    "massFlow,kg/ha",
    "speed,m",
    "distance,m/s",
    "interval,ft",
    "moisture,kg"
  })
  void aUnitOfAnotherDimensionOrOfTwoMeaningsIsRefused(String key, String unit) {
    assertThatThrownBy(
            () ->
                read(
                    "lon;lat;Yield (t/ha);v",
                    i -> "9;2",
                    "columns: {%s: v}, units: {%s: '%s'}".formatted(key, key, unit)))
        .isInstanceOfSatisfying(
            InputException.class,
            fault ->
                assertThat(fault.questions())
                    .extracting(InputException.Question::setting)
                    .containsExactly(List.of("units", key)))
        .hasMessageContaining("units." + key + ": unknown unit '" + unit + "'");
  }

  @ParameterizedTest
  @CsvSource({
    "Yield (bushels per acre),150,9.415",
    "Yield (MG/HA),9,9",
    "Yield (qq/ha),90,9",
    "Yield (sacas/ha),150,9",
    "Yield (g/m²),900,9",
    "v_bu_ac,150,9.415",
    "v_dt_ha,90,9"
  })
  void aNamedColumnIsReadInTheUnitOfItsHeader(String column, String cell, double tonnes) {
    assertThat(
            read("lon;lat;" + column, i -> cell, "crop: corn, columns: {value: '" + column + "'}")
                .table(Names.READINGS)
                .column("value")[0])
        .isCloseTo(tonnes, within(0.001));
  }

  @Test
  void asksWhereItCannotTellAndWarnsWhereTheUserSeemsWrong() {
    assertThatThrownBy(() -> read("lon;lat;flow (kg/s);dist;seconds", i -> "14;31;1", ""))
        .hasMessageContaining("set units.distance to one of cm, ft, in, m, mm, yd");
    assertThatThrownBy(() -> read("lon;lat;Yield;Rinde", i -> "1;2", ""))
        .hasMessageContaining("any of 'Yield', 'Rinde' could be meant");
    assertThatThrownBy(
            () -> read("lon;lat;Yield (t/ha);Crop", i -> i < 9 ? "9;Corn" : "3;Soja", ""))
        .hasMessageContaining("several crops ('Corn', 'Soja')");
    assertThat(
            Samples.said(
                read(
                        "lon;lat;flow (kg/s);dist",
                        i -> "14;6,56",
                        "columns: {distance: dist}, units: {distance: m}")
                    .summary(ReadingsSummary.class)
                    .warnings()))
        .singleElement()
        .asString()
        .contains("by the positions it is in ft");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2025-10-14T15:04:05Z",
        "2025-10-14 17:04:05+02:00",
        "2025-10-14T10:04:05.000-0500",
        "2025/10/14 15:04:05 UTC",
        "14/10/2025 15:04:05",
        "10/14/25 3:04:05 PM",
        "14.10.2025, 15:04:05",
        "14-Oct-2025 15:04:05",
        "14 Okt. 2025 15:04:05",
        "14 de outubro de 2025 15:04:05",
        "14 octobre 2025 15h04:05",
        "Oct 14, 2025 3:04:05 p.m.",
        "14/10/2025;15:04:05",
        "1760454245",
        "1760454245000"
      })
  void readsTimesAsPeopleAndMonitorsSpellThem(String time) {
    Table readings =
        read(
                "lon;lat;Yield (t/ha);" + (time.contains(";") ? "Fecha;Hora" : "Time"),
                i -> "9;" + time,
                "")
            .table(Names.READINGS);
    assertThat(Instant.ofEpochSecond((long) readings.column("time")[0]))
        .isEqualTo("2025-10-14T15:04:05Z");
    assertThat(Arrays.stream(readings.column("time")).distinct()).hasSize(Samples.SIZE);
  }

  @Test
  void aSpreadsheetsDaysAreToldFromSecondsSinceMidnight() {
    IntFunction<double[]> times =
        secondsInAUnit ->
            read(
                    "lon;lat;Yield (t/ha);Time",
                    i -> "9;" + (45_944 + (double) i / secondsInAUnit),
                    "")
                .table(Names.READINGS)
                .column("time");
    assertThat(Instant.ofEpochSecond((long) times.apply(86_400)[7]))
        .isEqualTo("2025-10-14T00:00:07Z");
    assertThat(times.apply(1)[7]).isEqualTo(45_951);
  }

  @Test
  void anUnclearDateOrderIsNeverSilent() {
    IntFunction<String> twoDays = i -> "9;0%d/10/2025 15:00:%02d".formatted(3 + i / 15, i);
    Document guessed = read("lon;lat;Yield (t/ha);Time", twoDays, "");
    assertThat(Samples.said(guessed.summary(ReadingsSummary.class).notes()))
        .singleElement()
        .asString()
        .contains("read as day-first; set 'dateOrder'");
    Document settled = read("lon;lat;Yield (t/ha);Time", twoDays, "dateOrder: month-first");
    assertThat(Instant.ofEpochSecond((long) settled.table(Names.READINGS).column("time")[0]))
        .isEqualTo("2025-03-10T15:00:00Z");
  }

  @Test
  void datesOfSeveralYearsCallForAChoice() {
    IntFunction<String> twoYears = i -> "9;%d-10-14 15:00:%02d".formatted(2024 + i / 20, i);
    assertThatThrownBy(() -> read("lon;lat;Yield (t/ha);Time", twoYears, ""))
        .hasMessageContaining("several seasons ('2024', '2025')");
    assertThat(
            read("lon;lat;Yield (t/ha);Time", twoYears, "where: {year: 2025}")
                .table(Names.READINGS)
                .column("row"))
        .hasSize(10)
        .startsWith(21);
  }
}
