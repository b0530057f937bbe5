package org.windrow.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.windrow.cli.Client;
import org.windrow.cli.FieldFiles;
import org.windrow.cli.LocalStack;
import org.windrow.model.data.Names;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.input.InputException;
import org.windrow.model.json.Json;
import org.windrow.model.result.ChangeReceipt;
import org.windrow.model.result.Edit;
import org.windrow.model.result.FieldStatus;
import org.windrow.model.result.Merge;
import org.windrow.system.ModelField.Layer;

/**
 * Random uploads, refusals, edits by two clients, live batches, resends, deletions and restarts,
 * each made on a stack and on a {@link ModelField}. Every answer must be the one that the model
 * expects, and the stack must come to hold just what the model does.
 *
 * <p>-Dwindrow.modelSeeds=4,5,6 and -Dwindrow.modelSteps=N run more, and
 * -Dwindrow.modelPatience=SECONDS fails sooner. A seed fixes the steps, but not who wins a race or
 * how far a change gets before a kill.
 */
@Tag("slow")
class ModelTest {
  private static final int STEPS = Integer.getInteger("windrow.modelSteps", 150);
  private static final int STEPS_BETWEEN_CHECKS = 30;
  private static final int STEPS_BETWEEN_RESTARTS = 90;
  private static final Duration PATIENCE =
      Duration.ofSeconds(Integer.getInteger("windrow.modelPatience", 120));
  private static final int FIELDS = 3;
  private static final List<String> LAYERS = List.of("a", "b", "c", "d");
  private static final List<String> EDITORS = List.of("Ann", "Ben");

  /** Spots lie on a grid, 4 m by 5.5 m. A file has the first rows, and live readings the others. */
  private static final int COLUMNS = 40;

  private static final int FIRST_LIVE_SPOT = 5 * COLUMNS;
  private static final int LIVE_SPOTS = 10 * COLUMNS;
  private static final double DEGREES = 5e-5;
  private static final double IOWA = -93.6;
  private static final double MONTANA = -109.6;

  private record Harvest(Path path, Map<Integer, Double> rows) {
    String name() {
      return path.getFileName().toString();
    }
  }

  private record Batch(String layer, Map<Integer, Double> readings) {}

  /**
   * One edit, which can be made in any version of a field. It {@code clashes} if someone else has
   * changed the same thing since the editor looked.
   */
  private record Step(
      String says, Consumer<ModelField> make, Map<String, Harvest> files, boolean clashes) {}

  private interface Action {
    void run(ModelField field) throws IOException;
  }

  @TempDir Path folder;
  private final Map<String, ModelField> fields = new TreeMap<>();

  /** What each editor last saw of each field. */
  private final Map<List<String>, ModelField> seen = new HashMap<>();

  private final Map<String, List<Batch>> batches = new HashMap<>();
  private final List<String> history = new ArrayList<>();
  private final Map<String, Integer> outcomes = new TreeMap<>();
  private Random random;
  private int serial = 100;
  private LocalStack stack;
  private Client client;

  @Test
  @Timeout(value = 6, unit = TimeUnit.HOURS)
  void everyAcknowledgedWriteIsThereAndNoRefusedOneLeftATrace() throws IOException {
    List<String> failures = new ArrayList<>();
    start();
    try {
      for (String seed : System.getProperty("windrow.modelSeeds", "1").split(",", -1)) {
        try {
          run(Long.parseLong(seed));
        } catch (AssertionError | RuntimeException e) {
          failures.add(lastFieldsSteps() + ExceptionUtils.getStackTrace(e));
        }
      }
    } finally {
      stack.kill();
    }
    assertThat(String.join("\n", failures)).isEmpty();
    System.out.println("The model held through " + outcomes);
    assertThat(outcomes).containsKeys("merged", "clashed", "refused", "resent", "deleted a layer");
  }

