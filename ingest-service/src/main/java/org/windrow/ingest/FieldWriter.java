package org.windrow.ingest;

import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.windrow.ingest.mqtt.MqttInbox;
import org.windrow.ingest.reading.LiveReader;
import org.windrow.messaging.Backbone;
import org.windrow.messaging.cache.FieldDirectory;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.messaging.kafka.Outbox;
import org.windrow.messaging.observe.Meters;
import org.windrow.model.event.DeadLetter;
import org.windrow.model.event.LayerId;
import org.windrow.model.event.LiveBatch;
import org.windrow.model.event.LiveReading;
import org.windrow.model.event.RecordKey;
import org.windrow.model.event.Service;
import org.windrow.model.event.Topic;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.HarvestLayers;
import org.windrow.model.result.Receipt;

/** Takes live readings. Each method returns only once Kafka holds them. */
@Singleton
class FieldWriter {
  private final Cluster cluster;
  private final FieldDirectory directory;

  /** Hundreds of requests parsing at once would starve the one thread that screens them. */
  private final Semaphore parsers =
      new Semaphore(Math.max(1, Runtime.getRuntime().availableProcessors() / 2), true);

  FieldWriter(Backbone backbone) {
    cluster = backbone.cluster();
    directory = backbone.directory();
  }

  FieldDirectory directory() {
    return directory;
  }

  /** Only a refusal needs the newest description. Readings that are taken in error lose nothing. */
  Receipt append(String field, String layer, byte[] ndjson) {
    if (directory
        .recentDescription(field)
        .filter(
            description ->
                description.layer(layer).isEmpty()
                    && !HarvestLayers.of(description, layer).isShared())
        .isPresent()) {
      describing(field, layer);
    }
    Outbox outbox = outbox();
    List<LiveReading> readings;
    parsers.acquireUninterruptibly();
    try {
      readings = LiveReader.read(ndjson);
      add(outbox, field, LiveBatch.encode(layer, readings));
    } finally {
      parsers.release();
    }
    cluster.send(outbox.records());
    Meters.readings("live", readings.size());
    return new Receipt(field, layer, null, readings.size(), null);
  }

  /** Takes many machines' messages in one write. */
  void store(List<MqttInbox.Delivery> deliveries, List<DeadLetter> rejected) {
    Outbox outbox = outbox();
    for (MqttInbox.Delivery delivery : deliveries) {
      LayerId to = delivery.to();
      add(
          outbox,
          to.field(),
          LiveBatch.encode(to.layer(), delivery.readings(), delivery.badLines()));
    }
    rejected.forEach(outbox::deadLetter);
    cluster.sendAtOnce(outbox.records());
    Meters.readings("live", deliveries.stream().mapToInt(each -> each.readings().size()).sum());
  }

  private static void add(Outbox outbox, String field, List<byte[]> records) {
    records.forEach(
        record -> outbox.add(Topic.READINGS_RAW, RecordKey.of(field), "readings", record));
  }

  FieldDescription describing(String field, String layer) {
    FieldDescription description =
        directory
            .description(field)
            .orElseGet(() -> FieldDescription.implied(field, List.of(layer)));
    FileSlot.Kind.LAYER.of(layer).requireIn(description);
    return description;
  }

  private Outbox outbox() {
    return new Outbox(cluster, Service.INGEST);
  }
}
