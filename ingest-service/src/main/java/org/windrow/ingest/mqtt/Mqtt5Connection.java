package org.windrow.ingest.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import org.eclipse.paho.mqttv5.client.IMqttToken;
import org.eclipse.paho.mqttv5.client.MqttAsyncClient;
import org.eclipse.paho.mqttv5.client.MqttCallback;
import org.eclipse.paho.mqttv5.client.MqttConnectionOptions;
import org.eclipse.paho.mqttv5.client.MqttDisconnectResponse;
import org.eclipse.paho.mqttv5.client.internal.NetworkModule;
import org.eclipse.paho.mqttv5.client.persist.MemoryPersistence;
import org.eclipse.paho.mqttv5.common.MqttException;
import org.eclipse.paho.mqttv5.common.MqttMessage;
import org.eclipse.paho.mqttv5.common.packet.MqttProperties;
import org.jboss.logging.Logger;

/** MQTT 5. */
final class Mqtt5Connection implements MqttConnection, MqttCallback {
  private static final Logger LOG = Logger.getLogger(Mqtt5Connection.class);
  private static final long PATIENCE_MS = PATIENCE_SECONDS * 1000L;
  private static final long NEVER_EXPIRES = 0xFFFF_FFFFL;

  private final MqttAsyncClient client;
  private final java.util.function.Consumer<Message> inbox;

  Mqtt5Connection(
      MqttSettings settings, String clientId, java.util.function.Consumer<Message> inbox)
      throws IOException {
    this.inbox = inbox;
    MqttConnectionOptions options = new MqttConnectionOptions();
    options.setCleanStart(false);
    options.setSessionExpiryInterval(NEVER_EXPIRES);
    options.setReceiveMaximum(settings.inFlight());
    settings.password().map(text -> text.getBytes(UTF_8)).ifPresent(options::setPassword);
    options.setConnectionTimeout(PATIENCE_SECONDS);
    settings.username().ifPresent(options::setUserName);
    try {
      client =
          new MqttAsyncClient(settings.url(), clientId, new MemoryPersistence()) {
            @Override
            protected NetworkModule[] createNetworkModules(
                String address, MqttConnectionOptions given) throws MqttException {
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
      if (answer.getReasonCodes()[0] != AT_LEAST_ONCE) {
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
  public void disconnected(MqttDisconnectResponse reason) {
    LOG.debugf("Lost the MQTT broker: %s", reason);
  }

  @Override
  public void mqttErrorOccurred(MqttException error) {
    LOG.debugf(error, "The MQTT broker sent something unreadable");
  }

  @Override
  public void deliveryComplete(IMqttToken token) {
    // Nothing is published.
  }

  @Override
  public void connectComplete(boolean again, String url) {
    // The constructor waits for that.
  }

  @Override
  public void authPacketArrived(int reason, MqttProperties properties) {
    // No extended login is asked for.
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