  private void run(long seed) throws IOException {
    random = new Random(seed);
    history.clear();
    fields.clear();
    List<String> ids = IntStream.range(0, FIELDS).mapToObj(n -> "seed" + seed + "-" + n).toList();
    ids.forEach(id -> fields.put(id, new ModelField(id)));
    List<Action> actions = new ArrayList<>();
    IntStream.range(0, 9).forEach(n -> actions.add(this::edit));
    IntStream.range(0, 3).forEach(n -> actions.addAll(List.of(this::append, this::refuse)));
    IntStream.range(0, 2).forEach(n -> actions.addAll(List.of(this::resend, this::deleteLayer)));
    actions.addAll(List.of(this::upload, this::race, this::saveStale, this::deleteField));
    for (int step = 1; step <= STEPS; step++) {
      pick(actions).run(fields.get(pick(ids)));
      if (step % STEPS_BETWEEN_RESTARTS == 0) {
        restart(fields.get(pick(ids)));
      }
      if (step % STEPS_BETWEEN_CHECKS == 0 || step == STEPS) {
        fields.values().forEach(this::check);
      }
    }
  }

  /** An editor saves from what they saw last, which may be long out of date. */
  private void edit(ModelField now) throws IOException {
    String editor = pick(EDITORS);
    ModelField base = seen.getOrDefault(List.of(editor, now.id), new ModelField(now.id));
    Step step = anyEdit(base, now);
    log(now, editor + " " + step.says);
    ModelField mine = base.copy();
    step.make.accept(mine);
    if (!base.exists()) {
      Optional<ChangeReceipt> made = send(mine.json(), step.files, null);
      assertThat(made.isPresent()).as("the field is new").isEqualTo(!now.exists());
      made.ifPresent(receipt -> apply(now, step, receipt));
    } else {
      merge(base, mine, now, step);
    }
    seen.put(List.of(editor, now.id), now.copy());
  }

  private void merge(ModelField base, ModelField mine, ModelField now, Step step) {
    Map<String, String> parts = new LinkedHashMap<>();
    step.files.keySet().forEach(layer -> parts.put("layers/" + layer, ""));
    Edit.Version began = new Edit.Version(base.json(), base.uploads());
    Edit edit = new Edit(mine.json(), parts, began, Edit.Side.THEIRS, false);
    ModelField after = now.copy();
    step.make.accept(after);
    if (!now.exists() || !after.layers.keySet().containsAll(after.trials)) {
      refused(now.exists() ? "layer" : "deleted the field", () -> client.merge(now.id, edit));
      return;
    }
    Merge merge = client.merge(now.id, edit);
    assertThat(!merge.conflicts().isEmpty()).as("%s", merge.conflicts()).isEqualTo(step.clashes);
    if (step.clashes) {
      count("clashed");
      assertThat(merge.files()).isEmpty();
      assertThat(DescriptionReader.read(Json.write(merge.description()), null).revision())
          .isEqualTo(now.description().revision());
    } else {
      count(base.json().equals(now.json()) ? "saved" : "merged");
      apply(now, step, send(merge.description(), step.files, merge.etag()).orElseThrow());
    }
  }

  private Step anyEdit(ModelField base, ModelField now) throws IOException {
    String layer = pick(LAYERS);
    Layer before = base.layers.get(layer);
    Layer stored = now.layers.get(layer);
    int number = ++serial;
    if (before == null) {
      return adding(layer, random.nextInt(3) > 0, stored != null);
    }
    // A layer on defaults has several settings to gain at once, so it only takes files.
    return switch (before.max() == null || (stored != null && stored.max() == null)
        ? 0
        : random.nextInt(5)) {
      case 0 -> {
        Harvest file = harvest(IOWA);
        yield new Step(
            "replaces " + layer + " by " + file.name(),
            field ->
                field.layers.computeIfPresent(
                    layer, (id, old) -> new Layer(file.name(), old.max())),
            Map.of(layer, file),
            stored == null
                || !Objects.equals(before.file(), stored.file())
                || (now.revisions.containsKey(layer)
                    && !now.revisions.get(layer).equals(base.revisions.get(layer))));
      }
      case 1, 2 ->
          new Step(
              "sets the max of " + layer + " to " + number,
              field ->
                  field.layers.computeIfPresent(layer, (id, old) -> new Layer(old.file(), number)),
              Map.of(),
              stored == null || !before.max().equals(stored.max()));
      case 3 ->
          new Step(
              "names it " + number,
              field -> field.name = "Field " + number,
              Map.of(),
              !Objects.equals(base.name, now.name));
      default ->
          base.trials.contains(layer)
              ? new Step(
                  "ends the trial on " + layer,
                  field -> field.trials.remove(layer),
                  Map.of(),
                  false)
              : new Step(
                  "puts a trial on " + layer, field -> field.trials.add(layer), Map.of(), false);
    };
  }

