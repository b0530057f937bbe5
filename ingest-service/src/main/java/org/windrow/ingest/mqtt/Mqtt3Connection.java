package org.windrow.ingest.mqtt;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import org.eclipse.paho.client.mqttv3.IMqttDeliveryToken;
import org.eclipse.paho.client.mqttv3.IMqttToken;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttCallback;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.eclipse.paho.client.mqttv3.internal.NetworkModule;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;
import org.jboss.logging.Logger;

/** MQTT 3.1.1, where the broker alone decides how many messages are under way. */
final class Mqtt3Connection implements MqttConnection, MqttCallback {
  private static final Logger LOG = Logger.getLogger(Mqtt3Connection.class);
  private static final long PATIENCE_MS = PATIENCE_SECONDS * 1000L;

  private final MqttAsyncClient client;
  private final java.util.function.Consumer<Message> inbox;

  Mqtt3Connection(
      MqttSettings settings, String clientId, java.util.function.Consumer<Message> inbox)
      throws IOException {
    this.inbox = inbox;
    MqttConnectOptions options = new MqttConnectOptions();
    options.setCleanSession(false);
    settings.password().map(String::toCharArray).ifPresent(options::setPassword);
    options.setConnectionTimeout(PATIENCE_SECONDS);
    settings.username().ifPresent(options::setUserName);
    try {
      client =
          new MqttAsyncClient(settings.url(), clientId, new MemoryPersistence()) {
            @Override
            protected NetworkModule[] createNetworkModules(String address, MqttConnectOptions given)
                throws MqttException {
              return Arrays.stream(super.createNetworkModules(address, given))
                  .map(Transport::new)
                  .toArray(NetworkModule[]::new);
            }
          };
    } catch (MqttException e) {
      throw new IOException(e.getMessage(), e);
    }
    client.setManualAcks(true);
    client.setCallback(this);
    try {
      client.connect(options).waitForCompletion(PATIENCE_MS);
    } catch (MqttException e) {
      close();
      throw new IOException(e.getMessage(), e);
    }
  }

  @Override
  public void subscribe(String filter) throws IOException {
    try {
      IMqttToken answer = client.subscribe(filter, AT_LEAST_ONCE);
      answer.waitForCompletion(PATIENCE_MS);
      if (answer.getGrantedQos()[0] != AT_LEAST_ONCE) {
        throw new IOException("it does not grant QoS 1 on " + filter);
      }
    } catch (MqttException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  @Override
  public boolean isOpen() {
    return client.isConnected();
  }

  @Override
  public void messageArrived(String topic, MqttMessage message) {
    inbox.accept(
        new Message(
            topic,
            message.getPayload(),
            message.isRetained(),
            () -> {
              try {
                client.messageArrivedComplete(message.getId(), message.getQos());
              } catch (MqttException | RuntimeException e) {
                // A client that has been closed throws whatever comes.
                LOG.debugf(e, "The message will come again");
              }
            }));
  }

  @Override
  public void close() {
    try {
      try {
        if (client.isConnected()) {
          client.disconnect(0).waitForCompletion(PATIENCE_MS);
        }
      } finally {
        client.close(true);
      }
    } catch (MqttException e) {
      LOG.debugf(e, "The connection did not end cleanly");
    }
  }

  @Override
  public void connectionLost(Throwable cause) {
    LOG.debugf(cause, "Lost the MQTT broker");
  }

  @Override
  public void deliveryComplete(IMqttDeliveryToken token) {
    // Nothing is published.
  }

  /** Paho's own, read through {@link ReadablePackets}. */
  private record Transport(NetworkModule module) implements NetworkModule {
    @Override
    public InputStream getInputStream() throws IOException {
      return new ReadablePackets(module.getInputStream());
    }

    @Override
    public OutputStream getOutputStream() throws IOException {
      return module.getOutputStream();
    }

    @Override
    public void start() throws IOException, MqttException {
      module.start();
    }

    @Override
    public void stop() throws IOException {
      module.stop();
    }

    @Override
    public String getServerURI() {
      return module.getServerURI();
    }
  }
}
