package org.windrow.messaging.kafka;

import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.windrow.model.Digest;
import org.windrow.model.event.Topic;

/**
 * The topics as they exist on the cluster.
 *
 * @param identity changes when a topic is created anew, which makes every cached offset void
 */
public record TopicLayout(int partitions, String identity) {
  /** A cache that has been away for longer than this may have missed a deletion. */
  public static final Duration TOMBSTONE_RETENTION = Duration.ofDays(7);

  private static final int ATTEMPTS = 100;

  /** Creates the topics that are missing, and checks that all have the same partition count. */
  static TopicLayout ensure(Admin admin, int partitions) {
    List<String> names = Arrays.stream(Topic.values()).map(Topic::kafkaName).toList();
    Set<String> existing = UnavailableException.get(admin.listTopics().names());
    List<String> present = names.stream().filter(existing::contains).toList();
    int count =
        present.isEmpty() ? partitions : describe(admin, present).get(0).partitions().size();
    short replicas =
        (short) Math.min(3, UnavailableException.get(admin.describeCluster().nodes()).size());
    List<NewTopic> missing =
        Arrays.stream(Topic.values())
            .filter(topic -> !existing.contains(topic.kafkaName()))
            .map(
                topic ->
                    new NewTopic(topic.kafkaName(), count, replicas)
                        .configs(settings(topic, replicas)))
            .toList();
    for (KafkaFuture<Void> created : admin.createTopics(missing).values().values()) {
      try {
        UnavailableException.get(created);
      } catch (UnavailableException e) {
        // Services start together, and any of them may win.
        if (!(e.getCause() instanceof TopicExistsException)) {
          throw e;
        }
      }
    }
    List<TopicDescription> topics = describe(admin, names);
    int actual = topics.get(0).partitions().size();
    for (TopicDescription topic : topics) {
      if (topic.partitions().size() != actual) {
        throw new IllegalStateException(
            topic.name()
                + " has "
                + topic.partitions().size()
                + " partitions and "
                + topics.get(0).name()
                + " has "
                + actual
                + ". All Windrow topics need the same count, so that a field's records meet in one"
                + " replica.");
      }
    }
    return new TopicLayout(
        actual, Digest.ofJson(topics.stream().map(topic -> topic.topicId().toString()).toList()));
  }

  /** A topic that was just created takes a moment to reach every broker. */
  private static List<TopicDescription> describe(Admin admin, List<String> names) {
    for (int attempt = 1; ; attempt++) {
      try {
        return List.copyOf(
            new TreeMap<>(UnavailableException.get(admin.describeTopics(names).allTopicNames()))
                .values());
      } catch (UnavailableException e) {
        if (attempt == ATTEMPTS || !(e.getCause() instanceof UnknownTopicOrPartitionException)) {
          throw e;
        }
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
      }
    }
  }

  private static Map<String, String> settings(Topic topic, short replicas) {
    Map<String, String> settings =
        new HashMap<>(
            switch (topic.content()) {
              case READINGS ->
                  Map.of(
                      TopicConfig.CLEANUP_POLICY_CONFIG,
                      "delete",
                      TopicConfig.RETENTION_MS_CONFIG,
                      "-1",
                      TopicConfig.RETENTION_BYTES_CONFIG,
                      "-1");
              case NOTICES ->
                  Map.of(
                      TopicConfig.CLEANUP_POLICY_CONFIG,
                      "delete",
                      TopicConfig.RETENTION_MS_CONFIG,
                      String.valueOf(
                          Duration.ofDays(topic == Topic.DEAD_LETTERS ? 90 : 7).toMillis()));
              case DESCRIPTIONS, DOCUMENTS, STATUSES ->
                  Map.of(
                      TopicConfig.CLEANUP_POLICY_CONFIG,
                      "compact",
                      TopicConfig.DELETE_RETENTION_MS_CONFIG,
                      String.valueOf(TOMBSTONE_RETENTION.toMillis()),
                      TopicConfig.SEGMENT_BYTES_CONFIG,
                      String.valueOf(64 << 20));
            });
    settings.put(TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG, replicas >= 3 ? "2" : "1");
    return settings;
  }
}
