package org.windrow.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.windrow.simulator.StripTrial;
import org.windrow.spatial.geometry.Crs;

/** GDAL and the JDK's XML parser read each stick, and find the plan's rates and lines on it. */
@Tag("slow")
class UsbStickTest {
  private static final String PLAN =
      """
      plans:
        - id: p
          harvesterWidth: 30 ft
          plotLength: 60
          inputs:
            - {id: n, usualRate: 100, rates: [60, 100, 140], rateUnit: kg/ha, width: 60 ft}
            - {id: seed, usualRate: 80000, rates: [70000, 90000], rateUnit: seeds/ha, width: 30 ft}
      """;
  private static final String MAKES =
      "deere,trimble,trimble-gfx,mueller,raven,other,isobus,isobus-v3";
  private static final List<String> INPUTS = List.of("n", "seed");
  private static final Crs CRS = Crs.named(StripTrial.CRS);

  @TempDir static Path folder;
  private static Path results;
  private static List<NamedCsvRecord> plots;

  @BeforeAll
  static void plan() throws IOException {
    assertThat(analyse("north", PLAN, MAKES).out()).contains("Unzip usb-raven.zip");
    results = folder.resolve("north/results");
    plots = Gdal.features(results.resolve("plans/p/plots.geojson"), "");
    assertThat(plots).hasSizeGreaterThan(20);
  }

  private static Cli analyse(String id, String settings, String makes) throws IOException {
    PlannedField field = new PlannedField(id, folder.resolve(id));
    Path description =
        Files.writeString(
            field.boundary().resolveSibling("field.yaml"),
            "id: " + id + "\nboundary: boundary.geojson\n" + settings);
    return Cli.run("analyze", description, "--out", field.results(), "--usb", makes);
  }

  private static List<String> names(Path zip) throws IOException {
    try (ZipFile archive = new ZipFile(zip.toFile())) {
      return archive.stream().map(ZipEntry::getName).toList();
    }
  }

  private static String only(Path zip, String pattern) throws IOException {
    List<String> found = names(zip).stream().filter(name -> name.matches(pattern)).toList();
    assertThat(found).hasSize(1);
    return found.get(0);
  }

  private static byte[] member(Path zip, String name) throws IOException {
    try (ZipFile archive = new ZipFile(zip.toFile())) {
      return archive.getInputStream(archive.getEntry(name)).readAllBytes();
    }
  }

  private static Element taskData(Path zip) throws Exception {
    return DocumentBuilderFactory.newDefaultNSInstance()
        .newDocumentBuilder()
        .parse(new java.io.ByteArrayInputStream(member(zip, "TASKDATA/TASKDATA.XML")))
        .getDocumentElement();
  }

  private static List<Element> all(Element parent, String tag) {
    NodeList found = parent.getElementsByTagName(tag);
    return IntStream.range(0, found.getLength()).mapToObj(k -> (Element) found.item(k)).toList();
  }

  private static Stream<Element> lines(Element root) {
    return all(root, "LSG").stream().filter(line -> line.getAttribute("A").equals("5"));
  }

  private static double number(NamedCsvRecord row, String column) {
    return Double.parseDouble(row.getField(column));
  }

  private static Geometry inside(NamedCsvRecord plot) {
    return Gdal.shape(plot).buffer(-2).getInteriorPoint();
  }

  @ParameterizedTest
  @CsvSource({
    "deere, Rx/",
    "trimble, AgGPS/Prescriptions/",
    "trimble-gfx, AgData/Prescriptions/",
    "mueller, SHP/",
    "raven, RxMaps/",
    "other, ''"
  })
  void eachInputsShapefileIsWhereTheTerminalLooks(String make, String place) throws IOException {
    Path stick = results.resolve("usb-" + make + ".zip");
    assertThat(names(stick)).hasSize(11);
    for (String input : INPUTS) {
      List<NamedCsvRecord> patches =
          Gdal.features(stick, "/" + only(stick, place + "north_p_" + input + "_\\w{5}\\.shp"));
      for (NamedCsvRecord plot : plots) {
        assertThat(patches)
            .filteredOn(patch -> Gdal.shape(patch).contains(inside(plot)))
            .map(patch -> number(patch, "RATE"))
            .containsExactly(number(plot, input));
      }
    }
    assertThat(new String(member(stick, only(stick, "[^/]*\\.txt")), UTF_8))
        .contains("The rates are in seeds/ha", "north_p_harvester_", "lie 9.144 m apart");
  }

