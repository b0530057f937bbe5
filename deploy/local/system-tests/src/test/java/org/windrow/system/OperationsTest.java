package org.windrow.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.windrow.broker.EmbeddedBroker;
import org.windrow.cli.Analysis;
import org.windrow.cli.Client;
import org.windrow.cli.FieldFiles;
import org.windrow.cli.LocalStack;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.model.data.Names;
import org.windrow.model.event.Screened;
import org.windrow.model.event.Topic;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.json.Json;
import org.windrow.model.result.CleaningSummary;
import org.windrow.model.runtime.ScratchFolder;
import org.windrow.simulator.SimulatedField;
import org.windrow.simulator.StripTrial;
import org.windrow.stack.admin.Operations;
import org.windrow.testbroker.Ports;

/** Deleting, dead letters, backups and a change of partitions, on one stack. */
@Tag("slow")
class OperationsTest {
  private static final List<String> OPTIONS =
      Stream.concat(SharedStack.JVM_OPTIONS.stream(), Stream.of("-Dwindrow.erase-within=PT2S"))
          .toList();
  private static final List<String> READINGS =
      new SimulatedField(StripTrial.Settings.typical(300, 1)).liveReadings();

  @TempDir static Path folder;
  private static LocalStack stack;
  private static Client client;
  private static Cluster cluster;

  @BeforeAll
  static void start() throws IOException {
    Awaitility.setDefaultTimeout(Duration.ofMinutes(2));
    stack = new LocalStack(LocalStack.freePort(), folder.resolve("data"), OPTIONS);
    client = new Client(stack.url());
    cluster = Cluster.existing(Map.of("bootstrap.servers", Topics.brokerOf(stack)));
  }

  @AfterAll
  static void stop() {
    cluster.close();
    stack.close();
  }

  private static Cli operate(String broker, Object... arguments) {
    return Cli.of(
        new picocli.CommandLine(new Operations())
            .setExecutionExceptionHandler(
                (error, command, parsed) -> {
                  command.getErr().println(error.getMessage());
                  return 1;
                }),
        Stream.concat(Arrays.stream(arguments), Stream.of("--kafka", broker)).toArray());
  }

  private static void produce(int partition, String key, String value) {
    cluster.send(
        List.of(
            new ProducerRecord<>(
                Topic.READINGS_RAW.kafkaName(),
                partition,
                key.getBytes(UTF_8),
                value.getBytes(UTF_8))));
  }

  private static List<String> topicsThatHold(String field) {
    return Arrays.stream(Topic.values())
        .filter(
            topic ->
                Topics.records(cluster, topic).stream()
                    .anyMatch(
                        record ->
                            record.value() != null
                                && !Screened.isClearing(record.value())
                                && (Topics.key(record) + new String(record.value(), UTF_8))
                                    .contains(field)))
        .map(Topic::kafkaName)
        .toList();
  }

  private static List<String> cacheFilesThatHoldTheSecret() throws IOException {
    return Cli.results(folder.resolve("data/cache")).entrySet().stream()
        .filter(
            file ->
                file.getValue().contains("secret-combine")
                    || (!file.getKey().startsWith("directory")
                        && file.getValue().contains("secret/")))
        .map(Map.Entry::getKey)
        .toList();
  }

  @Test
  void aDeletedFieldLeavesTopicsAndCachesAndItsNeighboursLoseNothing() throws IOException {
    List<String> neighbours = IntStream.range(0, 6).mapToObj(i -> "neighbour-" + i).toList();
    neighbours.forEach(field -> client.append(field, "yield", READINGS.subList(0, 200)));
    List<String> secret =
        READINGS.stream().map(line -> line.replace("\"A\"", "\"secret-combine\"")).toList();
    client.append("secret", "yield", secret.subList(0, 200));
    // An earlier deletion moves those readings to the topic of kept ones.
    client.delete("nothing");
    await().until(() -> topicsThatHold("secret").contains(Topic.READINGS_KEPT.kafkaName()));
    client.upload(
        "secret",
        "layers/second",
        new SimulatedField(StripTrial.Settings.typical(300, 1))
            .write(folder.resolve("field"), "unused")
            .resolveSibling("yield.csv"));
    client.append("secret", "yield", secret.subList(200, 299));
    produce((cluster.partitionOf("secret") + 1) % 4, "secret", secret.get(299));
    produce(0, "secret", "{\"machine\": \"secret-combine\"");
    neighbours.forEach(field -> client.append(field, "yield", READINGS.subList(200, 300)));
    Topics.awaitDone(client, "secret", 300);
    Map<String, String> before = Topics.revisions(Topics.awaitDone(client, neighbours.get(0), 300));
    assertThat(topicsThatHold("secret")).hasSizeGreaterThan(8);
    assertThat(cacheFilesThatHoldTheSecret()).isNotEmpty();

    client.delete("secret");
    await()
        .pollInterval(Duration.ofSeconds(2))
        .untilAsserted(() -> assertThat(topicsThatHold("secret")).isEmpty());
    await()
        .pollInterval(Duration.ofSeconds(2))
        .untilAsserted(() -> assertThat(cacheFilesThatHoldTheSecret()).isEmpty());
    stop();
    new ScratchFolder(folder.resolve("data/cache")).close();
    start();
    assertThat(client.status("secret")).isEmpty();
    neighbours.forEach(field -> client.append(field, "yield", List.of(READINGS.get(0))));
    for (String field : neighbours) {
      await()
          .until(
              () ->
                  Programs.text(stack.log()).contains(field + ": layers/yield/cleaning computed"));
      assertThat(Topics.revisions(Topics.awaitDone(client, field, 300))).isEqualTo(before);
    }
  }

