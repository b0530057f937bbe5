package org.windrow.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.eclipse.paho.client.mqttv3.MqttClient;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.windrow.ingest.reading.LiveReader;
import org.windrow.messaging.kafka.UnavailableException;
import org.windrow.model.event.DeadLetter;
import org.windrow.model.event.LiveReading;
import org.windrow.testbroker.Mosquitto;

/** The bridge on a real MQTT broker, with a sink that stands for Kafka and can be taken away. */
@org.junit.jupiter.api.condition.EnabledIf(
    value = "org.windrow.testbroker.Mosquitto#isInstalled",
    disabledReason = "mosquitto is not installed")
class MqttBridgeTest implements MqttBridge.Sink {
  private static final String READING =
      "{\"machine\":\"%s\",\"time\":\"2025-10-14T15:00:02Z\",\"lon\":-93.6,\"lat\":42,\"value\":9.4}";

  private Mosquitto broker;
  private final List<String> stored = new CopyOnWriteArrayList<>();
  private final List<DeadLetter> rejected = new CopyOnWriteArrayList<>();
  private final AtomicInteger refusals = new AtomicInteger();
  private volatile boolean kafkaAway;
  private String url;
  private MqttClient gateway;

  @BeforeEach
  void start(@TempDir Path folder) throws Exception {
    broker = new Mosquitto(folder);
    url = broker.url();
    gateway = new MqttClient(url, "gateway", null);
    gateway.connect();
  }

  @AfterEach
  void stop() throws MqttException {
    gateway.disconnect();
    gateway.close();
    broker.close();
  }

  @Override
  public void store(String field, String layer, byte[] ndjson) {
    List<LiveReading> readings = LiveReader.read(ndjson);
    if (kafkaAway) {
      refusals.incrementAndGet();
      throw new UnavailableException("away", null);
    }
    readings.forEach(reading -> stored.add(field + "/" + layer + "/" + reading.machine()));
  }

  @Override
  public void reject(DeadLetter letter) {
    rejected.add(letter);
  }

  private MqttBridge bridge() throws MqttException {
    return bridge("ingest", "windrow/+/+/readings");
  }

  private MqttBridge bridge(String id, String topics) throws MqttException {
    MqttBridge bridge =
        new MqttBridge(
            new MqttBridge.Settings(url, id, topics, Optional.empty(), Optional.empty()), this);
    bridge.start();
    await().until(bridge::isSubscribed);
    return bridge;
  }

  private void publish(String payload) throws MqttException {
    gateway.publish("windrow/north/corn/readings", payload.getBytes(UTF_8), 1, false);
  }

  @Test
  void aMessageThatKafkaDidNotTakeComesAgainEvenToTheNextProcess() throws Exception {
    try (MqttBridge first = bridge()) {
      assertThat(first.isSubscribed()).isTrue();
      kafkaAway = true;
      publish(READING.formatted("A"));
      await().until(() -> refusals.get() > 0);
    }
    publish(READING.formatted("B") + "\n" + READING.formatted("C"));
    kafkaAway = false;
    try (MqttBridge second = bridge()) {
      await()
          .atMost(Duration.ofMinutes(1))
          .untilAsserted(
              () ->
                  assertThat(stored).containsOnly("north/corn/A", "north/corn/B", "north/corn/C"));
      assertThat(second.isSubscribed()).isTrue();
    }
  }

  @Test
  void aMalformedMessageIsADeadLetterAndTheNextIsTaken() throws Exception {
    try (MqttBridge bridge = bridge()) {
      publish("{oops");
      publish(READING.formatted("A"));
      await().until(() -> !stored.isEmpty() && bridge.isSubscribed());
      assertThat(rejected)
          .singleElement()
          .matches(
              letter ->
                  letter.key().equals("windrow/north/corn/readings")
                      && letter.cause().contains("line 1"));
    }
  }

  @Test
  void replicasOnASharedSubscriptionTakeEachMessageOnce() throws Exception {
    String topics = "$share/ingest/windrow/+/+/readings";
    try (MqttBridge first = bridge("first", topics);
        MqttBridge second = bridge("second", topics)) {
      for (int machine = 0; machine < 8; machine++) {
        publish(READING.formatted("M" + machine));
      }
      await()
          .during(Duration.ofMillis(300))
          .untilAsserted(() -> assertThat(stored).hasSize(8).doesNotHaveDuplicates());
      assertThat(first.isSubscribed() && second.isSubscribed()).isTrue();
    }
  }
}
