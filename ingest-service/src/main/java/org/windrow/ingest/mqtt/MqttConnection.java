package org.windrow.ingest.mqtt;

import java.io.IOException;

/**
 * One connection to a lasting session, at QoS 1. What it has not acknowledged when it ends comes
 * again on the next.
 */
interface MqttConnection extends AutoCloseable {
  int AT_LEAST_ONCE = 1;
  int PATIENCE_SECONDS = 10;

  /**
   * A message. It is {@code retained} if the broker sends it only because we have just subscribed.
   */
  record Message(String topic, byte[] payload, boolean retained, Runnable acknowledge) {}

  /** By MQTT 5 where the broker has it, as only that lets us ask for many messages at once. */
  static MqttConnection open(
      MqttSettings settings, String clientId, java.util.function.Consumer<Message> inbox)
      throws IOException {
    try {
      return new Mqtt5Connection(settings, clientId, inbox);
    } catch (IOException perhapsAnOlderBroker) {
      return new Mqtt3Connection(settings, clientId, inbox);
    }
  }

  void subscribe(String filter) throws IOException;

  boolean isOpen();

  @Override
  void close();
}