  private Step adding(String layer, boolean withFile, boolean clashes) throws IOException {
    Harvest file = withFile ? harvest(IOWA) : null;
    Layer entry = new Layer(withFile ? file.name() : null, ++serial);
    return new Step(
        "adds " + layer + " as " + entry,
        field -> field.layers.put(layer, entry),
        withFile ? Map.of(layer, file) : Map.of(),
        clashes);
  }

  private void apply(ModelField now, Step step, ChangeReceipt receipt) {
    now.described = true;
    step.make.accept(now);
    step.files.forEach(
        (layer, file) ->
            now.upload(layer, receipt.files().get("layers/" + layer).revision(), file.rows));
    assertThat(receipt.revision()).isEqualTo(now.description().revision());
  }

  /** Both editors save at once, on the same ETag. */
  private void race(ModelField now) throws IOException {
    ModelField base = now.copy();
    List<Step> steps = List.of(renamingWithAFile(), renamingWithAFile());
    log(now, "race: " + steps.stream().map(Step::says).toList());
    List<Optional<ChangeReceipt>> answers =
        steps.stream().map(step -> sendAside(base, step)).toList().stream()
            .map(CompletableFuture::join)
            .toList();
    assertThat(answers.stream().filter(Optional::isPresent)).hasSize(1);
    int winner = answers.get(0).isPresent() ? 0 : 1;
    log(now, "won by the one that " + steps.get(winner).says);
    apply(now, steps.get(winner), answers.get(winner).orElseThrow());
    count("raced");
  }

  private Step renamingWithAFile() throws IOException {
    Step add = adding(pick(LAYERS), true, false);
    String name = "Field " + ++serial;
    return new Step(add.says, add.make.andThen(field -> field.name = name), add.files, false);
  }

  private CompletableFuture<Optional<ChangeReceipt>> sendAside(ModelField base, Step step) {
    ModelField mine = base.copy();
    step.make.accept(mine);
    return CompletableFuture.supplyAsync(
        () -> send(mine.json(), step.files, etag(base)), work -> new Thread(work).start());
  }

  /** A client that does not merge is refused if it is out of date. */
  private void saveStale(ModelField now) throws IOException {
    ModelField base = seen.getOrDefault(List.of(pick(EDITORS), now.id), new ModelField(now.id));
    Step step = renamingWithAFile();
    log(now, "without a merge, " + step.says);
    Optional<ChangeReceipt> answer = sendAside(base, step).join();
    assertThat(answer.isPresent()).isEqualTo(Objects.equals(etag(base), etag(now)));
    answer.ifPresentOrElse(receipt -> apply(now, step, receipt), () -> count("was stale"));
  }

  /** A file alone, by the layer's own route. */
  private void upload(ModelField now) throws IOException {
    String layer = pick(LAYERS);
    Harvest file = harvest(IOWA);
    log(now, "uploads " + file.name() + " to " + layer);
    if (now.described && !now.layers.containsKey(layer)) {
      refused("has no layer", () -> client.upload(now.id, "layers/" + layer, file.path));
    } else {
      now.upload(layer, client.upload(now.id, "layers/" + layer, file.path).revision(), file.rows);
      count("uploaded");
      settleIfImplied(now);
    }
  }

