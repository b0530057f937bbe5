package org.windrow.system;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.windrow.cli.Client;
import org.windrow.cli.LocalStack;
import org.windrow.model.data.Names;
import org.windrow.model.job.ForegoneOutcome;
import org.windrow.model.json.Json;
import org.windrow.model.result.FieldStatus;
import org.windrow.model.result.Receipt;
import org.windrow.simulator.SimulatedField;
import org.windrow.simulator.StripTrial;
import org.windrow.testbroker.Ports;

/**
 * Each earlier release fills a data folder, and today's {@code up} opens it. The descriptions go as
 * text, since today's reader would refuse some.
 */
@Timeout(value = 15, unit = TimeUnit.MINUTES)
@Tag("slow")
class DataFoldersTest {
  private static final int READINGS = 1200;
  private static final SimulatedField FIELD =
      new SimulatedField(StripTrial.Settings.typical(READINGS, 1));

  private static final String LIVE =
      """
      layers:
        - {id: yield, crop: corn}
        - {id: conductivity, file: soil.csv, kind: soil}
        - {id: elevation, file: soil.csv, kind: soil}
      zoning: {layers: [conductivity, elevation]}
      trials: [{id: n, rate: nitrogen, rateUnit: kg/ha, prices: {grain: 180, input: 1.2}}]
      """;
  private static final String UPLOADED =
      """
      layers: [{id: yield, file: yield.csv, crop: corn}]
      trials:
        - {id: n, rate: nitrogen, rateUnit: kg/ha, prices: {grain: 180, input: 1.2}}
        - {id: cheap, rate: nitrogen, rateUnit: kg/ha, prices: {grain: 4.5, input: 1.2}}
        - {id: unitless, rate: nitrogen, prices: {grain: 180, input: 1.2}}
      """;
  private static final String PLAN =
      """
      boundary: boundary.geojson
      plans:
        - id: p
          harvesterWidth: 9
          plotLength: 80
          prices: {grain: 200}
          inputs: [{id: n, usualRate: 100, width: 18, price: 1}]
      """;
  private static final String PLANNED_TRIAL =
      """
      layers: [{id: yield, file: yield.csv, crop: corn}]
      trials: [{id: t, design: p}]
      """;

  private static final String MAY_ASK =
      "trials/(cheap|unitless|t)/(decision|prescription)|plans/p/plan";

  /** What a field was, just before its release stopped. */
  private record Stored(JsonNode description, FieldStatus status, Map<String, Integer> readings) {}

  private interface Filling {
    void fill() throws IOException;
  }

  @TempDir Path folder;
  private final Map<String, Stored> before = new TreeMap<>();
  private String url;
  private Client client;

  @Test
  void format1OpensWhole() throws IOException {
    write(OldRelease.FORMAT_1, () -> {});
    try (LocalStack stack = open()) {
      checkEveryField(stack, Map.of());
    }
  }

  @Test
  void format2OpensWholeAndItsPlanKeepsItsPlots() throws IOException {
    Map<String, String> plots = new TreeMap<>();
    write(
        OldRelease.FORMAT_2,
        () -> {
          describe("bounded", "boundary: boundary.geojson");
          FieldRoutes.ok(
              new FieldRoutes(url, "bounded").send("PUT", "/boundary", Parcel.IOWA.boundary()));
          describe("planned", PLAN);
          client.upload("planned", "boundary", new PlannedField("planned", folder).boundary());
          await().until(() -> is("planned", Names.plan("p"), FieldStatus.State.DONE));
          describe("planned", PLAN + PLANNED_TRIAL);
          client.upload("planned", "layers/yield", simulate(2 * READINGS, 3).resolve("yield.csv"));
          Topics.awaitDone(client, "planned", 2 * READINGS);
          describe("pooled", "pool: {trials: [live/n, uploaded/n]}");
          await().until(() -> pooledTrials() == 2);
          keep("planned");
          keep("pooled");
          plots.putAll(plots());
        });
    try (LocalStack stack = open()) {
      checkEveryField(
          stack, Map.of("planned", List.of("plans.p.inputs.n.rateUnit", "trials.t.rateUnit")));
      assertThat(plots).containsKey("plans/p/plots.geojson").isEqualTo(plots());
      assertThat(Topics.revisions(status("planned")).get(Names.plots("p")))
          .isEqualTo(Topics.revisions(before.get("planned").status()).get(Names.plots("p")));
      assertThat(Programs.text(stack.log()))
          .contains("planned: " + Names.plannedDesign("t") + " computed")
          .doesNotContain(Names.plots("p") + " computed");
      assertThat(pooledTrials()).isEqualTo(2);
      FieldRoutes.refused(
          409, new FieldRoutes(url, "bounded").send("PUT", "/boundary", Parcel.MONTANA.boundary()));
    }
  }

