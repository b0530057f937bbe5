package org.windrow.messaging.kafka;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.TopicConfig;
import org.windrow.model.event.Topic;
import org.windrow.model.input.InputException;

/** How each topic must be kept, and what is wrong with one that is not. */
final class TopicRules {
  static final String ARRIVAL_TIME = "LogAppendTime";
  private static final String DELETE = TopicConfig.CLEANUP_POLICY_DELETE;
  private static final String COMPACT = TopicConfig.CLEANUP_POLICY_COMPACT;

  /** With less, a deletion could vanish while one replica reads the topic through. */
  private static final Duration LEAST_TOMBSTONE_RETENTION = Duration.ofHours(1);

  /** No topic is made without these. A managed Kafka may refuse any of the others. */
  static final Set<String> ESSENTIAL =
      Set.of(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.RETENTION_MS_CONFIG);

  private TopicRules() {}

  static Map<String, String> settings(Topic topic, short replicas, Duration eraseWithin) {
    Map<String, String> settings = new HashMap<>();
    settings.put(TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG, replicas >= 3 ? "2" : "1");
    settings.put(TopicConfig.UNCLEAN_LEADER_ELECTION_ENABLE_CONFIG, "false");
    settings.put(TopicConfig.SEGMENT_BYTES_CONFIG, String.valueOf(64 << 20));
    if (topic.content() == Topic.Content.READINGS) {
      settings.put(TopicConfig.CLEANUP_POLICY_CONFIG, DELETE);
      settings.put(TopicConfig.RETENTION_MS_CONFIG, "-1");
      settings.put(TopicConfig.RETENTION_BYTES_CONFIG, "-1");
      settings.put(TopicConfig.SEGMENT_MS_CONFIG, milliseconds(eraseWithin));
      settings.put(TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG, ARRIVAL_TIME);
      return settings;
    }
    settings.put(TopicConfig.CLEANUP_POLICY_CONFIG, COMPACT);
    settings.put(
        TopicConfig.DELETE_RETENTION_MS_CONFIG, milliseconds(TopicLayout.TOMBSTONE_RETENTION));
    settings.put(TopicConfig.MAX_COMPACTION_LAG_MS_CONFIG, milliseconds(eraseWithin));
    if (topic.content() == Topic.Content.NOTICES) {
      settings.put(TopicConfig.CLEANUP_POLICY_CONFIG, COMPACT + "," + DELETE);
      settings.put(
          TopicConfig.RETENTION_MS_CONFIG,
          milliseconds(Duration.ofDays(topic == Topic.DEAD_LETTERS ? 90 : 7)));
    }
    return settings;
  }

  /** Refuses settings under which Kafka would throw away data that nothing else holds. */
  static void check(String name, Topic.Content content, Config config) {
    boolean unlimited =
        Stream.of(TopicConfig.RETENTION_MS_CONFIG, TopicConfig.RETENTION_BYTES_CONFIG)
            .allMatch(key -> value(config, key).orElse("-1").equals("-1"));
    String policy = policy(config);
    if (content == Topic.Content.READINGS && policy.contains(COMPACT)) {
      throw new InputException(
          name
              + " is compacted, so Kafka would keep one reading of each field; set its"
              + " cleanup.policy to delete");
    }
    if (content != Topic.Content.NOTICES && policy.contains(DELETE) && !unlimited) {
      throw new InputException(
          name
              + " has a retention limit, so Kafka would delete data that are still in use; set its "
              + (content == Topic.Content.READINGS
                  ? "retention.ms and retention.bytes to -1"
                  : "cleanup.policy to compact"));
    }
    if (tombstoneRetention(config).compareTo(LEAST_TOMBSTONE_RETENTION) < 0) {
      throw new InputException(
          name
              + " forgets a deletion in under an hour, so a deleted field could come back; set its"
              + " delete.retention.ms to "
              + milliseconds(TopicLayout.TOMBSTONE_RETENTION));
    }
  }

  /** For how long a reader is sure to see a deletion, up to the time that Windrow asks for. */
  static Duration tombstoneRetention(Config config) {
    long wanted = TopicLayout.TOMBSTONE_RETENTION.toMillis();
    return Duration.ofMillis(
        policy(config).contains(COMPACT)
            ? Math.min(
                wanted,
                number(
                    config, TopicConfig.DELETE_RETENTION_MS_CONFIG, Duration.ofDays(1).toMillis()))
            : wanted);
  }

  /** What a topic that passes {@link #check} still cannot guarantee, each with its remedy. */
  static List<String> shortfalls(
      Topic.Content content, Config config, int replicas, Duration eraseWithin) {
    List<String> found = new ArrayList<>();
    boolean raw = content == Topic.Content.READINGS;
    if (tombstoneRetention(config).compareTo(TopicLayout.TOMBSTONE_RETENTION) < 0) {
      found.add(
          "a subscriber that is away for "
              + tombstoneRetention(config).toHours()
              + " h may miss a deletion, and a replica rebuilds its cache; set delete.retention.ms"
              + " to "
              + milliseconds(TopicLayout.TOMBSTONE_RETENTION));
    }
    String lag = raw ? TopicConfig.SEGMENT_MS_CONFIG : TopicConfig.MAX_COMPACTION_LAG_MS_CONFIG;
    if (!raw && !policy(config).contains(COMPACT)) {
      found.add("deleted data are never compacted away; add compact to cleanup.policy");
    } else if (number(config, lag, Long.MAX_VALUE) > eraseWithin.toMillis()) {
      found.add(
          "deleted data may stay on the brokers for longer than windrow.erase-within; set "
              + lag
              + " to "
              + milliseconds(eraseWithin));
    }
    if (raw && !stampsArrival(config)) {
      found.add(
          "readings that a gateway put on another partition may outlive an upload or deletion that"
              + " followed them; set message.timestamp.type to "
              + ARRIVAL_TIME);
    }
    if ((replicas >= 3 && number(config, TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG, 2) < 2)
        || value(config, TopicConfig.UNCLEAN_LEADER_ELECTION_ENABLE_CONFIG)
            .orElse("")
            .equals("true")) {
      found.add(
          "acknowledged records may be lost with a broker; set min.insync.replicas to 2, and"
              + " unclean.leader.election.enable to false");
    }
    return found;
  }

  static boolean stampsArrival(Config config) {
    return value(config, TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG).orElse("").equals(ARRIVAL_TIME);
  }

  /**
   * Takes a broker's settings. Kafka forgets the offsets of a group that has had no member for this
   * long.
   */
  static Optional<String> offsetShortfall(Config broker) {
    long minutes = number(broker, "offsets.retention.minutes", Long.MAX_VALUE);
    return minutes >= TopicLayout.TOMBSTONE_RETENTION.toMinutes()
        ? Optional.empty()
        : Optional.of(
            "a service that is stopped for "
                + minutes
                + " minutes screens old readings and reports old dead letters again; set"
                + " offsets.retention.minutes to 10080 or more");
  }

  private static String policy(Config config) {
    return value(config, TopicConfig.CLEANUP_POLICY_CONFIG).orElse(DELETE);
  }

  /** A managed Kafka does not show every setting. */
  private static Optional<String> value(Config config, String key) {
    return Optional.ofNullable(config.get(key)).map(ConfigEntry::value);
  }

  private static long number(Config config, String key, long hidden) {
    return value(config, key).map(Long::parseLong).orElse(hidden);
  }

  private static String milliseconds(Duration time) {
    return String.valueOf(time.toMillis());
  }
}
