package org.windrow.messaging.consume;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.RangeAssignor;
import org.apache.kafka.common.TopicPartition;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.windrow.messaging.Threads;
import org.windrow.messaging.cache.Event;
import org.windrow.messaging.cache.FieldCache;
import org.windrow.messaging.cache.Restorer;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.messaging.kafka.Outbox;
import org.windrow.messaging.observe.Meters;
import org.windrow.model.Digest;
import org.windrow.model.InputException;
import org.windrow.model.event.LiveBatch;
import org.windrow.model.event.Service;
import org.windrow.model.event.Topic;

/**
 * Keeps a service's cache in step with the partitions that its consumer group gives it.
 *
 * <p>On assignment the cache is first restored to the end of the logs. The group's consumer goes on
 * from its committed offsets, so a rebuilt cache repeats no dead letter and no screening.
 */
public final class Subscription implements AutoCloseable {
  private static final Logger LOG = Logger.getLogger(Subscription.class);

  /** What a service does as records arrive. It must be quick: computing happens elsewhere. */
  public interface Observer {
    void changed(String field);

    /**
     * Called for every field of a partition that has been read to its end. Most are as they were.
     */
    default void restored(String field) {
      changed(field);
    }

    /** Called at least once for each batch of live readings, and for each clearing of them. */
    default void arrived(String field, long offset, LiveBatch batch, Outbox outbox) {}
  }

  private final Cluster cluster;
  private final Service service;
  private final FieldCache cache;
  private final Restorer restorer;
  private final Triage triage;
  private final Ownership ownership = new Ownership();
  private final List<Observer> observers = new CopyOnWriteArrayList<>();
  private final ExecutorService thread;
  private volatile boolean ready;
  private volatile @Nullable Consumer<?, ?> member;
  private volatile @Nullable Instant failingSince;

  public Subscription(Cluster cluster, Service service, FieldCache cache) {
    this.cluster = cluster;
    this.service = service;
    this.cache = cache;
    restorer = new Restorer(cluster, cache);
    triage = new Triage(cluster, service);
    // One thread restores and applies in turn, so no batch can leave a gap in the cache.
    thread = Executors.newSingleThreadExecutor(Threads.named(service.label() + "-intake"));
    Meters.deadLetters(service, 0);
    Meters.backlogRecords(service, this::lag);
    Meters.partitions(service, () -> ownership.leased().size());
    Meters.kafkaUp(service, () -> cluster.isAway() ? 0 : 1);
  }

  public String group() {
    // Any dashboard may be asked about any field, so each is a group of its own.
    return "windrow-" + service.label() + (service == Service.DASHBOARD ? "-" + cache.id() : "");
  }

  /** Kafka gives a returning member its old partitions, even if it now reads other topics. */
  private String instance() {
    return cache.id() + "-" + Digest.ofJson(service.reads());
  }

  /** For how long records could not be recorded, for a reason other than Kafka being away. */
  public Duration stuckFor() {
    Instant since = failingSince;
    return since == null ? Duration.ZERO : Duration.between(since, Instant.now());
  }

  /**
   * The records that the group's consumer has yet to fetch. Reading its metrics is safe from any
   * thread.
   */
  private double lag() {
    Consumer<?, ?> consumer = member;
    return consumer == null
        ? 0
        : consumer.metrics().values().stream()
            // Each lag is listed twice, the second time with underscores for the dots in its topic.
            .filter(
                metric ->
                    metric.metricName().name().equals("records-lag")
                        && !metric.metricName().tags().getOrDefault("topic", "").contains("_"))
            .mapToDouble(metric -> (Double) metric.metricValue())
            .filter(Double::isFinite)
            .sum();
  }

  public Service service() {
    return service;
  }

  public FieldCache cache() {
    return cache;
  }

  public Ownership ownership() {
    return ownership;
  }

  public void observe(Observer observer) {
    observers.add(observer);
  }

  /** True once the service has joined its group and caught up for the first time. */
  public boolean isReady() {
    return ready;
  }

  /** The settings of the group's consumer. */
  public Map<String, Object> consumerSettings() {
    Map<String, Object> settings = new HashMap<>(Cluster.consumerSettings());
    settings.put("group.id", group());
    // A replica that restarts on its disk then takes its old place, and waits for no session to
    // end.
    settings.put("group.instance.id", instance());
    // Only this assignor gives a replica the same partition numbers in every topic.
    settings.put("partition.assignment.strategy", RangeAssignor.class.getName());
    settings.putAll(
        Map.of(
            "group.protocol",
            "classic",
            "session.timeout.ms",
            "10000",
            "heartbeat.interval.ms",
            "1000"));
    return settings;
  }