  @Test
  void anUploadTouchesTheRawTopicOnlyAfterItsLastChunk() throws IOException {
    client.describe(
        DescriptionReader.read(
            "layers: [{id: yield, cleaning: {preset: none}, mapping: {method: none}}]"
                .getBytes(UTF_8),
            "wide"));
    client.upload(
        "wide",
        "layers/yield",
        Files.write(
            folder.resolve("wide.csv"),
            Stream.concat(
                    Stream.of("lon,lat,yield (t/ha),note"),
                    IntStream.range(0, 20_000)
                        .mapToObj(
                            i ->
                                (-93.6 + i % 100 * 1e-4)
                                    + ","
                                    + (42 + Math.floorDiv(i, 100) * 1e-4)
                                    + ","
                                    + (8 + i % 3)
                                    + ","
                                    + "x".repeat(150)))
                .toList()));

    Function<Topic, List<Long>> times =
        topic ->
            Topics.records(cluster, topic).stream()
                .filter(record -> Topics.key(record).startsWith("wide"))
                .map(record -> record.timestamp())
                .toList();
    assertThat(times.apply(Topic.FILES))
        .hasSizeGreaterThan(4)
        .allMatch(time -> time <= times.apply(Topic.READINGS_RAW).get(0));
  }

  @Test
  void aDeadLetterIsListedMendedAndReplayed() throws IOException {
    String broker = Topics.brokerOf(stack);
    produce(1, "mended", READINGS.get(0).replace("\"lat\"", "\"latt\""));
    String line =
        await()
            .until(
                () ->
                    operate(broker, "dead-letters", "list")
                        .out()
                        .lines()
                        .filter(listed -> listed.contains("mended"))
                        .findFirst(),
                Optional::isPresent)
            .orElseThrow();
    assertThat(line).contains("cleaning", "lat");
    String id = line.replaceFirst("\t.*", "");
    assertThat(operate(broker, "dead-letters", "replay", id))
        .matches(run -> run.exitCode() == 1 && run.out().contains("stays"));

    Path value = folder.resolve("value.json");
    operate(broker, "dead-letters", "save", id, value);
    Files.writeString(value, Files.readString(value).replace("latt", "lat"));
    assertThat(operate(broker, "dead-letters", "replay", id, "--value", value).out())
        .contains("replayed");
    assertThat(operate(broker, "dead-letters", "list").out()).doesNotContain("mended");
    await().until(() -> client.result("mended", "layers/yield/points.csv").isPresent());
  }

  /** The first so many readings, all with one value. */
  private static List<String> versions(int count, double value) {
    return READINGS.subList(0, count).stream()
        .map(
            line ->
                Json.read(line.getBytes(UTF_8), ObjectNode.class).put("value", value).toString())
        .toList();
  }

  private static void awaitCorrections(Client client) {
    await()
        .ignoreException(NoSuchElementException.class)
        .untilAsserted(
            () -> {
              List<String> rows =
                  new String(
                          client.result("corrected", "layers/yield/points.csv").orElseThrow(),
                          UTF_8)
                      .lines()
                      .toList();
              int column = List.of(rows.get(0).split(",", -1)).indexOf("value");
              assertThat(
                      rows.stream()
                          .skip(1)
                          .collect(
                              Collectors.groupingBy(
                                  row -> Double.valueOf(row.split(",", -1)[column]),
                                  Collectors.counting())))
                  .isEqualTo(Map.of(4.0, 20L, 6.0, 40L, 5.0, 40L));
              assertThat(
                      Json.read(
                              client
                                  .result("corrected", "layers/yield/cleaning.json")
                                  .orElseThrow(),
                              CleaningSummary.class)
                          .corrected())
                  .isEqualTo(60);
            });
  }

