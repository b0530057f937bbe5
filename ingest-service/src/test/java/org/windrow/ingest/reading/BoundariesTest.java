package org.windrow.ingest.reading;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.job.Task;
import org.windrow.model.result.ShapesSummary;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.FieldArea;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.Shapes;
import org.windrow.spatial.geometry.TreatmentMap;

/** Boundary files and designs that hold more than one plain outline. */
class BoundariesTest {
  private static final Crs UTM = Crs.named("EPSG:32615");

  static Geometry square(double east, double north, double side) {
    return UTM.toLonLat(
        new GeometryFactory()
            .toGeometry(
                new Envelope(
                    450_000 + east,
                    450_000 + east + side,
                    4_650_000 + north,
                    4_650_000 + north + side)));
  }

  static byte[] table(Object... namesAndShapes) {
    return ("name;wkt\n"
            + IntStream.range(0, namesAndShapes.length / 2)
                .mapToObj(k -> namesAndShapes[2 * k] + ";" + namesAndShapes[2 * k + 1] + "\n")
                .collect(Collectors.joining()))
        .getBytes(UTF_8);
  }

  static Document read(byte[] file) {
    return Samples.read(file, upload -> ShapeReader.boundary(upload, new Task.ReadBoundary(null)));
  }

  /** Of the fields in which readings fill the first hectare, and stray a little over its edge. */
  static double squareMetres(Document boundary) {
    return FieldArea.outline(
            boundary,
            new Points(
                Stats.tabulate(441, k -> 450_001 + 5 * (k % 21)),
                Stats.tabulate(441, k -> 4_650_001 + 4.9 * Math.floor(k / 21.0))),
            UTM)
        .getArea();
  }

  static String ring(int type, Geometry shape) {
    return "<LSG A='"
        + type
        + "'>"
        + Arrays.stream(shape.getCoordinates())
            .map(vertex -> "<PNT C='" + vertex.y + "' D='" + vertex.x + "'/>")
            .collect(Collectors.joining())
        + "</LSG>";
  }

  static String partfields() {
    return "<ISO11783_TaskData><PFD A='PFD1'><PLN A='1'>"
        + ring(1, square(0, 0, 100))
        + ring(2, square(10, 10, 10))
        + "</PLN><PLN A='1'>"
        + ring(2, square(30, 30, 10))
        + "</PLN><PLN A='6'>"
        + ring(9, square(50, 50, 10))
        + "</PLN><PLN A='10'>"
        + ring(1, square(70, 70, 20))
        + "</PLN></PFD><PFD A='PFD2'><PLN A='1'>"
        + ring(1, square(300_000, 0, 100))
        + "</PLN></PFD></ISO11783_TaskData>";
  }

  @Test
  void taskDataGiveTheFieldWithoutItsHolesAndObstacles() {
    assertThat(squareMetres(read(partfields().getBytes(UTF_8)))).isCloseTo(9700, within(0.1));
  }

  @Test
  void aPolygonInsideAnotherIsAHoleAndIsMentioned() {
    Document read = read(table("b", square(40, 40, 20), "a", square(0, 0, 100)));

    assertThat(squareMetres(read)).isCloseTo(9600, within(0.1));
    assertThat(Samples.said(read.summary(ShapesSummary.class).warnings()))
        .singleElement()
        .asString()
        .contains("a polygon inside another");
  }

  @Test
  void headlandsCopiesAndNeighboursChangeNothing() {
    Geometry field = square(0, 0, 100);

    assertThat(
            squareMetres(
                read(
                    table(
                        "a",
                        field,
                        "again",
                        field,
                        "inner",
                        square(10, 10, 80),
                        "Headland 2",
                        square(0, 0, 15),
                        "next",
                        square(100, 0, 100),
                        "far",
                        square(4000, 0, 300)))))
        .isCloseTo(10_000, within(0.1));
  }

  @Test
  void aNamedObstacleMayCrossTheEdge() {
    assertThat(
            squareMetres(read(table("a", square(0, 0, 100), "Obstacle 1", square(-10, -10, 20)))))
        .isCloseTo(9900, within(0.1));
  }

  @Test
  void aDrivenOutlineIsToldFromGuidanceLinesAndFlags() {
    assertThat(
            squareMetres(
                read(
                    table(
                        "AB",
                        "LINESTRING (-93.7 42, -93.5 42.01)",
                        "a",
                        square(0, 0, 100)
                            .getBoundary()
                            .toText()
                            .replace("LINEARRING", "LINESTRING"),
                        "stone",
                        "POINT (-93.6 42)"))))
        .isCloseTo(10_000, within(0.1));
  }

