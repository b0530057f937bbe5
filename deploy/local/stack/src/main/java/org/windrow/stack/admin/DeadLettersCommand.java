package org.windrow.stack.admin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.messaging.kafka.Outbox;
import org.windrow.messaging.kafka.TopicReader;
import org.windrow.model.event.DeadLetter;
import org.windrow.model.event.LiveBatch;
import org.windrow.model.event.RecordKey;
import org.windrow.model.event.Service;
import org.windrow.model.event.Topic;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.input.Ids;
import org.windrow.model.input.InputException;
import org.windrow.model.json.Json;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Shows the records that a service could not read, and sends them again. */
@Command(
    name = "dead-letters",
    description = "Lists, shows, replays and drops the records that could not be read.")
final class DeadLettersCommand {
  private static final String ID = "As 'list' shows it.";

  /** A letter, and where it lies. */
  private record Filed(ConsumerRecord<byte[], byte[]> record, DeadLetter letter) {
    String id() {
      return record.partition() + "-" + record.offset();
    }
  }

  @CommandLine.Spec CommandLine.Model.CommandSpec spec;
  @CommandLine.Mixin Connection connection = new Connection();

  @Command(description = "Lists those that have not been replayed or dropped, oldest first.")
  void list() {
    try (Cluster cluster = connection.open()) {
      for (Filed filed : letters(cluster)) {
        DeadLetter letter = filed.letter();
        say(
            String.join(
                "\t",
                filed.id(),
                Instant.ofEpochMilli(filed.record().timestamp()).toString(),
                letter.service().label(),
                letter.topic(),
                printable(requireNonNullElse(letter.key(), "")),
                printable(letter.cause())));
      }
    }
  }

  @Command(description = "Saves a record's value, to look at or to mend.")
  void save(
      @Parameters(paramLabel = "ID", description = ID) String id,
      @Parameters(paramLabel = "FILE") Path file)
      throws IOException {
    try (Cluster cluster = connection.open()) {
      Files.write(file, value(cluster, find(cluster, List.of(id)).get(0).letter()));
    }
  }

  @Command(
      description =
          "Sends readings or descriptions again, if they can now be read, and drops their letters.")
  int replay(
      @Parameters(paramLabel = "ID", arity = "1..*", description = ID + " Or 'all'.")
          List<String> ids,
      @Option(
              names = "--value",
              paramLabel = "FILE",
              description = "A mended value, for one letter.")
          @Nullable Path mended,
      @Option(
              names = "--key",
              paramLabel = "FIELD",
              description = "The field, if the record's key was wrong.")
          @Nullable String key)
      throws IOException {
    int left = 0;
    try (Cluster cluster = connection.open()) {
      List<Filed> chosen = find(cluster, ids);
      if (mended != null && chosen.size() != 1) {
        throw new InputException("--value needs the id of one letter");
      }
      for (Filed filed : chosen) {
        try {
          byte[] value =
              mended == null ? value(cluster, filed.letter()) : Files.readAllBytes(mended);
          cluster.send(again(cluster, filed.letter(), key, value).records());
          drop(cluster, filed);
          say(filed.id() + " replayed");
        } catch (InputException e) {
          say(filed.id() + " stays: " + printable(InputException.describe(e)));
          left++;
        }
      }
    }
    return left == 0 ? 0 : 1;
  }

  @Command(description = "Drops letters that need nothing done.")
  void drop(
      @Parameters(paramLabel = "ID", arity = "1..*", description = ID + " Or 'all'.")
          List<String> ids) {
    try (Cluster cluster = connection.open()) {
      find(cluster, ids).forEach(filed -> drop(cluster, filed));
    }
  }

  private static void drop(Cluster cluster, Filed filed) {
    ConsumerRecord<byte[], byte[]> record = filed.record();
    cluster.send(
        List.of(new ProducerRecord<>(record.topic(), record.partition(), record.key(), null)));
  }

