package org.windrow.messaging.compute;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledExecutorService;
import org.jboss.logging.Logger;
import org.windrow.messaging.cache.FieldCache;
import org.windrow.messaging.cache.StoredFiles;
import org.windrow.messaging.consume.Subscription;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.messaging.kafka.Outbox;
import org.windrow.messaging.runtime.Threads;
import org.windrow.model.event.Manifest;
import org.windrow.model.event.RecordKey;
import org.windrow.model.event.Status;
import org.windrow.model.event.Topic;

/**
 * Puts a field's stored files in order after two replicas wrote them at once.
 *
 * <p>A restore and a replica of an earlier release do not wait for the field's turn, so two
 * transactions can cross. The loser's chunks are then left over, and the status may name another
 * upload than the manifest does. The manifest decides.
 */
public final class UploadSweeper implements AutoCloseable {
  private static final Logger LOG = Logger.getLogger(UploadSweeper.class);
  private static final Duration LOOK_EVERY = Duration.ofSeconds(3);

  /** A restore writes outside transactions, so chunks with no manifest at all may yet get one. */
  private static final Duration ABANDONED_AFTER = Duration.ofMinutes(10);

  private record Repairs(List<RecordKey> leftOver, List<Status> missing, List<String> hollow) {
    boolean isEmpty() {
      return leftOver.isEmpty() && missing.isEmpty() && hollow.isEmpty();
    }
  }

  private final Cluster cluster;
  private final Subscription subscription;
  private final FieldCache cache;
  private final Publisher publisher;
  private final Set<String> changed = ConcurrentHashMap.newKeySet();
  private final Map<String, Repairs> suspected = new HashMap<>();
  private final ScheduledExecutorService thread = Threads.scheduler("upload-sweeper");

  public UploadSweeper(Cluster cluster, Subscription subscription) {
    this.cluster = cluster;
    this.subscription = subscription;
    cache = subscription.cache();
    publisher = new Publisher(cluster, subscription, "sweeper", 1);
    subscription.observe(changed::add);
    Threads.repeat(thread, LOOK_EVERY, "Sweeping uploads", this::sweep);
    Threads.repeat(
        thread, ABANDONED_AFTER, "Listing uploads", () -> changed.addAll(cache.files().fields()));
  }

  private void sweep() {
    changed.addAll(suspected.keySet());
    for (String field : List.copyOf(changed)) {
      changed.remove(field);
      Repairs earlier = suspected.remove(field);
      Repairs repairs = repairs(field);
      if (repairs.isEmpty() || !publisher.isCaughtUp(field)) {
        continue;
      }
      suspected.put(field, repairs);
      // Every upload looks like this while its records are being read, but not twice alike.
      if (repairs.equals(earlier)) {
        repair(field, repairs);
      }
    }
  }

  private void repair(String field, Repairs repairs) {
    Outbox outbox = new Outbox(cluster, subscription.service());
    repairs.missing().forEach(outbox::status);
    repairs.hollow().forEach(name -> outbox.delete(Topic.STATUS, RecordKey.of(field, name)));
    repairs.leftOver().forEach(chunk -> outbox.delete(Topic.FILES, chunk));
    // Once the logs are read to their ends, every transaction that was seen in part is seen whole.
    subscription.resynchronise(cluster.partitionOf(field));
    publisher.publish(field, outbox, () -> repairs.equals(repairs(field)));
    LOG.debugf("%s: swept its files", field);
  }

  private Repairs repairs(String field) {
    StoredFiles.Contents files = cache.files().of(field);
    Map<String, Status> statuses = cache.fields().statuses(field);
    long abandoned = Instant.now().minus(ABANDONED_AFTER).toEpochMilli();
    return new Repairs(
        files.sets().stream()
            .filter(
                set -> {
                  Manifest manifest = files.manifests().get(set.name());
                  return manifest == null
                      ? set.writtenAt() < abandoned
                      : !manifest.set().equals(set.id());
                })
            .flatMap(set -> set.chunks().stream())
            .toList(),
        files.manifests().values().stream()
            .map(manifest -> Status.ofUpload(field, manifest.name(), manifest.stored()))
            .filter(
                status ->
                    !Optional.ofNullable(statuses.get(status.name()))
                        .flatMap(Status::stored)
                        .equals(status.stored()))
            .toList(),
        statuses.values().stream()
            .filter(status -> status.topic() == Topic.FILES)
            .map(Status::name)
            .filter(name -> !files.manifests().containsKey(name))
            .toList());
  }

  @Override
  public void close() {
    Threads.stop(thread);
    publisher.close();
  }
}
