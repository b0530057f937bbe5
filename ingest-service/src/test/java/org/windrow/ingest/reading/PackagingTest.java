package org.windrow.ingest.reading;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.WKTReader;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.job.Task;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.GeoJson;
import org.windrow.spatial.geometry.Shapes;

/** Data among other files, in inner archives, in balloons, or in two tables. */
class PackagingTest {
  private static final String PH = "kind: soil, columns: {value: pH}";

  private static double ph(int sample) {
    return (50 + sample) / 10.0;
  }

  private static byte[] nested(byte[] file, int times) throws IOException {
    return times == 0
        ? file
        : nested(
            Samples.zip(
                Map.of(
                    "in/more.zip", file, "readme.txt", "Your files, as ordered.".getBytes(UTF_8))),
            times - 1);
  }

  @Test
  void anArchiveMayLieInOthersUpToALimit() throws Exception {
    byte[] shapefile = Samples.zip(Samples.members("shapefile"));
    assertThat(Samples.read(nested(shapefile, 3), "").table(Names.READINGS).column("value"))
        .containsExactly(Stats.tabulate(Samples.SIZE, Samples::tonnes));
    assertThatThrownBy(() -> Samples.read(nested(shapefile, 4), ""))
        .hasMessageContaining("limit of 4 deep");
  }

  @Test
  void anInnerArchiveBesideTheDataIsLeftShut() throws Exception {
    Map<String, byte[]> members = new TreeMap<>(Samples.members("csv"));
    members.put("backup.zip", new byte[9]);
    assertThat(Samples.read(Samples.zip(members), "").table(Names.READINGS).rows())
        .isEqualTo(Samples.SIZE);
  }

  private static byte[] feature(String properties, Geometry shape) {
    return "{\"properties\":{%s},\"geometry\":%s}"
        .formatted(properties, GeoJson.write(shape))
        .getBytes(UTF_8);
  }

  @Test
  void aDesignItsLinesAndItsBoundaryMayShareAZip() throws Exception {
    byte[] zip =
        Samples.zip(
            Map.of(
                "ab-line.geojson",
                    feature("\"N\":1", new WKTReader().read("LINESTRING (-93 42, -93 42.002)")),
                "harvester-line.geojson",
                    feature("", new WKTReader().read("LINESTRING (-93 42, -93.002 42)")),
                "boundary.geojson", feature("\"N\":2", BoundariesTest.square(0, 0, 100)),
                "plots.geojson", feature("\"N\":120", BoundariesTest.square(0, 0, 50)),
                "seed.geojson", feature("\"S\":80", BoundariesTest.square(0, 0, 50))));
    assertThat(
            Shapes.of(
                    Samples.read(
                            zip,
                            upload ->
                                ShapeReader.design(upload, new Task.ReadDesign(null, "N", false)))
                        .blob(Names.SHAPES))
                .labels())
        .containsExactly("120");
    assertThat(TaskDesignsTest.direction(zip, null)).isCloseTo(0, within(0.01));
    assertThat(BoundariesTest.squareMetres(BoundariesTest.read(zip)))
        .isCloseTo(10_000, within(0.1));
    assertThatThrownBy(
            () ->
                Samples.read(
                    zip,
                    upload -> ShapeReader.design(upload, new Task.ReadDesign(null, null, false))))
        .hasMessageContainingAll("2 tables", "plots", "seed");
  }

