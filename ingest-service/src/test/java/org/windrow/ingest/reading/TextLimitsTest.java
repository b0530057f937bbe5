package org.windrow.ingest.reading;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.windrow.model.data.Names;
import org.windrow.model.input.InputException;

@Tag("slow")
class TextLimitsTest {
  private static final String TABLE = "lon,lat,value\n-93.6,42,1\n";

  private static void assertRefused(byte[] file, String limit) {
    assertThatThrownBy(() -> Samples.read(file, "kind: index"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("limit of " + limit);
  }

  private static void assertRefused(String file, String limit) {
    assertRefused(file.getBytes(UTF_8), limit);
  }

  @Test
  void ofText() {
    assertRefused("x".repeat(10_000_001), "10,000,000 bytes");
    assertRefused(TABLE + "1".repeat(10_000_001) + "\r1,2,3", "10,000,000 bytes");
    assertRefused(TABLE + "\n".repeat(20_000_000), "20,000,000 lines");
    assertRefused(TABLE + "1,2," + "x".repeat(100_001), "100,000 characters");
    assertRefused(TABLE + "1,2,\"" + "1,2,3\n".repeat(2_000_000), "16,384 cells or 10,000,000");
    assertRefused(TABLE + ",".repeat(20_000), "16,384 cells");
    assertRefused("lon,lat" + ",a".repeat(999) + "\n1,2,3\n", "1,000 columns");
  }

  @Test
  void aShapeMayBeLongerThanOtherCells() {
    String table =
        "wkt;value\nPOINT (-93.6" + " ".repeat(200_000) + "42);7\nPOINT (-93.6 42.001);8";
    assertThat(
            Samples.read(table.getBytes(UTF_8), "kind: index")
                .table(Names.READINGS)
                .column("value"))
        .containsExactly(7, 8);
  }

  @Test
  void ofXml() {
    String run = "1,1 ".repeat(4_100_000);
    for (String markup :
        new String[] {
          "<a>%s</a>", "<a b='%s'/>", "<!--%s-->", "<a><![CDATA[%s]]></a>", "<?a %s?>"
        }) {
      assertRefused("<kml>" + markup.formatted(run) + "</kml>", "16,000,000 characters");
    }
    assertRefused("<kml><Placemark>" + "<a/>".repeat(3_000_000), "3,000,000 XML elements");
    assertRefused(
        IntStream.range(0, 10_001)
            .mapToObj("<a%d/>"::formatted)
            .collect(Collectors.joining("", "<kml>", "")),
        "10,000 different names");
    assertThatThrownBy(() -> Samples.read(("<kml>" + "<a>".repeat(101)).getBytes(UTF_8), ""))
        .hasMessageContaining("nested more than 100 deep");
  }

  @Test
  void ofAWorkbook() throws IOException {
    assertRefused(Workbooks.of(Workbooks.rows("x".repeat(100_001))), "100,000 characters");
    assertRefused(Workbooks.of("<row><c r='ZZZZZZ1'/></row>"), "16,384 cells");
    assertRefused(Workbooks.of("<row>" + "<c/>".repeat(16_385) + "</row>"), "16,384 cells");
    assertRefused(
        Workbooks.of("<row><c><f t='array' ref='A1'>1</f></c></row>".repeat(10_001)),
        "10,000 array formulas");
    Map<String, byte[]> parts = Workbooks.parts("", "");
    parts.put(Workbooks.SHARED, ("<sst>" + "<si/>".repeat(2_000_001) + "</sst>").getBytes(UTF_8));
    assertRefused(Samples.zip(parts), "2,000,000 shared texts");
  }

  @Test
  void aMutatedWorkbookOrHeadlessTableIsReadOrRefusedWithACause() throws IOException {
    String rows =
        Workbooks.rows(
            "lon|lat|value|Date",
            "|||",
            "-93.6|42|3,5|44483@1",
            "|42.001|0.2@4",
            "||=SUM(C3:C4):3");
    DamagedFilesTest.assertReadOrRefused(
        Workbooks.parts("date1904='1'", rows, "A1:A2", "A3:A4", "D3:E4"),
        1,
        file -> Samples.read(file, "kind: index"));
    DamagedFilesTest.assertReadOrRefused(
        Samples.text("a.dat", Samples.each("\n", i -> "-93,6\t" + Samples.lat(i) + "\t1.021,5")),
        2,
        file ->
            Samples.read(file, "kind: soil, columns: {x: column 1, y: column 2, value: column 3}"));
  }
}
