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
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jboss.logging.Logger;
import org.windrow.messaging.cache.FieldCache;
import org.windrow.messaging.cache.FieldDirectory;
import org.windrow.messaging.cache.PoolMembers;
import org.windrow.messaging.compute.Eraser;
import org.windrow.messaging.compute.LiveTurns;
import org.windrow.messaging.compute.Stage;
import org.windrow.messaging.compute.StageRunner;
import org.windrow.messaging.compute.UploadSweeper;
import org.windrow.messaging.consume.Subscription;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.messaging.kafka.TopicLayout;
import org.windrow.model.event.Service;
import org.windrow.model.event.Topic;

/** Connects the services in this JVM to Kafka, and stops them in order. */
@Singleton
public class Backbone {
  private static final Duration TIDY_EVERY = Duration.ofMinutes(20);

  private final Cluster cluster;
  private final ScheduledExecutorService housekeeper =
      Executors.newSingleThreadScheduledExecutor(Threads.named("housekeeper"));
  private final Path cacheDir;
  private final int workers;
  private final Duration timeLimit;
  private final Duration eraseWithin;
  private final LiveTurns liveTurns =
      new LiveTurns(Math.max(1, Runtime.getRuntime().availableProcessors() / 2));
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
      @ConfigProperty(name = "windrow.erase-within", defaultValue = "P1D") Duration eraseWithin) {
    cluster = new Cluster(kafka, new TopicLayout.Wanted(partitions, replication, eraseWithin));
    running.push(cluster);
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
    Subscription subscription = manage(new Subscription(cluster, service, cache(service.label())));
    subscriptions.add(subscription);
    Threads.repeat(
        housekeeper,
        TIDY_EVERY,
        "Tidying the cache",
        () -> {
          if (!cluster.isAway()) {
            subscription.tidy(TIDY_EVERY.multipliedBy(3));
          }
        });
    return subscription;
  }

  /** Follows a service's topics, and keeps the results of its stage up to date. */
  public Subscription run(Service service, Stage stage) {
    Subscription subscription = subscribe(service);
    PoolMembers members =
        service.computes(Topic.TRIALS)
            ? manage(new PoolMembers(cluster, cache("pool-members")))
            : null;
    manage(new StageRunner(cluster, subscription, stage, workers, timeLimit, liveTurns, members));
    if (service.reads().contains(Topic.READINGS_RAW)) {
      manage(new Eraser(cluster, subscription, eraseWithin));
    }
    if (service.reads().contains(Topic.FILES)) {
      manage(new UploadSweeper(cluster, subscription));
    }
    return subscription;
  }

  public FieldDirectory directory() {
    FieldDirectory directory = manage(new FieldDirectory(cluster, cache("directory")));
    Threads.repeat(housekeeper, TIDY_EVERY, "Refreshing the directory", directory::refresh);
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
