package org.windrow.messaging.consume;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.jspecify.annotations.Nullable;

/** The partitions that this replica owns, and whether the cache has caught up with each. */
public final class Ownership {
  private final Map<Integer, CompletableFuture<Void>> restores = new HashMap<>();
  private @Nullable ConsumerGroupMetadata member;
  private boolean rebalancing = true;

  synchronized void assign(
      ConsumerGroupMetadata newMember, Set<Integer> partitions, CompletableFuture<Void> restore) {
    member = newMember;
    rebalancing = false;
    restores.clear();
    partitions.forEach(partition -> restores.put(partition, restore));
  }

  synchronized void renew(int partition, CompletableFuture<Void> restore) {
    restores.replace(partition, restore);
  }

  synchronized void revoke() {
    rebalancing = true;
    restores.clear();
  }

  synchronized Optional<CompletableFuture<Void>> restore(int partition) {
    return Optional.ofNullable(restores.get(partition));
  }

  /** The group membership under which the partition is owned, once its cache is whole. */
  public synchronized Optional<ConsumerGroupMetadata> lease(int partition) {
    return restore(partition)
        .filter(restore -> restore.isDone() && !restore.isCompletedExceptionally())
        .map(restore -> member);
  }

  public synchronized List<Integer> leased() {
    return restores.keySet().stream().filter(partition -> lease(partition).isPresent()).toList();
  }

  /** Whether every partition that is ours has been restored. */
  synchronized boolean isSettled() {
    return !rebalancing && restores.values().stream().allMatch(CompletableFuture::isDone);
  }

  /** Whether the partition has gone to another replica, as opposed to being in doubt. */
  public synchronized boolean isLost(int partition) {
    return !rebalancing && !restores.containsKey(partition);
  }
}
