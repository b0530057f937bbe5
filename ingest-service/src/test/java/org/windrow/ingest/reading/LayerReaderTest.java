package org.windrow.ingest.reading;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.event.Chunks;
import org.windrow.model.input.InputException;
import org.windrow.model.result.ReadingsSummary;
import org.windrow.spatial.geometry.Points;

class LayerReaderTest {
  private static final String PLAIN =
      "lon,lat,yield,año,N\n"
          + "-93.6001,42.0001,9400.5,1999,60.5\n"
          + "-93.6002,42.0002,8100,2001,0\n"
          + "-93.6003,42.0003,,1999,0\n";
  private static final String SETTINGS = "units: {value: kg/ha}, where: {año: 1999}";

  private static Document read(byte[] file, String settings) {
    return Samples.read(file, settings);
  }

  private static Document read(String file, String settings) {
    return read(file.getBytes(UTF_8), settings);
  }

  private static String content(Document document) {
    return Chunks.encode("f", "a", Map.of(), document).chunks().stream()
        .map(chunk -> new String(chunk, UTF_8))
        .collect(Collectors.joining());
  }

  @Test
  void selectsConvertsAndProjects() {
    Document document = read(PLAIN, SETTINGS);
    Table readings = document.table(Names.READINGS);
    assertThat(readings.column("row")).containsExactly(1, 3);
    assertThat(readings.column("value")[0]).isCloseTo(9.4005, within(1e-12));
    assertThat(readings.column("value")[1]).isNaN();
    assertThat(document.summary(ReadingsSummary.class).crs()).isEqualTo("EPSG:32615");
    assertThat(Points.of(readings).distance(0, 1))
        .isCloseTo(Math.hypot(0.0002 * 82_850, 0.0002 * 111_070), within(0.03));
    assertThat(document.table(Names.ATTRIBUTES).textColumn("N")).containsExactly("60.5", "0");
  }

  @ParameterizedTest
  @CsvSource({
    "time,2021-12-31T23:50:00Z,2022-01-01T00:10:00Z,2021",
    "date,2019-08-14,2019-08-15,2019",
    "Season,2018,2018,2018",
    "campaña,2019/20,2019/20,2019/20",
    "harvest,1,1,",
    "time,36000,36001,",
    "time,10:00:00,10:00:01,"
  })
  void findsTheSeason(String column, String first, String second, String season) {
    String file =
        "lon,lat,yield,%s\n10.5,50.5,9,%s\n10.5001,50.5,8,%s".formatted(column, first, second);
    assertThat(read(file, "units: {value: t/ha}").summary(ReadingsSummary.class).season())
        .isEqualTo(season);
  }

  @Test
  void theSeasonIsThatOfTheSelectedRows() {
    assertThat(read(PLAIN, SETTINGS).summary(ReadingsSummary.class).season()).isEqualTo("1999");
  }

  @Test
  void theOrderOfTimedRowsChangesNeitherTheirTimesNorTheirUnits() {
    // Three readings a second, each 2 m further south, with no unit for that distance.
    List<String> rows = new ArrayList<>();
    for (int i = 0; i < 90; i++) {
      rows.add(
          "10.5,"
              + (50.5 - i * 2 / 111_240.0)
              + ","
              + (1_600_000_000 + i / 3)
              + ",2,"
              + (5 + i / 100.0));
    }
    Function<List<String>, Map<Double, List<Double>>> byYield =
        lines -> {
          Table read =
              read(
                      "lon,lat,time,distance,yield\n" + String.join("\n", lines),
                      "units: {value: t/ha}")
                  .table(Names.READINGS);
          return IntStream.range(0, read.rows())
              .boxed()
              .collect(
                  Collectors.toMap(
                      i -> read.column("value")[i],
                      i -> List.of(read.column("time")[i], read.column("distance")[i])));
        };
    Map<Double, List<Double>> inOrder = byYield.apply(rows);
    assertThat(inOrder.get(5.01)).containsExactly(1_600_000_000.333, 2.0);
    Collections.reverse(rows);
    assertThat(byYield.apply(rows)).isEqualTo(inOrder);
    Collections.shuffle(rows, new Random(1));
    assertThat(byYield.apply(rows)).isEqualTo(inOrder);
  }

