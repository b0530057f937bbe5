package org.windrow.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.windrow.cli.Client;
import org.windrow.cli.LocalStack;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.messaging.kafka.TopicReader;
import org.windrow.model.event.Topic;
import org.windrow.model.json.Json;
import org.windrow.model.result.CleaningSummary;
import org.windrow.model.result.FieldStatus;

/** Reads what is on the topics. */
final class Topics {
  private Topics() {}

  static List<ConsumerRecord<byte[], byte[]>> records(Cluster cluster, Topic topic) {
    List<ConsumerRecord<byte[], byte[]>> all = new ArrayList<>();
    try (TopicReader reader = new TopicReader(cluster)) {
      reader.readWhole(cluster.partitions(topic), all::add);
    }
    return all;
  }

  static String key(ConsumerRecord<byte[], byte[]> record) {
    return new String(requireNonNullElse(record.key(), new byte[0]), UTF_8);
  }

  /** The address that a stack printed when it started. */
  static String brokerOf(LocalStack stack) {
    return Pattern.compile("on Kafka at (\\S+)\\. ")
        .matcher(Programs.text(stack.log()))
        .results()
        .findFirst()
        .orElseThrow()
        .group(1);
  }

  /** The revision, or else the state, of each result. */
  static Map<String, String> revisions(FieldStatus status) {
    return status.results().entrySet().stream()
        .collect(
            Collectors.toMap(
                Map.Entry::getKey,
                result ->
                    result.getValue().state()
                        + " "
                        + result.getValue().revision()
                        + " "
                        + result.getValue().error()));
  }

  /** Once a field's results are those of so many readings of its layer 'yield'. */
  static FieldStatus awaitDone(Client client, String field, int readings) {
    return await(field + " having all its results")
        .atMost(Duration.ofMinutes(4))
        .until(
            () ->
                client
                    .result(field, "layers/yield/cleaning.json")
                    .filter(json -> Json.read(json, CleaningSummary.class).read() >= readings)
                    .flatMap(json -> client.status(field)),
            status ->
                status.filter(found -> found.state() != FieldStatus.State.PENDING).isPresent())
        .orElseThrow();
  }
}
