package org.windrow.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.windrow.model.json.Json;
import org.windrow.simulator.StripTrial;

/**
 * One trial, stated in random mixes of units, gives the same advice, money and product on the
 * ground. The factors here are the test's own.
 */
@Tag("slow")
class UnitMixesTest {
  private static final int MIXES = Integer.getInteger("windrow.mixes", 18);
  private static final double POUND = 0.45359237;
  private static final double GALLON = 3.785411784;
  private static final double ACRE = 0.40468564224;
  private static final double BUSHEL = 56 * POUND;

  /** In kg, litres or seeds, and in hectares. */
  private static final Map<String, Double> SIZES =
      Map.ofEntries(
          Map.entry("kg", 1.0),
          Map.entry("t", 1000.0),
          Map.entry("lb", POUND),
          Map.entry("cwt", 100 * POUND),
          Map.entry("short-ton", 2000 * POUND),
          Map.entry("bu", BUSHEL),
          Map.entry("l", 1.0),
          Map.entry("m3", 1000.0),
          Map.entry("gal", GALLON),
          Map.entry("qt", GALLON / 4),
          Map.entry("seeds", 1.0),
          Map.entry("kseeds", 1000.0),
          Map.entry("ha", 1.0),
          Map.entry("ac", ACRE),
          Map.entry("m2", 1e-4));

  /** What the input is metered as. {@code scale} of its first unit stand for one of the trial's. */
  private record Metering(
      List<String> rates, List<String> amounts, double scale, String ddi, double perTaskDataStep) {}

  private static final List<Metering> METERINGS =
      List.of(
          new Metering(
              List.of("kg/ha", "lb/ac", "t/ha"),
              List.of("kg", "lb", "t", "short-ton"),
              1,
              "0006",
              0.01),
          new Metering(
              List.of("l/ha", "gal/ac", "qt/ac", "m3/ha"),
              List.of("l", "gal", "m3"),
              1,
              "0001",
              1e-4),
          new Metering(
              List.of("seeds/ha", "seeds/ac", "seeds/m2", "kseeds/ac"),
              List.of("seeds", "kseeds"),
              500,
              "000B",
              10));

  private static final double GRAIN_PER_KG = 0.18;
  private static final double INPUT_PRICE = 1.2;
  private static final double USUAL_RATE = 180;

  /** Advice is a round number of the grower's own unit, so it may differ by half of a step. */
  private static final double ROUNDING = 6;

  private static final StripTrial GROUND =
      StripTrial.simulate(new StripTrial.Settings(2400, 1, 0, 0, 40));

  @TempDir static Path folder;
  private static Path metric;

  private static double size(String unit) {
    String[] parts = unit.split("/", -1);
    return SIZES.get(parts[0]) / (parts.length == 1 ? 1 : SIZES.get(parts[1]));
  }

  /** Seed 0 takes the first of each choice, which is metric and bare. */
  private static final class Mix {
    final int seed;
    final Random random;
    final Metering metering;

    Mix(int seed) {
      this.seed = seed;
      random = new Random(seed * 0x9E3779B97F4A7C15L);
      metering = METERINGS.get(seed % METERINGS.size());
    }

    <T> T any(List<T> choices) {
      return choices.get(seed == 0 ? 0 : random.nextInt(choices.size()));
    }

    /** A null unit is the bare number, in the unit that the manual gives it. */
    String rate(double rate, String bareIn) {
      String unit = bareIn != null && any(List.of(true, false)) ? null : any(metering.rates);
      return metering.scale * rate / size(unit == null ? bareIn : unit)
          + (unit == null ? "" : " " + unit);
    }

    String price(double each, List<String> units, String bareIn) {
      String unit = bareIn != null && any(List.of(true, false)) ? null : any(units);
      return each * size(unit == null ? bareIn : unit) + (unit == null ? "" : "/" + unit);
    }

