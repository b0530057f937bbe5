package org.windrow.ingest.mqtt;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Supplier;
import org.jboss.logging.Logger;
import org.windrow.messaging.runtime.Threads;

/**
 * Takes live readings from an MQTT broker.
 *
 * <p>A broker keeps dealing messages to a lasting session that nobody holds. So sessions belong to
 * Kafka's partitions, not to replicas: there are always the same ones, and whoever gets a partition
 * takes over its session with all that waits in it.
 */
public final class MqttBridge implements AutoCloseable {
  private static final Logger LOG = Logger.getLogger(MqttBridge.class);
  private static final Duration INTERVAL = Duration.ofMillis(200);
  private static final Duration RETRY_AFTER = Duration.ofSeconds(1);

  /** Taking over a session is no reason to turn away HTTP. */
  private static final Duration BRIEF_ABSENCE = Duration.ofSeconds(5);

  private final MqttSettings settings;
  private final Supplier<Optional<Set<Integer>>> partitions;
  private final MqttInbox inbox;
  private final Map<String, MqttConnection> connections = new ConcurrentHashMap<>();
  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(Threads.named("mqtt"));
  private volatile Instant lastWhole = Instant.EPOCH;
  private boolean warned;

  /** {@code partitions} are those that the replica has now; empty until its group has said. */
  public MqttBridge(
      MqttSettings settings, Supplier<Optional<Set<Integer>>> partitions, MqttInbox.Sink sink) {
    this.settings = settings;
    this.partitions = partitions;
    inbox = new MqttInbox(sink);

    Threads.repeat(thread, INTERVAL, "Connecting to the MQTT broker", this::connect);
  }

  /** Whether it holds every session that it should, or did a moment ago. */
  public boolean isReady() {
    return lastWhole.plus(BRIEF_ABSENCE).isAfter(Instant.now());
  }

  public long sessionsDown() {
    return wanted().stream()
        .filter(
            id -> Optional.ofNullable(connections.get(id)).filter(MqttConnection::isOpen).isEmpty())
        .count();
  }

  public int waiting() {
    return inbox.unacknowledged();
  }

  private List<String> wanted() {
    return partitions.get().orElse(Set.of()).stream()
        .flatMap(partition -> settings.session(partition).stream())
        .toList();
  }

  private void connect() {
    if (partitions.get().isEmpty()) {
      return;
    }
    List<String> wanted = wanted();
    connections.forEach(
        (id, connection) -> {
          if (!wanted.contains(id) || !connection.isOpen()) {
            connections.remove(id);
            connection.close();
          }
        });
    try {
      for (String id : wanted) {
        if (!connections.containsKey(id)) {
          connections.put(id, subscribed(id));
        }
      }
      lastWhole = Instant.now();

      warned = false;
    } catch (IOException e) {
      if (!warned) {
        LOG.warnf("Cannot use the MQTT broker, and will keep trying: %s", e.getMessage());
      }
      warned = true;
      Threads.pause(RETRY_AFTER);
    }
  }

  private MqttConnection subscribed(String id) throws IOException {
    MqttConnection connection = MqttConnection.open(settings, id, inbox::add);
    try {
      connection.subscribe(settings.topicFilter());
    } catch (IOException e) {
      connection.close();
      throw e;
    }
    LOG.infof("Taking readings from the MQTT topics %s as %s", settings.topicFilter(), id);
    return connection;
  }

  @Override
  public void close() {
    Threads.stop(thread);
    inbox.close();
    connections.values().forEach(MqttConnection::close);
  }
}
