package org.windrow.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.windrow.system.Gdal.features;
import static org.windrow.system.Gdal.shape;
import static org.windrow.system.SharedStack.RESULTS;

import com.fasterxml.jackson.databind.JsonNode;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Point;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.windrow.model.json.Json;
import org.windrow.model.result.PrescriptionSummary;
import org.windrow.simulator.StripTrial;

/** GDAL reads each export, and finds at each place what the CSV files say. */
@Tag("slow")
class ExportsTest {
  private static final Path TRIAL = RESULTS.resolve("trials/nitrogen");

  @TempDir static Path scratch;

  @BeforeAll
  static void analyse() throws IOException {
    SharedStack.analyseTrial();
  }

  private static List<NamedCsvRecord> rows(String csv) {
    return CsvReader.builder().ofNamedCsvRecord(csv).stream().toList();
  }

  private static List<NamedCsvRecord> rows(Path csv) throws IOException {
    return rows(Files.readString(csv));
  }

  private static double number(NamedCsvRecord row, String column) {
    return Double.parseDouble(row.getField(column));
  }

  private static String places(List<NamedCsvRecord> rows) {
    return rows.stream()
        .map(row -> row.getField("x") + " " + row.getField("y") + "\n")
        .collect(Collectors.joining());
  }

  private static Point centre(NamedCsvRecord row) {
    return new GeometryFactory().createPoint(new Coordinate(number(row, "x"), number(row, "y")));
  }

  /** The nitrogen as urea, in steps of 10 and at least 50. */
  private static double urea(NamedCsvRecord cell) {
    return Math.max(50, 10 * Math.round(number(cell, "prescribed") / 0.46 / 10));
  }

  @ParameterizedTest
  @CsvSource({
    "layers/yield/surface, value",
    "layers/yield/surface, variance",
    "zones/zones, zone",
    "trials/nitrogen/gwr, response",
    "trials/nitrogen/profit, prescribedProfit"
  })
  void aRasterHoldsItsColumnsAtTheirCells(String result, String column) throws IOException {
    Path raster = RESULTS.resolve(result + ".tif");
    JsonNode info = Json.MAPPER.readTree(Programs.run("", "gdalinfo", "-json", raster));
    assertThat(info.at("/coordinateSystem/wkt").asText()).endsWith("ID[\"EPSG\",32615]]");
    JsonNode band = band(raster, column);
    assertThat(band.get("noDataValue").asDouble()).isEqualTo(-9999);
    List<NamedCsvRecord> cells = rows(RESULTS.resolve(result + ".csv"));
    List<String> read =
        Programs.run(
                places(cells),
                "gdallocationinfo",
                "-valonly",
                "-geoloc",
                "-b",
                band.get("band"),
                raster)
            .lines()
            .toList();
    assertThat(read).hasSameSizeAs(cells);
    for (int i = 0; i < cells.size(); i++) {
      double expected =
          cells.get(i).getField(column).isEmpty() ? -9999 : number(cells.get(i), column);
      assertThat(Double.parseDouble(read.get(i)))
          .isCloseTo(expected, within(1e-6 * Math.abs(expected)));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"points.geojson", "points-shp.zip"})
  void theKeptPointsLieWhereTheyWereMeasured(String file) throws IOException {
    List<NamedCsvRecord> kept =
        rows(RESULTS.resolve("layers/yield/points.csv")).stream()
            .filter(row -> row.getField("removedBy").isEmpty())
            .toList();
    List<NamedCsvRecord> features = features(RESULTS.resolve("layers/yield/" + file), "");
    assertThat(features).hasSameSizeAs(kept).hasSizeGreaterThan(2500);
    for (int i = 0; i < kept.size(); i++) {
      assertThat(shape(features.get(i)).distance(centre(kept.get(i)))).isLessThan(0.002);
      assertThat(number(features.get(i), "value"))
          .isCloseTo(number(kept.get(i), "value"), within(1e-6));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"zones.geojson", "zones-shp.zip"})
  void eachCellLiesInItsZone(String file) throws IOException {
    Map<Double, Geometry> zones =
        features(RESULTS.resolve("zones/" + file), "").stream()
            .collect(Collectors.toMap(zone -> number(zone, "zone"), Gdal::shape));
    assertThat(zones.values()).hasSizeGreaterThan(1).allMatch(Geometry::isValid);
    assertThat(rows(RESULTS.resolve("zones/zones.csv")))
        .allMatch(cell -> zones.get(number(cell, "zone")).contains(centre(cell)));
  }

