package org.windrow.ingest.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.awaitility.Awaitility;
import org.eclipse.paho.client.mqttv3.MqttClient;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.windrow.messaging.kafka.UnavailableException;
import org.windrow.messaging.runtime.Threads;
import org.windrow.model.event.DeadLetter;
import org.windrow.model.event.LayerId;
import org.windrow.model.input.Limits;
import org.windrow.testbroker.Mosquitto;

/** The bridge on a real MQTT broker, with a sink that stands for Kafka and can be taken away. */
@org.junit.jupiter.api.condition.EnabledIf(
    value = "org.windrow.testbroker.Mosquitto#isInstalled",
    disabledReason = "mosquitto is not installed")
@Tag("slow")
class MqttBridgeTest implements MqttInbox.Sink {
  private static final String READING =
      "{\"machine\":\"%s\",\"time\":\"2025-10-14T15:00:02Z\",\"lon\":-93.6,\"lat\":42,\"value\":9.4}";
  private static final String TOPIC = "windrow/north/corn/readings";
  private static final String PLAIN = "windrow/+/+/readings";
  private static final String SHARED = "$share/ingest/" + PLAIN;

  private final List<String> stored = new CopyOnWriteArrayList<>();
  private final List<DeadLetter> rejected = new CopyOnWriteArrayList<>();
  private final AtomicInteger refusals = new AtomicInteger();
  private volatile boolean kafkaAway;
  private int inFlight = 30_000;
  private Mosquitto broker;
  private MqttClient gateway;

  @BeforeEach
  void start(@TempDir Path folder) throws Exception {
    Awaitility.setDefaultTimeout(Duration.ofMinutes(1));
    broker = new Mosquitto(folder);
    gateway = new MqttClient(broker.url(), "gateway", null);
    MqttConnectOptions options = new MqttConnectOptions();
    options.setMaxInflight(1000);
    gateway.connect(options);
  }

  @AfterEach
  void stop() throws MqttException {
    if (gateway.isConnected()) {
      gateway.disconnectForcibly(0, 100);
    }
    gateway.close(true);
    broker.close();
  }

  @Override
  public void store(List<MqttInbox.Delivery> deliveries, List<DeadLetter> letters) {
    if (kafkaAway) {
      refusals.incrementAndGet();
      throw new UnavailableException("away", null);
    }
    for (MqttInbox.Delivery delivery : deliveries) {
      LayerId id = delivery.to();
      delivery
          .readings()
          .forEach(reading -> stored.add(id.field() + "/" + id.layer() + "/" + reading.machine()));
    }
    rejected.addAll(letters);
  }

  private MqttSettings settings(String topics) {
    return new MqttSettings(
        broker.url(), "ingest", topics, Optional.empty(), Optional.empty(), inFlight);
  }

  private MqttBridge bridge(String topics, Set<Integer> partitions) {
    MqttBridge bridge =
        new MqttBridge(settings(topics), () -> Optional.of(Set.copyOf(partitions)), this);
    await().until(bridge::isReady);
    return bridge;
  }

  private List<String> publish(int from, int to) throws MqttException {
    for (int machine = from; machine < to; machine++) {
      gateway.publish(TOPIC, READING.formatted("M" + machine).getBytes(UTF_8), 1, false);
    }
    return IntStream.range(0, to).mapToObj(machine -> "north/corn/M" + machine).toList();
  }

  private void awaitStored(List<String> expected) {
    await().untilAsserted(() -> assertThat(Set.copyOf(stored)).isEqualTo(Set.copyOf(expected)));
  }

  @Test
  void aMessageThatKafkaDidNotTakeComesAgainEvenToTheNextProcess() throws Exception {
    try (MqttBridge first = bridge(PLAIN, Set.of(0))) {
      kafkaAway = true;
      publish(0, 1);
      await().until(() -> refusals.get() > 0 && first.waiting() == 1);
    }
    List<String> sent = publish(1, 3);
    kafkaAway = false;
    try (MqttBridge second = bridge(PLAIN, Set.of(0))) {
      awaitStored(sent);
      await().until(() -> second.waiting() == 0);
    }
  }

