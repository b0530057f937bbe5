package org.windrow.ingest.reading;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.windrow.ingest.reading.Workbooks.rows;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.job.JobGraph;
import org.windrow.model.job.Task;
import org.windrow.model.result.ReadingsSummary;
import org.windrow.spatial.Stats;

/** Text, workbooks and .dbf as people and programs write them. */
class TablesTest {
  private static final String SOIL = "kind: soil, columns: {value: OM}";
  private static final String BY_PLACE =
      "kind: soil, columns: {x: column 1, y: column 2, value: column 3}";

  private static double[] values(byte[] file, String settings) {
    return Samples.read(file, settings).table(Names.READINGS).column("value");
  }

  private static Document plots(byte[] file) {
    byte[] field =
        "layers: [{id: a, crs: none}]\ntrials: [{id: t, treatment: Treatment, block: Rep}]"
            .getBytes(UTF_8);
    Task.ReadLayer task =
        (Task.ReadLayer)
            new JobGraph(DescriptionReader.read(field, "f"))
                .job(Names.readings("a"))
                .orElseThrow()
                .task();
    return Samples.read(file, upload -> LayerReader.read(upload, task));
  }

  private static String[] treatments(byte[] file) {
    return plots(file).table(Names.ATTRIBUTES).textColumn("Treatment");
  }

  /** A shapefile whose first column has a type of dBASE. */
  private static Map<String, byte[]> dbf(char type, IntFunction<List<String>> cells) {
    Map<String, byte[]> members = Samples.points(List.of("OM", "N"), cells);
    members.get("field/a.DBF")[32 + 11] = (byte) type;
    return members;
  }

  @ParameterizedTest
  @ValueSource(chars = {'N', 'F'})
  void aCommaInANumericFieldIsADecimalMark(char type) throws IOException {
    byte[] file = Samples.zip(dbf(type, i -> List.of(i % 2 == 0 ? "2,953" : "12,500", "x")));
    assertThat(values(file, SOIL)).startsWith(2.953, 12.5);
    assertThat(values(file, SOIL + ", decimal: '.'")).startsWith(2.953, 12.5);
  }

  @Test
  void aTextFieldShowsItsMarkOrAsks() throws IOException {
    assertThat(values(Samples.zip(dbf('C', i -> List.of(i < 9 ? "2,953" : "3,1", "x"))), SOIL))
        .startsWith(2.953)
        .endsWith(3.1);
    byte[] unsure = Samples.zip(dbf('C', i -> List.of("2,953", "x")));
    assertThatThrownBy(() -> values(unsure, SOIL)).hasMessageContaining("decimal");
    assertThat(values(unsure, SOIL + ", decimal: ','")).containsOnly(2.953);
    assertThat(values(Samples.zip(dbf('C', i -> List.of("2.953", "x"))), SOIL)).containsOnly(2.953);
  }

  @Test
  void aDbfMayHavePaddedRecordsDeletedOnesAndJunkInOtherColumns() throws IOException {
    Map<String, byte[]> members = dbf('N', i -> List.of(String.valueOf(i + 1), "1.#INF"));
    ByteBuffer table = ByteBuffer.wrap(members.get("field/a.DBF")).order(ByteOrder.LITTLE_ENDIAN);
    table.put(64 + 11, (byte) 'N').put(64 + 16, (byte) 20).put(table.getShort(8), (byte) '*');
    assertThat(values(Samples.zip(members), SOIL))
        .isEqualTo(Stats.tabulate(Samples.SIZE - 1, i -> i + 2));
  }

