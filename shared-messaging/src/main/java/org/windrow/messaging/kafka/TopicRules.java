package org.windrow.messaging.kafka;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.common.config.TopicConfig;
import org.windrow.model.InputException;
import org.windrow.model.event.Topic;

/** How each topic must be kept, and what is wrong with one that is not. */
final class TopicRules {
  private static final String DELETE = TopicConfig.CLEANUP_POLICY_DELETE;
  private static final String COMPACT = TopicConfig.CLEANUP_POLICY_COMPACT;

  private TopicRules() {}

  static Map<String, String> settings(Topic topic, short replicas, Duration eraseWithin) {
    Map<String, String> settings = new HashMap<>();
    settings.put(TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG, replicas >= 3 ? "2" : "1");
    settings.put(TopicConfig.UNCLEAN_LEADER_ELECTION_ENABLE_CONFIG, "false");
    settings.put(TopicConfig.SEGMENT_BYTES_CONFIG, String.valueOf(64 << 20));
    if (topic.content() == Topic.Content.READINGS) {
      settings.putAll(
          Map.of(
              TopicConfig.CLEANUP_POLICY_CONFIG,
              DELETE,
              TopicConfig.RETENTION_MS_CONFIG,
              "-1",
              TopicConfig.RETENTION_BYTES_CONFIG,
              "-1",
              TopicConfig.SEGMENT_MS_CONFIG,
              milliseconds(eraseWithin)));
      return settings;
    }
    settings.putAll(
        Map.of(
            TopicConfig.CLEANUP_POLICY_CONFIG,
            COMPACT,
            TopicConfig.DELETE_RETENTION_MS_CONFIG,
            milliseconds(TopicLayout.TOMBSTONE_RETENTION),
            TopicConfig.MAX_COMPACTION_LAG_MS_CONFIG,
            milliseconds(eraseWithin)));
    if (topic.content() == Topic.Content.NOTICES) {
      settings.putAll(
          Map.of(
              TopicConfig.CLEANUP_POLICY_CONFIG,
              COMPACT + "," + DELETE,
              TopicConfig.RETENTION_MS_CONFIG,
              milliseconds(Duration.ofDays(topic == Topic.DEAD_LETTERS ? 90 : 7))));
    }
    return settings;
  }

  /** Refuses settings under which Kafka would throw away data that nothing else holds. */
  static void check(Topic topic, Config config) {
    boolean unlimited =
        Stream.of(TopicConfig.RETENTION_MS_CONFIG, TopicConfig.RETENTION_BYTES_CONFIG)
            .allMatch(key -> config.get(key).value().equals("-1"));
    String policy = config.get(TopicConfig.CLEANUP_POLICY_CONFIG).value();
    if (topic.content() == Topic.Content.READINGS && policy.contains(COMPACT)) {
      throw new InputException(
          topic.kafkaName()
              + " is compacted, so Kafka would keep one reading of each field; set its"
              + " cleanup.policy to delete");
    }
    if (topic.content() != Topic.Content.NOTICES && policy.contains(DELETE) && !unlimited) {
      throw new InputException(
          topic.kafkaName()
              + " has a retention limit, so Kafka would delete data that are still in use; set its "
              + (topic.content() == Topic.Content.READINGS
                  ? "retention.ms and retention.bytes to -1"
                  : "cleanup.policy to compact"));
    }
  }

  private static String milliseconds(Duration time) {
    return String.valueOf(time.toMillis());
  }
}