  @Test
  void aPauseOfKafkaLosesNothingThoughMoreComeThanTheBrokerQueues() throws Exception {
    try (MqttBridge bridge = bridge(PLAIN, Set.of(0))) {
      kafkaAway = true;
      List<String> sent = publish(0, 1500);
      await().until(() -> bridge.waiting() == sent.size());
      kafkaAway = false;
      awaitStored(sent);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {32, 50, 100})
  void aSmallWindowThatHasFilledOpensAgain(int window) throws Exception {
    inFlight = window;
    try (MqttBridge bridge = bridge(PLAIN, Set.of(0))) {
      kafkaAway = true;
      List<String> sent = publish(0, 4 * window);
      await().until(() -> refusals.get() > 0 && bridge.waiting() == window);
      kafkaAway = false;

      awaitStored(sent);
      await().until(() -> bridge.waiting() == 0);
    }
  }

  @Test
  void aMalformedMessageIsADeadLetterAndTheNextIsTaken() throws Exception {
    try (MqttBridge bridge = bridge(PLAIN, Set.of(0))) {
      gateway.publish(TOPIC, "{oops".getBytes(UTF_8), 1, false);
      awaitStored(publish(0, 1));
      await().until(() -> bridge.waiting() == 0);
      assertThat(rejected)
          .singleElement()
          .matches(letter -> letter.key().equals(TOPIC) && letter.cause().contains("line 1"));
    }
  }

  @Test
  void aBadLineIsADeadLetterWithoutTheGoodOnes() throws Exception {
    try (MqttBridge bridge = bridge(PLAIN, Set.of(0))) {
      String lines = READING.formatted("A") + "\n{oops\n" + READING.formatted("B");
      gateway.publish(TOPIC, lines.getBytes(UTF_8), 1, false);
      awaitStored(List.of("north/corn/A", "north/corn/B"));
      await().until(() -> bridge.waiting() == 0);
      assertThat(rejected)
          .singleElement()
          .matches(letter -> letter.valueBytes() == 5 && letter.cause().contains("line 2"));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 5})
  void noMessageEndsTheIntake(int version) throws Exception {
    // The gateway of the other tests cannot send an emoji.
    var sender = new org.eclipse.paho.mqttv5.client.MqttClient(broker.url(), "sender", null);
    try (MqttInbox inbox = new MqttInbox(this);
        MqttConnection connection =
            version == 3
                ? new Mqtt3Connection(settings(PLAIN), "ingest", inbox::add)
                : new Mqtt5Connection(settings(PLAIN), "ingest", inbox::add)) {
      connection.subscribe(PLAIN);
      sender.connect();
      byte[] reading = READING.formatted("A").getBytes(UTF_8);
      sender.publish("windrow/north🌽/corn/readings", reading, 1, false);
      sender.publish("windrow/peña/corn/readings", reading, 1, false);
      sender.publish(TOPIC, new byte[0], 1, false);
      sender.publish(TOPIC, new byte[Limits.LIVE_REQUEST_BYTES + (2 << 20)], 1, false);
      sender.disconnect();
      awaitStored(publish(0, 1));
      await().until(() -> inbox.unacknowledged() == 0);
      assertThat(connection.isOpen()).isTrue();
      assertThat(rejected)
          .extracting(DeadLetter::key)
          .containsExactly(
              "windrow/north????/corn/readings", "windrow/peña/corn/readings", TOPIC, TOPIC);
      assertThat(rejected.get(3).cause()).contains("larger than the limit");
    } finally {
      sender.close(true);
    }
  }

  @Test
  void aRetainedMessageIsTakenOnlyWhenItIsPublished() throws Exception {
    try (MqttBridge first = bridge(PLAIN, Set.of(0))) {
      gateway.publish(TOPIC, READING.formatted("retained").getBytes(UTF_8), 1, true);
      await()
          .during(Duration.ofMillis(200))
          .until(() -> stored.size() == 1 && first.waiting() == 0);
    }
    stored.clear();
    try (MqttBridge second = bridge(PLAIN, Set.of(0))) {
      awaitStored(publish(0, 1));
      assertThat(second.sessionsDown()).isZero();
    }
  }

  @Test
  void afterScalingDownTheSurvivorTakesWhatWasDealtToTheOther() throws Exception {
    Set<Integer> survivors = new CopyOnWriteArraySet<>(Set.of(0, 1));
    try (MqttBridge survivor = bridge(SHARED, survivors)) {
      try (MqttBridge leaving = bridge(SHARED, Set.of(2))) {
        awaitStored(publish(0, 30));
        await().until(() -> leaving.waiting() == 0);
        assertThat(stored).hasSize(30);
      }
      List<String> sent = publish(30, 60);
      survivors.add(2);
      awaitStored(sent);
      // What waited in the session arrives on connecting, before the subscription is confirmed.
      await().until(() -> survivor.sessionsDown() == 0);
    }
  }

  @Test
  void givingUpASessionWhileItsMessagesWaitHoldsUpNoOthers() throws Exception {
    Set<Integer> own = new CopyOnWriteArraySet<>(Set.of(0, 1));
    try (MqttBridge bridge = bridge(SHARED, own)) {
      kafkaAway = true;
      List<String> sent = publish(0, 10);
      await().until(() -> bridge.waiting() == sent.size());
      own.remove(1);
      try (MqttBridge next = bridge(SHARED, Set.of(1))) {
        Threads.pause(Duration.ofMillis(500));
        kafkaAway = false;
        awaitStored(sent);
        await().until(() -> bridge.waiting() + next.waiting() == 0);
      }
    }
  }

  @Test
  void isNotReadyWithoutItsBroker() {
    try (MqttBridge bridge = bridge(PLAIN, Set.of(0))) {
      broker.close();
      await().until(() -> !bridge.isReady());
      assertThat(bridge.sessionsDown()).isOne();
    }
  }
}
