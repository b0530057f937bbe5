package org.windrow.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.model.event.Manifest;
import org.windrow.model.event.Topic;
import org.windrow.model.json.Digest;
import org.windrow.model.json.Json;

/**
 * Replays the result topics as a subscriber saw them. Nothing has been compacted yet, so that is
 * all of it.
 */
final class ResultHistory {
  private static final List<Topic> RESULTS =
      List.of(Topic.LAYERS_CLEANED, Topic.SURFACES, Topic.ZONES, Topic.TRIALS);

  private ResultHistory() {}

  static void check(Cluster cluster) {
    Map<String, List<Manifest>> histories = new HashMap<>();
    RESULTS.forEach(topic -> collectWholeResults(Topics.records(cluster, topic), histories));
    assertThat(histories.values()).anyMatch(history -> history.size() > 2);
    histories.forEach(
        (key, history) -> {
          if (key.endsWith("/cleaning")) {
            assertThat(
                    history.stream()
                        .map(manifest -> manifest.summary().get("read").asInt())
                        .toList())
                .as(key)
                .isSorted();
          }
          for (String input : history.get(0).inputs().keySet()) {
            List<Manifest> versions = histories.get(history.get(0).field() + "/" + input);
            if (versions != null) {
              checkOrder(history, input, versions);
            }
          }
        });
  }

  private static void collectWholeResults(
      List<ConsumerRecord<byte[], byte[]>> records, Map<String, List<Manifest>> histories) {
    Map<String, byte[]> held = new HashMap<>();
    Map<String, String> setsInUse = new HashMap<>();
    for (ConsumerRecord<byte[], byte[]> record : records) {
      String key = Topics.key(record);
      String result = key.replaceFirst("#.*", "");
      if (record.value() == null) {
        assertThat(key)
            .as("a chunk of the newest manifest went")
            .doesNotStartWith(result + "#" + setsInUse.get(result));
        setsInUse.remove(key);
        held.remove(key);
      } else if (key.contains("#")) {
        held.put(key, record.value());
      } else if (!key.endsWith("rubbish")) {
        Manifest manifest = Json.read(record.value(), Manifest.class);
        for (Manifest.Entry part : manifest.parts()) {
          Digest content = new Digest();
          IntStream.range(part.firstChunk(), part.firstChunk() + part.chunks())
              .forEach(
                  n ->
                      content.add(
                          held.getOrDefault(key + "#" + manifest.set() + "#" + n, new byte[0])));
          assertThat(content.finish()).as(key + " is whole").isEqualTo(part.revision());
        }
        setsInUse.put(key, manifest.set());
        histories.computeIfAbsent(key, first -> new ArrayList<>()).add(manifest);
      }
    }
  }

  /**
   * Each revision of a result must come from the same version of an input as the last did, or a
   * later one.
   */
  private static void checkOrder(List<Manifest> history, String input, List<Manifest> versions) {
    int version = 0;
    for (Manifest manifest : history) {
      String used = manifest.inputs().getOrDefault(input, "none");
      if (!used.startsWith("none") && !used.startsWith("failed")) {
        while (version < versions.size() && !isMadeOf(versions.get(version), used)) {
          version++;
        }
        assertThat(version)
            .as("%s/%s went back to an older %s", manifest.field(), manifest.name(), input)
            .isLessThan(versions.size());
      }
    }
  }

  private static boolean isMadeOf(Manifest version, String revisions) {
    return Arrays.stream(revisions.split("\\+", -1))
        .allMatch(
            revision ->
                revision.equals("none")
                    || revision.equals(version.revision())
                    || version.stored().parts().containsValue(revision));
  }
}