  @Test
  void anOrdinaryFileSavedAnotherWayGivesTheSameReadings() {
    String european = PLAIN.replace(',', ';').replace('.', ',');
    List<String> spellings =
        List.of(
            PLAIN.replace("\n", "\r\n"),
            PLAIN.replace("\n", "\r"),
            "\uFEFF" + PLAIN,
            PLAIN.strip(),
            PLAIN.replace(',', '\t'),
            PLAIN.replace(",", " | "),
            european,
            european.replace("9400,5", "9.400,5").replace("8100", "8.100"),
            PLAIN.replace("9400.5", "\"9,400.5\""),
            PLAIN.replace(",,", ",NA,").replace(",", "   "),
            PLAIN.replace("1999", "1999.0"),
            "Harvest report, North field\n\n" + PLAIN.replace("\n", "\n\n") + ",,,,\n",
            "sep=;\n" + european,
            PLAIN.replace("lon,lat,yield", "\"Longitude\", LAT ,Yield"),
            PLAIN.replace("\n", ",\n"),
            PLAIN.replace('-', '\u2212'));
    String expected = content(read(PLAIN, SETTINGS));
    assertThat(spellings)
        .allSatisfy(text -> assertThat(content(read(text, SETTINGS))).isEqualTo(expected));
    for (String charset : List.of("UTF-16", "x-UTF-16LE-BOM", "windows-1252")) {
      assertThat(content(read(PLAIN.getBytes(Charset.forName(charset)), SETTINGS)))
          .isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "q/ha,corn,10",
    "Mg ha-1,corn,100",
    "bu/ac,corn,6.276766",
    "Bushels/Acre,wheat,6.725107",
    "bu/ac,oats,3.586724",
    "lbs/ac,corn,0.112085"
  })
  void convertsAHundredOf(String unit, String crop, double tonnesPerHectare) {
    assertThat(
            read("lon,lat,yield\n10.5,50.5,100", "crop: " + crop + ", units: {value: " + unit + "}")
                .table(Names.READINGS)
                .column("value")[0])
        .isCloseTo(tonnesPerHectare, within(1e-6));
  }

  @Test
  void keepsProjectedCoordinatesExactlyAndBlanksLostFixes() {
    Table readings =
        read(
                "X,Y,v\n582380,5953850,1\n0,0,1\n582390.25,5953860,2\n,,3",
                "crs: 'EPSG:32720', columns: {value: v}")
            .table(Names.READINGS);
    assertThat(Arrays.toString(readings.column("x"))).isEqualTo("[582380.0, NaN, 582390.25, NaN]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ``                                          | columns: {value: v}                   | the file is empty
          lon,lat,v                                   | columns: {value: v}                   | a header but no rows
          lon,lat,yeld / 1.5,2.5,3                    | columns: {value: yield}               | no column 'yield'; did you mean 'yeld'
          a,b,v / 1.5,2.5,3                           | columns: {value: v}                   | name it in columns.x. The columns are 'a', 'b', 'v'
          lon,lat,v,v / 1.5,2.5,3,4                   | columns: {value: v}                   | 2 columns are called 'v'
          lon,lat,v / 1.5,2.5,3 / 1.5,2.5,high        | columns: {value: v}                   | row 2 (line 3), column 'v': 'high' is not a number
          lon,lat,v / 1.5,2.5,Infinity                | columns: {value: v}                   | is not a number
          lon,lat,v / 1.5,2.5,3,7                     | columns: {value: v}                   | has 4 cells, but the header has 3
          lon,lat,v / 1.5,2.5,3 / 1.5 / 1,2,3 | columns: {value: v}                   | row 2 (line 3) ends after 1 cells
          lon,lat,v,note / 1.5,2.5,3,"a / 1.5,2.5,4,b | columns: {value: v}                   | quotation mark that is not closed
          x;y;v / 582386;5953859;1,234                | columns: {value: v}, crs: 32720       | could have decimals or thousands
          x,y,v / 582386,5953859,1                    | columns: {value: v}                   | look like metres
          x,y,v / 582386,5953859,1                    | columns: {value: v}, crs: 'EPSG:4326' | not degrees as EPSG:4326 needs
          x,y,v / 10,10,1 / 40,20,1 / 70,60,2         | columns: {value: v}                   | If they are metres and not degrees
          x,y,v / -63.8,-33.1,1                       | columns: {value: v}, crs: 32720       | look like degrees
          x,y,v / 42.1,-93.6,1                        | columns: {value: v}                   | swapped
          x,y,v / 1.5,2.5,1                           | columns: {value: v}, crs: 'EPSG:1'    | unknown CRS
          lon,lat,yield / 1.5,2.5,3                   | kind: yield                           | set units.value to one of
          lon,lat,yield,year / 1.5,2.5,3,1 / 1,2,3,2  | units: {value: t/ha}                  | several seasons ('1', '2')
          lon,lat,yield / 1.5,2.5,3                   | units: {value: bu/ac}                 | depends on the crop
          lon,lat,yield / 1.5,2.5,3                   | units: {value: kg/h}                  | did you mean 'kg/ha'
          lon,lat,v,year / 1.5,2.5,3,2001             | columns: {value: v}, where: {year: 1} | 'year' has '2001'
          """)
  void namesTheFileAndTheFault(String file, String settings, String message) {
    assertThatThrownBy(() -> read(file.replace(" / ", "\n"), settings))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("data.csv: ")
        .hasMessageContaining(message);
  }
}
