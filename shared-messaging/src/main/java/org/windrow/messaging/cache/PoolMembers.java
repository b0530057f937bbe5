package org.windrow.messaging.cache;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledExecutorService;
import java.util.stream.IntStream;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.messaging.runtime.Threads;
import org.windrow.model.event.Manifest;
import org.windrow.model.event.Topic;

/**
 * The estimates of every field's trials, for the pools that this replica owns. A pool's members lie
 * on any partition, so this reads them all, outside the consumer group, for as long as it has a
 * pool.
 */
public final class PoolMembers implements AutoCloseable {
  private static final Duration INTERVAL = Duration.ofMillis(500);

  /** After a start, the pools are known only once their partitions are restored. */
  private static final Duration TIDY_EVERY = Duration.ofMinutes(1);

  private record Watch(Set<String> members, Runnable onChange) {}

  private final Cluster cluster;
  private final FieldCache cache;
  private final Restorer restorer;
  private final List<Integer> partitions;
  private final Map<String, Watch> pools = new ConcurrentHashMap<>();
  private final ScheduledExecutorService thread = Threads.scheduler("pool-members");

  public PoolMembers(Cluster cluster, FieldCache cache) {
    this.cluster = cluster;
    this.cache = cache;
    partitions = IntStream.range(0, cluster.layout().partitions()).boxed().toList();
    restorer =
        new Restorer(
            cluster,
            cache,
            record -> true,
            changed ->
                pools.values().stream()
                    .filter(pool -> changed.stream().anyMatch(pool.members()::contains))
                    .forEach(pool -> pool.onChange().run()));
    Threads.repeat(
        thread,
        INTERVAL,
        "Following the members of pools",
        () -> {
          if (!pools.isEmpty() && !cluster.isAway()) {
            catchUp();
          }
        });
    Threads.repeat(thread, TIDY_EVERY, "Tidying the members of pools", this::tidy);
  }

  /** The members' estimates as of now. From then on, any change to them runs {@code onChange}. */
  public synchronized List<Manifest> follow(String pool, List<String> members, Runnable onChange) {
    pools.put(pool, new Watch(Set.copyOf(members), onChange));
    catchUp();
    return members.stream()
        .flatMap(member -> cache.fields().manifests(Topic.ESTIMATES, member).stream())
        .toList();
  }

  public void stopFollowing(String pool) {
    pools.remove(pool);
  }

  private synchronized void catchUp() {
    restorer.restore(List.of(Topic.ESTIMATES), partitions);
  }

  /** A cache that is not followed would keep the estimates of deleted fields. */
  private synchronized void tidy() {
    if (pools.isEmpty()) {
      partitions.forEach(partition -> cache.forget(Topic.ESTIMATES, partition));
    } else if (!cluster.isAway()) {
      catchUp();
      cache.keepOnly(partitions, TIDY_EVERY);
    }
  }

  @Override
  public void close() {
    Threads.stop(thread);
    restorer.close();
    cache.close();
  }
}
