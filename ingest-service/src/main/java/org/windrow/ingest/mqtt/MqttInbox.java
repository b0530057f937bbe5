package org.windrow.ingest.mqtt;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import org.jboss.logging.Logger;
import org.windrow.ingest.reading.LiveReader;
import org.windrow.messaging.observe.Meters;
import org.windrow.messaging.runtime.Threads;
import org.windrow.model.event.DeadLetter;
import org.windrow.model.event.LayerId;
import org.windrow.model.event.LiveBatch;
import org.windrow.model.event.LiveReading;
import org.windrow.model.event.Service;
import org.windrow.model.input.Ids;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;
import org.windrow.wording.Wording;

/** Writes all the messages that have come to Kafka at once, and acknowledges them only then. */
public final class MqttInbox implements AutoCloseable {
  private static final Logger LOG = Logger.getLogger(MqttInbox.class);
  private static final int MOST_AT_ONCE = 5000;
  private static final int BYTES_AT_ONCE = 4 << 20;

  /**
   * Shorter, and tiny writes would take the core. Longer, and a broker that has only 20 under way
   * would fall behind.
   */
  private static final Duration GATHER = Duration.ofMillis(2);

  /** Where messages go. It returns only once what it was given is safe. */
  public interface Sink {
    void store(List<Delivery> deliveries, List<DeadLetter> rejected);
  }

  /** The readings of some messages to one layer, or of one message that also had bad lines. */
  public record Delivery(
      LayerId to, List<LiveReading> readings, List<LiveBatch.BadLine> badLines) {}

  private final Sink sink;
  private final BlockingQueue<MqttConnection.Message> waiting = new LinkedBlockingQueue<>();
  private final Semaphore room = new Semaphore(Limits.LIVE_REQUEST_BYTES);
  private final AtomicInteger unacknowledged = new AtomicInteger();
  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(Threads.named("mqtt-inbox"));

  /** Kafka has not confirmed these, so they are written again before any others. */
  private final List<MqttConnection.Message> taken = new ArrayList<>();

  MqttInbox(Sink sink) {
    this.sink = sink;
    Threads.repeat(thread, GATHER, "Storing MQTT messages", this::store);
  }

  /** While too much is waiting it holds up the connection, and so the broker. */
  void add(MqttConnection.Message message) {
    try {
      while (!room.tryAcquire(size(message), 1, TimeUnit.SECONDS)) {
        if (thread.isShutdown()) {
          return;
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return;
    }
    unacknowledged.incrementAndGet();
    waiting.add(message);
  }

  private static int size(MqttConnection.Message message) {
    return Math.min(message.payload().length, Limits.LIVE_REQUEST_BYTES);
  }

  int unacknowledged() {
    return unacknowledged.get();
  }

  private void store() {
    if (taken.isEmpty()) {
      take();
    } else {
      Threads.pause(Duration.ofSeconds(1));
    }
    List<Delivery> deliveries = new ArrayList<>();
    Map<LayerId, Delivery> growing = new HashMap<>();
    List<DeadLetter> rejected = new ArrayList<>();
    // A retained copy was taken when it was published, and its field may have been deleted since.
    List<MqttConnection.Message> fresh =
        taken.stream().filter(message -> !message.retained()).toList();
    for (MqttConnection.Message message : fresh) {
      try {
        LayerId layer = address(message);
        List<LiveBatch.BadLine> badLines = new ArrayList<>();
        List<LiveReading> readings = LiveReader.read(message.payload(), badLines);
        if (badLines.isEmpty()) {
          growing
              .computeIfAbsent(
                  layer,
                  first -> {
                    deliveries.add(new Delivery(layer, new ArrayList<>(), List.of()));
                    return deliveries.get(deliveries.size() - 1);
                  })
              .readings()
              .addAll(readings);
        } else {
          // Alone, so that its bad lines count once if it comes again. Later messages stay after
          // it.
          growing.remove(layer);
          deliveries.add(new Delivery(layer, readings, badLines));
          rejected.add(
              letter(
                  message,
                  Wording.DEFAULT.say(badLines.get(0).cause()),
                  LiveBatch.BadLine.ndjson(badLines)));
        }
      } catch (RuntimeException e) {
        LOG.debugf(e, "An MQTT message is a dead letter");
        rejected.add(letter(message, InputException.describe(e), message.payload()));
      }
    }
    sink.store(deliveries, rejected);
    Meters.mqttMessages("stored", fresh.size() - rejected.size());
    Meters.mqttMessages("rejected", rejected.size());
    Meters.mqttMessages("retained", taken.size() - fresh.size());
    for (MqttConnection.Message message : taken) {
      message.acknowledge().run();
      room.release(size(message));
    }
    unacknowledged.addAndGet(-taken.size());
    taken.clear();
  }

  private static DeadLetter letter(MqttConnection.Message message, String cause, byte[] value) {
    return DeadLetter.of(Service.INGEST, DeadLetter.MQTT, 0, -1, message.topic(), cause, value);
  }

  private void take() {
    try {
      int bytes = 0;
      for (MqttConnection.Message next = waiting.take();
          next != null;
          next = bytes < BYTES_AT_ONCE && taken.size() < MOST_AT_ONCE ? waiting.poll() : null) {
        taken.add(next);
        bytes += size(next);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    }
  }

  private static LayerId address(MqttConnection.Message message) {
    Matcher address = DeadLetter.MQTT_TOPIC.matcher(message.topic());
    if (!address.matches()) {
      throw new InputException("the topic must end in FIELD/LAYER/readings");
    }
    if (message.payload().length > Limits.LIVE_REQUEST_BYTES) {
      throw new InputException(
          "the message is larger than the limit of " + (Limits.LIVE_REQUEST_BYTES >> 20) + " MB");
    }
    return new LayerId(
        Ids.require("the field", address.group(1)), Ids.require("the layer", address.group(2)));
  }

  @Override
  public void close() {
    Threads.stop(thread);
  }
}
