package org.windrow.dashboard.export;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.windrow.model.event.Manifest;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.json.Json;
import org.windrow.model.result.PrescriptionSummary;
import org.windrow.quantity.Unit;
import org.windrow.text.Decimals;

class CabFilesTest {
  private static RateMap map(double rate, Unit unit) {
    Geometry ground = new GeometryFactory().toGeometry(new Envelope(-93.6, -93.599, 42, 42.001));
    return new RateMap(
        "f",
        "t",
        "p",
        unit,
        rate,
        10,
        1,
        List.of(new RateMap.Area("a", rate, ground)),
        ground,
        List.of());
  }

  private static String member(Export.Writing zip, String end) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    zip.writeTo(bytes);
    try (ZipInputStream in = new ZipInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
      while (!in.getNextEntry().getName().endsWith(end)) {
        in.closeEntry();
      }
      return new String(in.readAllBytes(), ISO_8859_1);
    }
  }

  private static String attribute(String xml, String element, String name) {
    return Pattern.compile("<" + element + "[^>]* " + name + "=\"([^\"]*)")
        .matcher(xml)
        .results()
        .findFirst()
        .orElseThrow()
        .group(1);
  }

  /** Task data count mg/m², 0.01 mm³/m² or 0.001 seeds/m², and ADAPT kg, l or seeds a hectare. */
  @ParameterizedTest
  @CsvSource({
    "150, lb/ac, 0006, 16813, Mass, 168.1277",
    "1.25, short-ton/ac, 0006, 280213, Mass, 2802.128",
    "2.5, t/ha, 0006, 250000, Mass, 2500",
    "750, g/ha, 0006, 75, Mass, 0.75",
    "12, dry-oz/ac, 0006, 84, Mass, 0.840638",
    "13.7, fl-oz/ac, 0001, 10012, Volume, 1.001165",
    "1.5, pt/ac, 0001, 17539, Volume, 1.753867",
    "30, gal/ac, 0001, 2806187, Volume, 280.6187",
    "400, ml/ha, 0001, 4000, Volume, 0.4",
    "35, m3/ha, 0001, 350000000, Volume, 35000",
    "34, kseeds/ac, 000B, 8402, Count, 84015.83",
    "320, seeds/m2, 000B, 320000, Count, 3200000"
  })
  void everyFilePutsTheSameOnTheGround(
      double rate, String label, String ddi, int steps, String dimension, double metric)
      throws IOException {
    RateMap map = map(rate, Unit.of(label));
    assertThat(PrescriptionSummary.fitsTaskData(rate, map.unit())).isTrue();
    String xml =
        member(Zip.of(new TaskDataWriter(List.of(map), TaskDataWriter.Version.V4).files()), ".XML");
    assertThat(attribute(xml, "PDV", "A")).isEqualTo(ddi);
    assertThat(attribute(xml, "PDV", "B")).isEqualTo(String.valueOf(steps));
    assertThat(attribute(xml, "VPN", "E")).isEqualTo(label);
    double shown = steps * Double.parseDouble(attribute(xml, "VPN", "C"));
    double scale = Math.pow(10, Integer.parseInt(attribute(xml, "VPN", "D")));
    assertThat(Math.rint(shown * scale) / scale).isCloseTo(rate, withinPercentage(0.1));

    JsonNode variable =
        Json.MAPPER
            .readTree(member(new AdaptWorkOrder(map)::writeZip, "adapt.json"))
            .at("/documents/workOrders/0/operations/0/variables/0");
    assertThat(variable.get("definitionCode").asText())
        .isEqualTo("Applied" + dimension + "PerAreaTarget");
    assertThat(variable.get("defaultRate").asDouble()).isCloseTo(metric, withinPercentage(0.001));

    assertThat(
            member(
                Zip.of(map.shapefileIn("", new ColumnUnit(label, 1), ColumnUnit.NONE, false)),
                ".dbf"))
        .containsPattern(" " + Decimals.exact(rate) + "0*" + label);
  }

  @ParameterizedTest
  @CsvSource({"15, g/ha", "0.5, dry-oz/ac", "300, m3/ha", "-1, kg/ha", "2, bu/ac"})
  void taskDataAreNotOfferedForARateThatTheyCannotHold(double rate, String unit) {
    assertThat(PrescriptionSummary.fitsTaskData(rate, Unit.of(unit))).isFalse();
  }

  @Test
  void namesThatAreClippedOrFoldedStayApart() {
    String farm = "riverside-family-farms.";
    List<String> fields =
        List.of(
            "a.b",
            "a_b",
            "A.b",
            farm + "north-quarter-by-the-old-barn",
            farm + "south-quarter-by-the-old-barn");
    List<String> titles =
        List.of("n", "spring-2027-variable-rate_urea", "spring-2028-variable-rate_urea");
    assertThat(
            fields.stream()
                .flatMap(field -> titles.stream().map(title -> CabName.of(field, title, "")))
                .map(name -> name.toLowerCase(Locale.ROOT)))
        .doesNotHaveDuplicates()
        .allMatch(name -> name.matches("[\\w-]{1,32}"));
    assertThat(fields.stream().map(CabName::ofField))
        .doesNotHaveDuplicates()
        .allMatch(name -> name.length() <= 32);
    assertThat(CabName.of("north-40", "p_n", "plans/p/plots"))
        .startsWith("north-40_p_n_")
        .isNotEqualTo(CabName.of("north-40", "p_n", "trials/p/inputs/n/prescription"));
  }

  @Test
  void aLargeFieldsGridIsNoCoarserThanItsMap() {
    Geometry ground = new GeometryFactory().toGeometry(new Envelope(-93.6, -93.5, 42, 42.08));
    RateMap map =
        new RateMap("f", "t", "p", Unit.of("kg/ha"), 1.0, 3, 1, List.of(), ground, List.of());
    assertThat(new RateGrid(map).cellNorth * 111_200).isCloseTo(3, withinPercentage(0.1));
  }

  @Test
  void bothSidesOf180DegreesGetTheirRates() {
    Function<Double, Geometry> from =
        lon -> new GeometryFactory().toGeometry(new Envelope(lon, lon + 0.001, -16.8, -16.799));
    List<RateMap.Area> areas =
        List.of(
            new RateMap.Area("a", 1.0, from.apply(179.999)),
            new RateMap.Area("b", 2.0, from.apply(-180.0)));
    Geometry field = from.apply(179.999).union(from.apply(180.0)).getEnvelope();
    RateGrid grid =
        new RateGrid(
            new RateMap("f", "t", "p", Unit.of("kg/ha"), 1.0, 10, 2, areas, field, List.of()));
    assertThat(grid.columns).isEqualTo(43);
    assertThat(List.of(grid.areaOf(5, 5), grid.areaOf(35, 5))).containsExactly(0, 1);
  }

  @Test
  void aPlanWhoseUnitWasAssumedHasNoneUntilItsDescriptionGivesOne() throws IOException {
    JsonNode summary =
        Json.MAPPER.readTree(
            """
            {"crs": "EPSG:32615", "inputs": {"n":
              {"rates": [80, 120], "usualRate": 100, "rateUnit": "kg/ha", "unitAssumed": true}}}\
            """);
    Manifest plots = new Manifest("f", "plans/p/plots", "r", "s", Map.of(), summary, List.of());
    String described =
        """
        {"id": "f", "boundary": "b.shp", "plans": [{"id": "p", "inputs": [{"id": "n", "usualRate": %s}]}]}\
        """;

    FieldDescription silent =
        Json.read(described.formatted("100").getBytes(UTF_8), FieldDescription.class);
    assertThat(ResultUnits.ofPlan(plots, silent, "n")).isEqualTo(Unit.NONE);
    assertThat(Exports.of(plots, silent).stream().map(Export::name))
        .containsExactly(
            "plots.json",
            "n-shp.zip",
            "n-deere.zip",
            "harvester-isoxml.zip",
            "harvester-isoxml-v3.zip");
    assertThat(
            member(
                Zip.of(map(100, Unit.NONE).shapefileIn("", ColumnUnit.NONE, ColumnUnit.NONE, true)),
                ".dbf"))
        .contains("RATE")
        .doesNotContain("UNIT");

    FieldDescription stated =
        Json.read(described.formatted("\"100 lb/ac\"").getBytes(UTF_8), FieldDescription.class);
    assertThat(ResultUnits.ofPlan(plots, stated, "n")).isEqualTo(Unit.of("lb/ac"));
    assertThat(Exports.of(plots, stated).stream().map(Export::name)).contains("n-isoxml.zip");
  }
}
