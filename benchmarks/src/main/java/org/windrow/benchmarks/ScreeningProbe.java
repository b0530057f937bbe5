package org.windrow.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.messaging.runtime.Threads;
import org.windrow.model.event.RecordKey;
import org.windrow.model.event.Screened;
import org.windrow.model.event.Topic;

/** Sends a reading to every partition five times a second, and times each until it is screened. */
final class ScreeningProbe implements AutoCloseable {
  private static final Duration INTERVAL = Duration.ofMillis(200);

  private final Map<String, Long> sentAt = new ConcurrentHashMap<>();
  private final Map<String, Long> screenedAt = new ConcurrentHashMap<>();
  private final ScheduledExecutorService threads = Executors.newScheduledThreadPool(2);
  private final KafkaProducer<byte[], byte[]> producer;
  private final KafkaConsumer<byte[], byte[]> consumer;

  @SuppressWarnings("FutureReturnValueIgnored") // A reading that is not sent is not timed.
  ScreeningProbe(Fleet fleet, Cluster cluster) {
    List<String> fields =
        IntStream.range(0, Fleet.PARTITIONS)
            .mapToObj(
                partition ->
                    IntStream.iterate(0, n -> n + 1)
                        .mapToObj(n -> "probe-" + n)
                        .filter(id -> cluster.partitionOf(id) == partition)
                        .findFirst()
                        .orElseThrow())
            .toList();
    fields.forEach(fleet::describePlain);
    producer =
        new KafkaProducer<>(fleet.kafka(), new ByteArraySerializer(), new ByteArraySerializer());
    consumer = cluster.reader(Map.of());
    consumer.assign(cluster.partitions(Topic.READINGS_SCREENED));
    consumer.endOffsets(consumer.assignment()).forEach(consumer::seek);
    byte[] reading = Fleet.readings(400, 0).get(0).getBytes(UTF_8);
    Threads.repeat(
        threads,
        INTERVAL,
        "Probing",
        () ->
            fields.forEach(
                field -> {
                  long now = System.nanoTime();
                  producer.send(
                      new ProducerRecord<>(
                          Topic.READINGS_RAW.kafkaName(), field.getBytes(UTF_8), reading),
                      (place, error) -> sentAt.put(place.partition() + "/" + place.offset(), now));
                }));
    Threads.repeat(threads, Duration.ofMillis(1), "Listening", this::listen);
  }

  private void listen() {
    for (var record : consumer.poll(Duration.ofMillis(50))) {
      if (record.value() != null) {
        Screened.rawOffset(RecordKey.parse(record.key()))
            .ifPresent(
                offset ->
                    screenedAt.putIfAbsent(record.partition() + "/" + offset, System.nanoTime()));
      }
    }
  }

  /**
   * The longest delay in seconds, by partition, among the readings that were sent since the last
   * call.
   */
  Map<Integer, Double> longest() {
    Map<String, Long> sent = Map.copyOf(sentAt);
    Waiting.until(() -> screenedAt.keySet().containsAll(sent.keySet()));
    sentAt.keySet().removeAll(sent.keySet());
    return sent.entrySet().stream()
        .collect(
            Collectors.toMap(
                each -> Integer.parseInt(each.getKey().replaceFirst("/.*", "")),
                each -> (requireNonNull(screenedAt.get(each.getKey())) - each.getValue()) / 1e9,
                Math::max));
  }

  @Override
  public void close() {
    Threads.stop(threads);
    producer.close();
    consumer.close();
  }
}
