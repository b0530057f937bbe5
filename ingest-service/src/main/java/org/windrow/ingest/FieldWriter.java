package org.windrow.ingest;

import static java.util.Objects.requireNonNullElse;

import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.ws.rs.NotFoundException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.ingest.reading.BoundaryReader;
import org.windrow.ingest.reading.LayerReader;
import org.windrow.ingest.reading.Units;
import org.windrow.messaging.Backbone;
import org.windrow.messaging.cache.FieldDirectory;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.messaging.kafka.Outbox;
import org.windrow.messaging.kafka.Transactions;
import org.windrow.model.InputException;
import org.windrow.model.Json;
import org.windrow.model.Limits;
import org.windrow.model.Spelling;
import org.windrow.model.data.Blob;
import org.windrow.model.data.Document;
import org.windrow.model.event.Chunks;
import org.windrow.model.event.LiveBatch;
import org.windrow.model.event.LiveReading;
import org.windrow.model.event.RecordKey;
import org.windrow.model.event.Service;
import org.windrow.model.event.Status;
import org.windrow.model.event.Topic;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.plan.Names;
import org.windrow.model.plan.Plan;
import org.windrow.model.plan.Task;
import org.windrow.model.result.ReadingsSummary;
import org.windrow.model.result.Receipt;
import org.windrow.model.result.UploadedFile;
import org.windrow.spatial.geometry.Crs;

/** Checks what users send and writes it to Kafka. Each method returns only once Kafka holds it. */
@Singleton
public class FieldWriter {
  private static final int PRODUCERS = 2;
  private static final int LOCKS = 64;

  private final Cluster cluster;
  private final FieldDirectory directory;
  private final Transactions transactions;
  private final Object[] locks = Stream.generate(Object::new).limit(LOCKS).toArray();

  FieldWriter(Backbone backbone) {
    cluster = backbone.cluster();
    directory = backbone.directory();
    transactions =
        backbone.manage(new Transactions(cluster, "upload-" + directory.id(), PRODUCERS));
  }

  /** Aborts any upload that a crash left open, which would hold up its partition's readers. */
  void start(@Observes StartupEvent event) {
    transactions.open();
  }

  Receipt describe(FieldDescription field) {
    if (field.crs() != null) {
      Crs.working(field.crs());
    }
    for (LayerDescription layer : field.layers()) {
      try {
        if (layer.crs() != null) {
          Crs.named(layer.crs());
        }
        layer
            .units()
            .forEach((quantity, unit) -> Units.convert(quantity, unit, layer.kind(), layer.crop()));
      } catch (InputException e) {
        throw e.at("layer '" + layer.id() + "'");
      }
    }
    cluster.send(
        outbox().add(Topic.FIELDS, RecordKey.of(field.id()), "field", Json.write(field)).records());
    return new Receipt(field.id(), null, field.revision(), null, null);
  }

  void delete(String field) {
    synchronized (lock(field)) {
      Outbox outbox =
          outbox()
              .delete(Topic.FIELDS, RecordKey.of(field))
              .add(Topic.READINGS_RAW, RecordKey.of(field), "clear", LiveBatch.clearing(""));
      directory.statuses(field).values().stream()
          .filter(status -> status.topic() == Topic.FILES)
          .forEach(outbox::remove);
      transactions.commit(outbox, Optional.empty());
    }
  }

  /** Reads the file before storing it, so that a bad one never replaces a good one. */
  Receipt uploadLayer(String field, String layer, @Nullable String givenName, byte[] content) {
    FieldDescription description = describing(field, layer);
    String fileName = fileName(givenName, description.layer(layer).orElseThrow().file(), layer);
    Task task = new Plan(description).job(Names.readings(layer)).orElseThrow().task();
    ReadingsSummary detected =
        LayerReader.read(fileName, content, (Task.ReadLayer) task).summary(ReadingsSummary.class);
    Outbox outbox =
        outbox().add(Topic.READINGS_RAW, RecordKey.of(field), "clear", LiveBatch.clearing(layer));
    return new Receipt(
        field,
        layer,
        store(field, Names.file(layer), fileName, content, outbox),
        detected.records(),
        detected);
  }

  Receipt uploadBoundary(String field, @Nullable String givenName, byte[] content) {
    String named =
        directory
            .description(field)
            .map(FieldDescription::boundary)
            .orElseThrow(
                () ->
                    new NotFoundException(
                        "the description of the field '"
                            + field
                            + "' names no 'boundary'; add it first"));
    String fileName = fileName(givenName, named, "boundary");
    BoundaryReader.read(fileName, content);
    return new Receipt(
        field, null, store(field, Names.BOUNDARY_FILE, fileName, content, outbox()), null, null);
  }

  Receipt append(String field, String layer, List<LiveReading> readings) {
    describing(field, layer);
    Outbox outbox = outbox();
    LiveBatch.encode(layer, readings)
        .forEach(record -> outbox.add(Topic.READINGS_RAW, RecordKey.of(field), "readings", record));
    cluster.send(outbox.records());
    return new Receipt(field, layer, null, readings.size(), null);
  }

  private FieldDescription describing(String field, String layer) {
    FieldDescription description =
        directory
            .description(field)
            .orElseGet(() -> FieldDescription.implied(field, List.of(layer)));
    if (description.layer(layer).isEmpty()) {
      throw new NotFoundException(
          "the field '"
              + field
              + "' has no layer '"
              + layer
              + "'; add it to the description, or "
              + Spelling.suggest(
                  layer, description.layers().stream().map(LayerDescription::id).toList()));
    }
    return description;
  }

  private String store(String field, String name, String fileName, byte[] content, Outbox outbox) {
    Chunks.Encoded file =
        Chunks.encode(
            field,
            name,
            Map.of(),
            Document.of(new UploadedFile(fileName, content.length))
                .with(Names.CONTENT, new Blob(content)));
    synchronized (lock(field)) {
      Status.Stored stored =
          outbox.replace(
              Topic.FILES,
              file,
              Optional.ofNullable(directory.statuses(field).get(name)).flatMap(Status::stored));
      outbox.status(
          new Status(
              field,
              name,
              Topic.FILES,
              Status.State.DONE,
              new Status.Outcome(new Status.Basis("", Map.of(), Map.of(), 0), stored, null, null)));
      transactions.commit(outbox, Optional.empty());
      return stored.revision();
    }
  }

  /** A name for messages. It is never used as a path. */
  private static String fileName(
      @Nullable String given, @Nullable String described, String fallback) {
    String path = requireNonNullElse(given, requireNonNullElse(described, fallback));
    String name =
        path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1)
            .replaceAll("\\p{Cc}", " ");
    return name.substring(0, Math.min(name.length(), Limits.TEXT_LENGTH));
  }

  private Object lock(String field) {
    return locks[Math.floorMod(field.hashCode(), LOCKS)];
  }

  private Outbox outbox() {
    return new Outbox(cluster, Service.INGEST);
  }
}
