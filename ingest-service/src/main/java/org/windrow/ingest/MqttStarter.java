package org.windrow.ingest;

import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Optional;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.windrow.messaging.Backbone;
import org.windrow.model.event.DeadLetter;

/** Starts the MQTT bridge, if a broker is configured. */
@Singleton
public class MqttStarter {
  void start(
      @Observes StartupEvent event,
      Backbone backbone,
      FieldWriter writer,
      @ConfigProperty(name = "windrow.mqtt.url") Optional<String> url,
      @ConfigProperty(name = "windrow.mqtt.client-id", defaultValue = "windrow-ingest")
          String clientId,
      @ConfigProperty(name = "windrow.mqtt.topic", defaultValue = "windrow/+/+/readings")
          String topic,
      @ConfigProperty(name = "windrow.mqtt.username") Optional<String> username,
      @ConfigProperty(name = "windrow.mqtt.password") Optional<String> password)
      throws MqttException {
    if (url.isEmpty()) {
      return;
    }
    MqttBridge bridge =
        backbone.manage(
            new MqttBridge(
                new MqttBridge.Settings(url.get(), clientId, topic, username, password),
                new MqttBridge.Sink() {
                  @Override
                  public void store(String field, String layer, byte[] ndjson) {
                    writer.store(field, layer, ndjson);
                  }

                  @Override
                  public void reject(DeadLetter letter) {
                    writer.reject(letter);
                  }
                }));
    bridge.start();
  }
}
