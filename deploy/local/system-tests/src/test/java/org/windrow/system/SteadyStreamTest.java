package org.windrow.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.eclipse.paho.client.mqttv3.MqttClient;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.windrow.cli.LocalStack;
import org.windrow.model.data.Names;
import org.windrow.model.result.FieldStatus;
import org.windrow.model.runtime.ScratchFolder;
import org.windrow.testbroker.Mosquitto;

/** A stack of its own, which takes MQTT, refreshes live layers early, and is restarted. */
@org.junit.jupiter.api.condition.EnabledIf(
    value = "org.windrow.testbroker.Mosquitto#isInstalled",
    disabledReason = "mosquitto is not installed")
@Tag("slow")
class SteadyStreamTest {
  private static final int FIRST_READINGS = 600;
  private static final String NEXT = "yield-2026";

  @TempDir Path folder;

  private LocalStack start(int port, Mosquitto broker) throws IOException {
    List<String> options = new ArrayList<>(SharedStack.JVM_OPTIONS);
    options.addAll(
        List.of(
            "-Dwindrow.mqtt.url=" + broker.url(),
            "-Dwindrow.mqtt.in-flight=32",
            "-Dwindrow.live-refresh=PT1S"));
    return new LocalStack(port, folder.resolve("data"), options);
  }

  private static void publish(MqttClient gateway, List<String> lines) throws MqttException {
    gateway.publish(
        "windrow/steady/yield/readings", String.join("\n", lines).getBytes(UTF_8), 1, false);
  }

  private static int read(FieldRoutes field, String layer) {
    return FieldRoutes.json(field.get(Names.cleaning(layer) + ".json")).path("read").asInt();
  }

  @Test
  void nextYearsStreamStaysFreshCountsItsBadLinesAndOutlivesTheCaches() throws Exception {
    int port = LocalStack.freePort();
    FieldRoutes field = new FieldRoutes("http://127.0.0.1:" + port, "steady");
    List<String> stream = NextHarvestTest.harvest(2026);
    AtomicInteger sent = new AtomicInteger(FIRST_READINGS);
    Map<String, String> before;
    try (Mosquitto broker = new Mosquitto(folder);
        MqttClient gateway = new MqttClient(broker.url(), "gateway", null)) {
      gateway.connect();
      try (LocalStack stack = start(port, broker)) {
        FieldRoutes.ok(field.send("PUT", "", "layers: [{id: yield, crop: corn}]"));
        publish(gateway, NextHarvestTest.harvest(2025).subList(0, 400));
        List<String> oneBad = new ArrayList<>(stream.subList(0, FIRST_READINGS));
        oneBad.add(7, "{oops");
        publish(gateway, oneBad);
        publish(gateway, oneBad);
        FieldStatus first =
            NextHarvestTest.awaitLayers(field, Map.of("yield", 400, NEXT, FIRST_READINGS));
        assertThat(first.results().get(Names.cleaning(NEXT)).badLines()).isOne();
        assertThat(first.results().get(Names.cleaning("yield")).badLines()).isNull();

        // The stream never pauses, and adds less than the quarter that would have it computed
        // anyway.
        Set<String> behind = new HashSet<>();
        await()
            .atMost(Duration.ofMinutes(2))
            .pollInterval(Duration.ofMillis(200))
            .until(
                () -> {
                  publish(gateway, List.of(stream.get(sent.getAndIncrement())));
                  field
                      .status(any -> true)
                      .results()
                      .forEach(
                          (name, result) -> {
                            if (result.ageSeconds() != null) {
                              behind.add(name);
                            }
                          });
                  return read(field, NEXT) > FIRST_READINGS + 10;
                });
        assertThat(sent.get()).as(Programs.text(stack.log())).isLessThan(FIRST_READINGS * 5 / 4);
        assertThat(behind)
            .contains(Names.cleaning(NEXT), Names.surface(NEXT))
            .doesNotContain(Names.cleaning("yield"), Names.ZONES);

        FieldStatus last =
            NextHarvestTest.awaitLayers(field, Map.of("yield", 400, NEXT, sent.get()));
        assertThat(last.results().values()).allMatch(result -> result.ageSeconds() == null);
        before = Topics.revisions(last);
      }

      new ScratchFolder(folder.resolve("data/cache")).close();
      publish(gateway, stream.subList(0, 50));
      publish(gateway, NextHarvestTest.harvest(2027).subList(0, 100));
      try (LocalStack stack = start(port, broker)) {
        FieldStatus after =
            NextHarvestTest.awaitLayers(
                new FieldRoutes(stack.url(), "steady"),
                Map.of("yield", 400, NEXT, sent.get(), "yield-2027", 100));
        assertThat(Topics.revisions(after)).containsAllEntriesOf(before);
      }
      gateway.disconnect();
    }
  }
}