  public void assigned(Consumer<?, ?> consumer) {
    member = consumer;
    Set<Integer> numbers =
        consumer.assignment().stream().map(TopicPartition::partition).collect(Collectors.toSet());
    CompletableFuture<Void> restored = new CompletableFuture<>();
    ownership.assign(consumer.groupMetadata(), numbers, restored);
    restore(numbers, restored);
  }

  /**
   * Drops the partitions that have been another replica's for some time. It takes its turn with
   * restoring.
   */
  public void tidy(Duration grace) {
    thread.execute(
        () ->
            persist(
                () -> {
                  List<Integer> leased = ownership.leased();
                  if (ownership.isSettled()) {
                    cache.keepOnly(leased, grace);
                  }
                }));
  }

  public void revoked() {
    ownership.revoke();
  }

  /** Reads a partition to its end again, after a write whose fate is not known. */
  public void resynchronise(int partition) {
    CompletableFuture<Void> restored = new CompletableFuture<>();
    ownership.renew(partition, restored);
    restore(Set.of(partition), restored);
  }

  private void restore(Set<Integer> numbers, CompletableFuture<Void> restored) {
    thread.execute(
        () ->
            persist(
                () -> {
                  restorer.restore(service.reads(), numbers);
                  restored.complete(null);
                  for (int number : numbers) {
                    cache
                        .fields(number)
                        .forEach(field -> observers.forEach(observer -> observer.restored(field)));
                  }
                  ready = true;
                }));
  }

  /** Completes once the batch is recorded and whatever it caused is in Kafka. */
  public CompletionStage<Void> accept(ConsumerRecords<byte[], byte[]> records) {
    CompletableFuture<Void> recorded = new CompletableFuture<>();
    // While the service stops, the batch is neither failed nor acknowledged: it comes again.
    if (!thread.isShutdown()) {
      thread.execute(
          () ->
              persist(
                  () -> {
                    record(records);
                    recorded.complete(null);
                  }));
    }
    return recorded;
  }

  private void record(ConsumerRecords<byte[], byte[]> records) {
    Outbox outbox = new Outbox(cluster, service);
    List<Event> events = new ArrayList<>();
    Map<TopicPartition, Long> reached = new HashMap<>();
    for (TopicPartition partition : records.partitions()) {
      // Without a lease a restore is still to come, or the partition has gone. Either way it is
      // covered.
      boolean leased = ownership.lease(partition.partition()).isPresent();
      for (ConsumerRecord<byte[], byte[]> record : records.records(partition)) {
        Optional<Event> event = triage.sort(record, outbox);
        event.ifPresent(sorted -> screen(record, sorted, outbox));
        if (leased) {
          event.ifPresent(events::add);
          reached.put(partition, record.offset() + 1);
        }
      }
    }
    cache.apply(events, reached).forEach(this::announce);
    cluster.send(outbox.records());
  }

  private void screen(ConsumerRecord<byte[], byte[]> record, Event event, Outbox outbox) {
    LiveBatch batch = event.live();
    if (batch == null || event.topic() != Topic.READINGS_RAW) {
      return;
    }
    try {
      observers.forEach(
          observer -> observer.arrived(event.key().field(), event.offset(), batch, outbox));
    } catch (RuntimeException e) {
      triage.reject(
          record,
          "the readings are stored, but could not be screened: " + InputException.describe(e),
          outbox);
    }
  }

  private void announce(String field) {
    observers.forEach(observer -> observer.changed(field));
  }

  /** A broker or disk that is away must delay records, never lose them. */
  private void persist(Runnable work) {
    while (!thread.isShutdown()) {
      try {
        work.run();
        failingSince = null;
        return;
      } catch (RuntimeException | OutOfMemoryError e) {
        failingSince = cluster.isAway() ? null : requireNonNullElse(failingSince, Instant.now());
        if (!thread.isShutdown()) {
          LOG.warnf("%s will try again: %s", service.label(), InputException.describe(e));
        }
        LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
      }
    }
  }

  @Override
  public void close() {
    cluster.leave(group(), instance());
    Threads.stop(thread);
    restorer.close();
    cache.close();
  }
}
