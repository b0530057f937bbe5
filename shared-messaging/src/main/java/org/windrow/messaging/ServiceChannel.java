package org.windrow.messaging;

import io.smallrye.reactive.messaging.kafka.KafkaConnectorIncomingConfiguration;
import io.smallrye.reactive.messaging.kafka.KafkaConsumer;
import io.smallrye.reactive.messaging.kafka.KafkaConsumerRebalanceListener;
import io.smallrye.reactive.messaging.kafka.commit.KafkaCommitHandler;
import io.vertx.mutiny.core.Vertx;
import java.util.Collection;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.TopicPartition;
import org.windrow.messaging.consume.Subscription;
import org.windrow.model.event.Topic;

/**
 * A service's one incoming channel. The subclass, the channel and the bean that produces {@link
 * #settings} all carry the service's label as their name.
 */
public abstract class ServiceChannel
    implements KafkaConsumerRebalanceListener, KafkaCommitHandler.Factory {
  private final Subscription subscription;

  protected ServiceChannel(Subscription subscription) {
    this.subscription = subscription;
  }

  public final Subscription subscription() {
    return subscription;
  }

  protected final Map<String, Object> settings() {
    Map<String, Object> settings = subscription.consumerSettings();
    settings.put(
        "topics",
        subscription.service().reads().stream()
            .map(Topic::kafkaName)
            .collect(Collectors.joining(",")));
    settings.put("consumer-rebalance-listener.name", subscription.service().label());
    settings.put("commit-strategy", subscription.service().label());
    // The connector's own CloudEvents parsing would stop the channel at a malformed header.
    settings.put("batch", "true");
    settings.put("health-readiness-enabled", "false");
    settings.put("cloud-events", "false");
    settings.put("tracing-enabled", "false");
    settings.put("graceful-shutdown", "false");
    settings.put("poll-timeout", "100");
    return settings;
  }

  @Override
  public final KafkaCommitHandler create(
      KafkaConnectorIncomingConfiguration configuration,
      Vertx vertx,
      KafkaConsumer<?, ?> consumer,
      BiConsumer<Throwable, Boolean> reportFailure) {
    return new PeriodicCommit(subscription, consumer, vertx);
  }

  @Override
  public final void onPartitionsAssigned(
      Consumer<?, ?> consumer, Collection<TopicPartition> partitions) {
    subscription.assigned(consumer);
  }

  @Override
  public final void onPartitionsRevoked(
      Consumer<?, ?> consumer, Collection<TopicPartition> partitions) {
    subscription.revoked(partitions);
  }

  @Override
  public final void onPartitionsLost(
      Consumer<?, ?> consumer, Collection<TopicPartition> partitions) {
    subscription.revoked();
  }
}
