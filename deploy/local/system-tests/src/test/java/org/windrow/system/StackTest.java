package org.windrow.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.GeometryFactory;
import org.windrow.cli.Analysis;
import org.windrow.cli.Client;
import org.windrow.cli.FieldFiles;
import org.windrow.cli.LocalStack;
import org.windrow.cli.ResultFolder;
import org.windrow.model.Json;
import org.windrow.model.Limits;
import org.windrow.model.Problem;
import org.windrow.model.result.FieldStatus;
import org.windrow.model.result.GwrSummary;
import org.windrow.model.result.Receipt;
import org.windrow.simulator.SimulatedField;
import org.windrow.simulator.StripTrial;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.GeoJson;

/** All services in one JVM on the embedded broker, as users meet them. */
class StackTest {
  @TempDir static Path data;
  private static LocalStack stack;
  private static Client client;

  @TempDir Path folder;

  @BeforeAll
  static void start() throws IOException {
    Awaitility.setDefaultTimeout(Duration.ofMinutes(2));
    stack =
        new LocalStack(LocalStack.freePort(), data, List.of("-Xmx1g", "-XX:TieredStopAtLevel=1"));
    client = new Client(stack.url());
  }

  @AfterAll
  static void stop() {
    stack.close();
  }

  private Cli analyse(Path description, String out) {
    return Cli.run(
        "analyze",
        description,
        "--server",
        stack.url(),
        "--out",
        folder.resolve(out),
        "--timeout",
        180);
  }

  private Path simulate(String id) throws IOException {
    Path description =
        new SimulatedField(StripTrial.Settings.typical(1200, 1)).write(folder.resolve("field"), id);
    Cli run = analyse(description, "first");
    assertThat(run.exitCode()).as(run.err()).isZero();
    assertThat(run.out())
        .contains(
            "Layer yield: kept", "Map:", "Zones:", "mixed model", "GWR", "Verdict on nitrogen");
    return description;
  }

  private static HttpResponse<String> send(String method, String path, String body) {
    return Http.send(method, stack.url() + path, body);
  }

