package org.windrow.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import org.eclipse.paho.client.mqttv3.MqttClient;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.windrow.model.event.Service;
import org.windrow.model.event.Topic;
import org.windrow.model.input.InputException;
import org.windrow.testbroker.Mosquitto;

/**
 * The three ways by which machines send readings. Each send is repeated until it is acknowledged,
 * and never after.
 */
final class Gateways implements AutoCloseable {
  /** One that is not installed is replaced by HTTP. */
  enum Way {
    HTTP,
    MQTT,
    KCAT
  }

  private final String kafka;
  private final Optional<Mosquitto> mosquitto;
  private final Optional<MqttClient> mqtt;
  private final AtomicInteger requests = new AtomicInteger();

  Gateways(String kafka, Path folder) throws IOException, MqttException {
    this.kafka = kafka;
    mosquitto =
        Mosquitto.isInstalled()
            ? Optional.of(new Mosquitto(Files.createDirectories(folder)))
            : Optional.empty();
    mqtt =
        mosquitto.isEmpty()
            ? Optional.empty()
            : Optional.of(new MqttClient(mosquitto.get().url(), "gateway", null));
    if (mqtt.isPresent()) {
      mqtt.get().connect();
    }
  }

  /** What ingest needs in its environment. */
  Map<String, String> settings() {
    return mosquitto
        .map(
            broker ->
                Map.of(
                    "WINDROW_MQTT_URL",
                    broker.url(),
                    "WINDROW_MQTT_TOPIC",
                    "$share/ingest/windrow/+/+/readings"))
        .orElse(Map.of());
  }

  void send(Way way, ServiceProcesses services, Map<String, List<String>> readings) {
    if (way == Way.KCAT && Programs.find("kcat").isPresent()) {
      repeat(() -> kcat(readings));
      return;
    }
    readings.forEach(
        (field, lines) ->
            repeat(
                () -> {
                  if (way == Way.MQTT && mqtt.isPresent()) {
                    mqtt.get()
                        .publish(
                            "windrow/" + field + "/yield/readings",
                            String.join("\n", lines).getBytes(UTF_8),
                            1,
                            false);
                    return true;
                  }
                  List<ServiceProcesses.Replica> ingests = services.all(Service.INGEST);
                  return services
                          .client(ingests.get(requests.incrementAndGet() % ingests.size()))
                          .append(field, "yield", lines)
                          .records()
                      > 0;
                }));
  }

  private static void repeat(Callable<Boolean> attempt) {
    await()
        .atMost(Duration.ofMinutes(3))
        .pollDelay(Duration.ZERO)
        .ignoreExceptionsMatching(
            error -> error instanceof InputException || error instanceof MqttException)
        .pollInSameThread()
        .until(attempt);
  }

  /** With librdkafka's own partitioner, so most records must be moved. */
  private boolean kcat(Map<String, List<String>> readings)
      throws IOException, InterruptedException {
    Process kcat =
        new ProcessBuilder(
                "kcat",
                "-P",
                "-b",
                kafka,
                "-t",
                Topic.READINGS_RAW.kafkaName(),
                "-K",
                "|",
                "-X",
                "message.timeout.ms=20000")
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    try (Writer in = kcat.outputWriter(UTF_8)) {
      for (Map.Entry<String, List<String>> field : readings.entrySet()) {
        for (String line : field.getValue()) {
          in.write(field.getKey() + "|" + line + "\n");
        }
      }
    }
    return kcat.waitFor() == 0;
  }

  @Override
  public void close() throws MqttException {
    try {
      if (mqtt.isPresent()) {
        mqtt.get().disconnectForcibly(0, 100);
        mqtt.get().close(true);
      }
    } finally {
      mosquitto.ifPresent(Mosquitto::close);
    }
  }
}
