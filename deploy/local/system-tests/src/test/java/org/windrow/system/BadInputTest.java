package org.windrow.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.windrow.cli.Client;
import org.windrow.model.input.Limits;
import org.windrow.model.input.Problem;
import org.windrow.model.json.Json;
import org.windrow.model.result.FieldStatus;
import org.windrow.simulator.SimulatedField;
import org.windrow.simulator.StripTrial;

/** What a user is told about a file or request that cannot be used as it is. */
@Tag("slow")
class BadInputTest {
  @TempDir Path folder;

  private Cli analyse(Path description, String out) throws IOException {
    return Cli.analyse(description, SharedStack.stack().url(), folder.resolve(out));
  }

  private static HttpResponse<String> send(String method, String path, String body)
      throws IOException {
    return Http.send(method, SharedStack.stack().url() + path, body);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          missing-column | 1 | no column 'v'
          not-a-number   | 1 | row 8 (line 9), column 'v': 'wet' is not a number
          empty          | 1 | the file is empty
          metres         | 1 | look like metres, not degrees
          unknown-crs    | 1 | unknown CRS 'EPSG:99999'
          constant       | 1 | the values are constant
          three-points   | 1 | a variogram needs at least 10 points, and the layer has 3
          collinear      | 0 | Map:
          repeated       | 0 | Map:
          one-place      | 1 | pairs of points at different places
          one-treatment  | 1 | only one treatment, '50'
          billion-cells  | 1 | cells, and the limit is 4,000,000
          all-removed    | 1 | cleaning removed every reading
          """)
  void badInputGetsAResultOrItsCause(String fault, int exitCode, String message)
      throws IOException {
    Random random = new Random(1);
    String rows =
        IntStream.range(0, fault.equals("three-points") ? 3 : 400)
            .mapToObj(
                i -> {
                  int site =
                      switch (fault) {
                        case "repeated" -> i / 3;
                        case "one-place" -> 0;
                        default -> i;
                      };
                  int east = fault.equals("collinear") ? site : site % 20;
                  int north = fault.equals("collinear") ? site : site / 20;
                  String value =
                      fault.equals("constant")
                          ? "7"
                          : fault.equals("not-a-number") && i == 7
                              ? "wet"
                              : String.valueOf(
                                  (fault.equals("all-removed") ? -8 : 8)
                                      + Math.sin(east / 4.0)
                                      + 0.3 * random.nextGaussian());
                  return (500_000 + 8 * east)
                      + ","
                      + (4_650_000 + 8 * north)
                      + ","
                      + value
                      + ","
                      + (fault.equals("one-treatment") ? 50 : 50 * (i / 2 % 2));
                })
            .collect(Collectors.joining("\n"));
    Files.writeString(
        folder.resolve("data.csv"),
        fault.equals("empty")
            ? ""
            : (fault.equals("missing-column") ? "x,y,w,rate\n" : "x,y,v,rate\n") + rows);
    String crs =
        switch (fault) {
          case "metres" -> "4326";
          case "unknown-crs" -> "99999";
          default -> "32615";
        };
    Cli run =
        analyse(
            Files.writeString(
                folder.resolve("field.yaml"),
                """
                id: %s
                cellSize: %s
                layers: [{id: yield, file: data.csv, crs: 'EPSG:%s', columns: {value: v}}]
                trials: [{id: t, rate: rate}]
                """
                    .formatted(fault, fault.equals("billion-cells") ? 0.005 : 10, crs)),
            "out");
    assertThat(run.out() + run.err())
        .contains(message)
        .doesNotContain("Exception", "NaN", "a fault in Windrow");
    assertThat(run.exitCode()).isEqualTo(exitCode);
    Cli.results(folder.resolve("out"))
        .forEach(
            (path, content) ->
                assertThat(
                        path.matches(".*\\.(tif|zip)")
                            ? ""
                            : content.replaceAll("base64,[^\"]+", ""))
                    .as(path)
                    .doesNotContain("NaN", "Infinity", "a fault in Windrow"));
  }

  @Test
  void aRefusedUploadLeavesTheLayerAndDeletionRemovesTheField() throws Exception {
    Client client = SharedStack.client();
    Path file =
        new SimulatedField(StripTrial.Settings.typical(400, 1))
            .write(folder, "unused")
            .resolveSibling("kept.yaml");
    assertThat(
            analyse(
                    Files.writeString(file, "id: kept\nlayers: [{id: yield, file: yield.csv}]"),
                    "first")
                .exitCode())
        .isZero();
    FieldStatus before = client.status("kept").orElseThrow();
    HttpResponse<String> refusal =
        send(
            "PUT",
            "/api/v1/fields/kept/layers/yield",
            "lon,lat,yield (t/ha)\n-93.6,42,9\n-93.6,42,nine\n");
    assertThat(refusal.headers().firstValue("Content-Type").orElseThrow())
        .startsWith(Problem.MEDIA_TYPE);
    assertThat(Json.read(refusal.body().getBytes(UTF_8), Problem.class))
        .matches(
            problem -> problem.status() == 400 && problem.detail().startsWith("yield.csv: row 2"));
    assertThat(send("PUT", "/api/v1/fields/kept/layers/yeild", "x").body())
        .contains("404", "did you mean 'yield'");
    assertThat(send("POST", "/api/v1/fields/kept/layers/yield/readings", "\n{}").body())
        .contains("400", "line 2");
    assertThat(send("PUT", "/api/v1/fields/kept", " ".repeat(Limits.DESCRIPTION_BYTES + 1)).body())
        .contains("413", "256 KB");
    assertThat(client.status("kept")).contains(before);

    client.delete("kept");
    await().atMost(Duration.ofMinutes(2)).until(() -> client.status("kept").isEmpty());
    assertThat(client.result("kept", "layers/yield/points.csv")).isEmpty();
  }

  @Test
  void answersAreInTheFieldsLanguageAndItsDescriptionStaysAsTyped() throws Exception {
    String field = "/api/v1/fields/typed";
    assertThat(
            send("PUT", field, "language: es\nunits: us\nlayers: [{id: corn, swathWidth: 30 ft}]")
                .statusCode())
        .isEqualTo(200);
    await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () ->
                send("GET", "/api/v1/results/typed/description", "").body().contains("\"30 ft\""));

    String file = "lon,lat,yield (t/ha)\n-93.6,42,9\n-93.6001,42,8\n";
    JsonNode receipt =
        Json.MAPPER.readTree(send("PUT", field + "/layers/corn?fileName=corn.csv", file).body());
    assertThat(receipt.at("/detected/notes/0").asText()).startsWith("se supuso que el cultivo");
    assertThat(receipt.path("facts").path("/detected/notes/0").path("kind").asText())
        .isEqualTo("reading.crop-inferred");

    String unitless = file.replace(" (t/ha)", "");
    JsonNode inspection =
        Json.MAPPER.readTree(send("POST", field + "/layers/corn/inspection", unitless).body());
    assertThat(inspection.path("problem").asText()).contains("no se indica la unidad");
    assertThat(inspection.at("/questions/0/setting").toString()).isEqualTo("[\"units\",\"value\"]");
    assertThat(send("POST", "/api/v1/fields/absent/layers/corn/inspection", unitless).body())
        .contains("is not stated");
    assertThat(
            Json.read(
                    send("PUT", field + "/layers/corn", unitless).body().getBytes(UTF_8),
                    Problem.class)
                .questions())
        .singleElement()
        .matches(
            question -> question.setting().equals(List.of("layers", "corn", "units", "value")));
  }

  @Test
  void aBareFileIsAnalysedOrAskedForItsUnit() throws IOException {
    Path file =
        new SimulatedField(StripTrial.Settings.typical(1200, 1))
            .write(folder, "unused")
            .resolveSibling("yield.csv");
    assertThat(analyse(file, "out").out()).contains("Map:", "Zones:");
    Cli run =
        analyse(
            Files.writeString(
                folder.resolve("no unit.csv"), Files.readString(file).replace(" (t/ha)", "")),
            "other");
    assertThat(run.exitCode()).isEqualTo(1);
    assertThat(run.err()).contains("no unit.csv: the unit of the column 'yield' is not stated");
  }
}
