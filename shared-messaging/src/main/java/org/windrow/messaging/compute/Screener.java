package org.windrow.messaging.compute;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ScheduledExecutorService;
import org.windrow.messaging.cache.FieldCache;
import org.windrow.messaging.cache.FieldDirectory;
import org.windrow.messaging.consume.Ownership;
import org.windrow.messaging.consume.Subscription;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.messaging.kafka.Outbox;
import org.windrow.messaging.runtime.Threads;
import org.windrow.model.data.Names;
import org.windrow.model.event.Chunks;
import org.windrow.model.event.LiveBatch;
import org.windrow.model.event.Screened;
import org.windrow.model.event.Topic;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.HarvestLayers;
import org.windrow.model.job.JobGraph;

/**
 * Publishes a provisional verdict on each batch of live readings, also where the field's history is
 * not yet here.
 */
public final class Screener implements Subscription.Observer, AutoCloseable {
  /** Descriptions that are no longer followed must not outlive their fields. */
  private static final Duration TIDY_EVERY = Duration.ofMinutes(1);

  private final Cluster cluster;
  private final Subscription subscription;
  private final Stage stage;
  private final FieldCache descriptions;
  private final FieldDirectory directory;
  private final ScheduledExecutorService thread = Threads.scheduler("screener");

  /**
   * Takes a cache of its own, for the descriptions of partitions that are being handed over, and
   * closes it.
   */
  public Screener(
      Cluster cluster, Subscription subscription, Stage stage, FieldCache descriptions) {
    this.cluster = cluster;
    this.subscription = subscription;
    this.stage = stage;
    this.descriptions = descriptions;
    directory = new FieldDirectory(cluster, descriptions);
    subscription.observe(this);
    Threads.repeat(thread, TIDY_EVERY, "Tidying descriptions", this::tidy);
  }

  @Override
  public void changed(String field) {
    // Screening depends on nothing that came before.
  }

  @Override
  public void arrived(String field, long offset, LiveBatch batch, Outbox outbox) {
    if (batch.clear() || batch.forget() != null) {
      outbox.add(
          Topic.READINGS_SCREENED,
          Screened.key(field, batch.layer()),
          "chunk",
          Screened.clearing());
      return;
    }
    FieldDescription described =
        description(field).orElseGet(() -> FieldDescription.implied(field, List.of(batch.layer())));
    String layer =
        HarvestLayers.of(described, batch.layer())
            .layerAt((double) batch.readings().get(0).time().getEpochSecond());
    List<byte[]> chunks =
        new JobGraph(described)
            .job(Names.cleaning(layer))
            .flatMap(job -> stage.screen(job.task(), batch.readings()))
            .map(Chunks::cut)
            .orElse(List.of());
    for (int n = 0; n < chunks.size(); n++) {
      outbox.add(
          Topic.READINGS_SCREENED,
          Screened.key(field, batch.layer(), offset, n),
          "chunk",
          chunks.get(n));
    }
  }

  private synchronized Optional<FieldDescription> description(String field) {
    return subscription.ownership().lease(cluster.partitionOf(field)).isPresent()
        ? subscription.cache().fields().description(field)
        : directory.recentDescription(field);
  }

  private synchronized void tidy() {
    Ownership ownership = subscription.ownership();
    if (ownership.leased().size() == ownership.assigned().size()) {
      descriptions.keepOnly(List.of(), TIDY_EVERY);
    }
  }

  @Override
  public void close() {
    Threads.stop(thread);
    directory.close();
  }
}
