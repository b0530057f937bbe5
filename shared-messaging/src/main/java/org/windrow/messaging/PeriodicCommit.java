package org.windrow.messaging;

import io.smallrye.mutiny.Uni;
import io.smallrye.reactive.messaging.kafka.IncomingKafkaRecord;
import io.smallrye.reactive.messaging.kafka.KafkaConsumer;
import io.smallrye.reactive.messaging.kafka.commit.KafkaCommitHandler;
import io.vertx.mutiny.core.Vertx;
import java.time.Duration;
import java.util.Collection;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.TopicPartition;
import org.jboss.logging.Logger;
import org.windrow.messaging.consume.Subscription;

/**
 * Commits a subscription's offsets twice a second, and before it gives up a partition. SmallRye's
 * strategy 'latest' writes to Kafka for every partition of every batch, and 'throttled' closes the
 * consumer when Kafka is away for a minute.
 */
final class PeriodicCommit implements KafkaCommitHandler {
  private static final Duration INTERVAL = Duration.ofMillis(500);

  private final Subscription subscription;
  private final KafkaConsumer<?, ?> consumer;
  private final Vertx vertx;
  private final long timer;

  PeriodicCommit(Subscription subscription, KafkaConsumer<?, ?> consumer, Vertx vertx) {
    this.subscription = subscription;
    this.consumer = consumer;
    this.vertx = vertx;
    timer = vertx.setPeriodic(INTERVAL.toMillis(), tick -> commit(consumer));
  }

  private <K, V> void commit(KafkaConsumer<K, V> client) {
    if (!subscription.isCommitted()) {
      client
          .runOnPollingThread((Consumer<K, V> own) -> subscription.commit(own))
          .subscribe()
          .with(
              sent -> {},
              error ->
                  Logger.getLogger(PeriodicCommit.class)
                      .debugf(error, "A commit was left for later"));
    }
  }

  @Override
  public <K, V> Uni<Void> handle(IncomingKafkaRecord<K, V> record) {
    return Uni.createFrom().voidItem();
  }

  @Override
  public void partitionsRevoked(Collection<TopicPartition> partitions) {
    subscription.commit(consumer.unwrap());
  }

  /** The consumer is closed next, on the same thread, and waits for the commit. */
  @Override
  public void terminate(boolean graceful) {
    vertx.cancelTimer(timer);
    commit(consumer);
  }
}
