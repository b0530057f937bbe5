package org.windrow.messaging.compute;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.TopicPartition;
import org.windrow.messaging.cache.LiveLog;
import org.windrow.messaging.cache.Restorer;
import org.windrow.messaging.cache.UnkeptBatches;
import org.windrow.messaging.cache.VoidedReadings;
import org.windrow.messaging.consume.Subscription;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.messaging.kafka.Outbox;
import org.windrow.model.event.KeptKey;
import org.windrow.model.event.LayerId;
import org.windrow.model.event.Screened;
import org.windrow.model.event.Topic;

/**
 * Copies live readings to the kept topic, once each, and deletes the copies and screenings of those
 * that are voided. A layer is copied when its harvest pauses, so its batches lie together, and a
 * deletion finds little left to copy.
 */
final class Archiver implements AutoCloseable {
  private static final int BYTES_AT_ONCE = 4 << 20;

  /** A layer that never pauses would hold back the index's checkpoint. */
  private static final Duration LONGEST_WAIT = Duration.ofHours(2);

  private final Cluster cluster;
  private final Subscription subscription;
  private final LiveLog live;
  private final Publisher publisher;
  private final Restorer restorer;
  private final Duration quiet;

  Archiver(Cluster cluster, Subscription subscription, Publisher publisher, Duration quiet) {
    this.cluster = cluster;
    this.subscription = subscription;
    this.publisher = publisher;
    this.quiet = quiet;
    live = subscription.cache().live();
    restorer = new Restorer(cluster, subscription.cache());
  }

  void keepQuietLayers(int partition) {
    List<LayerId> layers = live.unkept().layers(partition, quiet, LONGEST_WAIT);
    if (layers.isEmpty()) {
      return;
    }
    List<UnkeptBatches.Batch> waiting = new ArrayList<>();
    int bytes = 0;
    for (LayerId layer : layers) {
      for (List<UnkeptBatches.Batch> batches = live.unkept().next(layer, -1, BYTES_AT_ONCE);
          !batches.isEmpty();
          batches = live.unkept().next(layer, lastOffset(batches), BYTES_AT_ONCE)) {
        waiting.addAll(batches);
        bytes += batches.stream().mapToInt(batch -> batch.value().length).sum();
        if (bytes >= BYTES_AT_ONCE) {
          keep(partition, waiting);
          waiting.clear();
          bytes = 0;
        }
      }
    }
    keep(partition, waiting);
    catchUp(partition);
    layers.forEach(live.unkept()::noteKept);
  }

  /** Afterwards the raw log may be cut off at the offset. */
  void keepAllBefore(int partition, long offset) {
    for (List<UnkeptBatches.Batch> batches =
            live.unkept().next(partition, -1, offset, BYTES_AT_ONCE);
        !batches.isEmpty();
        batches = live.unkept().next(partition, lastOffset(batches), offset, BYTES_AT_ONCE)) {
      keep(partition, batches);
    }
    // Copies that were made a moment ago must be in the cache, or a clearing's would be missed for
    // good.
    catchUp(partition);
  }

  private static long lastOffset(List<UnkeptBatches.Batch> batches) {
    return batches.get(batches.size() - 1).offset();
  }

  private void keep(int partition, List<UnkeptBatches.Batch> batches) {
    Outbox outbox = outbox();
    for (UnkeptBatches.Batch batch : batches) {
      KeptKey kept = new KeptKey(batch.field(), batch.layer(), batch.offset());
      outbox.add(Topic.READINGS_KEPT, kept.key(), "readings", batch.value());
    }
    publisher.commit(partition, outbox);
  }

  void dropVoids(int partition) {
    if (!live.voided().hasVoids(partition)) {
      return;
    }
    live.voided().listVoidArchives(partition);
    for (List<KeptKey> keys = live.voided().voids(partition, -1);
        !keys.isEmpty();
        keys = live.voided().voids(partition, keys.get(keys.size() - 1).offset())) {
      Outbox outbox = outbox();
      keys.forEach(key -> outbox.delete(Topic.READINGS_KEPT, key.key()));
      publisher.commit(partition, outbox);
    }
    catchUp(partition);
    // Until the group has passed a batch, it may still screen it.
    long screened =
        cluster.committed(
            subscription.group(), new TopicPartition(Topic.READINGS_RAW.kafkaName(), partition));
    for (List<VoidedReadings.Retraction> some = live.voided().retractions(partition, screened);
        !some.isEmpty();
        some = live.voided().retractions(partition, screened)) {
      Outbox outbox = outbox();
      for (VoidedReadings.Retraction batch : some) {
        for (int n = 0; n < batch.chunks(); n++) {
          outbox.delete(
              Topic.READINGS_SCREENED,
              Screened.key(batch.field(), batch.layer(), batch.offset(), n));
        }
      }
      publisher.commit(partition, outbox);
      live.voided().finish(partition, some);
    }
  }

  private void catchUp(int partition) {
    restorer.catchUp(new TopicPartition(Topic.READINGS_KEPT.kafkaName(), partition));
  }

  private Outbox outbox() {
    return new Outbox(cluster, subscription.service());
  }

  @Override
  public void close() {
    restorer.close();
  }
}