  @ParameterizedTest
  @CsvSource({
    "prescription.geojson, '', rate",
    "prescription-shp.zip, '', RATE",
    "prescription-deere.zip, /Rx, RATE"
  })
  void aPrescriptionHasTheProductsRateAtEachCellAndAddsUpToItsTotal(
      String file, String folder, String column) throws IOException {
    Map<Geometry, Double> rates =
        features(TRIAL.resolve(file), folder).stream()
            .collect(Collectors.toMap(Gdal::shape, area -> number(area, column)));
    assertThat(rates.values()).contains(50.0, 390.0);
    assertThat(rows(TRIAL.resolve("profit.csv")))
        .allMatch(
            cell ->
                rates.entrySet().stream()
                    .anyMatch(
                        area ->
                            area.getValue() == urea(cell)
                                && area.getKey().isWithinDistance(centre(cell), 0.01)));
    assertThat(
            rates.entrySet().stream()
                .mapToDouble(area -> area.getKey().getArea() / 10_000 * area.getValue())
                .sum())
        .isCloseTo(
            Json.read(
                    Files.readAllBytes(TRIAL.resolve("prescription.json")),
                    PrescriptionSummary.class)
                .total(),
            withinPercentage(0.01));
  }

  private static Path fetch(String path, String query) throws IOException {
    return Files.write(
        scratch.resolve(path.substring(path.lastIndexOf('/') + 1)),
        SharedStack.client().result(SharedStack.TRIAL, path + query).orElseThrow());
  }

