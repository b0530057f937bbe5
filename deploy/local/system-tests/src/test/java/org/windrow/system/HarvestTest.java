package org.windrow.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.awaitility.Awaitility;
import org.eclipse.paho.client.mqttv3.MqttClient;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.GeometryFactory;
import org.windrow.cli.Client;
import org.windrow.cli.LocalStack;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.json.Json;
import org.windrow.model.result.Effect;
import org.windrow.model.result.LmmSummary;
import org.windrow.simulator.FaultyHarvest;
import org.windrow.simulator.StripTrial;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.GeoJson;
import org.windrow.spatial.geometry.Points;
import org.windrow.testbroker.Mosquitto;

/** A faulty harvest by two machines reaches the packaged stack in each way, and ends the same. */
@Tag("slow")
class HarvestTest {
  private static final FaultyHarvest HARVEST = new FaultyHarvest(4000, 3);
  private static final String FIELD =
      "id: %s\nlayers: [{id: yield%s}]\ntrials: [{id: t, rate: nitrogen, lmm: {}}]";

  @TempDir static Path folder;
  private static Mosquitto mqtt;
  private static LocalStack stack;
  private static Client client;
  private static Map<String, String> uploaded;

  @BeforeAll
  static void uploadTheFile() throws IOException {
    Awaitility.setDefaultTimeout(Duration.ofMinutes(2));
    mqtt = Mosquitto.isInstalled() ? new Mosquitto(folder) : null;
    stack =
        new LocalStack(
            LocalStack.freePort(),
            null,
            List.of("-Xmx1g", "-Dwindrow.mqtt.url=" + (mqtt == null ? "" : mqtt.url())));
    client = new Client(stack.url());
    HARVEST.writeCsv(folder.resolve("harvest.csv"));
    assertThat(analyse("file", FIELD.formatted("file", ", file: harvest.csv")).out())
        .contains("Read as delimited text in EPSG:4326, corn", "Machine B: flow delay");
    uploaded = Cli.results(folder.resolve("file"));
  }

  @AfterAll
  static void stop() {
    stack.close();
    if (mqtt != null) {
      mqtt.close();
    }
  }

  private static Cli analyse(String out, String description) throws IOException {
    Cli run =
        Cli.run(
            "analyze",
            "--verbose",
            Files.writeString(folder.resolve("field.yaml"), description),
            "--server",
            stack.url(),
            "--out",
            folder.resolve(out),
            "--timeout",
            180);
    assertThat(run.exitCode()).as(run.err()).isZero();
    return run;
  }

  private static void describeLive(String field) {
    client.describe(DescriptionReader.read(FIELD.formatted(field, "").getBytes(UTF_8), null));
  }

  private static void awaitTheResultsOfTheFile(String field) {
    for (String path :
        List.of(
            "layers/yield/points.csv",
            "layers/yield/surface.csv",
            "zones/zones.csv",
            "trials/t/lmm.json")) {
      await(path)
          .until(
              () ->
                  client
                      .result(field, path)
                      .filter(content -> new String(content, UTF_8).equals(uploaded.get(path)))
                      .isPresent());
    }
  }

  @Test
  void aReplayEndsLikeTheUpload() {
    describeLive("replayed");
    Cli run =
        Cli.run(
            "replay",
            folder.resolve("harvest.csv"),
            "--field",
            "replayed",
            "--speed",
            1000,
            "--server",
            stack.url());
    assertThat(run.out()).as(run.err()).contains("Sent " + HARVEST.readings().size() + " readings");
    awaitTheResultsOfTheFile("replayed");
  }

  @Test
  void mqttAndHttpAfterADeadSpotEndLikeTheUpload() throws Exception {
    Assumptions.assumeTrue(mqtt != null, "mosquitto is not installed");
    describeLive("mixed");
    await().until(() -> Files.readString(stack.log()).contains("Taking readings from the MQTT"));
    Map<Boolean, List<String>> byMachine =
        HARVEST.logged().stream()
            .collect(
                Collectors.partitioningBy(
                    reading -> reading.machine().equals("A"),
                    Collectors.mapping(
                        reading -> reading.toJson().toString(), Collectors.toList())));
    List<String> overMqtt = byMachine.get(true);
    try (MqttClient gateway = new MqttClient(mqtt.url(), "gateway", null)) {
      gateway.connect();
      // The newest first, and in batches that overlap.
      for (int end = overMqtt.size(); end > 0; end -= 150) {
        gateway.publish(
            "windrow/mixed/yield/readings",
            String.join("\n", overMqtt.subList(Math.max(0, end - 200), end)).getBytes(UTF_8),
            1,
            false);
      }
      gateway.disconnect();
    }
    client.append("mixed", "yield", byMachine.get(false));
    awaitTheResultsOfTheFile("mixed");
  }

  @Test
  void treatmentsMayComeFromADesignOrAnAsAppliedLog() throws IOException {
    Map<Integer, Double> strips = new TreeMap<>();
    Crs utm = Crs.named(StripTrial.CRS);
    HARVEST.readings().stream()
        .filter(reading -> reading.fault().isEmpty())
        .forEach(
            reading ->
                strips.put(
                    (int)
                        ((utm.fromLonLat(
                                        new Points(
                                            new double[] {reading.logged().lon()},
                                            new double[] {reading.logged().lat()}))
                                    .x()[0]
                                - 450_000)
                            / 18),
                    reading.rate()));
    Files.writeString(
        folder.resolve("design.json"),
        strips.entrySet().stream()
            .map(
                strip ->
                    "{\"type\":\"Feature\",\"properties\":{\"N\":"
                        + strip.getValue()
                        + "},\"geometry\":"
                        + GeoJson.write(
                            utm.toLonLat(
                                new GeometryFactory()
                                    .toGeometry(
                                        new Envelope(
                                            450_000 + 18 * strip.getKey(),
                                            450_018 + 18 * strip.getKey(),
                                            4_649_990,
                                            4_651_000))))
                        + "}")
            .collect(
                Collectors.joining(",", "{\"type\":\"FeatureCollection\",\"features\":[", "]}")));
    Files.writeString(
        folder.resolve("applied.csv"),
        "x,y,Rate (kg/ha)\n"
            + strips.entrySet().stream()
                .flatMap(
                    strip ->
                        IntStream.range(0, 200)
                            .mapToObj(
                                k ->
                                    (450_009 + 18 * strip.getKey())
                                        + ","
                                        + (4_649_990 + 4 * k)
                                        + ","
                                        + strip.getValue()))
                .collect(Collectors.joining("\n")));
    analyse(
        "joined",
        """
        id: joined
        layers: [{id: yield, file: harvest.csv, mapping: {method: none}}, {id: n, file: applied.csv, kind: applied, crs: 32615, mapping: {method: none}}]
        trials: [{id: drawn, design: design.json, rate: N, lmm: {}}, {id: logged, rateLayer: n, lmm: {}}]
        """);
    Effect expected =
        Json.read(uploaded.get("trials/t/lmm.json").getBytes(UTF_8), LmmSummary.class)
            .effects()
            .get("180");
    for (String trial : List.of("drawn", "logged")) {
      assertThat(
              Json.read(
                      Files.readAllBytes(folder.resolve("joined/trials/" + trial + "/lmm.json")),
                      LmmSummary.class)
                  .effects()
                  .get("180")
                  .estimate())
          .isCloseTo(expected.estimate(), within(0.5 * expected.se()));
    }
  }
}
