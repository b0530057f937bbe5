package org.windrow.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.json.Json;
import org.windrow.text.Decimals;

/** What the farmer is handed, of a field with a trial, zones, a plan and a pool. */
@Tag("slow")
class ReportTest {
  private static final String FIELD =
      """
      id: f
      layers:
        - {id: y, file: f/yield.csv, crop: corn}
        - {id: conductivity, file: f/soil.csv, kind: soil}
      zoning: {layers: [conductivity]}
      trials:
        - id: n
          layer: y
          rate: nitrogen
          rateUnit: kg/ha
          usualRate: 60
          prices: {grain: 0.18/kg, input: 0.9, currency: $}
          prescription: {product: urea, nutrientPercent: 46}
      plans:
        - {id: p, harvesterWidth: 9, inputs: [{id: n, usualRate: 100, rateUnit: kg/ha, width: 18}]}
      pool: {file: strips.csv, unit: t/ha, crop: corn, prices: {grain: 180, input: 30}}
      """;

  @TempDir static Path folder;

  /** The command's lines, but for those that quote files; the report; and its words alone. */
  private record Told(String printed, String html, String text) {}

  private static Told us;

  @BeforeAll
  static void analyseInUsUnits() throws IOException {
    Cli.run("simulate", "--out", folder.resolve("f"), "--readings", 4000, "--seed", 3);
    Files.writeString(
        folder.resolve("strips.csv"),
        IntStream.range(0, 20)
            .mapToObj(i -> i % 5 + "," + (10.3 + 0.2 * Math.sin(i)) + ",10\n")
            .collect(Collectors.joining("", "trial,treated,control\n", "")));
    us = analyse("units", "us");
  }

  private static Told analyse(String key, String value) throws IOException {
    Path description = Files.writeString(folder.resolve("f.yaml"), FIELD + key + ": " + value);
    Cli run = Cli.run("analyze", description, "--out", folder.resolve(value), "--verbose");
    assertThat(run.exitCode()).as(run.err()).isZero();
    String html = Files.readString(folder.resolve(value).resolve("report.html"));
    return new Told(
        run.out().replaceAll("(?m)^.*(EPSG:4326|report\\.html).*$", ""),
        html,
        html.replaceAll("(?s)<style>.*</style>|<[^>]*>", " ").replace("&#39;", "'"));
  }

  @Test
  void usUnitsLeaveNoMetricOne() {
    assertThat(us.text())
        .contains("Pooled trials", "Plan p", "Management zones", "Prescription of urea")
        .contains("Grain at $4.57 a bushel; the input at $0.41 a pound");
    assertThat(List.of(us.text(), us.printed()))
        .allSatisfy(
            text ->
                assertThat(text)
                    .contains("bu/ac", "lb/ac")
                    .doesNotContainPattern("/ha\\b|hectare|tonne|metre|\\d (ha|kg|t|l|m|km)\\b"));
  }

  @Test
  void spanishLeavesNoEnglish() throws IOException {
    Told spanish = analyse("language", "es");
    assertThat(spanish.html()).contains("<html lang=\"es\">", "Prescripción de urea");
    assertThat(List.of(spanish.text(), spanish.printed()))
        .allSatisfy(
            text ->
                assertThat(text)
                    .containsPattern("\\d,\\d+ t/ha")
                    .doesNotContainPattern("\\d\\.\\d+ t/ha")
                    .doesNotContainPattern(
                        "(?i)\\b(the|of|and|is|was|to|in|with|field|trial|rate|zone|map|mean)\\b"));
  }

  @Test
  void theReportAndTheCommandGiveTheResultsOwnSentencesAndCount() throws IOException {
    String used = Decimals.exact(result("effects").get("points").asInt());
    assertThat(List.of(us.text(), us.printed()))
        .allSatisfy(
            text -> assertThat(text.replace(",", "")).contains(used + " readings were used"));
    List<String> sentences =
        Stream.concat(
                Stream.of("advice", "gain", "money").map(result("verdict")::get),
                result("prescription").get("sentences").valueStream())
            .map(JsonNode::asText)
            .toList();
    assertThat(us.text()).contains(sentences);
    assertThat(us.printed()).contains(sentences);
  }

  @Test
  void theDescriptionIsADownloadAndNotText() {
    assertThat(us.text()).doesNotContain("{", "}", "&quot;");
    String link = us.html().replaceFirst("(?s).*data:application/json[^,]*,([^\"]*).*", "$1");
    assertThat(
            DescriptionReader.read(URLDecoder.decode(link, UTF_8).getBytes(UTF_8), null).trials())
        .hasSize(1);
  }

  private static JsonNode result(String name) throws IOException {
    return Json.MAPPER.readTree(folder.resolve("us/trials/n/" + name + ".json").toFile());
  }
}