  @Test
  void aBackupRestoresToAnotherPartitionCountWhichAddingPartitionsDoesNot() throws Exception {
    Path description =
        new SimulatedField(StripTrial.Settings.typical(300, 2))
            .write(folder.resolve("saved"), "saved");
    Files.writeString(
        description,
        "{\"id\": \"saved\", \"layers\": [{\"id\": \"yield\"}, {\"id\": \"elevation\", \"kind\":"
            + " \"soil\", \"file\": \"soil.csv\"}]}");
    new Analysis(client, FieldFiles.open(description), new PrintWriter(Writer.nullWriter()))
        .await(Duration.ofMinutes(2));
    client.append("saved", "yield", READINGS);
    Map<String, String> before = Topics.revisions(Topics.awaitDone(client, "saved", 300));
    // The plan was drawn before this harvest came, so drawing it again would give other plots.
    PlannedField planned =
        new PlannedField("planned", Files.createDirectories(folder.resolve("planned")));
    planned.analyse(PlannedField.PLAN.replace("id: p,", "id: p, seed: 2,"), stack.url());
    planned.analyse(PlannedField.PLAN, stack.url());
    planned.harvest("yield.csv", 1);
    planned.analyse(
        PlannedField.PLAN + "layers: [{id: yield, file: yield.csv, mapping: {method: none}}]",
        stack.url());
    Map<String, String> plan = Topics.revisions(client.status("planned").orElseThrow());
    assertThat(plan).containsKey(Names.earlierPlots("p", 1));
    // The first two versions are archived and cut off the raw log, and the last lies on it.
    client.describe(
        DescriptionReader.read(
            "layers: [{id: yield, cleaning: {preset: none}, mapping: {method: none}}]"
                .getBytes(UTF_8),
            "corrected"));
    client.append("corrected", "yield", versions(100, 5));
    client.append("corrected", "yield", versions(60, 6));
    client.delete("nothing");
    await().until(() -> topicsThatHold("corrected").contains(Topic.READINGS_KEPT.kafkaName()));
    await()
        .until(
            () ->
                Topics.records(cluster, Topic.READINGS_RAW).stream()
                    .noneMatch(record -> Topics.key(record).equals("corrected")));
    client.append("corrected", "yield", versions(20, 4));
    awaitCorrections(client);
    Path backup = folder.resolve("backup.gz");
    Path notes = Files.writeString(folder.resolve("notes.txt"), "Spray on Monday");
    assertThat(operate(Topics.brokerOf(stack), "backup", notes).err()).contains("is no backup");
    assertThat(notes).hasContent("Spray on Monday");
    for (int time = 0; time < 2; time++) {
      assertThat(operate(Topics.brokerOf(stack), "backup", backup).out()).startsWith("Wrote");
    }
    assertThat(Files.getPosixFilePermissions(backup))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    assertThat(operate(Topics.brokerOf(stack), "restore", backup).err())
        .contains("hold records already");

    Path data = folder.resolve("restored");
    try (EmbeddedBroker broker = new EmbeddedBroker(data.resolve("kafka"), Ports.reserve())) {
      Path cut =
          Files.write(
              folder.resolve("cut.gz"),
              Arrays.copyOf(Files.readAllBytes(backup), (int) Files.size(backup) - 9));
      assertThat(operate(broker.address(), "restore", cut).err())
          .contains("cannot be read as a whole backup");
      assertThat(operate(broker.address(), "restore", backup, "--partitions", 3).out())
          .contains("to 3 partitions");
    }
    try (LocalStack restored = new LocalStack(LocalStack.freePort(), data, OPTIONS);
        Admin admin = Admin.create(Map.of("bootstrap.servers", Topics.brokerOf(restored)))) {
      assertThat(Topics.revisions(Topics.awaitDone(new Client(restored.url()), "saved", 300)))
          .isEqualTo(before);
      assertThat(Topics.revisions(Topics.awaitDone(new Client(restored.url()), "planned", 1)))
          .isEqualTo(plan);
      awaitCorrections(new Client(restored.url()));
      admin
          .createPartitions(
              Arrays.stream(Topic.values())
                  .collect(
                      Collectors.toMap(Topic::kafkaName, topic -> NewPartitions.increaseTo(5))))
          .all()
          .get();
      await()
          .untilAsserted(
              () ->
                  assertThatThrownBy(
                          () ->
                              new Cluster(Map.of("bootstrap.servers", Topics.brokerOf(restored)), 5)
                                  .close())
                      .hasMessageContaining("fields were placed among 3"));
    }
  }
}