  static String balloons(String html) {
    return "<kml>"
        + Samples.each(
            "",
            i ->
                "<Placemark><name>S%d</name><description><![CDATA[%s]]></description><Point><coordinates>%s, %s</coordinates></Point></Placemark>"
                    .formatted(i, html.formatted(ph(i)), Samples.LON, Samples.lat(i)))
        + "</kml>";
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<table><tr><td>S</td></tr><tr><td><table><tr><td>FID<td>1<tr><td>pH<td>%s<tr><td>K<td>&lt;Null&gt;</table></td></tr></table>",
        "<center><table><tr><th"
            + " colspan=2><em>Attributes</em></th></tr><tr><th>pH</th><td>%s&nbsp;</td></tr><tr><th>K</th><td>9</td></tr></table>",
        "<TABLE><TR><TH>Field<TH>Value<TR><TD><B>pH:</B><TD>%s<TR><TD>K<TD>9</TABLE>",
        "<table><tr><td>K<td>pH<td>P<tr><td>9<td>%s<td>4</table>",
        "<b>K</b> = 9<br><b>pH</b> = %s<br/>see https://example.org"
      })
  void aBalloonsAttributesAreColumns(String html) {
    assertThat(
            Samples.read(balloons(html).getBytes(UTF_8), PH).table(Names.READINGS).column("value"))
        .containsExactly(Stats.tabulate(Samples.SIZE, PackagingTest::ph));
  }

  /** The laboratory lists the samples backwards, pads their numbers, and counts its own rows. */
  static Map<String, byte[]> samples(String ofPositions, String ofResults) {
    Map<String, byte[]> members =
        Samples.points(
            List.of(ofPositions, "ID"), i -> List.of(String.valueOf(i + 1), String.valueOf(i)));
    members.put(
        "lab.csv",
        ("Soil report\n\nID;"
                + ofResults
                + ";pH\n"
                + Samples.each(
                    "\n",
                    i ->
                        "%d;%03d;%s"
                            .formatted(i, Samples.SIZE - i, ph(Samples.SIZE - 1 - i))
                            .replace('.', ',')))
            .getBytes(UTF_8));
    return members;
  }

  @ParameterizedTest
  @CsvSource({"SampleID,SampleID", "sample_id,Sample No", "Muestra,N° de muestra"})
  void resultsFindTheirPositionsByTheSamplesName(String ofPositions, String ofResults)
      throws IOException {
    Map<String, byte[]> members = samples(ofPositions, ofResults);
    byte[] results = members.remove("lab.csv");
    Table read =
        Samples.read(
                Samples.zip(Map.of("lab.csv", results, "positions.zip", Samples.zip(members))), PH)
            .table(Names.READINGS);
    assertThat(read.column("value"))
        .containsExactly(Stats.tabulate(Samples.SIZE, PackagingTest::ph));
    assertThat(read.column("lat"))
        .containsExactly(Stats.tabulate(Samples.SIZE, Samples::lat), within(1e-8));
  }

  @Test
  void keysThatDisagreeOrFindNothingAreRefused() {
    assertThatThrownBy(() -> Samples.read(Samples.zip(samples("Bag", "Bag")), PH))
        .hasMessageContaining("'Bag', 'ID' would each");
    assertThatThrownBy(() -> tables("Sample,pH\nx,6\ny,7\n"))
        .hasMessageContaining("no column names the same samples");
  }

  private static Table tables(String results) throws IOException {
    return Samples.read(
            Samples.zip(
                Map.of(
                    "lab.csv",
                    results.getBytes(UTF_8),
                    "gps.csv",
                    "Sample,lon,lat\na,-93,42\nb,-93,42.001\nc,-93.001,42\n".getBytes(UTF_8))),
            PH)
        .table(Names.READINGS);
  }

  @Test
  void aSampleThatOneSideLacksKeepsItsRowAndDepthsAreAskedAbout() throws IOException {
    Table read = tables("Sample,pH\nC,7\nd,8\nA,6\n");
    assertThat(Arrays.toString(read.column("value"))).isEqualTo("[6.0, NaN, 7.0, 8.0]");
    assertThat(read.column("lon")[3]).isNaN();
    assertThatThrownBy(
            () ->
                tables(
                    "Sample,Depth,pH\n"
                        + "a,0-20,6\n"
                        + "a,20-40,7\n"
                        + "b,0-20,6\n"
                        + "b,20-40,7\n"
                        + "c,0-20,5\n"
                        + "c,20-40,6\n"))
        .hasMessageContainingAll("Depth", "20-40");
  }
}
