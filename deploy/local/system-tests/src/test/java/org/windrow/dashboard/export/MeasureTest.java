package org.windrow.dashboard.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.windrow.cli.Windrow;
import org.windrow.model.json.Json;
import org.windrow.simulator.SimulatedField;
import org.windrow.simulator.StripTrial;
import org.windrow.text.Decimals;

/** A field with every kind of result is analysed in metric and in US units. */
@Tag("slow")
class MeasureTest {
  private static final double ACRES = 2.4710538;
  private static final double BUSHELS = 15.93177;
  private static final double POUNDS = 0.8921791;

  /** What takes a metric number to the unit that ends a column's name. */
  private static final Map<String, Double> FACTORS =
      Map.ofEntries(
          Map.entry("", 1.0),
          Map.entry("_ms_m", 1.0),
          Map.entry("_ft", 1 / 0.3048),
          Map.entry("_ft_sq", 1 / 0.3048 / 0.3048),
          Map.entry("_ms_m_sq", 1.0),
          Map.entry("_ac", ACRES),
          Map.entry("_money_ac", 1 / ACRES),
          Map.entry("_lb_ac", POUNDS),
          Map.entry("_gal_ac", 0.1069066),
          Map.entry("_bu_ac", BUSHELS),
          Map.entry("_bu_ac_sq", BUSHELS * BUSHELS),
          Map.entry("_bu_ac_per_lb_ac", BUSHELS / POUNDS),
          Map.entry("_bu_ac_per_lb_ac_sq", BUSHELS / POUNDS / POUNDS),
          Map.entry("_bu_ac_sq_per_lb_ac_cu", BUSHELS * BUSHELS / Math.pow(POUNDS, 3)));

  private static final String DESCRIPTION =
      """
      id: all
      layers:
        - {id: yield, file: yield.csv, crop: corn}
        - {id: earlier, file: earlier/yield.csv, crop: corn}
        - {id: conductivity, file: soil.csv, kind: soil}
        - {id: elevation, file: soil.csv, kind: soil}
        - {id: plots, file: plots.csv, crop: corn, mapping: {method: none}}
      zoning: {layers: [conductivity, elevation]}
      stability: {layers: [earlier, yield]}
      trials:
        - id: n
          layer: yield
          rate: nitrogen
          rateUnit: kg/ha
          covariates: [elevation]
          prices: {grain: 180, input: 1.2}
          gwr: {curve: quadratic}
          zoneModel: {}
          sda: {}
          response: {}
          curves: {gibbs: {iterations: 200}}
        - {id: named, layer: plots, treatment: variety, gwr: {}, replanting: {target: 1}}
        - id: two
          layer: plots
          prices: {grain: 180}
          response: {}
          inputs:
            - {id: a, rate: a, rateUnit: kg/ha, price: 1}
            - {id: b, rate: b, rateUnit: l/ha, price: 1}
      plans:
        - id: p
          harvesterWidth: 9
          plotLength: 40
          headland: 0
          history: [earlier]
          inputs: [{id: urea, usualRate: 100, rateUnit: kg/ha, width: 9}]
      pool: {trials: [all/n], prices: {grain: 180, input: 1.2}}
      """;

  @TempDir static Path folder;

  @BeforeAll
  static void analyse() throws IOException {
    new SimulatedField(StripTrial.Settings.typical(2000, 1)).write(folder, "all");
    new SimulatedField(StripTrial.Settings.typical(2000, 2))
        .write(folder.resolve("earlier"), "all");
    Random random = new Random(1);
    Files.writeString(
        folder.resolve("plots.csv"),
        IntStream.range(0, 144)
            .mapToObj(
                i -> {
                  int a = 50 * random.nextInt(4);
                  int b = 10 * random.nextInt(4);
                  return Stream.of(
                          -93.6035 + 1e-4 * (i % 12),
                          42.0005 + 1e-4 * Math.floorDiv(i, 12),
                          a,
                          b,
                          "v" + random.nextInt(3),
                          8 + 0.01 * a + 0.02 * b + 0.3 * random.nextGaussian())
                      .map(Object::toString)
                      .collect(Collectors.joining(",", "", "\n"));
                })
            .collect(Collectors.joining("", "lon,lat,a,b,variety,yield (t/ha)\n", "")));
    Files.writeString(folder.resolve("field.yaml"), DESCRIPTION);
    Files.writeString(
        folder.resolve("strips.csv"), "trial,treated,control\nA,9,8\nA,9.5,8.2\nB,7,7.1\nB,8,7\n");
    Files.writeString(
        folder.resolve("strips.yaml"),
        "id: strips\npool: {file: strips.csv, unit: t/ha, crop: corn}");
    for (String units : List.of("metric", "us")) {
      for (String field : List.of("field", "strips")) {
        StringWriter said = new StringWriter();
        int exitCode =
            Windrow.command()
                .setOut(new PrintWriter(said, true))
                .setErr(new PrintWriter(said, true))
                .execute(
                    "analyze",
                    folder.resolve(field + ".yaml").toString(),
                    "--out=" + folder.resolve(units).resolve(field),
                    "--units=" + units);
        assertThat(exitCode).as(said.toString()).isZero();
      }
    }
  }

  private static List<String> tables() throws IOException {
    try (Stream<Path> files = Files.walk(folder.resolve("metric"))) {
      return files
          .map(file -> folder.resolve("metric").relativize(file).toString())
          .filter(path -> path.matches(".*\\.(csv|geojson)"))
          .toList();
    }
  }

