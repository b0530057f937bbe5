package org.windrow.messaging.compute;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.windrow.messaging.cache.FieldIndex;
import org.windrow.messaging.consume.Subscription;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.messaging.kafka.Outbox;
import org.windrow.messaging.kafka.TopicLayout;
import org.windrow.messaging.kafka.TopicReader;
import org.windrow.messaging.kafka.Transactions;
import org.windrow.messaging.runtime.Threads;
import org.windrow.model.event.Service;
import org.windrow.model.json.Json;

/** Writes the {@link FieldIndex index} of the partitions that this replica answers for. */
public final class Indexer implements AutoCloseable {
  private static final int BYTES_AT_ONCE = 2 << 20;
  private static final int ENTRY_BYTES = 900_000;

  /** The ends of a partition's logs when this replica was given it. */
  private record Takeover(ConsumerGroupMetadata lease, Map<TopicPartition, Long> ends) {}

  private final Cluster cluster;
  private final Subscription subscription;
  private final Service service;
  private final FieldIndex index;
  private final Transactions transactions;
  private final TopicReader reader;
  private final Map<Integer, Takeover> takeovers = new HashMap<>();
  private final Map<Integer, FieldIndex.Checkpoint> written = new HashMap<>();
  private final ScheduledExecutorService thread = Threads.scheduler("indexer");

  public Indexer(Cluster cluster, Subscription subscription, Duration interval) {
    this.cluster = cluster;
    this.subscription = subscription;
    service = subscription.service();
    index = subscription.cache().index();
    reader = new TopicReader(cluster);
    transactions = new Transactions(cluster, "index-" + subscription.cache().id(), 1);
    thread.execute(transactions::tryOpen);
    Threads.repeat(
        thread,
        interval,
        "Writing the index",
        cluster.unlessAway(() -> subscription.owners().leased().forEach(this::write)));
  }

  private void write(int partition) {
    ConsumerGroupMetadata lease = subscription.owners().lease(partition).orElse(null);
    if (lease == null
        || subscription.ownership().lease(partition).isEmpty()
        || !hasPassedItsForerunner(partition, lease)) {
      return;
    }
    FieldIndex.Checkpoint checkpoint = index.checkpoint(service, partition).orElse(null);
    List<FieldIndex.Change> changes = index.changes(partition);
    FieldIndex.Checkpoint last = written.get(partition);
    if (checkpoint == null
        || (changes.isEmpty()
            && last != null
            && last.positions().equals(checkpoint.positions())
            && last.erasures().equals(checkpoint.erasures()))) {
      return;
    }
    List<FieldIndex.Update> updates = new ArrayList<>();
    int bytes = 0;
    for (FieldIndex.Change change : changes) {
      FieldIndex.Update update = index.update(service, partition, change).orElse(null);
      if (update == null) {
        return;
      }
      int size = update.value() == null ? 0 : update.value().length;
      if (size > ENTRY_BYTES) {
        Logger.getLogger(Indexer.class)
            .warnf(
                "%s has too many chunks to index, so partition %d is slow to restore",
                change.field(), partition);
        return;
      }
      updates.add(update);
      bytes += size;
      if (bytes > BYTES_AT_ONCE) {
        commit(partition, lease, updates, null);
        updates.clear();
        bytes = 0;
      }
    }
    commit(partition, lease, updates, checkpoint);
    written.put(partition, checkpoint);
  }

  /**
   * A dashboard may lag behind the one that had the partition, whose checkpoint would then vouch
   * for our older entries.
   */
  private boolean hasPassedItsForerunner(int partition, ConsumerGroupMetadata lease) {
    if (subscription.owners().equals(subscription.ownership())) {
      return true;
    }
    Takeover takeover = takeovers.get(partition);
    if (takeover == null || !takeover.lease().equals(lease)) {
      List<TopicPartition> logs =
          FieldIndex.topics(service).stream()
              .map(topic -> new TopicPartition(topic.kafkaName(), partition))
              .toList();
      takeover = new Takeover(lease, reader.ends(logs));
      takeovers.put(partition, takeover);
    }
    Map<TopicPartition, Long> ends = takeover.ends();
    AtomicBoolean passed = new AtomicBoolean(true);
    reader.read(
        ends.keySet().stream()
            .collect(Collectors.toMap(each -> each, subscription.cache().positions()::next)),
        ends,
        (records, reached) ->
            ends.forEach(
                (each, end) -> {
                  if (records.records(each).stream().anyMatch(record -> record.offset() < end)) {
                    passed.set(false);
                  }
                }),
        passed::get);
    return passed.get();
  }

  private void commit(
      int partition,
      ConsumerGroupMetadata lease,
      List<FieldIndex.Update> updates,
      FieldIndex.@Nullable Checkpoint checkpoint) {
    Outbox outbox = new Outbox(cluster, service);
    for (FieldIndex.Update update : updates) {
      String key = service.label() + "/" + update.change().field();
      outbox.add(record(partition, key, update.value()));
    }
    if (checkpoint != null) {
      outbox.add(record(partition, service.label(), Json.write(checkpoint)));
    }
    transactions.commit(outbox, Optional.of(Publisher.fence(subscription, partition, lease)));
    index.written(partition, updates.stream().map(FieldIndex.Update::change).toList());
  }

  private static ProducerRecord<byte[], byte[]> record(
      int partition, String key, byte @Nullable [] value) {
    return new ProducerRecord<>(TopicLayout.INDEX, partition, key.getBytes(UTF_8), value);
  }

  @Override
  public void close() {
    Threads.stop(thread);
    reader.close();
    transactions.close();
  }
}