    Path analyse() throws IOException {
      Path own = Files.createDirectory(folder.resolve("mix" + seed));
      String yieldUnit = any(List.of("t/ha", "bu/ac", "kg/ha"));
      String fileUnit = any(metering.rates);
      String source = any(List.of("header", "rateUnit", "layer", "layer and rateUnit"));
      String rateUnit = source.equals("layer and rateUnit") ? any(metering.rates) : fileUnit;
      StringBuilder rows =
          new StringBuilder(
              "x,y,yield ("
                  + yieldUnit
                  + "),rate"
                  + (source.equals("rateUnit") ? "" : " (" + fileUnit + ")")
                  + "\n");
      for (int i = 0; i < GROUND.rates().length; i++) {
        double rate = GROUND.rates()[i];
        double tonnes = GROUND.yields()[i] + 0.03 * rate - 1e-4 * rate * rate;
        rows.append(
            String.format(
                Locale.ROOT,
                "%.3f,%.3f,%.9f,%.9f%n",
                GROUND.points().x()[i],
                GROUND.points().y()[i],
                1000 * tonnes / size(yieldUnit),
                metering.scale * rate / size(fileUnit)));
      }
      Files.writeString(own.resolve("harvest.csv"), rows);
      // A mass that is read from a layer is in kg/ha, and a bare number beside it is a question.
      String bareIn =
          source.equals("layer") && metering.equals(METERINGS.get(0)) && !fileUnit.equals("kg/ha")
              ? null
              : rateUnit;
      String layer =
          "file: harvest.csv, crs: '"
              + StripTrial.CRS
              + "', mapping: {method: none}, cleaning: {preset: none}";
      String description =
          """
          id: mix
          units: %s
          language: %s
          cellSize: %s
          layers:
            - {id: yield, crop: corn, swathWidth: %s, %s}
          %s
          trials:
            - id: t
              %s
              %s
              applicator: spreader
              control: %s
              usualRate: %s
              prices: {grain: %s, input: %s}
              response: {models: [quadratic]}
              prescription: {max: %s}
          """
              .formatted(
                  any(List.of("metric", "us")),
                  any(List.of("en", "es")),
                  any(List.of("9.144", "30 ft", "10 yd")),
                  any(List.of("9", "900 cm", 9 / 0.3048 + " ft")),
                  layer,
                  source.startsWith("layer")
                      ? "  - {id: applied, kind: applied, columns: {value: rate ("
                          + fileUnit
                          + ")}, "
                          + layer
                          + "}"
                      : "",
                  source.startsWith("layer") ? "rateLayer: applied" : "rate: rate",
                  source.endsWith("rateUnit") ? "rateUnit: " + rateUnit : "",
                  rate(60, bareIn),
                  rate(USUAL_RATE, bareIn),
                  price(GRAIN_PER_KG, List.of("bu", "cwt", "kg", "short-ton"), "t"),
                  price(
                      INPUT_PRICE / metering.scale,
                      metering.amounts,
                      bareIn == null ? null : bareIn.split("/", -1)[0]),
                  rate(150, bareIn));
      Cli run =
          Cli.run(
              "analyze",
              Files.writeString(own.resolve("field.yaml"), description),
              "--out",
              own.resolve("out"));
      assertThat(run.exitCode()).as(description + run.err()).isZero();
      return own.resolve("out/trials/t");
    }
  }

  private static JsonNode summary(Path trial, String name) throws IOException {
    return Json.MAPPER.readTree(trial.resolve(name + ".json").toFile());
  }

  @BeforeAll
  static void analyseInMetricUnits() throws IOException {
    metric = new Mix(0).analyse();
    assertThat(summary(metric, "verdict").at("/bestRate/rate").asDouble())
        .isCloseTo((0.03 - INPUT_PRICE / GRAIN_PER_KG / 1000) / 2e-4, within(10.0));
  }

