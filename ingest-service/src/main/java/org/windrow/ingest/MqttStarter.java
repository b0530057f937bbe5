package org.windrow.ingest;

import io.quarkus.runtime.StartupEvent;
import io.smallrye.common.annotation.Identifier;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Optional;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;
import org.windrow.ingest.mqtt.MqttBridge;
import org.windrow.ingest.mqtt.MqttSettings;
import org.windrow.messaging.Backbone;
import org.windrow.messaging.consume.Ownership;
import org.windrow.messaging.observe.Meters;

/** Starts the MQTT bridge, if a broker is configured, and says whether it is connected. */
@Readiness
@Singleton
public class MqttStarter implements HealthCheck {
  private volatile Optional<MqttBridge> bridge = Optional.empty();

  void start(
      @Observes StartupEvent event,
      Backbone backbone,
      FieldWriter writer,
      @Identifier(IngestChannel.NAME) IngestChannel channel,
      @ConfigProperty(name = "windrow.mqtt.url") Optional<String> url,
      @ConfigProperty(name = "windrow.mqtt.client-id", defaultValue = "windrow-ingest")
          String clientId,
      @ConfigProperty(name = "windrow.mqtt.topic", defaultValue = "windrow/+/+/readings")
          String topic,
      @ConfigProperty(name = "windrow.mqtt.username") Optional<String> username,
      @ConfigProperty(name = "windrow.mqtt.password") Optional<String> password,
      @ConfigProperty(name = "windrow.mqtt.in-flight", defaultValue = "30000") int inFlight) {
    Ownership ownership = channel.subscription().ownership();
    bridge =
        url.map(
            broker ->
                backbone.manage(
                    new MqttBridge(
                        new MqttSettings(broker, clientId, topic, username, password, inFlight),
                        () ->
                            ownership.hasShare()
                                ? Optional.of(ownership.assigned())
                                : Optional.empty(),
                        writer::store)));
    Meters.mqtt(
        () -> bridge.map(MqttBridge::sessionsDown).orElse(0L),
        () -> bridge.map(MqttBridge::waiting).orElse(0));
  }

  @Override
  public HealthCheckResponse call() {
    return HealthCheckResponse.named("mqtt")
        .status(bridge.map(MqttBridge::isReady).orElse(true))
        .build();
  }
}
