package org.windrow.messaging.consume;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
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
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.windrow.messaging.cache.CacheDiskException;
import org.windrow.messaging.cache.Event;
import org.windrow.messaging.cache.FieldCache;
import org.windrow.messaging.cache.Restorer;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.messaging.kafka.Outbox;
import org.windrow.messaging.kafka.ReaderPool;
import org.windrow.messaging.kafka.UnavailableException;
import org.windrow.messaging.observe.Meters;
import org.windrow.messaging.runtime.Threads;
import org.windrow.messaging.runtime.Tuning;
import org.windrow.model.event.LiveBatch;
import org.windrow.model.event.Service;
import org.windrow.model.event.Topic;
import org.windrow.model.input.InputException;
import org.windrow.model.json.Digest;

/**
 * Keeps a service's cache in step with the partitions that its consumer group gives it.
 *
 * <p>The group's consumer goes on from its committed offsets at once, so screening waits for no
 * history, and a rebuilt cache repeats no dead letter. A {@link Handover} restores the cache beside
 * it.
 */
public final class Subscription implements AutoCloseable {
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

  /**
   * A computing service reads a large table once or never, so to fetch it again costs less than to
   * store it.
   */
  private static final int LARGEST_CHUNK_BYTES_FOR_A_JOB = 128 << 10;

  private final Cluster cluster;
  private final Service service;
  private final FieldCache cache;
  private final Tuning tuning;
  private final RecordValidator validator;
  private final Ownership ownership;
  private final Retries retries;
  private final Handover handover;
  private final ReaderPool readers;
  private final @Nullable DashboardShare share;
  private final List<Observer> observers = new CopyOnWriteArrayList<>();
  private final ExecutorService intake;
  private final AtomicBoolean tidying = new AtomicBoolean();
  private final AtomicBoolean left = new AtomicBoolean();

  private final HandledOffsets handled = new HandledOffsets();

  private volatile @Nullable Consumer<?, ?> member;

  public Subscription(Cluster cluster, Service service, FieldCache cache, Tuning tuning) {
    this.cluster = cluster;
    this.service = service;
    this.cache = cache;
    this.tuning = tuning;
    validator = new RecordValidator(cluster, service, cache);
    retries = new Retries(cluster, service);
    readers = new ReaderPool(cluster);
    DashboardShare own =
        readsAll() ? new DashboardShare(cluster, cache, tuning.handoverDelay()) : null;
    share = own;
    ownership = new Ownership(own == null ? cache.home().get() : Set.of());
    cache.readThrough(
        readers,
        partition -> own == null || !own.ownership().isLost(partition),
        own == null ? LARGEST_CHUNK_BYTES_FOR_A_JOB : Integer.MAX_VALUE);
    handover =
        new Handover(
            service,
            cache,
            ownership,
            readsAll() ? Duration.ZERO : tuning.handoverDelay(),
            () ->
                readsAll()
                    ? new Restorer(cluster, cache, this::sortAndReport)
                    : new Restorer(cluster, cache),
            retries,
            this::restored);
    intake = Executors.newSingleThreadExecutor(Threads.named(service.label() + "-intake"));
    Meters.deadLetters(service, 0);
    Meters.backlogRecords(service, this::lag);
    Meters.partitions(service, () -> owners().leased().size());
    Meters.partitionsWaiting(
        service, () -> ownership.assigned().size() - ownership.leased().size());
    Meters.cacheBytes(service, cache.eviction()::bytesInUse);
    Meters.kafkaUp(service, () -> cluster.isAway() ? 0 : 1);
  }

  /**
   * Any dashboard may be asked about any field, so each follows every partition, as a group of its
   * own.
   */
  private boolean readsAll() {
    return service == Service.DASHBOARD;
  }

  public String group() {
    return "windrow-" + service.label() + (readsAll() ? "-" + cache.id() : "");
  }

  /** Kafka gives a returning member its old partitions, even if it now reads other topics. */
  private String instance() {
    return cache.id() + "-" + Digest.ofJson(service.reads());
  }

  /** For how long records could not be recorded, for a reason other than Kafka being away. */
  public Duration stuckFor() {
    return retries.stuckFor();
  }