  private void write(OldRelease release, Filling more) throws IOException {
    Awaitility.setDefaultTimeout(Duration.ofMinutes(4));
    String jar = release.stack().toString();
    String port = String.valueOf(Ports.reserve());
    List<String> command = new ArrayList<>(SharedStack.JVM_OPTIONS);
    command.add(0, Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-jar", jar, "--port", port, "--data-dir", folder + "/data"));
    Path log = folder.resolve("old.log");
    Process old =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      url = "http://127.0.0.1:" + port;
      client = new Client(url);
      await().failFast(() -> !old.isAlive()).until(client::isReady);
      describe("uploaded", UPLOADED);
      client.upload("uploaded", "layers/yield", simulate(READINGS, 2).resolve("yield.csv"));
      stream("live");
      describe("two-seasons", "layers: [{id: yield, crop: corn, mapping: {method: none}}]");
      client.append("two-seasons", "yield", NextHarvestTest.harvest(2025).subList(0, 400));
      client.append("two-seasons", "yield", NextHarvestTest.harvest(2026).subList(0, 300));
      Topics.awaitDone(client, "two-seasons", 700);
      Topics.awaitDone(client, "uploaded", READINGS);
      keep("uploaded");
      keep("live");
      more.fill();
    } finally {
      old.destroy();
      old.onExit().join();
    }
  }

  private Path simulate(int readings, long seed) throws IOException {
    return new SimulatedField(StripTrial.Settings.typical(readings, seed))
        .write(folder.resolve("seed-" + seed), "unused")
        .getParent();
  }

  /** A deletion half way moves the first readings to the kept topic, and cuts the raw one short. */
  private FieldStatus stream(String field) throws IOException {
    Path soil = simulate(READINGS, 1).resolve("soil.csv");
    describe(field, LIVE);
    client.upload(field, "layers/conductivity", soil);
    client.upload(field, "layers/elevation", soil);
    client.append(field, "yield", FIELD.liveReadings().subList(0, READINGS / 2));
    client.delete("nothing");
    client.append(field, "yield", FIELD.liveReadings().subList(READINGS / 2, READINGS));
    return Topics.awaitDone(client, field, READINGS);
  }

  private void describe(String field, String description) {
    HttpResponse<String> answer = Http.send("PUT", url + "/api/v1/fields/" + field, description);
    assertThat(answer.statusCode()).as(answer.body()).isLessThan(300);
    String revision = Json.read(answer.body().getBytes(UTF_8), Receipt.class).revision();
    await()
        .until(
            () ->
                client.status(field).filter(now -> now.description().equals(revision)).isPresent());
  }

  private void keep(String field) {
    await().until(() -> status(field).state() != FieldStatus.State.PENDING);
    Stored stored = stored(field);
    assertThat(stored.status().state())
        .as(stored.status()::toString)
        .isEqualTo(FieldStatus.State.DONE);
    before.put(field, stored);
  }

  private Stored stored(String field) {
    JsonNode description = json(field, "description");
    Map<String, Integer> readings = new TreeMap<>();
    for (JsonNode layer : description.path("layers")) {
      String name = Names.cleaning(layer.get("id").asText());
      readings.put(name, json(field, name + ".json").get("read").asInt());
    }
    return new Stored(description, status(field), readings);
  }

  private LocalStack open() throws IOException {
    LocalStack stack =
        new LocalStack(LocalStack.freePort(), folder.resolve("data"), SharedStack.JVM_OPTIONS);
    url = stack.url();
    client = new Client(url);
    return stack;
  }