  @ParameterizedTest
  @CsvSource({"UTF-8,''", "windows-1252,''", "ISO-8859-15,885915"})
  void theLastRecordOfADbfMayHoldItsFirstAccent(String encoding, String cpg) throws IOException {
    String stored = new String("Peñón €".getBytes(Charset.forName(encoding)), ISO_8859_1);
    Map<String, byte[]> members = dbf('N', i -> List.of("3", i < Samples.SIZE - 1 ? "A" : stored));
    members.put("field/a.cpg", cpg.getBytes(UTF_8));
    assertThat(Samples.read(Samples.zip(members), SOIL).table(Names.ATTRIBUTES).textColumn("N"))
        .endsWith("A", "Peñón €");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "windows-1252", "UTF-16"})
  void theLastByteOfATextMayBeItsFirstAccent(String encoding) {
    for (String name : List.of("Nº", "Größe", "93°36'", "Maïs – blé", "€")) {
      String text = "Rep;Yield (t/ha);Treatment\n" + "1;9,5;none\n".repeat(8000) + "2;9,1;" + name;
      assertThat(treatments(text.getBytes(Charset.forName(encoding)))).endsWith(name);
    }
  }

  @Test
  void theEncodingSettingIsObeyedAndChecked() {
    String text = "lon,lat,OM,N\n" + Samples.each("\n", i -> "-93.6," + Samples.lat(i) + ",3,Жито");
    byte[] cyrillic = text.getBytes(Charset.forName("windows-1251"));
    assertThat(
            Samples.read(cyrillic, SOIL + ", encoding: windows-1251")
                .table(Names.ATTRIBUTES)
                .textColumn("N"))
        .containsOnly("Жито");
    assertThatThrownBy(() -> values(cyrillic, SOIL + ", encoding: utf-8"))
        .hasMessageContaining("not valid UTF-8");
    assertThatThrownBy(() -> values(text.getBytes(UTF_16LE), SOIL)).hasMessageContaining("UTF-16");
    assertThat(values(text.getBytes(UTF_16LE), SOIL + ", encoding: UTF-16LE")).containsOnly(3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"\t.", "\t,", ";,", ",.", " .", " ,", "|."})
  void aTableWithNoHeaderNamesItsColumnsByPlaceAndKeepsItsFirstRow(String marks) {
    for (String more : List.of("", "#39.2#301", "#2025-04-03#A", "#1.5".repeat(14))) {
      for (String title : List.of("", "EC survey\n\n")) {
        String table =
            Samples.each("\r\n", i -> "-93.6#" + Samples.lat(i) + "#" + Samples.tonnes(i) + more)
                .replace('.', marks.charAt(1))
                .replace('#', marks.charAt(0));
        assertThat(values((title + table).getBytes(UTF_8), BY_PLACE))
            .as(title + more)
            .isEqualTo(Stats.tabulate(Samples.SIZE, Samples::tonnes));
      }
    }
  }

  @Test
  void aSheetWithNoHeaderDoesTooAndAsksWhichColumnIsWhich() throws IOException {
    byte[] file = Workbooks.of(rows("-93.6|42|21.7", "-93.6|42.0001|22.2", "-93.6|42.0002|20"));
    assertThat(values(file, BY_PLACE)).containsExactly(21.7, 22.2, 20);
    assertThatThrownBy(() -> values(file, "kind: soil")).hasMessageContaining("column 3");
  }

  @ParameterizedTest
  @CsvSource({
    "'',44483",
    "date1904=\"0\",44483",
    "date1904=\"1\",43021",
    "date1904=\"true\",43021"
  })
  void aWorkbookSaysFromWhichDayItCounts(String properties, int day) throws IOException {
    for (String time : List.of(day + ".625@2|", day + "@1|0.625@3")) {
      String sheet =
          rows(
              "lon|lat|OM|Date|Time",
              "-93.6|42|3|" + time,
              "-93.6|42.001|4|" + time.replace(".625", ".6251"));
      assertThat(
              Samples.read(Samples.zip(Workbooks.parts(properties, sheet)), SOIL)
                  .table(Names.READINGS)
                  .column("time")[0])
          .isEqualTo((double) Instant.parse("2021-10-14T15:00:00Z").getEpochSecond());
    }
  }

  @Test
  void aMergedCellHoldsForAllThatItCoversUnlessItIsAHeading() throws IOException {
    Document read =
        plots(
            Workbooks.of(
                rows(
                    "Sulphur trial",
                    "Treatment|Product|Rep|Yield",
                    "|||t/ha",
                    "control||1|9.1",
                    "||2|9.2",
                    "Sprayed in May",
                    "sulphur|S90|1|9.5",
                    "||2|9.6",
                    "|||",
                    "||3|9.7"),
                "A1:D1",
                "A2:A3",
                "B2:B3",
                "C2:C3",
                "A7:A9",
                "A4:B5",
                "A6:D6"));
    assertThat(read.table(Names.ATTRIBUTES).textColumn("Treatment"))
        .containsExactly("control", "control", "sulphur", "sulphur", "");
    assertThat(read.table(Names.READINGS).column("value")).containsExactly(9.1, 9.2, 9.5, 9.6, 9.7);
  }

  @Test
  void aHeaderMayHaveTwoRows() throws IOException {
    byte[] file =
        Workbooks.of(
            rows(
                "lon|lat|Soil||K|",
                "||pH|OM (%)|2023|2024",
                "-93.6|42|6|3|90|95",
                "-93.6|42.001|7|4|80|85"),
            "A1:A2",
            "B1:B2",
            "C1:D1",
            "E1:F1");
    assertThat(Samples.read(file, SOIL).summary(ReadingsSummary.class).header())
        .containsExactly("lon", "lat", "pH", "OM (%)", "K 2023", "K 2024");
  }

  @Test
  void aSheetsNumbersAreWhatItShowsWhateverItsTextsAre() throws IOException {
    byte[] file =
        Workbooks.of(
            rows(
                "lon|lat|OM",
                "-93.6|42|3,5",
                "-93.6|42.001|2.953",
                "-93.6|42.002|2,953",
                "-93.6|42.003|0.041@4"));
    assertThat(values(file, SOIL)).containsExactly(3.5, 2.953, 2.953, 4.1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"Total|3|18.3", "Mean||9.15", "||=AVERAGE(C2:C3):9.15", "-|-|-"})
  void aRowThatSumsUpIsNoPlot(String last) throws IOException {
    assertThat(
            treatments(
                Workbooks.of(rows("Treatment|Rep|Yield (t/ha)", "A|1|9.1", "B|2|9.2", last))))
        .containsExactly("A", "B");
  }

  @Test
  void aTreatmentMayBeCalledAsAnAverageIsAndAPlotMayHaveNoYield() {
    Document read =
        plots(
            """
            Treatment:,dose of sulphur
            Treatment,Rep,Yield (t/ha),Note
            Baja,1,9.1,wet
            Media,1,9.2,
            Alta\0,1,#DIV/0!,lost
            """
                .getBytes(UTF_8));
    assertThat(read.table(Names.ATTRIBUTES).textColumn("Treatment"))
        .containsExactly("Baja", "Media", "Alta");
    assertThat(Arrays.toString(read.table(Names.READINGS).column("value")))
        .isEqualTo("[9.1, 9.2, NaN]");
  }

  @Test
  void aUnitMaySettleWhatAMarkMeans() {
    String table = "Treatment;Rep;Yield (t/ha)\nA;1;9.097\nB;1;8.586\n";
    for (String text : List.of(table, table.replace('.', ','))) {
      assertThat(plots(text.getBytes(UTF_8)).table(Names.READINGS).column("value"))
          .containsExactly(9.097, 8.586);
      assertThatThrownBy(() -> plots(text.replace("t/ha", "kg/ha").getBytes(UTF_8)))
          .hasMessageContaining("decimals or thousands");
    }
  }

  @Test
  void aNameHasItsCommonestSpellingAndACodeItsOwn() {
    String typed = "CONTROL control control. control Fósforo fosforo Fósforo npks NPKS aabb AABB";
    String text = "Treatment,Rep,Yield (t/ha)\n" + (typed + " ").replace(" ", ",1,9.5\n");
    assertThat(String.join(" ", treatments(text.getBytes(UTF_8))))
        .isEqualTo("control control control control Fósforo Fósforo Fósforo npks NPKS aabb AABB");
  }

  /** The header, the separator, the decimal mark and the encoding must all be found at once. */
  @Test
  void aTableReadsTheSameHoweverItIsLaidOut() {
    Random random = new Random(26);
    for (int round = 0; round < 200; round++) {
      char separator = ";,\t|".charAt(random.nextInt(4));
      char mark = separator != ',' && random.nextBoolean() ? ',' : '.';
      double[] yields =
          random.ints(2 + random.nextInt(20), 20, 60).mapToDouble(n -> n / 4.0).toArray();
      StringBuilder text = new StringBuilder();
      text.append(
              pick(random, "", "Ensayo de azufre\n", "Farm:#North\nYear:#2025\n\n", "Trial##\n"))
          .append(pick(random, "Treatment#Rep#Yield (t/ha)\n", "TREATMENT #rep#Yield\n##t/ha\n"));
      IntStream.range(0, yields.length)
          .forEach(
              i ->
                  text.append(pick(random, "Añil#", "\"Añil\"#", " Añil #"))
                      .append(i + 1)
                      .append('#')
                      .append(String.valueOf(yields[i]).replace('.', mark))
                      .append(pick(random, "\n", "\n", "\n\n", "\n##\n", "#\n")));
      text.append(pick(random, "", "Total##99\n", "Promedio##9\n"));
      byte[] file =
          text.toString()
              .replace('#', separator)
              .replace("\n", pick(random, "\n", "\r\n", "\r"))
              .getBytes(Charset.forName(pick(random, "UTF-8", "windows-1252", "x-UTF-16LE-BOM")));
      Document read = plots(file);
      assertThat(read.table(Names.READINGS).column("value")).as(text.toString()).isEqualTo(yields);
      assertThat(read.table(Names.ATTRIBUTES).textColumn("Treatment")).containsOnly("Añil");
    }
  }

  private static String pick(Random random, String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
