package org.windrow.messaging.kafka;

import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jboss.logging.Logger;
import org.windrow.model.event.Topic;
import org.windrow.model.input.InputException;

/** Writes a set of records whole or not at all, on a fixed number of producers. */
public final class Transactions implements AutoCloseable {
  /**
   * Proof of owning a partition. Kafka refuses the offset, and so the transaction, once the group
   * has moved on to a later generation.
   */
  public record Fence(ConsumerGroupMetadata member, TopicPartition partition, long position) {}

  private final Cluster cluster;
  private final BlockingQueue<String> idleIds = new LinkedBlockingQueue<>();
  private final Map<String, KafkaProducer<byte[], byte[]>> producers = new ConcurrentHashMap<>();

  /** The same {@code name} after a restart aborts at once whatever a crash left open. */
  public Transactions(Cluster cluster, String name, int size) {
    this.cluster = cluster;
    IntStream.range(0, size).forEach(i -> idleIds.add("windrow-" + name + "-" + i));
  }

  /** Starts every producer now, rather than when it is first needed. */
  public void open() {
    List.copyOf(idleIds).forEach(this::producer);
  }

  /** Like {@link #open}, but while Kafka is away the producers start when they are needed. */
  public void tryOpen() {
    try {
      open();
    } catch (KafkaException e) {
      Logger.getLogger(Transactions.class).debugf(e, "The producers will start later");
    }
  }

  /** Commits the records, and returns the offset of the last one on the status topic, or -1. */
  public long commit(Outbox outbox, Optional<Fence> fence) {
    // The records are in the log before the fence is passed, so a new owner that reads to the end
    // waits for this transaction.
    return send(
        outbox,
        (producer, receipts) -> {
          fence.ifPresent(
              proof ->
                  producer.sendOffsetsToTransaction(
                      Map.of(proof.partition(), new OffsetAndMetadata(proof.position())),
                      proof.member()));
          producer.commitTransaction();
          return receipts.stream()
              .filter(receipt -> receipt.topic().equals(Topic.STATUS.kafkaName()))
              .mapToLong(RecordMetadata::offset)
              .max()
              .orElse(-1);
        });
  }

  /**
   * Puts the records in the log, and commits them if the offset of the last one passes a test.
   * Otherwise it aborts them, and returns false.
   */
  public boolean commitIf(Outbox outbox, LongPredicate lastOffset) {
    return send(
        outbox,
        (producer, receipts) -> {
          if (!lastOffset.test(receipts.get(receipts.size() - 1).offset())) {
            producer.abortTransaction();
            return false;
          }
          producer.commitTransaction();
          return true;
        });
  }

  /** Begins a transaction, and leaves it to {@code end} once the records are in the log. */
  private <T> T send(
      Outbox outbox, BiFunction<KafkaProducer<byte[], byte[]>, List<RecordMetadata>, T> end) {
    String id = take();
    try {
      KafkaProducer<byte[], byte[]> producer = producer(id);
      producer.beginTransaction();
      List<Future<RecordMetadata>> receipts = new ArrayList<>();
      outbox.records().forEach(record -> receipts.add(producer.send(record)));
      producer.flush();
      return end.apply(producer, receipts.stream().map(UnavailableException::get).toList());
    } catch (KafkaException
        | UnavailableException
        | IllegalStateException
        | UncheckedIOException
        | OutOfMemoryError e) {
      discard(id);
      throw new UnavailableException(
          "Kafka did not confirm the write: " + InputException.describe(e), e);
    } finally {
      idleIds.add(id);
    }
  }

  private String take() {
    try {
      String id = idleIds.poll(1, TimeUnit.MINUTES);
      if (id == null) {
        throw new UnavailableException("too many writes are waiting for Kafka", null);
      }
      return id;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new UnavailableException("stopped while waiting for Kafka", e);
    }
  }

  private KafkaProducer<byte[], byte[]> producer(String id) {
    return producers.computeIfAbsent(
        id,
        key -> {
          KafkaProducer<byte[], byte[]> producer = cluster.transactionalProducer(key);
          try {
            producer.initTransactions();
          } catch (KafkaException e) {
            producer.close(Duration.ZERO);
            throw e;
          }
          return producer;
        });
  }

  private void discard(String id) {
    KafkaProducer<byte[], byte[]> producer = producers.remove(id);
    if (producer == null) {
      return;
    }
    try {
      producer.abortTransaction();
    } catch (KafkaException | IllegalStateException e) {
      Logger.getLogger(Transactions.class)
          .debugf(e, "%s is left for its successor or the broker to abort", id);
    } finally {
      producer.close(Duration.ZERO);
    }
  }

  @Override
  public void close() {
    producers.values().forEach(producer -> producer.close(Duration.ofSeconds(2)));
  }
}
