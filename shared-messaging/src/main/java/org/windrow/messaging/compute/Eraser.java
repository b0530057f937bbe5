package org.windrow.messaging.compute;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jboss.logging.Logger;
import org.windrow.messaging.cache.ErasureOrders;
import org.windrow.messaging.cache.LiveLog;
import org.windrow.messaging.consume.Subscription;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.messaging.kafka.Outbox;
import org.windrow.messaging.kafka.ReaderPool;
import org.windrow.messaging.kafka.TopicLayout;
import org.windrow.messaging.kafka.TopicReader;
import org.windrow.messaging.runtime.Threads;
import org.windrow.model.event.DeadLetter;
import org.windrow.model.event.Topic;
import org.windrow.model.input.InputException;
import org.windrow.model.json.Json;

/**
 * Takes the readings of a deleted field or layer out of Kafka.
 *
 * <p>The raw topic cannot be compacted, since gateways give all of a field's records one key. So
 * the {@link Archiver} copies the other fields' readings to a compacted topic, and the raw log is
 * cut off behind them. Kafka frees only whole segments, so the log is cut a second time, once a new
 * one has begun. Every step can be repeated, and the order stays in the log until the last one.
 */
public final class Eraser implements AutoCloseable {
  private static final Logger LOG = Logger.getLogger(Eraser.class);
  private static final Duration LONGEST_QUIET = Duration.ofHours(1);

  private static final int DELETIONS_AT_ONCE = 5000;

  private final Cluster cluster;
  private final Subscription subscription;
  private final LiveLog live;
  private final Publisher publisher;
  private final Archiver archiver;
  private final Duration eraseWithin;

  /** By partition: the last order that has had its first cut. */
  private final Map<Integer, ErasureOrders.Order> carriedOut = new HashMap<>();

  /** By partition: an offset in a later segment than that order's. */
  private final Map<Integer, Long> secondCuts = new HashMap<>();

  private final ScheduledExecutorService thread = Threads.scheduler("eraser");

  /** Also archives the layers that have been {@code quiet}, since the two must not cross. */
  public Eraser(Cluster cluster, Subscription subscription, Duration eraseWithin, Duration quiet) {
    this.cluster = cluster;
    this.subscription = subscription;
    live = subscription.cache().live();
    this.eraseWithin = eraseWithin;
    publisher = new Publisher(cluster, subscription, "eraser", 1);
    archiver = new Archiver(cluster, subscription, publisher, quiet);
    thread.execute(publisher::open);
    Threads.repeat(
        thread,
        Duration.ofSeconds(1),
        "Archiving live readings",
        () -> {
          for (int partition : subscription.ownership().leased()) {
            archiver.keepQuietLayers(partition);
            archiver.dropVoids(partition);
          }
        });
    Threads.repeat(
        thread,
        Duration.ofSeconds(1),
        "Erasing deleted fields",
        () ->
            live.erasures().open().stream()
                .collect(Collectors.groupingBy(ErasureOrders.Order::partition))
                .forEach(this::erase));
    Threads.repeat(
        thread,
        Collections.min(List.of(eraseWithin, LONGEST_QUIET)),
        "Prompting compaction",
        this::nudge);
  }

  private void nudge() {
    Outbox outbox = outbox();
    subscription
        .ownership()
        .leased()
        .forEach(partition -> TopicLayout.names().forEach(topic -> outbox.nudge(topic, partition)));
    cluster.send(outbox.records());
  }

  private static TopicPartition raw(int partition) {
    return new TopicPartition(Topic.READINGS_RAW.kafkaName(), partition);
  }

  private void erase(int partition, List<ErasureOrders.Order> orders) {
    ErasureOrders.Order last = orders.get(orders.size() - 1);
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
  private void cutAgain(ErasureOrders.Order order) {
    int partition = order.partition();
    long offset =
        secondCuts.computeIfAbsent(
            partition,
            number ->
                cluster.append(
                    outbox().nudge(Topic.READINGS_RAW.kafkaName(), number).records().get(0)));
    if (hasPassed(partition, offset)
        && live.erasures().open().stream()
            .noneMatch(
                other -> other.partition() == partition && other.offset() > order.offset())) {
      archiver.keepAllBefore(partition, offset);
      archiver.dropVoids(partition);
      cluster.cutBefore(raw(partition), offset + 1);
      live.erasures().finish(order);
    }
  }

  private void carryOut(int partition, List<ErasureOrders.Order> orders) {
    ErasureOrders.Order last = orders.get(orders.size() - 1);
    TopicPartition raw = raw(partition);
    Map<ErasureOrders.Order, String> layers = layersOf(raw, orders);
    Map<String, List<ErasureOrders.Order>> byField =
        layers.keySet().stream().collect(Collectors.groupingBy(ErasureOrders.Order::field));
    archiver.keepAllBefore(partition, last.offset());
    archiver.dropVoids(partition);
    dropDeadLetters(
        partition,
        record -> {
          DeadLetter letter = Json.read(record.value(), DeadLetter.class);
          return letter.field().map(byField::get).stream()
              .flatMap(List::stream)
              .filter(
                  order ->
                      "".equals(layers.get(order))
                          || letter.isOfLayer(requireNonNull(layers.get(order))))
              .anyMatch(
                  order ->
                      letter.topic().equals(raw.topic())
                          ? letter.offset() < order.offset()
                          : record.timestamp() <= order.time());
        });
    cluster.cutBefore(raw, last.offset());
    if (orders.size() > 1) {
      live.erasures().finish(orders.get(orders.size() - 2));
    }
    byField.keySet().forEach(field -> LOG.debugf("%s: erased from partition %d", field, partition));
  }

  /** The layer that each order erases, or "" for all. One that is cut off has been carried out. */
  private Map<ErasureOrders.Order, String> layersOf(
      TopicPartition raw, List<ErasureOrders.Order> orders) {
    Map<ErasureOrders.Order, String> layers = new HashMap<>();
    try (ReaderPool reader = new ReaderPool(cluster, 1)) {
      for (ErasureOrders.Order order : orders) {
        reader.read(
            raw,
            order.offset(),
            order.offset(),
            record -> {
              layers.put(order, Outbox.erasedLayer(record));
              return false;
            });
      }
    }
    return layers;
  }

  private void dropDeadLetters(int number, Predicate<ConsumerRecord<byte[], byte[]>> doomed) {
    TopicPartition partition = new TopicPartition(Topic.DEAD_LETTERS.kafkaName(), number);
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
      for (String key : listed.subList(from, Math.min(listed.size(), from + DELETIONS_AT_ONCE))) {
        outbox.add(new ProducerRecord<>(partition.topic(), number, key.getBytes(UTF_8), null));
      }
      publisher.commit(number, outbox);
    }
  }

  private Outbox outbox() {
    return new Outbox(cluster, subscription.service());
  }

  @Override
  public void close() {
    Threads.stop(thread);
    archiver.close();
    publisher.close();
  }
}