  /** Revisions are hashes, so a field equals its new twin only if all its data were read again. */
  private void checkEveryField(LocalStack stack, Map<String, List<String>> moreQuestions)
      throws IOException {
    NextHarvestTest.awaitLayers(
        new FieldRoutes(stack.url(), "two-seasons"), Map.of("yield", 400, "yield-2026", 300));
    Map<String, String> twin = Topics.revisions(stream("twin"));
    await().during(Duration.ofSeconds(2)).until(this::isIdle);

    assertThat(Topics.revisions(status("live"))).isEqualTo(twin);
    Map<String, List<String>> questions = new TreeMap<>(moreQuestions);
    questions.put("uploaded", List.of("trials.cheap.prices.grain", "trials.unitless.rateUnit"));
    before.forEach(
        (field, old) -> {
          Stored now = stored(field);
          assertThat(now.description()).as(field).isEqualTo(old.description());
          assertThat(now.status().uploads()).as(field).isEqualTo(old.status().uploads());
          assertThat(now.readings()).as(field).isEqualTo(old.readings());
          assertThat(questions(now.status()))
              .as(now.status()::toString)
              .containsExactlyInAnyOrderElementsOf(questions.getOrDefault(field, List.of()));
          old.status().results().forEach((name, result) -> check(now.status(), name, result));
          assertThat(client.result(field, Names.REPORT)).isPresent();
        });
    for (String field : List.of("uploaded", "live")) {
      FieldRoutes.refused(
          409, new FieldRoutes(url, field).send("PUT", "/layers/yield", Parcel.MONTANA.harvest()));
    }
    assertThat(Programs.text(stack.log())).doesNotContain("Dead letter");
  }

  /** A result that was done still is, unless it needs the answer to a question. */
  private void check(FieldStatus status, String name, FieldStatus.Result old) {
    FieldStatus.Result now = status.results().get(name);
    if (old.state() != FieldStatus.State.DONE) {
      return;
    }
    assertThat(now).as(name).isNotNull();
    if (now.state() == FieldStatus.State.DONE) {
      now.files()
          .forEach(file -> assertThat(client.result(status.field(), file)).as(file).isPresent());
    } else {
      assertThat(name).as(now::toString).matches(MAY_ASK);
      assertThat(now.questions() != null || ForegoneOutcome.isPassedOn(now.fact()))
          .as(now::toString)
          .isTrue();
    }
  }

  private static List<String> questions(FieldStatus status) {

    return status.results().values().stream()
        .filter(result -> result.questions() != null && result.state() == FieldStatus.State.FAILED)
        .flatMap(result -> result.questions().stream())
        .map(question -> String.join(".", question.setting()))
        .distinct()
        .toList();
  }

  private boolean isIdle() {
    List<String> backlogs =
        Http.send("GET", url + "/q/metrics", "")
            .body()
            .lines()
            .filter(line -> line.startsWith("windrow_backlog_fields"))
            .toList();
    return !backlogs.isEmpty() && backlogs.stream().allMatch(line -> line.endsWith(" 0.0"));
  }

  /** With a character for each byte. */
  private Map<String, String> plots() {
    Map<String, String> files = new TreeMap<>();
    for (String part : List.of(Names.PLOTS, Names.PLOT_TABLE, Names.AB_LINE, "plots.json")) {
      String path = Names.path(Names.plots("p"), part);
      files.put(path, new String(client.result("planned", path).orElseThrow(), ISO_8859_1));
    }
    return files;
  }

  private int pooledTrials() {
    return is("pooled", Names.POOL, FieldStatus.State.DONE)
        ? json("pooled", Names.POOL + ".json").path("trials").asInt()
        : 0;
  }

  private boolean is(String field, String result, FieldStatus.State state) {
    FieldStatus.Result found = status(field).results().get(result);
    return found != null && found.state() == state;
  }

  private FieldStatus status(String field) {
    return client.status(field).orElseThrow();
  }

  private JsonNode json(String field, String path) {
    return Json.read(
        client
            .result(field, path)
            .orElseThrow(() -> new AssertionError("no " + path + " in " + status(field))),
        JsonNode.class);
  }
}