  /** Those of a CSV file, or the properties of a GeoJSON file. */
  private static Map<String, List<String>> columns(String units, String path) throws IOException {
    String text = Files.readString(folder.resolve(units).resolve(path));
    Map<String, List<String>> columns = new LinkedHashMap<>();
    if (path.endsWith(".csv")) {
      for (NamedCsvRecord row : CsvReader.builder().ofNamedCsvRecord(text)) {
        row.getFieldsAsMap().forEach((name, cell) -> add(columns, name, cell));
      }
    } else {
      for (JsonNode feature : Json.MAPPER.readTree(text).path("features")) {
        feature
            .path("properties")
            .forEachEntry(
                (name, cell) -> {
                  cell.forEachEntry((key, inner) -> add(columns, name + "." + key, inner.asText()));
                  add(columns, name, cell.asText());
                });
      }
    }
    return columns;
  }

  private static void add(Map<String, List<String>> columns, String name, String cell) {
    columns.computeIfAbsent(name, first -> new ArrayList<>()).add(cell);
  }

  private static String stem(String path) {
    return path.replaceAll(".*/|\\.\\w+$", "");
  }

  @Test
  void everyColumnOfNumbersIsDeclared() throws IOException {
    assertThat(tables().stream().map(MeasureTest::stem))
        .contains(
            "points",
            "track",
            "variogram-directional",
            "surface",
            "zones",
            "memberships",
            "biplot",
            "sampling",
            "stability",
            "seasons",
            "layout",
            "response-curve",
            "response-curves",
            "gwr",
            "zone-means",
            "sda",
            "curves",
            "gibbs",
            "replanting-means",
            "profit",
            "prescription",
            "plots",
            "ab-line",
            "trials",
            "curve",
            "strips");
    List<String> undeclared = new ArrayList<>();
    for (String path : tables()) {
      columns("metric", path)
          .forEach(
              (name, cells) -> {
                if (cells.stream().anyMatch(cell -> Decimals.parse(cell).isPresent())
                    && Measure.of(stem(path), name).isEmpty()) {
                  undeclared.add(path + " " + name);
                }
              });
    }
    assertThat(undeclared).isEmpty();
  }

  /** A prescription is drawn anew in the field's units, and two inputs' rates are set apart. */
  @Test
  void everyNumberIsInTheUnitThatItsColumnNames() throws IOException {
    for (String path : tables()) {
      if (stem(path).matches("prescription|response-curves")) {
        continue;
      }
      List<List<String>> metric = List.copyOf(columns("metric", path).values());
      List<Map.Entry<String, List<String>>> us = List.copyOf(columns("us", path).entrySet());
      assertThat(us).as(path).hasSameSizeAs(metric);
      for (int c = 0; c < us.size(); c++) {
        String name = us.get(c).getKey();
        Double factor = FACTORS.get(name.replaceFirst("^[^_]*", ""));
        assertThat(factor).as(path + " " + name).isNotNull();
        assertThat(us.get(c).getValue()).hasSameSizeAs(metric.get(c));
        for (int row = 0; row < metric.get(c).size(); row++) {
          String stored = metric.get(c).get(row);
          String shown = us.get(c).getValue().get(row);
          if (factor == 1 || Decimals.parse(stored).isEmpty()) {
            assertThat(shown).as(path + " " + name).isEqualTo(stored);
          } else {
            double expected = factor * Double.parseDouble(stored);
            assertThat(Double.parseDouble(shown))
                .as(path + " " + name)
                .isCloseTo(expected, within(1e-5 * Math.abs(expected)));
          }
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "field/layers/yield/points.csv, x lon value_bu_ac",
    "field/layers/yield/points.geojson, value_bu_ac",
    "field/layers/yield/track.csv, swathWidth_ft heading",
    "field/layers/yield/surface.csv, value_bu_ac variance_bu_ac_sq",
    "field/layers/elevation/variogram.csv, lag distance_ft semivariance_ft_sq",
    "field/zones/zones.geojson, area_ac means.elevation_ft means.conductivity_ms_m",
    "field/stability/stability.csv, mean_bu_ac temporalSd_bu_ac",
    "field/trials/n/layout.csv, rate_lb_ac treatment_lb_ac covariate.elevation_ft",
    "field/trials/n/gwr.csv, response_bu_ac_per_lb_ac curvature_bu_ac_per_lb_ac_sq"
        + " gain.160.592.se_bu_ac",
    "field/trials/n/gibbs.csv, baseYield_bu_ac maxYieldRate_lb_ac",
    "field/trials/n/profit.csv, prescribed_lb_ac prescribedProfit_money_ac",
    "field/trials/n/prescription.geojson, rate_lb_ac area_ac",
    "field/trials/named/gwr.csv, response_bu_ac",
    "field/trials/named/layout.csv, treatment",
    "field/trials/two/response-curves.csv, rate.a_lb_ac rate.b_gal_ac gain_bu_ac",
    "field/trials/two/inputs/b/profit-curve.csv, treatment_gal_ac profit_money_ac",
    "field/plans/p/plots.csv, length_ft rate.urea_lb_ac",
    "field/plans/p/plots.geojson, urea_lb_ac",
    "field/pool/curve.csv, rate_lb_ac gain_bu_ac",
    "strips/pool/table/strips.csv, treated_bu_ac control_bu_ac"
  })
  void aColumnNamesItsUnit(String path, String names) throws IOException {
    assertThat(columns("us", path)).containsKeys(names.split(" ", -1));
  }
}
