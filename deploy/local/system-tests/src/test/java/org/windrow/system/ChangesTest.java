package org.windrow.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.windrow.system.FieldRoutes.etag;
import static org.windrow.system.FieldRoutes.json;
import static org.windrow.system.FieldRoutes.ok;
import static org.windrow.system.FieldRoutes.refused;
import static org.windrow.system.Parcel.IOWA;
import static org.windrow.system.Parcel.MONTANA;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.model.event.DeadLetter;
import org.windrow.model.event.Topic;
import org.windrow.model.input.Limits;
import org.windrow.model.input.Problem;
import org.windrow.model.json.Json;
import org.windrow.model.result.FieldStatus;

/** A change is stored whole or not at all, and never over what its sender has not seen. */
@Tag("slow")
class ChangesTest {
  private static final String CLEANED = "layers/yield/cleaning";
  private static final String DAMAGED = IOWA.boundary().substring(0, 150);
  private static final String PLAN =
      "plans: [{id: n, abLine: ab.json, harvesterWidth: 9, inputs: [{id: urea, rateUnit: kg/ha,"
          + " usualRate: 100, width: 9}]}]\n";

  private static String server;
  private static Cluster cluster;

  @BeforeAll
  static void connect() throws IOException {
    server = SharedStack.stack().url();
    cluster = Cluster.existing(Map.of("bootstrap.servers", Topics.brokerOf(SharedStack.stack())));
  }

  @AfterAll
  static void disconnect() {
    cluster.close();
  }

  /** Unmapped, which is all that these tests need and much sooner done. */
  private static String layers(String... ids) {
    return List.of(ids).stream()
            .map(id -> "{id: " + id + ", crop: corn, mapping: {method: none}}")
            .toList()
            .toString()
            .replaceFirst("^", "layers: ")
        + "\n";
  }

  private static FieldRoutes harvested(String id) {
    FieldRoutes field = new FieldRoutes(server, id);
    ok(field.change("description", layers("yield"), "layers/yield", IOWA.harvest()));
    return field;
  }

  /** Every record that a change to the field has put in Kafka. */
  private static List<String> written(FieldRoutes field) {
    return List.of(Topic.FIELDS, Topic.FILES, Topic.READINGS_RAW).stream()
        .flatMap(topic -> Topics.records(cluster, topic).stream())
        .filter(record -> (Topics.key(record) + "/").startsWith(field.field() + "/"))
        .map(record -> record.topic() + "@" + record.offset())
        .sorted()
        .toList();
  }

  @Test
  void aDescriptionAndItsFilesAreStoredTogether() {
    FieldRoutes field = new FieldRoutes(server, "whole");
    HttpResponse<String> answer =
        ok(
            field.change(
                "layers/yield",
                IOWA.harvest(),
                "description",
                "boundary: b.json\n" + layers("yield"),
                "boundary",
                IOWA.boundary()));

    JsonNode files = json(answer).path("files");
    assertThat(etag(answer))
        .isEqualTo(field.etag())
        .contains(json(answer).get("revision").asText());
    assertThat(files.path("layers/yield").path("records").asInt()).isEqualTo(Parcel.READINGS);
    assertThat(field.done(CLEANED).uploads())
        .containsEntry("boundary/file", files.path("boundary").path("revision").asText())
        .containsEntry("layers/yield/file", files.path("layers/yield").path("revision").asText());
  }

  @Test
  void aRefusedFileLeavesNoTraceOfItsChange() {
    FieldRoutes field = harvested("kept");
    FieldStatus before = field.done(CLEANED);
    List<String> records = written(field);
    String bounded = "boundary: b.json\n" + layers("yield");

    Problem boundary = refused(400, field.change("description", bounded, "boundary", DAMAGED));
    Problem layer =
        refused(400, field.change("description", layers("yield", "old"), "layers/old", "a,b\n1"));
    Problem line =
        refused(
            400,
            field.change(
                "description", layers("yield") + PLAN, "plans/n/ab-line", IOWA.boundary()));
    Problem unnamed =
        refused(404, field.change("layers/yield", IOWA.harvest(), "boundary", IOWA.boundary()));
    Problem description =
        refused(400, field.change("layers/yield", IOWA.harvest(), "description", "layrs: []"));

    assertThat(List.of(boundary, layer, line, unnamed, description))
        .allMatch(problem -> problem.detail().startsWith(problem.part() + ": "))
        .extracting(Problem::part)
        .containsExactly("boundary", "layers/old", "plans/n/ab-line", "boundary", "description");
    assertThat(boundary.detail()).contains("año.dat");
    assertThat(written(field)).isEqualTo(records);
    assertThat(field.done(CLEANED).uploads()).isEqualTo(before.uploads());
  }