  private static Outbox again(
      Cluster cluster, DeadLetter letter, @Nullable String key, byte[] value) {
    String id =
        Optional.ofNullable(key)
            .or(letter::field)
            .orElseThrow(() -> new InputException("its key names no field; give one with --key"));
    RecordKey field = RecordKey.of(Ids.require("the field", id));
    Outbox outbox = new Outbox(cluster, Service.INGEST);
    if (letter.topic().equals(Topic.FIELDS.kafkaName())) {
      return outbox.add(
          Topic.FIELDS, field, "field", Json.write(DescriptionReader.read(value, field.field())));
    }
    if (!letter.topic().equals(Topic.READINGS_RAW.kafkaName())
        && !letter.topic().equals(DeadLetter.MQTT)) {
      throw new InputException("only the services write to " + letter.topic() + "; drop it");
    }
    LiveBatch batch = LiveBatch.parse(value);
    if (!batch.badLines().isEmpty()) {
      throw new InputException(batch.badLines().get(0).cause());
    }
    if (batch.clear()) {
      throw new InputException(
          "it is an order to clear readings, which would now void later ones too; drop it");
    }
    LiveBatch.encode(
            letter.mqttLayer().map(layer -> Ids.require("the layer", layer)).orElse(batch.layer()),
            batch.readings())
        .forEach(record -> outbox.add(Topic.READINGS_RAW, field, "readings", record));
    return outbox;
  }

  private static byte[] value(Cluster cluster, DeadLetter letter) {
    byte[] quoted = Base64.getDecoder().decode(letter.valueBase64());
    if (quoted.length == letter.valueBytes()) {
      return quoted;
    }
    List<byte[]> found = new ArrayList<>();
    if (letter.offset() >= 0) {
      TopicPartition source = new TopicPartition(letter.topic(), letter.partition());
      try (TopicReader reader = new TopicReader(cluster)) {
        reader.read(
            Map.of(source, letter.offset()),
            Map.of(source, letter.offset() + 1),
            (records, reached) ->
                records.records(source).stream()
                    .filter(record -> record.offset() == letter.offset())
                    .forEach(record -> found.add(record.value())));
      }
    }
    if (found.isEmpty()) {
      throw new InputException(
          "Kafka holds only the start of its value; have it sent again, or give --value");
    }
    return found.get(0);
  }

  private static List<Filed> find(Cluster cluster, List<String> ids) {
    List<Filed> letters = letters(cluster);
    return ids.equals(List.of("all"))
        ? letters
        : ids.stream().map(id -> find(letters, id)).toList();
  }

  private static Filed find(List<Filed> letters, String id) {
    for (Filed filed : letters) {
      if (filed.id().equals(id)) {
        return filed;
      }
    }
    throw new InputException(
        "there is no dead letter " + InputException.quote(id) + "; 'dead-letters list' shows them");
  }

  private static List<Filed> letters(Cluster cluster) {
    Map<String, Filed> open = new HashMap<>();
    try (TopicReader reader = new TopicReader(cluster)) {
      reader.readWhole(
          cluster.partitions(Topic.DEAD_LETTERS),
          record -> {
            String key = new String(record.key(), UTF_8);
            open.remove(key);
            if (record.value() != null) {
              open.put(key, new Filed(record, read(record)));
            }
          });
    }
    return open.values().stream()
        .sorted(
            Comparator.comparingLong((Filed filed) -> filed.record().timestamp())
                .thenComparing(Filed::id))
        .toList();
  }

  /** Rubbish on this topic is shown like any other, so that it can be dropped. */
  private static DeadLetter read(ConsumerRecord<byte[], byte[]> record) {
    try {
      return Json.read(record.value(), DeadLetter.class);
    } catch (InputException e) {
      return DeadLetter.of(
          Service.INGEST,
          record.topic(),
          record.partition(),
          record.offset(),
          new String(record.key(), UTF_8),
          InputException.describe(e),
          record.value());
    }
  }

  private static String printable(String text) {
    return text.replaceAll("\\p{Cc}", " ");
  }

  private void say(String line) {
    spec.commandLine().getOut().println(line);
  }
}