  @ParameterizedTest
  @ValueSource(strings = {"usb-isobus.zip", "usb-isobus-v3.zip"})
  void taskDataHaveATaskAndALineForEachMachine(String file) throws Exception {
    Path stick = results.resolve(file);
    Element root = taskData(stick);
    List<Element> tasks = all(root, "TSK");
    assertThat(tasks)
        .map(task -> task.getAttribute("B").replaceFirst("_\\w{5}$", ""))
        .containsExactly("north_p_n", "north_p_seed", "north_p_harvester");
    for (int k = 0; k < INPUTS.size(); k++) {
      Element grid = all(tasks.get(k), "GRD").get(0);
      ToDoubleFunction<String> setting = name -> Double.parseDouble(grid.getAttribute(name));
      ByteBuffer cells =
          ByteBuffer.wrap(member(stick, "TASKDATA/" + grid.getAttribute("G") + ".BIN"))
              .order(ByteOrder.LITTLE_ENDIAN);
      for (NamedCsvRecord plot : plots) {
        Coordinate at = CRS.toLonLat(inside(plot)).getCoordinate();
        int row = (int) ((at.y - setting.applyAsDouble("A")) / setting.applyAsDouble("C"));
        int column = (int) ((at.x - setting.applyAsDouble("B")) / setting.applyAsDouble("D"));
        // Milligrams, or thousandths of a seed, on a square metre.
        assertThat(cells.getInt(4 * (row * (int) setting.applyAsDouble("E") + column)))
            .isEqualTo(Math.round(number(plot, INPUTS.get(k)) * (k == 0 ? 100 : 0.1)));
      }
    }
    for (NamedCsvRecord drawn : Gdal.features(results.resolve("plans/p/ab-line.geojson"), "")) {
      String machine = drawn.getField("machine");
      Element line =
          lines(root)
              .filter(each -> each.getAttribute("B").startsWith("north_p_" + machine + "_"))
              .findFirst()
              .orElseThrow();
      assertThat(line.getAttribute("C")).isEqualTo(machine.equals("n") ? "18288" : "9144");
      Coordinate[] ends = CRS.toLonLat(Gdal.shape(drawn)).getCoordinates();
      for (int end = 0; end < 2; end++) {
        Element point = all(line, "PNT").get(end);
        assertThat(Double.parseDouble(point.getAttribute("C")))
            .isCloseTo(ends[end].y, within(1e-7));
        assertThat(Double.parseDouble(point.getAttribute("D")))
            .isCloseTo(ends[end].x, within(1e-7));
      }
    }
  }

  @Test
  void theHarvestersOwnFileHasItsLineAndNoMap() throws Exception {
    Element root = taskData(results.resolve("plans/p/harvester-isoxml.zip"));
    assertThat(lines(root)).map(line -> line.getAttribute("C")).containsExactly("9144");
    assertThat(all(root, "GRD")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "usb-isobus.zip",
        "usb-isobus-v3.zip",
        "plans/p/harvester-isoxml.zip",
        "plans/p/harvester-isoxml-v3.zip"
      })
  void taskDataMeetTheStandardsSchema(String file) throws Exception {
    Standards.assertIsTaskData(results.resolve(file));
  }

  @Test
  void aRateTooSmallForTaskDataIsRefusedThereAndExactInAShapefile() throws IOException {
    String plan =
        "plans: [{id: p, harvesterWidth: 9, inputs: [{id: h, usualRate: 0.015, rates: [0.0075,"
            + " 0.015, 0.0225], rateUnit: kg/ha, width: 18}]}]";
    Cli run = analyse("small", plan, "deere,isobus");
    assertThat(run.exitCode()).isOne();
    assertThat(run.out()).containsIgnoringCase("there is no task data");
    assertThat(run.err()).contains("cannot hold the rates of plans/p/plots");
    Path stick = folder.resolve("small/results/usb-deere.zip");
    assertThat(Gdal.features(stick, "/Rx").stream().map(patch -> number(patch, "RATE")).distinct())
        .containsExactlyInAnyOrder(0.0075, 0.015, 0.0225);
    assertThat(stick.resolveSibling("usb-isobus.zip")).doesNotExist();

    // A later run leaves no stick of the plan as it was, and writes none on a guessed width.
    Cli guessed = analyse("small", plan.replace("harvesterWidth: 9, ", ""), "deere");
    assertThat(guessed.err()).contains("set harvesterWidth");
    assertThat(stick).doesNotExist();
  }
}
