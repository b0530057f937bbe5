package org.windrow.messaging.kafka;

import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.windrow.model.event.Topic;
import org.windrow.model.input.InputException;
import org.windrow.model.json.Digest;

/**
 * The topics as they exist on the cluster.
 *
 * @param identity changes when a topic is created anew, which makes every cached offset void
 * @param tombstoneRetention a cache that has been away for longer may have missed a deletion
 * @param shortfalls what their settings cannot guarantee, in sentences
 */
public record TopicLayout(
    int partitions, String identity, Duration tombstoneRetention, List<String> shortfalls) {
  /** What Windrow asks of the topics that it makes. */
  static final Duration TOMBSTONE_RETENTION = Duration.ofDays(7);

  /**
   * Where services note what lies at which offset. It is no event, and can always be made again.
   */
  public static final String INDEX = "windrow.internal.index.v1";

  /** An empty topic whose name records the count that fields were placed by, as no setting can. */
  private static final String COUNT_TOPIC = "windrow.partitioned-by.";

  private static final int ATTEMPTS = 100;

  /**
   * How missing topics are made.
   *
   * @param partitions applies only if no topic exists yet
   * @param replication 0 for three, or as many brokers as there are
   * @param eraseWithin how long Kafka may put off compacting what was deleted
   */
  public record Wanted(int partitions, int replication, Duration eraseWithin) {
    public static Wanted of(int partitions) {
      return new Wanted(partitions, 0, Duration.ofDays(1));
    }
  }

  /** Of topics that have Windrow's own settings. */
  public TopicLayout(int partitions, String identity) {
    this(partitions, identity, TOMBSTONE_RETENTION, List.of());
  }

  /** Every topic that the services need. */
  public static List<String> names() {
    return Stream.concat(Arrays.stream(Topic.values()).map(Topic::kafkaName), Stream.of(INDEX))
        .toList();
  }

  /**
   * Creates the topics that are missing, and refuses any that would misplace or lose a field's
   * records.
   */
  static TopicLayout ensure(Admin admin, Wanted wanted) {
    List<String> names = names();
    Set<String> existing = UnavailableException.get(admin.listTopics().names());
    List<String> present = names.stream().filter(existing::contains).toList();
    int count =
        present.isEmpty()
            ? wanted.partitions()
            : describe(admin, present).get(0).partitions().size();
    TopicSetup setup = new TopicSetup(admin, wanted);
    setup.create(names.stream().filter(name -> !existing.contains(name)).toList(), count);
    List<TopicDescription> topics = describe(admin, names);
    int actual = commonCount(topics.stream().filter(topic -> !topic.name().equals(INDEX)).toList());
    List<ConfigResource> resources =
        names.stream().map(name -> new ConfigResource(ConfigResource.Type.TOPIC, name)).toList();
    Map<ConfigResource, Config> settings =
        patiently(() -> UnavailableException.get(admin.describeConfigs(resources).all()));
    List<String> shortfalls = setup.check(settings);
    Optional<String> other =
        existing.stream()
            .filter(name -> name.startsWith(COUNT_TOPIC) && !name.equals(COUNT_TOPIC + actual))
            .findFirst();
    if (other.isPresent()) {
      throw new InputException(
          "the topics have "
              + actual
              + " partitions, but fields were placed among "
              + other.get().substring(COUNT_TOPIC.length())
              + ", so their records would no longer meet. Follow 'Adding partitions' in"
              + " docs/operations.md.");
    }
    commonCount(topics);
    if (!existing.contains(COUNT_TOPIC + actual)) {
      setup.createEmpty(COUNT_TOPIC + actual);
    }
    return new TopicLayout(
        actual,
        Digest.ofJson(topics.stream().map(topic -> topic.topicId().toString()).toList()),
        Collections.min(settings.values().stream().map(TopicRules::tombstoneRetention).toList()),
        shortfalls);
  }

  /** With the count that fields were placed by, whatever partitions have been added since. */
  static TopicLayout asItIs(Admin admin) {
    // The topic of estimates is missing until a release that pools has started.
    List<String> names =
        Arrays.stream(Topic.values())
            .filter(topic -> topic != Topic.ESTIMATES)
            .map(Topic::kafkaName)
            .toList();
    Set<String> existing = UnavailableException.get(admin.listTopics().names());
    if (!existing.containsAll(names)) {
      throw new InputException("this Kafka does not have Windrow's topics; check --kafka");
    }
    int least =
        describe(admin, names).stream()
            .mapToInt(topic -> topic.partitions().size())
            .min()
            .orElseThrow();
    return new TopicLayout(
        existing.stream()
            .filter(name -> name.matches(Pattern.quote(COUNT_TOPIC) + "\\d{1,6}"))
            .mapToInt(name -> Integer.parseInt(name.substring(COUNT_TOPIC.length())))
            .min()
            .orElse(least),
        "");
  }

  private static int commonCount(List<TopicDescription> topics) {
    int count = topics.get(0).partitions().size();
    for (TopicDescription topic : topics) {
      if (topic.partitions().size() != count) {
        throw new InputException(
            topic.name()
                + " has "
                + topic.partitions().size()
                + " partitions and "
                + topics.get(0).name()
                + " has "
                + count
                + ". All Windrow topics need the same count, so that a field's records meet in one"
                + " replica.");
      }
    }
    return count;
  }

  private static List<TopicDescription> describe(Admin admin, List<String> names) {
    return patiently(
        () ->
            List.copyOf(
                new TreeMap<>(UnavailableException.get(admin.describeTopics(names).allTopicNames()))
                    .values()));
  }

  /** A topic that was just created takes a moment to reach every broker. */
  private static <T> T patiently(Supplier<T> question) {
    for (int attempt = 1; ; attempt++) {
      try {
        return question.get();
      } catch (UnavailableException e) {
        if (attempt == ATTEMPTS || !(e.getCause() instanceof UnknownTopicOrPartitionException)) {
          throw e;
        }
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
      }
    }
  }
}