  /** A good new name and a good file, which go with something bad. */
  private void refuse(ModelField now) throws IOException {
    Step good = renamingWithAFile();
    ModelField mine = now.copy();
    good.make.accept(mine);
    String other = pick(LAYERS.stream().filter(id -> !good.files.containsKey(id)).toList());
    // On defaults, since only those limit the machines.
    mine.layers.put(other, new Layer("other.csv", null));
    Map<String, Path> files = new LinkedHashMap<>(paths(good.files));
    ObjectNode description = mine.json();
    String reason =
        switch (random.nextInt(4)) {
          case 0 -> {
            description.put("boundary", "boundary.geojson");
            files.put("boundary", write("{\"type\": \"FeatureCollection\", \"features\": [{"));
            yield "JSON";
          }
          case 1 -> {
            files.put("layers/" + other, harvest(MONTANA).path);
            yield "lies";
          }
          case 2 -> {
            files.put("layers/" + other, table(IOWA, values(0, 501), spot -> "M" + spot));
            yield "machines";
          }
          default -> {
            files.put("layers/" + other, write("lon,lat,yield (t/ha)\n"));
            yield ".csv";
          }
        };
    log(now, good.says + ", beside a file to be refused with '" + reason + "'");
    FieldFiles change =
        new FieldFiles(DescriptionReader.read(Json.write(description), null), files);
    refused(reason, () -> client.change(change, Client.ifStill(etag(now)), false));
  }

  private void append(ModelField now) {
    boolean listed = !now.layers.isEmpty() && random.nextInt(6) > 0;
    Batch batch =
        new Batch(
            pick(listed ? now.layers.keySet() : LAYERS),
            values(FIRST_LIVE_SPOT + random.nextInt(LIVE_SPOTS), 20 + random.nextInt(30)));
    if (random.nextInt(6) == 0) {
      log(now, "sends a batch with a bad line to " + batch.layer);
      List<String> lines = new ArrayList<>(lines(batch));
      lines.add(random.nextInt(lines.size()), "{oops");
      refused("", () -> client.append(now.id, batch.layer, lines));
    } else {
      batches.computeIfAbsent(now.id, first -> new ArrayList<>()).add(batch);
      deliver(now, batch, "appended");
    }
  }

  /** It may be from before a correction, an upload or a deletion, and then counts again. */
  private void resend(ModelField now) {
    if (batches.containsKey(now.id)) {
      deliver(now, pick(batches.get(now.id)), "resent");
    }
  }

  private void deliver(ModelField now, Batch batch, String how) {
    log(now, how + " " + batch.readings.size() + " readings to " + batch.layer);
    try {
      client.append(now.id, batch.layer, lines(batch));
    } catch (InputException e) {
      assertThat(now.described && !now.layers.containsKey(batch.layer)).as(e.getMessage()).isTrue();
      log(now, "which were refused");
      count("refused");
      return;
    }
    // For a second after a field is described, readings for a layer that it lacks may be kept.
    now.append(batch.layer, batch.readings);
    count(how);
    settleIfImplied(now);
  }

  private void deleteLayer(ModelField now) {
    if (now.layers.isEmpty()) {
      return;
    }
    String layer = pick(now.layers.keySet());
    log(now, "deletes " + layer);
    if (now.trials.contains(layer)) {
      refused("trial", () -> client.deleteLayer(now.id, layer, etag(now)));
    } else {
      assertThat(client.deleteLayer(now.id, layer, "\"stale\"")).isFalse();
      assertThat(client.deleteLayer(now.id, layer, etag(now))).isTrue();
      now.deleteLayer(layer);
      count("deleted a layer");
      settleIfImplied(now);
    }
  }

  private void deleteField(ModelField now) {
    log(now, "deletes the field");
    client.delete(now.id);
    fields.put(now.id, new ModelField(now.id));
    count("deleted a field");
  }

