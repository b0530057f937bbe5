package org.windrow.messaging.compute;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jboss.logging.Logger;
import org.windrow.messaging.Threads;
import org.windrow.messaging.cache.LiveLog;
import org.windrow.messaging.cache.Restorer;
import org.windrow.messaging.consume.Subscription;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.messaging.kafka.Outbox;
import org.windrow.messaging.kafka.TopicReader;
import org.windrow.model.InputException;
import org.windrow.model.Json;
import org.windrow.model.event.DeadLetter;
import org.windrow.model.event.KeptKey;
import org.windrow.model.event.RecordKey;
import org.windrow.model.event.Screened;
import org.windrow.model.event.Topic;

/**
 * Takes a deleted field's readings out of Kafka.
 *
 * <p>The raw topic cannot be compacted, since gateways give all of a field's records one key. So
 * the other fields' readings are copied to a compacted topic, once each, and the raw log is cut off
 * behind them. Kafka frees only whole segments, so the log is cut a second time, once a new one has
 * begun. Every step can be repeated, and the order stays in the log until the last one.
 */
public final class Eraser implements AutoCloseable {
  private static final Logger LOG = Logger.getLogger(Eraser.class);
  private static final Duration LONGEST_QUIET = Duration.ofHours(1);
  private static final int BYTES_AT_ONCE = 4 << 20;
  private static final int DELETIONS_AT_ONCE = 5000;

  private final Cluster cluster;
  private final Subscription subscription;
  private final LiveLog live;
  private final Publisher publisher;
  private final Restorer restorer;
  private final Duration eraseWithin;

  /** By partition: the last order that has had its first cut. */
  private final Map<Integer, LiveLog.Erasure> carriedOut = new HashMap<>();

  /** By partition: an offset in a later segment than that order's. */
  private final Map<Integer, Long> secondCuts = new HashMap<>();

  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(Threads.named("eraser"));

  public Eraser(Cluster cluster, Subscription subscription, Duration eraseWithin) {
    this.cluster = cluster;
    this.subscription = subscription;
    live = subscription.cache().live();
    this.eraseWithin = eraseWithin;
    restorer = new Restorer(cluster, subscription.cache());
    publisher = new Publisher(cluster, subscription, "eraser", 1);
    Threads.repeat(
        thread,
        Duration.ofSeconds(1),
        "Erasing deleted fields",
        () ->
            live.erasures().stream()
                .collect(Collectors.groupingBy(LiveLog.Erasure::partition))
                .forEach(this::erase));
    Threads.repeat(
        thread,
        Collections.min(List.of(eraseWithin, LONGEST_QUIET)),
        "Prompting compaction",
        this::nudge);
  }

  private void nudge() {
    cluster.send(
        Arrays.stream(Topic.values())
            .flatMap(
                topic ->
                    subscription.ownership().leased().stream()
                        .map(partition -> nudge(topic, partition)))
            .toList());
  }

  private static ProducerRecord<byte[], byte[]> nudge(Topic topic, int partition) {
    return new ProducerRecord<>(
        topic.kafkaName(), partition, RecordKey.NUDGE.getBytes(UTF_8), null);
  }

  private static TopicPartition raw(int partition) {
    return new TopicPartition(Topic.READINGS_RAW.kafkaName(), partition);
  }

  private void erase(int partition, List<LiveLog.Erasure> orders) {
    LiveLog.Erasure last = orders.get(orders.size() - 1);
    if (subscription.ownership().lease(partition).isEmpty()) {
      return;
    }
    if (!last.equals(carriedOut.get(partition))) {
      if (hasPassed(partition, last.offset())) {
        carryOut(partition, orders);
        carriedOut.put(partition, last);
        secondCuts.remove(partition);
      }
    } else if (Instant.ofEpochMilli(last.time()).plus(eraseWithin).isBefore(Instant.now())) {
      cutAgain(last);
    }
  }

  /** Until the group has passed an offset, it may still screen, move or reject earlier records. */
  private boolean hasPassed(int partition, long offset) {
    return cluster.committed(subscription.group(), raw(partition)) > offset;
  }

  /** The order's segment is now too old to take another record, so a nudge lands in a later one. */
  private void cutAgain(LiveLog.Erasure order) {
    int partition = order.partition();
    long offset =
        secondCuts.computeIfAbsent(
            partition, number -> cluster.append(nudge(Topic.READINGS_RAW, number)));
    if (hasPassed(partition, offset)
        && live.erasures().stream()
            .noneMatch(
                other -> other.partition() == partition && other.offset() > order.offset())) {
      keepTheRest(partition, offset);
      cluster.cutBefore(raw(partition), offset + 1);
      live.finish(order);
    }
  }