  @Test
  void aPlanWithAnAbLineCanBeRemoved() {
    FieldRoutes field = harvested("planned");
    ok(field.change("description", layers("yield") + PLAN, "plans/n/ab-line", IOWA.abLine()));
    field.done("plans/n/ab-line/shapes");

    ok(field.change("description", layers("yield")));

    assertThat(field.done(CLEANED).results().keySet()).noneMatch(name -> name.startsWith("plans"));
  }

  @Test
  void aRefusalLeavesNoHalfOfANewField() {
    FieldRoutes field = new FieldRoutes(server, "half");
    String described = "boundary: b.json\n" + layers("yield");
    String form = FieldRoutes.form("description", described, "layers/yield", IOWA.harvest());
    FieldRoutes raw = field.with("Content-Type", FieldRoutes.FORM);

    refused(
        400,
        field.change(
            "description", described, "layers/yield", IOWA.harvest(), "boundary", DAMAGED));
    // It ends after a whole row, so the file alone would pass.
    refused(400, raw.send("POST", "/changes", form.substring(0, form.indexOf('\n', 20_000))));
    refused(400, raw.send("POST", "/changes", "not a form"));
    refused(400, field.with("Content-Type", "multipart/form-data").send("POST", "/changes", form));
    refused(415, field.with("Content-Type", "text/csv").send("POST", "/changes", form));
    refused(400, field.send("POST", "/changes", form));
    refused(400, field.change());
    refused(400, field.change("description", described, "description", described));
    refused(400, field.change("description", described, "layers/../yield", IOWA.harvest()));
    String large = described + "#".repeat(Limits.DESCRIPTION_BYTES);
    assertThat(refused(413, field.change("description", large)).part()).isEqualTo("description");

    String vast = " ".repeat(Limits.SHAPES_BYTES) + IOWA.boundary();
    assertThat(refused(413, field.change("description", described, "boundary", vast)).detail())
        .startsWith("boundary: ")
        .contains("64 MB");

    assertThat(written(field)).isEmpty();
    refused(404, field.get("description"));
  }

  @Test
  void theSecondEditorIsToldOfTheFirst() {
    FieldRoutes field = new FieldRoutes(server, "edited");
    refused(412, field.with("If-Match", "*").send("PUT", "", layers("a")));
    String first = etag(ok(field.with("If-None-Match", "*").send("PUT", "", layers("a"))));
    FieldRoutes stale = field.with("If-Match", first);

    String second = etag(ok(stale.send("PUT", "", layers("a", "b"))));

    refused(412, stale.send("PUT", "", layers("a", "c")));
    refused(412, stale.change("description", layers("a", "c"), "layers/c", IOWA.harvest()));
    refused(412, stale.change("layers/a", IOWA.harvest()));
    refused(412, stale.send("PUT", "/layers/a", IOWA.harvest()));
    refused(412, stale.send("DELETE", "/layers/a", ""));
    refused(412, stale.send("DELETE", "", ""));
    refused(412, field.with("If-None-Match", "*").send("PUT", "", layers("c")));
    assertThat(field.layers()).containsExactly("a", "b");
    ok(field.with("If-Match", first + ", W/" + second).send("PUT", "", layers("a", "b", "c")));
  }

  @Test
  void aFieldWithNoDescriptionHasAnEtagThatFollowsItsLayers() {
    FieldRoutes field = new FieldRoutes(server, "implied");
    ok(field.send("PUT", "/layers/a", IOWA.harvest()));
    String one = field.etag();
    ok(field.send("PUT", "/layers/b", IOWA.harvest()));

    refused(412, field.with("If-None-Match", "*").send("PUT", "", layers("c")));
    refused(412, field.with("If-Match", one).send("PUT", "", layers("a")));
    ok(field.with("If-Match", field.etag()).send("PUT", "", layers("a", "b")));
  }