  /** The stack is killed, broker and all, while it takes a change. That is then whole or absent. */
  private void restart(ModelField now) throws IOException {
    Step step = renamingWithAFile();
    ModelField after = now.copy();
    step.make.accept(after);
    log(now, "is killed while it " + step.says);
    CompletableFuture<Optional<ChangeReceipt>> answer = sendAside(now, step);
    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(random.nextInt(200)));
    stack.kill();
    boolean acknowledged = answer.handle((receipt, noAnswer) -> noAnswer == null).join();
    start();
    // A change of nothing takes its turn behind the cut one, and so shows how that ended.
    boolean stored = send(after.json(), Map.of(), etag(after, true)).isPresent();
    log(now, "which was " + (stored ? "stored" : "not stored"));
    assertThat(stored || !acknowledged).as("an acknowledged change is stored").isTrue();
    if (stored) {
      now.described = true;
      step.make.accept(now);
      step.files.forEach((layer, file) -> now.upload(layer, revision(now, layer, file), file.rows));
    }
    count(stored ? "killed after a change" : "killed within a change");
  }

  private static String revision(ModelField field, String layer, Harvest file) {
    try {
      return new FieldFiles(field.description(), paths(Map.of(layer, file)))
          .revisions()
          .get("layers/" + layer);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void start() throws IOException {
    stack = new LocalStack(LocalStack.freePort(), folder.resolve("data"), SharedStack.JVM_OPTIONS);
    client = new Client(stack.url());
  }

  /** The description of a field that has none follows its data, a moment later. */
  private void settleIfImplied(ModelField field) {
    if (!field.described) {
      awaitThat(() -> checkDescription(field));
    }
  }

  private void check(ModelField field) {
    log(field, "is checked");
    awaitThat(
        () -> {
          checkDescription(field);
          if (field.exists()) {
            FieldStatus status = client.status(field.id).orElseThrow();
            assertThat(status.uploads()).isEqualTo(field.uploads());
            LAYERS.forEach(layer -> checkLayer(field, layer, status));
          }
        });
  }

  private static void awaitThat(Runnable assertions) {
    await()
        .atMost(PATIENCE)
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(200))
        .untilAsserted(assertions::run);
  }

  private void checkDescription(ModelField field) {
    Optional<JsonNode> expected =
        Optional.of(field)
            .filter(ModelField::exists)
            .map(it -> Json.write(it.description()))
            .map(ModelTest::tree);
    assertThat(client.result(field.id, "description").map(ModelTest::tree)).isEqualTo(expected);
  }

  private static JsonNode tree(byte[] json) {
    return Json.read(json, JsonNode.class);
  }

  private void checkLayer(ModelField field, String layer, FieldStatus status) {
    Layer entry = field.layers.get(layer);
    Map<Integer, Double> expected = entry == null ? Map.of() : field.valuesOf(layer);
    FieldStatus.Result cleaning = status.results().get(Names.cleaning(layer));
    if (entry == null && !field.values.containsKey(layer)) {
      assertThat(cleaning).as("what is left of %s", layer).isNull();
    } else if (entry != null) {
      assertThat(cleaning)
          .as("the cleaning of %s", layer)
          .matches(
              it -> expected.isEmpty() ? it.awaitingData() : it.state() == FieldStatus.State.DONE);
    }
    List<String> found =
        client.result(field.id, "layers/" + layer + "/points.csv").stream()
            .flatMap(csv -> new String(csv, UTF_8).lines().skip(1))
            .map(line -> line.split(",", -1))
            .map(
                cells ->
                    reading(
                        spot(Double.parseDouble(cells[1]), Double.parseDouble(cells[2])),
                        Double.parseDouble(cells[5]),
                        entry))
            .toList();
    assertThat(found)
        .as("the readings of %s", layer)
        .containsExactlyInAnyOrderElementsOf(
            expected.entrySet().stream()
                .map(each -> reading(each.getKey(), each.getValue(), entry))
                .toList());
  }

  /** Cleaning on defaults corrects values, so only the spots of such a layer are compared. */
  private static String reading(int spot, double value, Layer entry) {
    return entry != null && entry.max() == null
        ? String.valueOf(spot)
        : String.format(Locale.ROOT, "%d=%.2f", spot, value);
  }

  private Optional<ChangeReceipt> send(
      JsonNode description, Map<String, Harvest> files, String etag) {
    try {
      return client.change(
          new FieldFiles(DescriptionReader.read(Json.write(description), null), paths(files)),
          Client.ifStill(etag),
          false);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Map<String, Path> paths(Map<String, Harvest> files) {
    Map<String, Path> paths = new LinkedHashMap<>();
    files.forEach((layer, file) -> paths.put("layers/" + layer, file.path));
    return paths;
  }

  private static String etag(ModelField field) {
    return etag(field, field.exists());
  }

  private static String etag(ModelField field, boolean exists) {
    return exists ? '"' + field.description().revision() + '"' : null;
  }

  private void refused(String reason, ThrowingCallable write) {
    assertThatThrownBy(write)
        .isInstanceOf(InputException.class)
        .hasMessageContaining(reason)
        .hasMessageNotContaining("no answer");
    count("refused");
  }

  private Map<Integer, Double> values(int firstSpot, int count) {
    Map<Integer, Double> values = new TreeMap<>();
    IntStream.range(firstSpot, firstSpot + count)
        .forEach(spot -> values.put(spot, (800 + random.nextInt(300)) / 100.0));
    return values;
  }

  private Harvest harvest(double west) throws IOException {
    Map<Integer, Double> rows = values(0, 45 + random.nextInt(40));
    return new Harvest(table(west, rows, spot -> "A"), rows);
  }

  private Path table(double west, Map<Integer, Double> rows, IntFunction<String> machine)
      throws IOException {
    StringBuilder csv = new StringBuilder("machine,time,lon,lat,yield (t/ha),spray\n");
    rows.forEach(
        (spot, value) ->
            csv.append(
                "%s,%s,%s,%s,%s,none\n"
                    .formatted(
                        machine.apply(spot), time(spot), lon(west, spot), lat(spot), value)));
    return write(csv.toString());
  }

  private Path write(String content) throws IOException {
    return Files.writeString(folder.resolve("file-" + ++serial + ".csv"), content);
  }

  private static List<String> lines(Batch batch) {
    return batch.readings.entrySet().stream()
        .map(
            each ->
                "{\"machine\":\"A\",\"time\":\"%s\",\"lon\":%s,\"lat\":%s,\"value\":%s,\"spray\":\"none\"}"
                    .formatted(
                        time(each.getKey()),
                        lon(IOWA, each.getKey()),
                        lat(each.getKey()),
                        each.getValue()))
        .toList();
  }

  private static Instant time(int spot) {
    return Instant.parse("2025-10-14T15:00:00Z").plusSeconds(2L * spot);
  }

  private static double lon(double west, int spot) {
    return west + DEGREES * (spot % COLUMNS);
  }

  private static double lat(int spot) {
    return 42 + DEGREES * Math.floorDiv(spot, COLUMNS);
  }

  private static int spot(double lon, double lat) {
    return (int) (Math.round((lat - 42) / DEGREES) * COLUMNS + Math.round((lon - IOWA) / DEGREES));
  }

  private <T> T pick(Collection<T> all) {
    return List.copyOf(all).get(random.nextInt(all.size()));
  }

  private void log(ModelField field, String what) {
    history.add(field.id + ": " + what);
  }

  private String lastFieldsSteps() {
    String field = history.get(history.size() - 1).replaceFirst(" .*", "");
    return history.stream()
        .filter(step -> step.startsWith(field))
        .collect(Collectors.joining("\n", "\n", "\n"));
  }

  private void count(String outcome) {
    outcomes.merge(outcome, 1, Integer::sum);
  }
}
