package org.windrow.messaging.kafka;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.DescribeConfigsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.jboss.logging.Logger;
import org.windrow.model.event.Topic;
import org.windrow.model.input.InputException;

/**
 * Makes the topics, with as many of Windrow's settings as this Kafka allows, and finds what it
 * cannot guarantee.
 */
final class TopicSetup {
  private static final Logger LOG = Logger.getLogger(TopicSetup.class);

  private final Admin admin;
  private final short replicas;
  private final Duration eraseWithin;

  /** Whether this Kafka takes a setting, as key=value. */
  private final Map<String, Boolean> allowed = new HashMap<>();

  TopicSetup(Admin admin, TopicLayout.Wanted wanted) {
    this.admin = admin;
    eraseWithin = wanted.eraseWithin();
    replicas =
        (short)
            (wanted.replication() > 0
                ? wanted.replication()
                : Math.min(3, UnavailableException.get(admin.describeCluster().nodes()).size()));
  }

  /** The index is kept as any compacted topic is. */
  private static Topic like(String name) {
    return name.equals(TopicLayout.INDEX) ? Topic.STATUS : Topic.named(name);
  }

  void create(List<String> names, int partitions) {
    Map<String, NewTopic> topics = new HashMap<>();
    for (String name : names) {
      Map<String, String> settings = TopicRules.settings(like(name), replicas, eraseWithin);
      topics.put(name, new NewTopic(name, partitions, replicas).configs(settings));
    }
    admin
        .createTopics(topics.values())
        .values()
        .forEach(
            (name, created) -> {
              if (isRefused(created)) {
                createWithFewerSettings(requireNonNull(topics.get(name)));
              }
            });
  }

  void createEmpty(String name) {
    if (isRefused(admin.createTopics(List.of(new NewTopic(name, 1, replicas))).all())) {
      throw refusal(name);
    }
  }

  private void createWithFewerSettings(NewTopic topic) {
    Map<String, String> essential = new HashMap<>(topic.configs());
    essential.keySet().retainAll(TopicRules.ESSENTIAL);
    if (!wouldTake(topic, essential)) {
      throw refusal(topic.name());
    }
    Map<String, String> taken = new HashMap<>(essential);
    for (Map.Entry<String, String> setting : topic.configs().entrySet()) {
      Map<String, String> tried = new HashMap<>(essential);
      if (tried.put(setting.getKey(), setting.getValue()) == null
          && allowed.computeIfAbsent(setting.toString(), text -> wouldTake(topic, tried))) {
        taken.putAll(tried);
      }
    }
    if (isRefused(request(topic, taken, new CreateTopicsOptions()))) {
      throw refusal(topic.name());
    }
  }

  private boolean wouldTake(NewTopic topic, Map<String, String> settings) {
    return !isRefused(request(topic, settings, new CreateTopicsOptions().validateOnly(true)));
  }

  private KafkaFuture<Void> request(
      NewTopic topic, Map<String, String> settings, CreateTopicsOptions options) {
    return admin
        .createTopics(
            List.of(new NewTopic(topic.name(), topic.numPartitions(), replicas).configs(settings)),
            options)
        .all();
  }

  private static InputException refusal(String name) {
    return new InputException(
        "this Kafka's policy refuses the topic "
            + name
            + "; check windrow.replication, or create the topic as 'Topics' in docs/operations.md"
            + " says");
  }

  private static boolean isRefused(KafkaFuture<Void> created) {
    try {
      UnavailableException.get(created);
      return false;
    } catch (UnavailableException e) {
      // Services start together, and any of them may win.
      if (e.getCause() instanceof TopicExistsException) {
        return false;
      }
      if (e.getCause() instanceof PolicyViolationException
          || e.getCause() instanceof InvalidConfigurationException) {
        return true;
      }
      throw e;
    }
  }

  /** Refuses topics that would lose data, and returns the lesser faults in sentences. */
  List<String> check(Map<ConfigResource, Config> topics) {
    Map<String, Set<String>> affected = new TreeMap<>();
    topics.forEach(
        (topic, config) -> TopicRules.check(topic.name(), like(topic.name()).content(), config));
    topics.forEach(
        (topic, config) -> {
          Topic like = like(topic.name());
          Config now = like == Topic.READINGS_RAW ? stampingArrival(topic, config) : config;
          for (String shortfall :
              TopicRules.shortfalls(like.content(), now, replicas, eraseWithin)) {
            affected.computeIfAbsent(shortfall, first -> new TreeSet<>()).add(topic.name());
          }
        });
    offsetShortfall().ifPresent(shortfall -> affected.put(shortfall, Set.of("the brokers")));
    return affected.entrySet().stream()
        .map(
            entry ->
                "Not guaranteed on this Kafka: "
                    + entry.getKey()
                    + " on "
                    + String.join(", ", entry.getValue()))
        .toList();
  }

  /** Format 1 made the raw topic with its producers' clocks. Returns its settings afterwards. */
  private Config stampingArrival(ConfigResource topic, Config config) {
    if (TopicRules.stampsArrival(config)) {
      return config;
    }
    ConfigEntry arrival =
        new ConfigEntry(TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG, TopicRules.ARRIVAL_TIME);
    try {
      UnavailableException.get(
          admin
              .incrementalAlterConfigs(
                  Map.of(topic, List.of(new AlterConfigOp(arrival, AlterConfigOp.OpType.SET))))
              .all());
      return new Config(Stream.concat(config.entries().stream(), Stream.of(arrival)).toList());
    } catch (UnavailableException e) {
      LOG.debugf(e, "%s keeps its producers' clocks", topic.name());
      return config;
    }
  }

  private Optional<String> offsetShortfall() {
    try {
      String broker = UnavailableException.get(admin.describeCluster().controller()).idString();
      List<ConfigResource> asked = List.of(new ConfigResource(ConfigResource.Type.BROKER, broker));
      DescribeConfigsOptions briefly = new DescribeConfigsOptions().timeoutMs(2000);
      return UnavailableException.get(admin.describeConfigs(asked, briefly).all()).values().stream()
          .findFirst()
          .flatMap(TopicRules::offsetShortfall);
    } catch (UnavailableException e) {
      LOG.debugf(e, "The brokers do not show their settings");
      return Optional.empty();
    }
  }
}