  /** Present while the cache falls behind for want of room. */
  public Optional<CacheDiskException> diskFault() {
    return retries.diskFault();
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

  /** The partitions that this replica follows. */
  public Ownership ownership() {
    return ownership;
  }

  /** Those that no other replica of the service answers for. Only a dashboard follows more. */
  public Ownership owners() {
    return share == null ? ownership : share.ownership();
  }

  public void observe(Observer observer) {
    observers.add(observer);
  }

  /** True once the service has joined its group and caught up for the first time. */
  public boolean isReady() {
    return ownership.isReady();
  }

  /** The settings of the group's consumer. */
  public Map<String, Object> consumerSettings() {
    Map<String, Object> settings = new HashMap<>(Cluster.consumerSettings());
    settings.putAll(FieldAssignor.settings(group(), instance(), ownership));
    return settings;
  }

  /** Called on the consumer's thread after every rebalance. */
  public void assigned(Consumer<?, ?> consumer) {
    member = consumer;
    List<Ownership.Tenure> gained =
        ownership.assign(consumer.groupMetadata(), FieldAssignor.numbers(consumer.assignment()));
    Predicate<TopicPartition> isGained =
        partition -> gained.stream().anyMatch(tenure -> tenure.partition == partition.partition());
    handled.forget(isGained);
    try {
      commit(consumer);
      if (readsAll()) {
        skipHistory(consumer, consumer.assignment().stream().filter(isGained).toList());
      } else {
        cache.home().set(ownership.home());
      }
    } catch (CacheDiskException e) {
      // It would end the consumer. The restore waits for room, and notes the partitions then.
      Logger.getLogger(Subscription.class).warn(e.getMessage());
    } finally {
      gained.forEach(handover::restore);
    }
  }

  /** Whether the group has been told of every record that was dealt with. */
  public boolean isCommitted() {
    return handled.areCommitted();
  }

  /** Tells it, without waiting. Call this on the consumer's thread. */
  public void commit(Consumer<?, ?> consumer) {
    handled.commit(consumer);
  }

  /** A dashboard sends nothing for a record but its dead letter, and leaves that to the restore. */
  private static void skipHistory(Consumer<?, ?> consumer, List<TopicPartition> partitions) {
    try {
      consumer.endOffsets(partitions).forEach(consumer::seek);
    } catch (org.apache.kafka.common.errors.TimeoutException e) {
      Logger.getLogger(Subscription.class).debugf(e, "The consumer reads from where it was");
    }
  }

  public void revoked(Collection<TopicPartition> partitions) {
    ownership.revoke(FieldAssignor.numbers(partitions));
  }

  /** The group has gone on without this replica. */
  public void revoked() {
    ownership.revoke(ownership.assigned());
  }

  /** Reads a partition to its end again, after a write whose fate is not known. */
  public void resynchronise(int partition) {
    handover.resynchronise(partition);
  }

  private void restored(int partition) {
    if (!readsAll()) {
      cache.home().set(ownership.home());
    }
    cache
        .listing()
        .ofPartition(partition)
        .forEach(field -> observers.forEach(observer -> observer.restored(field)));
  }

  /**
   * Drops the partitions that have been another replica's for some time, and keeps the cache within
   * its size.
   */
  public void tidy(Duration grace) {
    if (tidying.getAndSet(true)) {
      return;
    }
    handover.between(
        () -> {
          tidying.set(false);
          List<Integer> leased = ownership.leased();
          if (ownership.isSettled()) {
            cache.keepOnly(leased, grace);
            leased.forEach(cache.index()::expire);
            if (share != null) {
              share.tidy();
            }
          }
          cache.eviction().trim(tuning.cacheBytes(), leased);
        });
  }

  /** Completes once the batch is recorded and whatever it caused is in Kafka. */
  public CompletionStage<Void> accept(ConsumerRecords<byte[], byte[]> records) {
    CompletableFuture<Void> recorded = new CompletableFuture<>();
    // While the service stops, the batch is neither failed nor acknowledged: it comes again.
    if (!intake.isShutdown()) {
      intake.execute(
          () ->
              retries.persist(
                  intake,
                  () -> {
                    record(records);
                    recorded.complete(null);
                  }));
    }
    return recorded;
  }

  private void record(ConsumerRecords<byte[], byte[]> records) {
    Outbox outbox = new Outbox(cluster, service);
    List<Map.Entry<ConsumerRecord<byte[], byte[]>, Event>> sorted = new ArrayList<>();
    Map<TopicPartition, Long> reached = new HashMap<>();
    for (TopicPartition partition : records.partitions()) {
      for (ConsumerRecord<byte[], byte[]> record : records.records(partition)) {
        validator.sort(record, outbox).ifPresent(event -> sorted.add(Map.entry(record, event)));
        reached.put(partition, record.offset() + 1);
      }
    }
    handover
        .apply(sorted.stream().map(Map.Entry::getValue).toList(), reached)
        .forEach(field -> observers.forEach(observer -> observer.changed(field)));
    sorted.forEach(each -> screen(each.getKey(), each.getValue(), outbox));
    cluster.send(outbox.records());
    handled.add(reached);
  }

  private List<Event> sortAndReport(ConsumerRecords<byte[], byte[]> records) {
    Outbox outbox = new Outbox(cluster, service);
    List<Event> events = new ArrayList<>();
    records.forEach(record -> validator.sort(record, outbox).ifPresent(events::add));
    cluster.send(outbox.records());
    return events;
  }

  private void screen(ConsumerRecord<byte[], byte[]> record, Event event, Outbox outbox) {
    LiveBatch batch = event.live();
    if (batch == null
        || event.topic() != Topic.READINGS_RAW
        || cache.live().clearings().voidsMoved(event)) {
      return;
    }
    try {
      observers.forEach(
          observer -> observer.arrived(event.key().field(), event.offset(), batch, outbox));
    } catch (UnavailableException e) {
      throw e;
    } catch (RuntimeException e) {
      validator.reject(
          record,
          "the readings are stored, but could not be screened: " + InputException.describe(e),
          outbox);
    }
  }

  /** Hands this replica's partitions on at once. */
  public void leave() {
    if (!left.getAndSet(true)) {
      cluster.leave(group(), instance());
    }
  }

  @Override
  public void close() {
    leave();
    Threads.stop(intake);
    handover.close();
    if (share != null) {
      share.close();
    }
    readers.close();
    cache.close();
  }
}