  @Test
  void anotherFieldsFileIsRefusedUnlessItsSenderInsists() {
    FieldRoutes field = harvested("iowa");
    String more = "boundary: b.json\n" + layers("yield", "old");
    List<String> records = written(field);

    Problem harvest =
        refused(409, field.change("description", more, "layers/old", MONTANA.harvest()));
    refused(409, field.change("description", more, "boundary", MONTANA.boundary()));
    refused(409, field.change("description", layers("other"), "layers/other", MONTANA.harvest()));
    refused(
        409,
        field.change(
            "description", layers("yield") + PLAN, "plans/n/ab-line", IOWA.north(2500).abLine()));
    refused(409, field.send("PUT", "/layers/yield", MONTANA.harvest()));
    refused(409, field.send("PUT", "/layers/yield", IOWA.north(1000).harvest()));

    assertThat(harvest.detail())
        .contains("latitude 47.1, longitude -109.499", "latitude 42, longitude -93.599")
        .contains("1,400 km", "?elsewhere=true", "--elsewhere");
    assertThat(written(field)).isEqualTo(records);
    ok(field.send("PUT", "/layers/yield?elsewhere=true", MONTANA.harvest()));
    ok(field.change("description", more, "boundary", MONTANA.boundary()));
  }

  @Test
  void neighboursAndFilesWithNoPlaceOnEarthAreTaken() {
    FieldRoutes field = harvested("parcels");
    String local = "x,y,yield (t/ha)\n10,10,9\n20,10,8\n10,20,9.5\n20,20,8.5\n";
    String described =
        "layers: [{id: yield, mapping: {method: none}}, {id: next, mapping: {method: none}},"
            + " {id: local, crs: local, crop: corn, mapping: {method: none}}]";

    ok(
        field.change(
            "description",
            described,
            "layers/yield",
            IOWA.north(120).harvest(),
            "layers/next",
            IOWA.north(3000).harvest(),
            "layers/local",
            local));
  }

  @Test
  void theOddFileOfANewFieldIsTheOneThatIsNamed() {
    FieldRoutes field = new FieldRoutes(server, "mixed");

    HttpResponse<String> answer =
        field.change(
            "description", "boundary: b.json\n" + layers("a", "b"),
            "layers/a", MONTANA.harvest(),
            "layers/b", IOWA.harvest(),
            "boundary", IOWA.boundary());

    assertThat(refused(409, answer).part()).isEqualTo("layers/a");
  }

  @Test
  void liveReadingsSayWhereAFieldLiesUntilItIsDeleted() {
    FieldRoutes field = new FieldRoutes(server, "driven");
    ok(field.send("PUT", "", layers("yield")));
    ok(field.send("POST", "/layers/yield/readings", IOWA.readings()));
    refused(409, field.send("PUT", "/layers/yield", MONTANA.harvest()));

    field.done(CLEANED);
    ProducerRecord<byte[], byte[]> nudge =
        new ProducerRecord<>(
            Topic.READINGS_RAW.kafkaName(), cluster.partitionOf("driven"), new byte[] {'-'}, null);
    // The readings are then no longer among the newest records.
    cluster.send(Collections.nCopies(250, nudge));
    refused(409, field.send("PUT", "/layers/yield", MONTANA.harvest()));

    ok(field.send("DELETE", "", ""));
    refused(404, field.get("description"));
    ok(
        field
            .with("If-None-Match", "*")
            .change("description", layers("yield"), "layers/yield", MONTANA.harvest()));
  }

  @Test
  void aFileThatCleaningWouldRefuseReplacesNothing() {
    FieldRoutes field = harvested("late");
    List<String> records = written(field);
    String fleet = IOWA.table("yield (t/ha),machine", i -> "9." + i % 7 + ",m" + i);
    String noWidth = IOWA.table("mass flow (kg/s),speed (m/s)", i -> "12." + i % 7 + ",1.6");
    String wet =
        IOWA.table(
            "wet yield (t/ha),moisture (%),n",
            i -> "9." + i % 7 + "," + (15 + i % 9) + "," + i / 300);
    String trial = "layers: [{id: yield}]\ntrials: [{id: t, rate: n, rateUnit: kg/ha}]";

    assertThat(refused(400, field.send("PUT", "/layers/yield", fleet)).detail())
        .contains("600 machines", "limit is 500");
    assertThat(refused(400, field.send("PUT", "/layers/yield", noWidth)).questions())
        .extracting(question -> String.join(".", question.setting()))
        .containsExactly("layers.yield.swathWidth");
    assertThat(refused(400, field.change("description", trial, "layers/yield", wet)).detail())
        .contains("moisture varies");
    refused(400, field.change("description", layers("yield", "new"), "layers/new", fleet));
    assertThat(written(field)).isEqualTo(records);

    // Where nothing is lost by it, the question can wait.
    ok(field.change("description", layers("yield", "new"), "layers/new", noWidth));
    field.status(status -> status.results().get("layers/new/cleaning").questions() != null);
  }

