package org.windrow.ingest.reading;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.windrow.model.data.Names;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Task;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.GeoJson;
import org.windrow.spatial.geometry.Shapes;

class ShapeReaderTest {
  private static final Crs UTM = Crs.named("EPSG:32615");

  /** Clockwise, as an outer ring is. */
  private static double[] square(double west, double side) {
    double x = 450_000 + west;
    double y = 4_650_000 + west;
    return new double[] {x, y, x, y + side, x + side, y + side, x + side, y, x, y};
  }

  /** A plot of 1 ha with a hole of 100 m², and one of 400 m². */
  static Map<String, byte[]> plots() {
    double[] hole = square(20, 10);
    double[] reversed = Stats.tabulate(hole.length, i -> hole[hole.length - 2 - i + 2 * (i % 2)]);
    return Samples.shapefile(
        List.of(Samples.polygon(square(0, 100), reversed), Samples.polygon(square(200, 20))),
        List.of("id", "Dosis"),
        i -> List.of("7", i == 0 ? "0" : "120.0"));
  }

  private static double squareMetres(byte[] file, String crs) {
    return UTM.fromLonLat(
            GeoJson.read(
                Samples.read(
                        file, upload -> ShapeReader.boundary(upload, new Task.ReadBoundary(crs)))
                    .blob(Names.OUTLINE)
                    .text()))
        .getArea();
  }

  private static byte[] csv(double[] ring) {
    return ("x,y\n"
            + IntStream.range(0, ring.length / 2)
                .mapToObj(i -> ring[2 * i] + "," + ring[2 * i + 1])
                .collect(Collectors.joining("\n")))
        .getBytes(UTF_8);
  }

  @Test
  void aBoundaryMayBePolygonsInTheirOwnCrs() throws IOException {
    assertThat(squareMetres(Samples.zip(plots()), null)).isCloseTo(10_300, within(0.1));
    String bowTie =
        "{'crs':{'properties':{'name':'urn:ogc:def:crs:EPSG::32615'}},'type':'Polygon','coordinates':[[[450000,4650000],[450020,4650020],[450020,4650000],[450000,4650020],[450000,4650000]]]}";
    assertThat(squareMetres(bowTie.replace('\'', '"').getBytes(UTF_8), null))
        .isCloseTo(200, within(0.1));
    String kml =
        "<kml><Placemark><MultiGeometry><Point><coordinates>-93,42</coordinates></Point><Polygon><outerBoundaryIs><LinearRing><coordinates>-93,42,0"
            + " -92.999,42,0\n"
            + "-92.999, 42.001,0"
            + " -93,42.001,0</coordinates></LinearRing></outerBoundaryIs></Polygon></MultiGeometry></Placemark></kml>";
    assertThat(squareMetres(Samples.zip(Samples.text("doc.kml", kml)), null))
        .isCloseTo(82.85 * 111.07, withinPercentage(0.2));
  }

  @Test
  void aBoundaryMayBePointsAroundOrAcrossTheField() {
    assertThat(squareMetres(csv(square(0, 100)), "32615")).isCloseTo(10_000, within(0.1));
    assertThat(
            squareMetres(
                csv(
                    Stats.tabulate(
                        2 * 121,
                        k ->
                            k % 2 == 0
                                ? 450_000 + 10 * (k / 2 % 11)
                                : 4_650_000 + 10 * Math.floor(k / 22.0))),
                "32615"))
        .isCloseTo(10_000, withinPercentage(1));
    assertThatThrownBy(() -> squareMetres(csv(square(0, 100)), null))
        .hasMessageContaining("set 'boundaryCrs'");
    assertThatThrownBy(() -> squareMetres("lon,lat\n-93,42".getBytes(UTF_8), null))
        .hasMessageContaining("encloses no area");
  }

  @Test
  void anUnknownCrsNamesTheSettingOfItsFile() {
    assertThatThrownBy(() -> squareMetres(csv(square(0, 100)), "EPSG:99999"))
        .hasMessageContaining("unknown CRS")
        .isInstanceOfSatisfying(
            InputException.class,
            e ->
                assertThat(e.questions())
                    .extracting(InputException.Question::setting)
                    .containsExactly(List.of("boundaryCrs")));
  }

  @Test
  void aDesignOrAnAsAppliedMapKeepsEachPolygonWithItsRate() throws IOException {
    byte[] file = Samples.zip(plots());
    assertThat(
            Shapes.of(
                    Samples.read(
                            file,
                            upload ->
                                ShapeReader.design(upload, new Task.ReadDesign(null, null, false)))
                        .blob(Names.SHAPES))
                .labels())
        .containsExactly("0", "120");
    assertThatThrownBy(
            () ->
                Samples.read(
                    file,
                    upload -> ShapeReader.design(upload, new Task.ReadDesign(null, "dose", false))))
        .hasMessageContaining("did you mean 'Dosis'");
    Shapes applied =
        Shapes.of(Samples.read(file, "kind: applied, units: {value: lb/ac}").blob(Names.SHAPES));
    assertThat(Double.parseDouble(applied.labels().get(1))).isCloseTo(134.502, within(1e-3));
    assertThat(UTM.fromLonLat(applied.geometries().get(0)).getArea()).isCloseTo(9900, within(0.1));
  }
}
