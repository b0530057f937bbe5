package org.windrow.messaging.compute;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.common.TopicPartition;
import org.windrow.messaging.consume.Subscription;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.messaging.kafka.Outbox;
import org.windrow.messaging.kafka.Transactions;
import org.windrow.messaging.kafka.UnavailableException;
import org.windrow.messaging.runtime.Threads;
import org.windrow.model.event.Topic;

/** Publishes a field's results, but only for as long as this replica owns the field. */
final class Publisher implements AutoCloseable {
  /** A rebalance has Kafka refuse a commit, even from a replica that keeps the partition. */
  private static final int ATTEMPTS = 4;

  private final Cluster cluster;
  private final Subscription subscription;
  private final Transactions transactions;
  private final Map<String, Long> unreadStatusOffsets = new ConcurrentHashMap<>();

  Publisher(Cluster cluster, Subscription subscription, String name, int workers) {
    this.cluster = cluster;
    this.subscription = subscription;
    transactions = new Transactions(cluster, name + "-" + subscription.cache().id(), workers);
  }

  void open() {
    transactions.tryOpen();
  }

  /** Whether the field is ours, and the cache shows everything that we have published for it. */
  boolean isCaughtUp(String field) {
    int partition = cluster.partitionOf(field);
    long read =
        subscription
            .cache()
            .positions()
            .next(new TopicPartition(Topic.STATUS.kafkaName(), partition));
    return unreadStatusOffsets.computeIfPresent(
                field, (key, offset) -> offset < read ? null : offset)
            == null
        && subscription.ownership().lease(partition).isPresent();
  }

  /** Waits out a restore, then commits the records if {@code stillValid} holds. */
  void publish(String field, Outbox outbox, BooleanSupplier stillValid) {
    if (outbox.records().isEmpty()) {
      return;
    }
    int partition = cluster.partitionOf(field);
    for (int attempt = 1; ; attempt++) {
      Optional<ConsumerGroupMetadata> lease = awaitLease(partition);
      if (lease.isEmpty() || !stillValid.getAsBoolean()) {
        return;
      }
      try {
        unreadStatusOffsets.put(field, commit(partition, lease.get(), outbox));
        return;
      } catch (UnavailableException e) {
        if (attempt == ATTEMPTS) {
          throw e;
        }
        Threads.pause(Duration.ofMillis(100L * attempt));
      }
    }
  }

  private Optional<ConsumerGroupMetadata> awaitLease(int partition) {
    Optional<ConsumerGroupMetadata> lease = subscription.ownership().lease(partition);
    while (lease.isEmpty() && !subscription.ownership().isLost(partition)) {
      Threads.pause(Duration.ofMillis(50));
      lease = subscription.ownership().lease(partition);
    }
    return lease;
  }

  /** Commits records that have no status, or throws if the partition is not ours just now. */
  void commit(int partition, Outbox outbox) {
    if (outbox.records().isEmpty()) {
      return;
    }
    Optional<ConsumerGroupMetadata> lease = subscription.ownership().lease(partition);
    if (lease.isEmpty()) {
      throw new UnavailableException("partition " + partition + " is changing hands", null);
    }
    commit(partition, lease.get(), outbox);
  }

  /**
   * The fence needs some offset. That of the descriptions is safe, as the cache holds all before
   * it.
   */
  static Transactions.Fence fence(
      Subscription subscription, int partition, ConsumerGroupMetadata lease) {
    TopicPartition descriptions = new TopicPartition(Topic.FIELDS.kafkaName(), partition);
    return new Transactions.Fence(
        lease, descriptions, subscription.cache().positions().next(descriptions));
  }

  private long commit(int partition, ConsumerGroupMetadata lease, Outbox outbox) {
    try {
      return transactions.commit(outbox, Optional.of(fence(subscription, partition, lease)));
    } catch (UnavailableException e) {
      // After any failure but the fence's, the records may yet have been committed.
      if (!(e.getCause() instanceof CommitFailedException)) {
        subscription.resynchronise(partition);
      }
      throw e;
    }
  }

  @Override
  public void close() {
    transactions.close();
  }
}