  static IntStream seeds() {
    return IntStream.rangeClosed(1, MIXES);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theAdviceTheMoneyAndTheProductAreTheSame(int seed) throws IOException {
    Mix mix = new Mix(seed);
    Path trial = mix.analyse();
    double toTrials = size(summary(trial, "layout").get("rateUnit").asText()) / mix.metering.scale;
    JsonNode verdict = summary(trial, "verdict");
    JsonNode expected = summary(metric, "verdict");
    for (String end : List.of("rate", "lower", "upper")) {
      assertThat(toTrials * verdict.get("bestRate").get(end).asDouble())
          .as(end)
          .isCloseTo(expected.get("bestRate").get(end).asDouble(), within(0.5));
    }
    assertThat(toTrials * verdict.get("control").asDouble()).isCloseTo(60, within(0.1));
    assertThat(verdict.at("/facts/~1advice/kind")).isEqualTo(expected.at("/facts/~1advice/kind"));
    JsonNode choice = summary(trial, "decision").get("uniform");
    JsonNode expectedChoice = summary(metric, "decision").get("uniform");
    double advised = toTrials * choice.get("rate").asDouble();
    assertThat(advised).isCloseTo(expectedChoice.get("rate").asDouble(), within(ROUNDING));
    assertThat(choice.at("/profit/estimate").asDouble())
        .isCloseTo(expectedChoice.at("/profit/estimate").asDouble(), withinPercentage(2));

    String unit = summary(trial, "prescription").get("unit").asText();
    double onTheGround = size(unit) * summary(trial, "prescription").get("defaultRate").asDouble();
    assertThat(onTheGround).isCloseTo(mix.metering.scale * advised, withinPercentage(0.6));
    double hectares = summary(metric, "prescription").get("areaHa").asDouble();
    assertThat(
            size(summary(trial, "prescription").get("totalUnit").asText())
                * summary(trial, "prescription").get("total").asDouble())
        .isCloseTo(onTheGround * hectares, withinPercentage(0.01));
    assertThat(exportedRates(trial, mix.metering, unit))
        .hasSizeGreaterThan(5)
        .allSatisfy(rate -> assertThat(rate).isCloseTo(onTheGround, withinPercentage(0.02)));
  }

  /** From every file for the cab, in kg, litres or seeds a hectare. */
  private static List<Double> exportedRates(Path trial, Metering metering, String unit)
      throws IOException {
    Stream.Builder<Double> rates = Stream.builder();
    for (NamedCsvRecord patch : Gdal.features(trial.resolve("prescription.geojson"), "")) {
      rates.add(size(unit) * Double.parseDouble(patch.getField("rate")));
    }
    for (Map.Entry<String, String> zip : Map.of("shp", "", "deere", "/Rx").entrySet()) {
      for (NamedCsvRecord patch :
          Gdal.features(trial.resolve("prescription-" + zip.getKey() + ".zip"), zip.getValue())) {
        rates.add(size(patch.getField("UNIT")) * Double.parseDouble(patch.getField("RATE")));
      }
    }
    for (String name : List.of("isoxml", "isoxml-v3")) {
      Path zip = trial.resolve("prescription-" + name + ".zip");
      assertThat(new String(member(zip, "TASKDATA.XML"), UTF_8))
          .contains("<PDV A=\"" + metering.ddi + "\"");
      IntBuffer cells =
          ByteBuffer.wrap(member(zip, ".BIN")).order(ByteOrder.LITTLE_ENDIAN).asIntBuffer();
      IntStream.range(0, cells.limit())
          .map(cells::get)
          .filter(steps -> steps > 0)
          .distinct()
          .forEach(steps -> rates.add(steps * metering.perTaskDataStep));
    }
    JsonNode adapt =
        Json.MAPPER.readTree(member(trial.resolve("prescription-adapt.zip"), "adapt.json"));
    rates.add(adapt.findValue("defaultRate").asDouble());
    return rates.build().toList();
  }

  private static byte[] member(Path zip, String ending) throws IOException {
    try (ZipFile archive = new ZipFile(zip.toFile())) {
      return archive
          .getInputStream(
              archive.stream()
                  .filter(entry -> entry.getName().endsWith(ending))
                  .findFirst()
                  .orElseThrow())
          .readAllBytes();
    }
  }
}