  private static JsonNode band(Path raster, String name) throws IOException {
    return Json.MAPPER
        .readTree(Programs.run("", "gdalinfo", "-json", "-mm", raster))
        .get("bands")
        .valueStream()
        .filter(each -> each.path("description").asText().equals(name))
        .findFirst()
        .orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({
    "layers/yield/surface, value, t/ha, value_bu_ac, bu/ac, 15.93177",
    "layers/yield/surface, variance, (t/ha)^2, variance_bu_ac_sq, (bu/ac)^2, 253.8213",
    "layers/elevation/surface, value, m, value_ft, ft, 3.28084",
    "zones/zones, zone, '', zone, '', 1",
    "trials/nitrogen/gwr, response, t/ha per kg/ha, response_bu_ac_per_lb_ac, bu/ac per lb/ac,"
        + " 17.85714",
    "trials/nitrogen/profit, bestProfit, money/ha, bestProfit_money_ac, money/ac, 0.404686"
  })
  void aBandSaysItsUnitInEitherSystem(
      String result, String name, String unit, String usName, String usUnit, double factor)
      throws IOException {
    JsonNode metric = band(RESULTS.resolve(result + ".tif"), name);
    JsonNode us = band(fetch(result + ".tif", "?units=us"), usName);
    assertThat(metric.path("unit").asText()).isEqualTo(unit);
    assertThat(us.path("unit").asText()).isEqualTo(usUnit);
    // GDAL prints three decimals.
    assertThat(us.get("computedMax").asDouble())
        .isCloseTo(
            factor * metric.get("computedMax").asDouble(), within(0.001 * Math.max(factor, 1)));
  }

  @ParameterizedTest
  @CsvSource({
    "layers/yield/points-shp.zip, value, UNIT, t/ha, value_buac, bu/ac, 15.93177",
    "zones/zones-shp.zip, elevation, U_elevatio, m, elevati_ft, ft, 3.28084",
    "zones/zones-shp.zip, conductivi, U_conducti, mS/m, conduc_msm, mS/m, 1",
    "trials/nitrogen/prescription-shp.zip, RATE, UNIT, kg/ha, RATE_lb_ac, lb/ac, 0.892179",
    "trials/nitrogen/prescription-shp.zip, RATE, UNIT, kg/ha, RATE, lb/ac, 0.892179"
  })
  void aShapefileSaysItsUnitInEitherSystem(
      String path,
      String name,
      String unitColumn,
      String unit,
      String usName,
      String usUnit,
      double factor)
      throws IOException {
    List<NamedCsvRecord> metric = features(RESULTS.resolve(path), "");
    List<NamedCsvRecord> us = features(fetch(path, "?units=us"), "");
    assertThat(us).isNotEmpty().hasSameSizeAs(metric);
    for (int i = 0; i < us.size(); i++) {
      assertThat(metric.get(i).getField(unitColumn)).isEqualTo(unit);
      assertThat(us.get(i).getField(unitColumn)).isEqualTo(usUnit);
      assertThat(us.get(i).getField("WKT")).isEqualTo(metric.get(i).getField("WKT"));
      assertThat(number(us.get(i), usName))
          .isCloseTo(factor * number(metric.get(i), name), withinPercentage(0.001));
    }
  }

  @Test
  void usUnitsConvertAPrescriptionsGeoJsonAndLeaveTheStandardsFiles() throws IOException {
    assertThat(features(fetch("trials/nitrogen/prescription.geojson", "?units=us"), ""))
        .anyMatch(area -> Math.abs(number(area, "rate_lb_ac") - 50 * 0.892179) < 1e-4);
    for (String file : List.of("prescription-isoxml.zip", "prescription-adapt.zip")) {
      assertThat(fetch("trials/nitrogen/" + file, "?units=us"))
          .hasSameBinaryContentAs(TRIAL.resolve(file));
    }
  }

  @Test
  void aSummaryIsWordedAsItIsAskedForAndKeepsItsNumbers() throws IOException {
    String url = SharedStack.client().resultUrl(SharedStack.TRIAL, "trials/nitrogen/verdict.json");
    List<HttpResponse<String>> answers =
        Stream.of("", "?units=us", "?language=es")
            .map(query -> Http.send("GET", url + query, ""))
            .toList();
    assertThat(answers.stream().map(answer -> answer.headers().firstValue("ETag").orElseThrow()))
        .doesNotHaveDuplicates();
    JsonNode metric = Json.MAPPER.readTree(answers.get(0).body());
    JsonNode us = Json.MAPPER.readTree(answers.get(1).body());
    assertThat(metric.get("verdict").asText()).contains("kg/ha");
    assertThat(us.get("verdict").asText()).contains("lb/ac").doesNotContain("/ha");
    assertThat(us.get("bestRate")).isNotNull().isEqualTo(metric.get("bestRate"));
    assertThat(Json.MAPPER.readTree(answers.get(2).body()).get("verdict").asText())
        .contains("dosis");
    assertThat(Http.send("GET", url + "?units=imperial", "").statusCode()).isEqualTo(400);
  }

  private static byte[] member(String zip, String name) throws IOException {
    try (ZipFile archive = new ZipFile(TRIAL.resolve(zip).toFile())) {
      return archive.getInputStream(archive.getEntry("TASKDATA/" + name)).readAllBytes();
    }
  }

  private static Document taskData(String zip) throws Exception {
    return DocumentBuilderFactory.newDefaultNSInstance()
        .newDocumentBuilder()
        .parse(new ByteArrayInputStream(member(zip, "TASKDATA.XML")));
  }

  @Test
  void taskDataHoldMilligramsForASquareMetreFromTheSouthWest() throws Exception {
    Document task = taskData("prescription-isoxml.zip");
    assertThat(((Element) task.getElementsByTagName("PDV").item(0)).getAttribute("A"))
        .isEqualTo("0006");
    Element grid = (Element) task.getElementsByTagName("GRD").item(0);
    ToDoubleFunction<String> setting = name -> Double.parseDouble(grid.getAttribute(name));
    ByteBuffer rates =
        ByteBuffer.wrap(member("prescription-isoxml.zip", grid.getAttribute("G") + ".BIN"))
            .order(ByteOrder.LITTLE_ENDIAN);
    assertThat(rates.limit())
        .isEqualTo((int) (4 * setting.applyAsDouble("E") * setting.applyAsDouble("F")));
    List<NamedCsvRecord> cells = rows(TRIAL.resolve("profit.csv"));
    List<String> lonLats =
        Programs.run(
                places(cells), "gdaltransform", "-s_srs", StripTrial.CRS, "-t_srs", "EPSG:4326")
            .lines()
            .toList();
    for (int i = 0; i < cells.size(); i++) {
      String[] lonLat = lonLats.get(i).split(" ", -1);
      int row =
          (int)
              ((Double.parseDouble(lonLat[1]) - setting.applyAsDouble("A"))
                  / setting.applyAsDouble("C"));
      int column =
          (int)
              ((Double.parseDouble(lonLat[0]) - setting.applyAsDouble("B"))
                  / setting.applyAsDouble("D"));
      assertThat(rates.getInt(4 * (row * (int) setting.applyAsDouble("E") + column)))
          .as(cells.get(i).toString())
          .isEqualTo((int) (100 * urea(cells.get(i))));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"prescription-isoxml.zip", "prescription-isoxml-v3.zip"})
  void taskDataMeetTheStandardsSchema(String zip) throws Exception {
    Standards.assertIsTaskData(TRIAL.resolve(zip));
  }

  @Test
  void theRouteGivesAStickWithTheSamePrescription() throws IOException {
    assertThat(features(fetch("usb-trimble.zip", ""), "/AgGPS/Prescriptions"))
        .map(NamedCsvRecord::getFields)
        .isEqualTo(
            features(TRIAL.resolve("prescription-shp.zip"), "").stream()
                .map(NamedCsvRecord::getFields)
                .toList());
    assertThatThrownBy(() -> fetch("usb-acme.zip", "")).hasMessageContaining("mueller");
  }

  @Test
  void theReportNeedsNothingElse() throws IOException {
    String report = Files.readString(RESULTS.resolve("report.html"));
    assertThat(report)
        .contains(
            "The treatment had an effect",
            "Prescription of urea",
            "What was removed, and why",
            "Methods and settings",
            "src=\"data:image/png")
        .doesNotContain("<script")
        .doesNotContainPattern("(src|href)=\"(?!data:)");
  }

  @Test
  void theExampleSubscriberReadsAMapFromItsTopic() throws IOException {
    Process example =
        new ProcessBuilder(
                Programs.need("java").toString(),
                "-jar",
                Root.PATH.resolve("examples/target/windrow-examples.jar").toString(),
                Topics.brokerOf(SharedStack.stack()))
            .redirectErrorStream(true)
            .start();
    try {
      var map =
          rows(RESULTS.resolve("layers/yield/surface.csv")).stream()
              .mapToDouble(cell -> number(cell, "value"))
              .summaryStatistics();
      assertThat(
              example
                  .inputReader(UTF_8)
                  .lines()
                  .filter(line -> line.startsWith("trial/layers/yield/"))
                  .findFirst())
          .contains(
              String.format(
                  Locale.ROOT,
                  "trial/layers/yield/surface: %d cells, mean %.3f t/ha",
                  map.getCount(),
                  map.getAverage()));
    } finally {
      example.destroyForcibly();
    }
  }

  private static JsonNode adaptRoot() throws IOException {
    try (ZipFile archive = new ZipFile(TRIAL.resolve("prescription-adapt.zip").toFile())) {
      return Json.MAPPER.readTree(archive.getInputStream(archive.getEntry("adapt.json")));
    }
  }

  @Test
  void adaptMeetsTheStandardsSchema() throws IOException {
    String schema = Standards.named("ADAPT_SCHEMA", "the ADAPT Standard's schema");

    assertThat(
            com.networknt.schema.JsonSchemaFactory.getInstance(
                    com.networknt.schema.SpecVersion.VersionFlag.V202012)
                .getSchema(Json.MAPPER.readTree(new File(schema)))
                .validate(adaptRoot()))
        .isEmpty();
  }

  @Test
  void adaptHoldsTheSameRatesAsTheOtherFiles() throws IOException {
    String folder = Standards.named("WINDROW_GDAL_PARQUET", "GDAL's reader of Parquet");
    JsonNode operation = adaptRoot().at("/documents/workOrders/0/operations/0");
    List<NamedCsvRecord> patches =
        rows(
            Programs.run(
                "",
                folder + "/ogr2ogr",
                "-f",
                "CSV",
                "-lco",
                "GEOMETRY_NAME=WKT",
                "-lco",
                "GEOMETRY=AS_WKT",
                "-t_srs",
                StripTrial.CRS,
                "/vsistdout/",
                "/vsizip/"
                    + TRIAL.resolve("prescription-adapt.zip")
                    + "/"
                    + operation.get("spatialRecordsFile").asText()));

    assertThat(operation.at("/variables/0/definitionCode").asText())
        .isEqualTo("AppliedMassPerAreaTarget");
    assertThat(
            patches.stream()
                .mapToDouble(
                    patch ->
                        shape(patch).getArea()
                            / 10_000
                            * number(
                                patch, operation.at("/variables/0/geoParquetColumnName").asText()))
                .sum())
        .isCloseTo(
            Json.read(
                    Files.readAllBytes(TRIAL.resolve("prescription.json")),
                    PrescriptionSummary.class)
                .total(),
            withinPercentage(0.01));
  }
}