  @Test
  void analyzeDoesNotReplaceAnotherFieldOfTheSameName(@TempDir Path folder) throws IOException {
    FieldRoutes field = harvested("homonym");
    Map<String, String> uploads = field.done(CLEANED).uploads();
    Path file = Files.writeString(folder.resolve("homonym.csv"), IOWA.north(800).harvest());

    Cli run = Cli.run("analyze", file, "--server", server, "--out", folder.resolve("out"));

    assertThat(run.exitCode()).isNotZero();
    assertThat(run.err()).contains("latitude 42.008", "--elsewhere");
    assertThat(field.done(CLEANED).uploads()).isEqualTo(uploads);
  }

  @Test
  void aLayerThatSomethingRestsOnStays() {
    FieldRoutes field = new FieldRoutes(server, "rested");
    String trial = "trials: [{id: t, rate: n, covariates: [ec]}]\nzoning: {layers: [ec]}\n";
    ok(field.send("PUT", "", "layers: [{id: yield}, {id: ec, kind: soil}]\n" + trial));

    assertThat(refused(409, field.send("DELETE", "/layers/yield", "")).detail())
        .contains("while the trial 't' rests on it");
    assertThat(refused(409, field.send("DELETE", "/layers/ec", "")).detail())
        .contains("while the trial 't' and the zoning rest on it");
    assertThat(field.layers()).containsExactly("yield", "ec");
  }

  @Test
  void aDeletedLayerLeavesKafkaAndDoesNotComeBack() {
    FieldRoutes field = new FieldRoutes(server, "pruned");
    ok(field.change("description", layers("yield", "wrong"), "layers/wrong", IOWA.harvest()));
    for (String layer : List.of("yield", "wrong")) {
      ok(field.send("POST", "/layers/" + layer + "/readings", IOWA.north(90).readings()));
      byte[] bad = Json.write(Map.of("layer", layer, "value", 1));
      cluster.send(
          List.of(
              new ProducerRecord<>(Topic.READINGS_RAW.kafkaName(), "pruned".getBytes(UTF_8), bad)));
    }
    field.done("layers/wrong/cleaning");
    field.done(CLEANED);
    await().until(() -> held("pruned", "wrong").contains(Topic.DEAD_LETTERS));

    assertThat(etag(ok(field.send("DELETE", "/layers/wrong", "")))).isEqualTo(field.etag());

    assertThat(field.layers()).containsExactly("yield");
    refused(404, field.send("POST", "/layers/wrong/readings", IOWA.readings()));
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(() -> assertThat(held("pruned", "wrong")).isEmpty());
    assertThat(held("pruned", "yield")).contains(Topic.READINGS_KEPT, Topic.DEAD_LETTERS);
    ok(field.send("DELETE", "/layers/wrong", ""));
    ok(field.send("PUT", "", layers("yield", "wrong")));
    field.status(status -> status.results().get("layers/wrong/cleaning").awaitingData());
    refused(404, field.get("layers/wrong/cleaning.json"));
    assertThat(json(ok(field.get(CLEANED + ".json"))).path("read").asInt())
        .isEqualTo(Parcel.READINGS);
  }

  /** The topics that would still have data of a layer once Kafka has compacted them. */
  private static List<Topic> held(String field, String layer) {
    List<Topic> holding = new ArrayList<>();
    for (Topic topic : Topic.values()) {
      Map<String, byte[]> newest = new HashMap<>();
      Topics.records(cluster, topic)
          .forEach(
              record ->
                  newest.put(
                      Topics.key(record)
                          + (topic == Topic.READINGS_RAW ? "/" + record.offset() : ""),
                      record.value()));
      if (newest.entrySet().stream()
          .anyMatch(
              record ->
                  record.getValue() != null
                      && isOf(field, layer, topic, record.getKey(), record.getValue()))) {
        holding.add(topic);
      }
    }
    return holding;
  }

  private static boolean isOf(String field, String layer, Topic topic, String key, byte[] value) {
    if (topic == Topic.DEAD_LETTERS) {
      DeadLetter letter = Json.read(value, DeadLetter.class);
      return field.equals(letter.key()) && letter.isOfLayer(layer);
    }
    if (!key.startsWith(field + "/")) {
      return false;
    }
    JsonNode content = Json.read(value, JsonNode.class);
    return !content.has("clear")
        && (key.contains("/" + layer + "/") || content.path("layer").asText().equals(layer));
  }
}