  private void carryOut(int partition, List<LiveLog.Erasure> orders) {
    LiveLog.Erasure last = orders.get(orders.size() - 1);
    TopicPartition raw = raw(partition);
    Map<String, LiveLog.Erasure> byField =
        orders.stream()
            .collect(
                Collectors.toMap(
                    LiveLog.Erasure::field, order -> order, (earlier, later) -> later));
    keepTheRest(partition, last.offset());
    dropVoids(partition);
    if (orders.stream().anyMatch(order -> cluster.partitionOf(order.field()) == partition)) {
      dropWhere(
          Topic.READINGS_SCREENED,
          partition,
          record -> {
            RecordKey key = RecordKey.parse(record.key());
            LiveLog.Erasure order = byField.get(key.field());
            return order != null
                && Screened.rawOffset(key).stream().anyMatch(offset -> offset < order.offset());
          });
    }
    dropWhere(
        Topic.DEAD_LETTERS,
        partition,
        record -> {
          DeadLetter letter = Json.read(record.value(), DeadLetter.class);
          return letter
              .field()
              .map(byField::get)
              .filter(
                  order ->
                      letter.topic().equals(raw.topic())
                          ? letter.offset() < order.offset()
                          : record.timestamp() <= order.time())
              .isPresent();
        });
    cluster.cutBefore(raw, last.offset());
    if (orders.size() > 1) {
      live.finish(orders.get(orders.size() - 2));
    }
    byField.keySet().forEach(field -> LOG.debugf("%s: erased from partition %d", field, partition));
  }

  private void keepTheRest(int partition, long before) {
    for (List<LiveLog.Batch> batches = live.onlyRaw(partition, -1, before, BYTES_AT_ONCE);
        !batches.isEmpty();
        batches =
            live.onlyRaw(
                partition, batches.get(batches.size() - 1).offset(), before, BYTES_AT_ONCE)) {
      Outbox outbox = outbox();
      batches.forEach(
          batch ->
              outbox.add(
                  Topic.READINGS_KEPT,
                  new KeptKey(batch.field(), batch.layer(), batch.offset()).key(),
                  "readings",
                  batch.value()));
      publisher.commit(partition, outbox);
    }
  }

  private void dropVoids(int partition) {
    // Copies that were made a moment ago must be in the cache, or they would be missed for good.
    restorer.catchUp(new TopicPartition(Topic.READINGS_KEPT.kafkaName(), partition));
    for (List<KeptKey> keys = live.voids(partition, -1);
        !keys.isEmpty();
        keys = live.voids(partition, keys.get(keys.size() - 1).offset())) {
      Outbox outbox = outbox();
      keys.forEach(key -> outbox.delete(Topic.READINGS_KEPT, key.key()));
      publisher.commit(partition, outbox);
    }
  }

  private void dropWhere(
      Topic topic, int number, Predicate<ConsumerRecord<byte[], byte[]>> doomed) {
    TopicPartition partition = new TopicPartition(topic.kafkaName(), number);
    Set<String> keys = new HashSet<>();
    try (TopicReader reader = new TopicReader(cluster)) {
      reader.readWhole(
          List.of(partition),
          record -> {
            try {
              if (record.value() == null) {
                keys.remove(new String(record.key(), UTF_8));
              } else if (doomed.test(record)) {
                keys.add(new String(record.key(), UTF_8));
              }
            } catch (InputException e) {
              LOG.debugf("Not one of Windrow's records: %s", e.getMessage());
            }
          });
    }
    List<String> listed = List.copyOf(keys);
    for (int from = 0; from < listed.size(); from += DELETIONS_AT_ONCE) {
      Outbox outbox = outbox();
      listed
          .subList(from, Math.min(listed.size(), from + DELETIONS_AT_ONCE))
          .forEach(
              key ->
                  outbox.add(
                      new ProducerRecord<>(topic.kafkaName(), number, key.getBytes(UTF_8), null)));
      publisher.commit(number, outbox);
    }
  }

  private Outbox outbox() {
    return new Outbox(cluster, subscription.service());
  }

  @Override
  public void close() {
    Threads.stop(thread);
    restorer.close();
    publisher.close();
  }
}
