package org.windrow.messaging.consume;

import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.windrow.messaging.cache.FieldCache;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.messaging.runtime.Threads;
import org.windrow.model.event.Topic;

/**
 * The partitions whose bulk a dashboard keeps on its disk, and whose index it writes. The
 * dashboards deal them in a group that reads no records.
 */
final class DashboardShare implements AutoCloseable {
  private static final String GROUP = "windrow-dashboard";
  private static final Duration POLL = Duration.ofMillis(200);

  private final Cluster cluster;
  private final FieldCache cache;
  private final Duration delay;
  private final Ownership ownership;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final ScheduledExecutorService thread = Threads.scheduler("dashboard-share");

  /**
   * When each of the others' partitions was first seen to be so; {@link Instant#MAX} once it is
   * evicted.
   */
  private final Map<Integer, Instant> lostAt = new HashMap<>();

  DashboardShare(Cluster cluster, FieldCache cache, Duration delay) {
    this.cluster = cluster;
    this.cache = cache;
    this.delay = delay;
    ownership = new Ownership(cache.home().get());
    consumer = cluster.reader(FieldAssignor.settings(GROUP, cache.id(), ownership));
    consumer.subscribe(
        List.of(Topic.FIELDS.kafkaName()),
        new ConsumerRebalanceListener() {
          @Override
          public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
            assigned();
          }

          @Override
          public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
            ownership.revoke(FieldAssignor.numbers(partitions));
          }
        });
    Threads.repeat(
        thread,
        Duration.ofMillis(1),
        "Sharing the fields among the dashboards",
        () -> consumer.poll(POLL));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The task cannot fail.
  private void assigned() {
    consumer.pause(consumer.assignment());
    for (Ownership.Tenure tenure :
        ownership.assign(consumer.groupMetadata(), FieldAssignor.numbers(consumer.assignment()))) {
      thread.schedule(
          () -> ownership.restored(tenure),
          tenure.expected ? 0 : delay.toMillis(),
          TimeUnit.MILLISECONDS);
    }
  }

  Ownership ownership() {
    return ownership;
  }

  /**
   * Frees the room of the partitions that have been another's for a while. One thread at a time.
   */
  void tidy() {
    cache.home().set(ownership.home());
    for (int partition = 0; partition < cluster.layout().partitions(); partition++) {
      if (!ownership.isLost(partition)) {
        lostAt.remove(partition);
      } else if (lostAt
          .computeIfAbsent(partition, first -> Instant.now())
          .isBefore(Instant.now().minus(delay))) {
        cache.eviction().evict(partition);
        lostAt.put(partition, Instant.MAX);
      }
    }
  }

  @Override
  public void close() {
    Threads.stop(thread);
    cache.home().set(ownership.home());
    consumer.close(CloseOptions.timeout(Duration.ZERO));
    cluster.leave(GROUP, cache.id());
  }
}
