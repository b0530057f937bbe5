package org.windrow.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.eclipse.paho.client.mqttv3.IMqttToken;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.model.event.LiveBatch;
import org.windrow.model.event.Topic;
import org.windrow.testbroker.Mosquitto;

/**
 * One-reading messages through Mosquitto, on its default settings, into one ingest replica that has
 * just started.
 */
final class MqttBenchmark {
  private static final int FIELDS = 100;
  private static final int SECONDS = Integer.getInteger("seconds", 30);
  private static final Duration STALLED = Duration.ofSeconds(15);

  private MqttBenchmark() {}

  /**
   * {@code window} caps the messages in flight, as other brokers do. The queue then holds all that
   * falls behind, so that the rate shows.
   */
  static void run(int perSecond, Optional<String> window, Path scratch) throws IOException {
    try (Mosquitto mosquitto =
            new Mosquitto(scratch, window.isEmpty() ? "" : "max_queued_messages 1000000");
        Fleet fleet =
            Fleet.forCleaning(
                scratch,
                Map.of(
                    "WINDROW_MQTT_URL",
                    mosquitto.url(),
                    "WINDROW_MQTT_IN_FLIGHT",
                    window.orElse("30000")));
        Cluster cluster = Cluster.existing(fleet.kafka());
        KafkaConsumer<byte[], byte[]> raw = cluster.reader(Map.of())) {
      IntStream.range(0, FIELDS).forEach(field -> fleet.describePlain("field-" + field));
      raw.assign(cluster.partitions(Topic.READINGS_RAW));
      long started = System.currentTimeMillis();
      int sent = publish(mosquitto.url(), perSecond);
      long finished = System.currentTimeMillis();
      int stored = 0;
      long last = started;
      for (ConsumerRecords<byte[], byte[]> records = raw.poll(STALLED);
          !records.isEmpty();
          records = raw.poll(stored >= sent ? Duration.ofSeconds(1) : STALLED)) {
        for (ConsumerRecord<byte[], byte[]> record : records) {
          stored += LiveBatch.parse(record.value()).readings().size();
          last = Math.max(last, record.timestamp());
        }
      }
      System.out.printf(
          "Mosquitto acknowledged %,d messages in %.1f s. Kafka had %,d of them %.1f s later: %,.0f"
              + " a second.%n",
          sent,
          (finished - started) / 1e3,
          stored,
          Math.max(0, last - finished) / 1e3,
          1e3 * stored / (last - started));
    } catch (MqttException e) {
      throw new IOException(e);
    }
  }

  private static int publish(String url, int perSecond) throws MqttException {
    try (MqttAsyncClient gateway = new MqttAsyncClient(url, "gateway", null)) {
      MqttConnectOptions options = new MqttConnectOptions();
      options.setMaxInflight(60_000);
      gateway.connect(options).waitForCompletion();
      List<IMqttToken> receipts = new ArrayList<>();
      long started = System.nanoTime();
      for (int n = 0; n < SECONDS * perSecond; n++) {
        LockSupport.parkNanos(started + n * 1_000_000_000L / perSecond - System.nanoTime());
        int second = n / FIELDS;
        String reading =
            "{\"machine\":\"A\",\"time\":\""
                + Instant.ofEpochSecond(1_760_454_000L + second)
                + "\",\"lon\":"
                + (-93.6 + second * 2e-5)
                + ",\"lat\":42,\"value\":9.4}";
        receipts.add(
            gateway.publish(
                "windrow/field-" + n % FIELDS + "/yield/readings",
                reading.getBytes(UTF_8),
                1,
                false));
      }
      for (IMqttToken receipt : receipts) {
        receipt.waitForCompletion();
      }
      gateway.disconnect().waitForCompletion();
      return receipts.size();
    }
  }
}