  @Test
  void theSmallerOfADesignsPolygonsCounts() {
    Document design =
        Samples.read(
            table(60, square(0, 0, 80), 120, square(0, 0, 100)),
            upload -> ShapeReader.design(upload, new Task.ReadDesign(null, null, false)));

    assertThat(
            TreatmentMap.of(Shapes.of(design.blob(Names.SHAPES)), UTM)
                .labelsAt(
                    new Points(
                        new double[] {450_040, 450_090}, new double[] {4_650_040, 4_650_090})))
        .containsExactly("60", "120");
    assertThat(Samples.said(design.summary(ShapesSummary.class).warnings()))
        .singleElement()
        .asString()
        .contains("polygons overlap");
    assertThatThrownBy(
            () ->
                Samples.read(
                    table(60, square(0, 0, 80), 120, square(0, 0, 80)),
                    upload -> ShapeReader.design(upload, new Task.ReadDesign(null, null, false))))
        .hasMessageContaining("several products");
  }

  private static String folder(String name, Geometry... polygons) {
    return "<Folder><name>"
        + name
        + "</name>"
        + Arrays.stream(polygons)
            .map(
                polygon ->
                    "<Placemark><Polygon><outerBoundaryIs><LinearRing><coordinates>"
                        + Arrays.stream(polygon.getCoordinates())
                            .map(vertex -> vertex.x + "," + vertex.y)
                            .collect(Collectors.joining(" "))
                        + "</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark>")
            .collect(Collectors.joining())
        + "</Folder>";
  }

  private static Document kml(String content) {
    return read(
        ("<kml><Document><name>Farm</name>" + content + "</Document></kml>").getBytes(UTF_8));
  }

  @ParameterizedTest
  @CsvSource({
    "WorkedArea,10000",
    "Sections,10000",
    "Coverage,10000",
    "Áreas trabajadas,10000",
    "Obstacles,9700"
  })
  void aFolderSaysWhatItsPolygonsAre(String name, double left) {
    String others = folder(name, square(-10, 0, 20), square(40, 40, 10));
    String field = folder("Boundary", square(0, 0, 100));
    assertThat(squareMetres(kml(field + others))).isCloseTo(left, within(0.1));
    // A placemark that follows a folder is not in it.
    assertThat(squareMetres(kml(others + field.replaceAll("</?Folder>|<name>.*</name>", ""))))
        .isCloseTo(left, within(0.1));
  }

  @Test
  void anotherFolderOnTheFieldIsNotGuessedAt() {
    assertThatThrownBy(
            () -> kml(folder("North", square(0, 0, 100)) + folder("Tuesday", square(40, 40, 10))))
        .hasMessageContainingAll("'Tuesday'", "'North'");
    assertThat(
            squareMetres(
                kml(folder("North", square(0, 0, 100)) + folder("East", square(100, 0, 50)))))
        .isCloseTo(10_000, within(0.1));
    assertThatThrownBy(
            () ->
                read(
                    table(
                        "a",
                        square(0, 0, 100),
                        "b",
                        square(-5, 0, 10),
                        "c",
                        square(-5, 20, 10),
                        "d",
                        square(-5, 40, 10))))
        .hasMessageContaining("3 polygons lie across");
  }

  @Test
  void aTrialInTheFieldIsNoHole() {
    assertThat(squareMetres(read(table("a", square(0, 0, 100), "Trial 1", square(40, 40, 20)))))
        .isCloseTo(10_000, within(0.1));
  }

  @Test
  @Tag("slow")
  void aDatumWithNoKnownShiftAtThePlaceMustBeConfirmed() {
    // A Tasmanian outline on North America's datum of 1927.
    byte[] file =
        "name,wkt\na,\"SRID=4267;POLYGON ((147 -42, 147.01 -42, 147.01 -42.01, 147 -42))\"\n"
            .getBytes(UTF_8);
    assertThatThrownBy(() -> read(file)).hasMessageContainingAll("no shift", "boundaryCrs");
    assertThat(
            Samples.read(
                    file,
                    upload -> ShapeReader.boundary(upload, new Task.ReadBoundary("EPSG:4267")))
                .summary(ShapesSummary.class)
                .warnings())
        .hasSize(1);
  }
}
