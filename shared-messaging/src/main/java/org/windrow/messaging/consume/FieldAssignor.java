package org.windrow.messaging.consume;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.ConsumerPartitionAssignor;
import org.apache.kafka.clients.consumer.RangeAssignor;
import org.apache.kafka.common.Configurable;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.windrow.model.event.Topic;

/**
 * Gives a replica the same partition numbers in every topic, and lets it go on with those that it
 * keeps while the group rebalances. None of Kafka's own assignors does both.
 */
public final class FieldAssignor implements ConsumerPartitionAssignor, Configurable {
  /**
   * Kafka makes the assignor, and can hand it nothing but text. The key is the group and the
   * instance.
   */
  private static final Map<List<String>, Ownership> REPLICAS = new ConcurrentHashMap<>();

  private Ownership ownership = new Ownership();

  /** The settings by which a consumer joins a group on behalf of {@code ownership}. */
  static Map<String, Object> settings(String group, String instance, Ownership ownership) {
    REPLICAS.put(List.of(group, instance), ownership);
    return Map.of(
        "group.id",
        group,
        // A replica that is killed and restarts on its disk then takes its old place at once.
        "group.instance.id",
        instance,
        "partition.assignment.strategy",
        FieldAssignor.class.getName(),
        "group.protocol",
        "classic",
        "session.timeout.ms",
        "10000",
        "heartbeat.interval.ms",
        "500",
        // The thread that sends them wakes this often.
        "retry.backoff.ms",
        "100");
  }

  @Override
  public void configure(Map<String, ?> settings) {
    ownership =
        requireNonNull(
            REPLICAS.get(
                List.of(
                    String.valueOf(settings.get("group.id")),
                    String.valueOf(settings.get("group.instance.id")))));
  }

  /** A group's members must agree on a name, and this is the one that every release has used. */
  @Override
  public String name() {
    return RangeAssignor.RANGE_ASSIGNOR_NAME;
  }

  @Override
  public List<RebalanceProtocol> supportedProtocols() {
    return List.of(RebalanceProtocol.COOPERATIVE);
  }

  @Override
  public ByteBuffer subscriptionUserData(Set<String> topics) {
    return encode(ownership.home());
  }

  @Override
  public GroupAssignment assign(org.apache.kafka.common.Cluster metadata, GroupSubscription group) {
    List<Map.Entry<String, ConsumerPartitionAssignor.Subscription>> members =
        group.groupSubscription().entrySet().stream()
            .sorted(
                Comparator.comparing(
                    member -> member.getValue().groupInstanceId().orElse(member.getKey())))
            .toList();
    List<Shares.Claim> claims =
        members.stream()
            .map(Map.Entry::getValue)
            .map(each -> new Shares.Claim(numbers(each.ownedPartitions()), decode(each.userData())))
            .toList();
    List<Set<Integer>> shares =
        Shares.deal(metadata.partitionsForTopic(Topic.FIELDS.kafkaName()).size(), claims);
    Set<Integer> inUse =
        claims.stream().flatMap(claim -> claim.current().stream()).collect(Collectors.toSet());
    Map<String, Assignment> assignments = new HashMap<>();
    for (int i = 0; i < members.size(); i++) {
      // A partition that moves is given only in the next round, which its owner starts by letting
      // go.
      Set<Integer> own = claims.get(i).current();
      List<Integer> now =
          shares.get(i).stream()
              .filter(number -> own.contains(number) || !inUse.contains(number))
              .toList();
      assignments.put(
          members.get(i).getKey(),
          new Assignment(
              members.get(i).getValue().topics().stream()
                  .flatMap(topic -> now.stream().map(number -> new TopicPartition(topic, number)))
                  .toList(),
              encode(shares.get(i))));
    }
    return new GroupAssignment(assignments);
  }

  @Override
  public void onAssignment(Assignment assignment, ConsumerGroupMetadata member) {
    ownership.promise(decode(assignment.userData()));
  }

  static Set<Integer> numbers(Collection<TopicPartition> partitions) {
    return partitions.stream().map(TopicPartition::partition).collect(Collectors.toSet());
  }

  private static ByteBuffer encode(Set<Integer> numbers) {
    BitSet bits = new BitSet();
    numbers.forEach(bits::set);
    return ByteBuffer.wrap(bits.toByteArray());
  }

  /** A replica of format 1 sent none, and stays in its group for a while after it has stopped. */
  private static Set<Integer> decode(@Nullable ByteBuffer bits) {
    return bits == null
        ? Set.of()
        : BitSet.valueOf(bits).stream().boxed().collect(Collectors.toSet());
  }
}
