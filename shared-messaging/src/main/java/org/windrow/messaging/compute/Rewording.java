package org.windrow.messaging.compute;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.messaging.kafka.Outbox;
import org.windrow.messaging.kafka.ReaderPool;
import org.windrow.model.event.Manifest;
import org.windrow.model.event.RecordKey;
import org.windrow.model.event.Status;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Job;
import org.windrow.model.json.Json;
import org.windrow.wording.Wording;

/**
 * Puts a published result into its field's new units or language. Most services do not follow their
 * own topic, so the manifest is looked for in Kafka, from the time that its status gives.
 */
final class Rewording implements AutoCloseable {
  private final Cluster cluster;
  private final Clock clock;
  private final ReaderPool log;

  Rewording(Cluster cluster, Clock clock) {
    this.cluster = cluster;
    this.clock = clock;
    log = new ReaderPool(cluster);
  }

  /** The outcome in these words. Adds the manifest to {@code outbox} if that was in others. */
  Status.Outcome apply(
      String field, Job job, Status.Outcome outcome, Wording words, Outbox outbox) {
    Status.Worded earlier = outcome.worded();
    if (earlier == null || earlier.isIn(words)) {
      return outcome.withErrorIn(words);
    }
    String set = requireNonNull(outcome.stored()).set();
    try {
      // A broker that stamps records itself may have a clock that is behind ours.
      Manifest manifest =
          find(field, job, set, OffsetSpec.forTimestamp(earlier.time()))
              .or(() -> find(field, job, set, OffsetSpec.earliest()))
              .orElseThrow(() -> new InputException("its manifest is not on its topic"));
      outbox.announce(job.topic(), manifest.of(set, outcome.basis().inputs()).worded(words));
    } catch (InputException e) {
      Logger.getLogger(Rewording.class)
          .warnf("%s: %s keeps its old words: %s", field, job.name(), e.getMessage());
    }
    return outcome.wordedIn(words, clock.millis());
  }

  private Optional<Manifest> find(String field, Job job, String set, OffsetSpec from) {
    TopicPartition partition =
        new TopicPartition(job.topic().kafkaName(), cluster.partitionOf(field));
    byte[] key = RecordKey.of(field, job.name()).bytes();
    AtomicReference<@Nullable Manifest> found = new AtomicReference<>();
    long first = offset(partition, from);
    if (first >= 0) {
      log.read(
          partition,
          first,
          offset(partition, OffsetSpec.latest()) - 1,
          record -> {
            if (record.value() != null && Arrays.equals(record.key(), key)) {
              Manifest manifest = Json.read(record.value(), Manifest.class);
              found.set(manifest.set().equals(set) ? manifest : null);
            }
            return found.get() == null;
          });
    }
    return Optional.ofNullable(found.get());
  }

  private long offset(TopicPartition partition, OffsetSpec which) {
    return requireNonNull(cluster.offsets(List.of(partition), which).get(partition));
  }

  @Override
  public void close() {
    log.close();
  }
}
