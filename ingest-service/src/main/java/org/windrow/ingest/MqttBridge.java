package org.windrow.ingest;

import static java.util.Objects.requireNonNullElse;

import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import org.eclipse.paho.client.mqttv3.IMqttDeliveryToken;
import org.eclipse.paho.client.mqttv3.MqttCallback;
import org.eclipse.paho.client.mqttv3.MqttClient;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.windrow.messaging.Threads;
import org.windrow.model.Ids;
import org.windrow.model.InputException;
import org.windrow.model.Limits;
import org.windrow.model.event.DeadLetter;
import org.windrow.model.event.Service;

/**
 * Takes live readings from an MQTT broker, at QoS 1 on a lasting session.
 *
 * <p>The client acknowledges a message when its callback returns, and drops the connection if that
 * throws. So a message that Kafka has not taken stays with the broker, and comes again.
 */
final class MqttBridge implements MqttCallback, AutoCloseable {
  private static final Logger LOG = Logger.getLogger(MqttBridge.class);
  private static final int AT_LEAST_ONCE = 1;

  /** Where the broker is, and who we are to it. */
  record Settings(
      String url,
      String clientId,
      String topicFilter,
      Optional<String> username,
      Optional<String> password) {}

  /** Where messages go. Each method returns only once what it was given is safe. */
  interface Sink {
    void store(String field, String layer, byte[] ndjson);

    void reject(DeadLetter letter);
  }

  private final Settings settings;
  private final Sink sink;
  private final MqttClient client;
  private final ScheduledExecutorService connector =
      Executors.newSingleThreadScheduledExecutor(Threads.named("mqtt"));
  private volatile boolean subscribed;
  private boolean warned;
  private @Nullable Future<?> connecting;

  MqttBridge(Settings settings, Sink sink) throws MqttException {
    this.settings = settings;
    this.sink = sink;
    client = new MqttClient(settings.url(), settings.clientId(), new MemoryPersistence());
  }

  /** Connects now, and again whenever the connection is lost. */
  void start() {
    client.setCallback(this);
    client.setTimeToWait(TimeUnit.SECONDS.toMillis(30));
    connecting = connector.scheduleWithFixedDelay(this::connect, 0, 1, TimeUnit.SECONDS);
  }

  boolean isSubscribed() {
    return subscribed;
  }

  private void connect() {
    try {
      if (!client.isConnected()) {
        subscribed = false;
        MqttConnectOptions options = new MqttConnectOptions();
        options.setCleanSession(false);
        settings.username().ifPresent(options::setUserName);
        settings.password().map(String::toCharArray).ifPresent(options::setPassword);
        client.connect(options);
      }
      if (!subscribed) {
        client.subscribe(settings.topicFilter(), AT_LEAST_ONCE);
        LOG.infof("Taking readings from the MQTT topics %s", settings.topicFilter());
      }
      subscribed = true;
      warned = false;
    } catch (MqttException e) {
      if (!warned) {
        LOG.warnf("Cannot use the MQTT broker, and will keep trying: %s", e.getMessage());
      }
      warned = true;
    }
  }

  @Override
  public void messageArrived(String topic, MqttMessage message) {
    try {
      Matcher address = DeadLetter.MQTT_TOPIC.matcher(topic);
      if (!address.matches()) {
        throw new InputException("the topic must end in FIELD/LAYER/readings");
      }
      if (message.getPayload().length > Limits.LIVE_REQUEST_BYTES) {
        throw new InputException(
            "the message is larger than the limit of " + (Limits.LIVE_REQUEST_BYTES >> 20) + " MB");
      }
      sink.store(
          Ids.require("the field", address.group(1)),
          Ids.require("the layer", address.group(2)),
          message.getPayload());
    } catch (InputException e) {
      sink.reject(
          DeadLetter.of(
              Service.INGEST,
              DeadLetter.MQTT,
              0,
              -1,
              topic,
              InputException.describe(e),
              message.getPayload()));
    }
  }

  @Override
  public void connectionLost(Throwable cause) {
    LOG.warnf(
        "Lost the MQTT broker: %s",
        InputException.describe(requireNonNullElse(cause.getCause(), cause)));
  }

  @Override
  public void deliveryComplete(IMqttDeliveryToken token) {
    // The bridge publishes nothing.
  }

  @Override
  public void close() throws MqttException {
    if (connecting != null) {
      connecting.cancel(false);
    }
    Threads.stop(connector);
    if (client.isConnected()) {
      client.disconnect(2000);
    }
    client.close(true);
  }
}
