package org.windrow.messaging.consume;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.jspecify.annotations.Nullable;

/**
 * The partition numbers that a group has given this replica, and whether the cache has caught up
 * with each.
 */
public final class Ownership {
  /**
   * One unbroken spell of having a partition. Work for an earlier one can tell that it is no longer
   * wanted.
   */
  static final class Tenure {
    final int partition;

    /** Whether this replica served the partition last, or joined the group for it. */
    final boolean expected;

    private boolean restored;

    private Tenure(int partition, boolean expected) {
      this.partition = partition;
      this.expected = expected;
    }
  }

  private final Map<Integer, Tenure> tenures = new HashMap<>();
  private final Set<Integer> home;
  private Set<Integer> promised = Set.of();
  private @Nullable ConsumerGroupMetadata member;
  private boolean hasShare;
  private boolean ready;

  public Ownership() {
    this(Set.of());
  }

  /** Takes the partitions that the replica served before it was restarted. */
  Ownership(Set<Integer> home) {
    this.home = new HashSet<>(home);
  }

  /** The replica's whole share, part of which it gets only when others have let go of it. */
  synchronized void promise(Set<Integer> share) {
    promised = share;
  }

  /** Takes all that the replica now has, and returns what is new to it. */
  synchronized List<Tenure> assign(ConsumerGroupMetadata newMember, Set<Integer> partitions) {
    member = newMember;
    tenures.keySet().retainAll(partitions);
    home.removeIf(partition -> !partitions.contains(partition) && !promised.contains(partition));
    List<Tenure> gained =
        partitions.stream()
            .sorted()
            .filter(partition -> !tenures.containsKey(partition))
            .map(partition -> new Tenure(partition, !ready || home.contains(partition)))
            .toList();
    gained.forEach(tenure -> tenures.put(tenure.partition, tenure));
    noteReadiness();
    return gained;
  }

  /** Has a partition that is being served count as not restored. */
  synchronized Optional<Tenure> renew(int partition) {
    if (lease(partition).isEmpty()) {
      return Optional.empty();
    }
    Tenure renewed = new Tenure(partition, true);
    tenures.put(partition, renewed);
    return Optional.of(renewed);
  }

  synchronized void revoke(Collection<Integer> partitions) {
    partitions.forEach(tenures::remove);
  }

  synchronized boolean holds(Tenure tenure) {
    return tenure.equals(tenures.get(tenure.partition));
  }

  synchronized void restored(Tenure tenure) {
    if (holds(tenure)) {
      tenure.restored = true;
      home.add(tenure.partition);
      noteReadiness();
    }
  }

  private void noteReadiness() {
    hasShare |= tenures.keySet().containsAll(promised);
    ready |= isSettled() && tenures.keySet().containsAll(promised);
  }

  /** True once the replica has been given its whole share for the first time. */
  public synchronized boolean hasShare() {
    return hasShare;
  }

  /** True once the replica has had its whole share, restored, for the first time. */
  synchronized boolean isReady() {
    return ready;
  }

  synchronized Set<Integer> home() {
    return Set.copyOf(home);
  }

  /** The group membership under which the partition is owned, once its cache is whole. */
  public synchronized Optional<ConsumerGroupMetadata> lease(int partition) {
    return Optional.ofNullable(tenures.get(partition))
        .filter(tenure -> tenure.restored)
        .map(tenure -> member);
  }

  public synchronized List<Integer> leased() {
    return tenures.keySet().stream().filter(partition -> lease(partition).isPresent()).toList();
  }

  /** Those whose records come to this replica, restored or not. */
  public synchronized Set<Integer> assigned() {
    return Set.copyOf(tenures.keySet());
  }

  /** Whether every partition that is ours has been restored. */
  synchronized boolean isSettled() {
    return member != null && tenures.values().stream().allMatch(tenure -> tenure.restored);
  }

  /** Whether the partition is another replica's. Until the group has answered, none is. */
  public synchronized boolean isLost(int partition) {
    return member != null && !tenures.containsKey(partition) && !promised.contains(partition);
  }
}
