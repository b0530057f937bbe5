package org.windrow.messaging.kafka;

import static java.util.Objects.requireNonNullElseGet;

import java.util.Deque;
import java.util.Map;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** Serves a few threads at once, with consumers that are made when they are first needed. */
public final class ReaderPool implements LogReader, AutoCloseable {
  private static final int READERS = 4;

  private final Cluster cluster;
  private final Semaphore free;
  private final Deque<TopicReader> idle = new ConcurrentLinkedDeque<>();

  public ReaderPool(Cluster cluster) {
    this(cluster, READERS);
  }

  public ReaderPool(Cluster cluster, int readers) {
    this.cluster = cluster;
    free = new Semaphore(readers, true);
  }

  @Override
  public void read(
      TopicPartition partition,
      long first,
      long last,
      Predicate<ConsumerRecord<byte[], byte[]>> more) {
    if (cluster.isAway()) {
      throw new UnavailableException("Kafka does not answer", null);
    }
    free.acquireUninterruptibly();
    TopicReader reader =
        requireNonNullElseGet(idle.poll(), () -> TopicReader.forShortReads(cluster));
    try {
      AtomicBoolean wanted = new AtomicBoolean(true);
      reader.read(
          Map.of(partition, first),
          Map.of(partition, last + 1),
          (records, reached) ->
              records.forEach(
                  record ->
                      wanted.set(wanted.get() && record.offset() <= last && more.test(record))),
          wanted::get);
    } finally {
      idle.push(reader);
      free.release();
    }
  }

  @Override
  public void close() {
    for (TopicReader reader = idle.poll(); reader != null; reader = idle.poll()) {
      reader.close();
    }
  }
}
