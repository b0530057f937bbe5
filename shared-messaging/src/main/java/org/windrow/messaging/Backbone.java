package org.windrow.messaging;

import io.smallrye.common.annotation.Identifier;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ScheduledExecutorService;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jboss.logging.Logger;
import org.windrow.messaging.cache.FieldCache;
import org.windrow.messaging.cache.FieldDirectory;
import org.windrow.messaging.cache.PoolMembers;
import org.windrow.messaging.compute.Eraser;
import org.windrow.messaging.compute.Indexer;
import org.windrow.messaging.compute.LiveJobLimiter;
import org.windrow.messaging.compute.Screener;
import org.windrow.messaging.compute.Stage;
import org.windrow.messaging.compute.StageRunner;
import org.windrow.messaging.compute.UploadSweeper;
import org.windrow.messaging.consume.Subscription;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.messaging.kafka.TopicLayout;
import org.windrow.messaging.runtime.Threads;
import org.windrow.messaging.runtime.Tuning;
import org.windrow.model.event.Service;
import org.windrow.model.event.Topic;

/** Connects the services in this JVM to Kafka, and stops them in order. */
@Singleton
public class Backbone {
  private static final Duration TIDY_EVERY = Duration.ofSeconds(10);

  /** How long a cache keeps a partition that has gone, in case it comes back. */
  private static final Duration GRACE = Duration.ofMinutes(10);

  private final Cluster cluster;
  private final ScheduledExecutorService housekeeper = Threads.scheduler("housekeeper");
  private final Path cacheDir;
  private final int workers;
  private final Duration timeLimit;
  private final Duration eraseWithin;
  private final Tuning tuning;
  private final LiveJobLimiter liveJobs =
      new LiveJobLimiter(Math.max(1, Runtime.getRuntime().availableProcessors() / 2));
  private final Deque<AutoCloseable> running = new ConcurrentLinkedDeque<>();
  private final List<Subscription> subscriptions = new CopyOnWriteArrayList<>();

  @Inject
  public Backbone(
      @Identifier("default-kafka-broker") Map<String, Object> kafka,
      @ConfigProperty(name = "windrow.partitions", defaultValue = "12") int partitions,
      @ConfigProperty(name = "windrow.cache-dir", defaultValue = "windrow-data/cache")
          Path cacheDir,
      @ConfigProperty(name = "windrow.workers", defaultValue = "2") int workers,
      @ConfigProperty(name = "windrow.compute-time-limit", defaultValue = "PT20M")
          Duration timeLimit,
      @ConfigProperty(name = "windrow.replication", defaultValue = "0") int replication,
      @ConfigProperty(name = "windrow.erase-within", defaultValue = "P1D") Duration eraseWithin,
      @ConfigProperty(name = "windrow.handover-delay") Optional<Duration> handoverDelay,
      @ConfigProperty(name = "windrow.index-every") Optional<Duration> indexEvery,
      @ConfigProperty(name = "windrow.cache-megabytes") Optional<Long> cacheMegabytes,
      @ConfigProperty(name = "windrow.live-refresh") Optional<Duration> liveRefresh) {
    tuning =
        new Tuning(
            handoverDelay.orElse(Tuning.DEFAULT.handoverDelay()),
            indexEvery.orElse(Tuning.DEFAULT.indexEvery()),
            cacheMegabytes.map(size -> size << 20).orElse(Tuning.DEFAULT.cacheBytes()),
            liveRefresh.orElse(Tuning.DEFAULT.liveRefresh()));
    cluster = new Cluster(kafka, new TopicLayout.Wanted(partitions, replication, eraseWithin));
    running.push(cluster);
    cluster.layout().shortfalls().forEach(Logger.getLogger(Backbone.class)::warn);
    this.cacheDir = cacheDir;
    this.workers = workers;
    this.timeLimit = timeLimit;
    this.eraseWithin = eraseWithin;
  }

  public Cluster cluster() {
    return cluster;
  }

  /** Follows a service's topics. */
  public Subscription subscribe(Service service) {
    Subscription subscription =
        manage(new Subscription(cluster, service, cache(service.label()), tuning));
    manage(new Indexer(cluster, subscription, tuning.indexEvery()));
    subscriptions.add(subscription);
    Threads.repeat(
        housekeeper,
        TIDY_EVERY,
        "Tidying the cache",
        cluster.unlessAway(() -> subscription.tidy(GRACE)));
    return subscription;
  }

  /** Follows a service's topics, and keeps the results of its stage up to date. */
  public Subscription run(Service service, Stage stage) {
    Subscription subscription = subscribe(service);
    PoolMembers members =
        service.computes(Topic.TRIALS)
            ? manage(new PoolMembers(cluster, cache("pool-members")))
            : null;
    manage(
        new StageRunner(
            cluster,
            subscription,
            stage,
            workers,
            timeLimit,
            liveJobs,
            tuning.liveRefresh(),
            members));
    if (service.reads().contains(Topic.READINGS_RAW)) {
      manage(new Screener(cluster, subscription, stage, cache("descriptions")));
      manage(new Eraser(cluster, subscription, eraseWithin, tuning.indexEvery()));
    }
    if (service.reads().contains(Topic.FILES)) {
      manage(new UploadSweeper(cluster, subscription));
    }
    return subscription;
  }

  public FieldDirectory directory() {
    FieldDirectory directory = manage(new FieldDirectory(cluster, cache("directory")));
    Threads.repeat(
        housekeeper,
        TIDY_EVERY,
        "Refreshing the directory",
        cluster.unlessAway(directory::refresh));
    return directory;
  }

  /** Closes the resource before everything that was started earlier. */
  public <T extends AutoCloseable> T manage(T resource) {
    running.push(resource);
    return resource;
  }

  List<Subscription> subscriptions() {
    return subscriptions;
  }

  private FieldCache cache(String name) {
    return new FieldCache(cacheDir, name, cluster.layout(), Clock.systemUTC());
  }

  @PreDestroy
  public void stop() {
    subscriptions.forEach(Subscription::leave);
    Threads.stop(housekeeper);
    for (AutoCloseable resource = running.poll(); resource != null; resource = running.poll()) {
      try {
        resource.close();
      } catch (Exception e) {
        Logger.getLogger(Backbone.class)
            .warnf("%s did not stop cleanly: %s", resource.getClass().getSimpleName(), e);
      }
    }
  }
}