  private static List<String> computed(String field) throws IOException {
    return Pattern.compile(field + ": (\\S+) computed")
        .matcher(Files.readString(stack.log()))
        .results()
        .map(match -> match.group(1))
        .toList();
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
  void aNewSettingRecomputesOnlyWhatDependsOnIt() throws Exception {
    String text = Files.readString(simulate("settings"));
    int before = computed("settings").size();
    String changed =
        text.replace("\"crop\": \"corn\"", "\"crop\": \"corn\", \"mapping\": {\"neighbours\": 12}")
            .replace("\"rate\": \"nitrogen\"", "\"rate\": \"nitrogen\", \"stripWidth\": 20");
    String revision =
        Json.read(
                send("PUT", "/api/v1/fields/settings", changed).body().getBytes(UTF_8),
                Receipt.class)
            .revision();
    await()
        .until(
            () ->
                client
                    .status("settings")
                    .filter(
                        status ->
                            status.description().equals(revision)
                                && status.state() == FieldStatus.State.DONE)
                    .isPresent());
    assertThat(computed("settings").stream().skip(before))
        .containsExactlyInAnyOrder(
            "layers/yield/surface",
            "layers/correlations",
            "trials/nitrogen/layout",
            "trials/nitrogen/gwr",
            "trials/nitrogen/zone-model",
            "trials/nitrogen/decision",
            "trials/nitrogen/prescription",
            "trials/nitrogen/verdict",
            "trials/nitrogen/curves");
    assertThat(
            Json.read(
                    client.result("settings", "trials/nitrogen/gwr.json").orElseThrow(),
                    GwrSummary.class)
                .bandwidth())
        .isEqualTo(30);
  }

  @Test
  void aRefusedUploadLeavesTheLayerAndDeletionRemovesTheField() throws Exception {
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
    await().until(() -> client.status("kept").isEmpty());
    assertThat(client.result("kept", "layers/yield/points.csv")).isEmpty();
  }

  @Test
  @Timeout(value = 240, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void readingsSentLateTwiceAndOutOfOrderEndLikeTheFile() throws Exception {
    Path description = simulate("file");
    Files.writeString(description, SimulatedField.description("live", null));
    Analysis live =
        new Analysis(client, FieldFiles.open(description), new PrintWriter(Writer.nullWriter()));
    assertThat(
            live.await(Duration.ofMinutes(2)).results().get("layers/yield/cleaning").awaitingData())
        .isTrue();
    List<String> readings =
        new ArrayList<>(new SimulatedField(StripTrial.Settings.typical(1200, 1)).liveReadings());
    readings.addAll(List.copyOf(readings.subList(0, 300)));
    Collections.shuffle(readings, new Random(1));
    try (Stream<String> events =
        Http.CLIENT
            .send(
                HttpRequest.newBuilder(URI.create(client.resultUrl("live", "events"))).build(),
                HttpResponse.BodyHandlers.ofLines())
            .body()) {
      IntStream.range(0, 5)
          .forEach(
              batch ->
                  client.append("live", "yield", readings.subList(300 * batch, 300 * (batch + 1))));
      Map<String, FieldStatus.Result> expected = client.status("file").orElseThrow().results();
      assertThat(
              events
                  .filter(line -> line.startsWith("data:"))
                  .map(line -> Json.read(line.substring(5).getBytes(UTF_8), FieldStatus.class))
                  .filter(status -> status.state() == FieldStatus.State.DONE)
                  .anyMatch(
                      status ->
                          Stream.of(
                                  "layers/yield/surface",
                                  "trials/nitrogen/gwr",
                                  "trials/nitrogen/lmm")
                              .allMatch(
                                  name ->
                                      status
                                          .results()
                                          .get(name)
                                          .revision()
                                          .equals(expected.get(name).revision()))))
          .isTrue();
    }
    assertThat(client.result("live", "layers/yield/points.csv").orElseThrow())
        .isEqualTo(Files.readAllBytes(folder.resolve("first/layers/yield/points.csv")));
  }

  @Test
  void stopsCleanlyAndHasEverythingBackEvenWithoutItsCaches() throws IOException {
    simulate("restart");
    assertThatThrownBy(
            () ->
                new LocalStack(
                        LocalStack.freePort(),
                        Files.createSymbolicLink(folder.resolve("same"), data),
                        List.of())
                    .close())
        .hasMessageContaining("another stack is using");
    stack.close();
    assertThat(data.resolve("kafka/.kafka_cleanshutdown")).exists();
    Files.move(data.resolve("cache"), data.resolve("old-cache"));
    start();
    new ResultFolder(folder.resolve("second"))
        .download(client, client.status("restart").orElseThrow());
    assertThat(Cli.results(folder.resolve("second")).equals(Cli.results(folder.resolve("first"))))
        .isTrue();
    assertThat(computed("restart")).isEmpty();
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

  @Test
  void plotsInLocalCoordinatesAreSampledWithProgress() throws IOException {
    Random random = new Random(1);
    Files.write(
        folder.resolve("plots.csv"),
        Stream.concat(
                Stream.of("x,y,rate,yield (t/ha)"),
                IntStream.range(0, 240)
                    .mapToObj(
                        i ->
                            (i % 16)
                                + ","
                                + (i / 16)
                                + ","
                                + 50 * random.nextInt(4)
                                + ","
                                + (5 + random.nextDouble())))
            .toList());
    Files.writeString(
        folder.resolve("lane.geojson"),
        GeoJson.write(
            Crs.LOCAL.toLonLat(new GeometryFactory().toGeometry(new Envelope(2.5, 3.5, -1, 20)))));
    Cli run =
        analyse(
            Files.writeString(
                folder.resolve("field.yaml"),
                "id: plots\n"
                    + "layers: [{id: yield, file: plots.csv, mapping: {method: none}}]\n"
                    + "trials: [{id: t, exclusions: lane.geojson, curves: {knotCount: 30, gibbs:"
                    + " {iterations: 6000}}}]"),
            "out");
    assertThat(run.exitCode()).as(run.err()).isZero();
    assertThat(run.out()).contains("225 points; dropped 15 excluded", "local origin");
    assertThat(run.err()).containsPattern("\\d+% +trials/t/gibbs");
  }

  @Test
  void openApiDescribesTheRoutes() throws Exception {
    JsonNode api = Json.MAPPER.readTree(send("GET", "/q/openapi?format=json", "").body());
    assertThat(api.get("paths").fieldNames())
        .toIterable()
        .contains(
            "/api/v1/fields/{field}",
            "/api/v1/fields/{field}/layers/{layer}",
            "/api/v1/fields/{field}/layers/{layer}/readings",
            "/api/v1/results/{field}/status");
    assertThat(api.at("/components/schemas/LayerKind/enum").toString()).contains("\"yield\"");
    assertThat(api.findValuesAsText("$ref"))
        .allMatch(ref -> !api.at(ref.substring(1)).isMissingNode());
  }
}
