package org.windrow.messaging.change;

import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.apache.kafka.common.TopicPartition;
import org.windrow.messaging.cache.FieldDirectory;
import org.windrow.messaging.cache.StoredField;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.messaging.kafka.Outbox;
import org.windrow.messaging.kafka.ReaderPool;
import org.windrow.messaging.kafka.Transactions;
import org.windrow.messaging.kafka.UnavailableException;
import org.windrow.model.event.Service;
import org.windrow.model.event.Topic;

/**
 * Compare-and-set for a field, across replicas. Any thread may call it.
 *
 * <p>The order of the descriptions' log decides. A change puts one record there inside its
 * transaction, and then reads the committed records between what it had seen and its own. Kafka
 * holds that read back until every earlier transaction has ended. If none of those records is of
 * its field it commits, and otherwise it aborts and starts again. A change waits only for lower
 * offsets, so none waits in a circle, and changes to other fields never make it start again.
 *
 * <pre>{@code
 * commits.change("north-40", draft -> {
 *   FieldDescription next = withOneMoreLayer(draft.stored().inForce());
 *   draft.describe(next);
 *   return next;
 * });
 * }</pre>
 */
public final class FieldCommits implements AutoCloseable {
  /** Each try that is lost is another's that won, so only a storm of changes uses them up. */
  private static final int TRIES = 30;

  private final Cluster cluster;
  private final FieldDirectory directory;
  private final Service service;
  private final Transactions transactions;

  /** Its own, since a reader that waits for one of these transactions must not hold them all. */
  private final ReaderPool readers;

  private final Set<String> changing = new HashSet<>();

  /** {@code name} tells its transactions from others of the same replica. */
  public FieldCommits(
      Cluster cluster, FieldDirectory directory, Service service, String name, int atOnce) {
    this.cluster = cluster;
    this.directory = directory;
    this.service = service;
    transactions = new Transactions(cluster, name + "-" + directory.id(), atOnce);
    readers = new ReaderPool(cluster, atOnce);
  }

  /** Aborts any change that a crash left open, which would hold up its partition's readers. */
  public void open() {
    transactions.open();
  }

  /**
   * Commits what {@code decide} drafts, whole, provided that the field is still as it was shown.
   * Otherwise it is asked again, so it must have no other effect. It may throw to refuse.
   */
  public <T> T change(String field, Function<Draft, T> decide) {
    begin(field);
    try {
      for (int tried = 0; tried < TRIES; tried++) {
        Draft draft = new Draft(directory.stored(field), new Outbox(cluster, service));
        T answer = decide.apply(draft);
        if (draft.isEmpty()
            || transactions.commitIf(draft.finish(), turn -> isUnchanged(draft.stored(), turn))) {
          return answer;
        }
      }
      throw new UnavailableException("others keep changing the field " + field, null);
    } finally {
      end(field);
    }
  }

  private boolean isUnchanged(StoredField stored, long turn) {
    AtomicBoolean unchanged = new AtomicBoolean(true);
    readers.read(
        new TopicPartition(Topic.FIELDS.kafkaName(), cluster.partitionOf(stored.id())),
        stored.readTo(),
        turn - 1,
        record -> {
          unchanged.set(!Outbox.changes(record, stored.id()));
          return unchanged.get();
        });
    return unchanged.get();
  }

  /**
   * One replica's changes to a field queue, since all but one would only send their files twice.
   */
  private synchronized void begin(String field) {
    try {
      while (!changing.add(field)) {
        wait();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new UnavailableException("stopped while waiting for another change", e);
    }
  }

  private synchronized void end(String field) {
    changing.remove(field);
    notifyAll();
  }

  @Override
  public void close() {
    transactions.close();
    readers.close();
  }
}
