package org.windrow.messaging;

import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.windrow.messaging.compute.Stage;
import org.windrow.messaging.consume.Subscription;
import org.windrow.messaging.runtime.Tuning;
import org.windrow.model.event.Service;
import org.windrow.model.event.Topic;

/** One replica of a service, with a plain consumer in the place of the Quarkus channel. */
final class Replica implements AutoCloseable {
  final Subscription subscription;
  private final Backbone backbone;
  private final CompletableFuture<Void> consuming;
  private volatile boolean running = true;

  Replica(String broker, Path cacheDir, Service service, Stage stage, Duration timeLimit) {
    this(broker, cacheDir, service, stage, timeLimit, Duration.ofDays(1));
  }

  Replica(
      String broker,
      Path cacheDir,
      Service service,
      Stage stage,
      Duration timeLimit,
      Duration eraseWithin) {
    this(
        broker,
        cacheDir,
        service,
        stage,
        timeLimit,
        eraseWithin,
        new Tuning(Duration.ZERO, Tuning.DEFAULT.indexEvery(), Tuning.DEFAULT.cacheBytes()));
  }

  Replica(String broker, Path cacheDir, Service service, Stage stage, Tuning tuning) {
    this(broker, cacheDir, service, stage, Duration.ofMinutes(1), Duration.ofDays(1), tuning);
  }

  private Replica(
      String broker,
      Path cacheDir,
      Service service,
      Stage stage,
      Duration timeLimit,
      Duration eraseWithin,
      Tuning tuning) {
    backbone =
        new Backbone(
            Map.of("bootstrap.servers", broker),
            4,
            cacheDir,
            2,
            timeLimit,
            0,
            eraseWithin,
            Optional.of(tuning.handoverDelay()),
            Optional.of(tuning.indexEvery()),
            Optional.of(tuning.cacheBytes() >> 20),
            Optional.of(tuning.liveRefresh()));
    subscription =
        service == Service.DASHBOARD ? backbone.subscribe(service) : backbone.run(service, stage);
    Map<String, Object> settings = subscription.consumerSettings();
    settings.put("bootstrap.servers", broker);
    consuming =
        CompletableFuture.runAsync(() -> consume(settings), work -> new Thread(work).start());
    await()
        .atMost(Duration.ofMinutes(1))
        .pollInterval(Duration.ofMillis(20))
        .until(subscription::isReady);
  }

  private void consume(Map<String, Object> settings) {
    try (KafkaConsumer<byte[], byte[]> consumer = new KafkaConsumer<>(settings)) {
      consumer.subscribe(
          subscription.service().reads().stream().map(Topic::kafkaName).toList(),
          new ConsumerRebalanceListener() {
            @Override
            public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
              subscription.assigned(consumer);
            }

            @Override
            public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
              subscription.revoked(partitions);
            }
          });
      while (running) {
        ConsumerRecords<byte[], byte[]> records = consumer.poll(Duration.ofMillis(50));
        if (!records.isEmpty()) {
          subscription.accept(records).toCompletableFuture().join();
        }
        subscription.commit(consumer);
      }
    }
  }

  @Override
  public void close() {
    running = false;
    consuming.join();
    backbone.stop();
  }
}
