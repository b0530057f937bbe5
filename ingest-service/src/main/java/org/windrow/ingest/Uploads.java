package org.windrow.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.ws.rs.NotFoundException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.ingest.format.Upload;
import org.windrow.ingest.reading.Inspector;
import org.windrow.messaging.Backbone;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.messaging.kafka.Outbox;
import org.windrow.messaging.kafka.Transactions;
import org.windrow.messaging.observe.Meters;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.event.LiveBatch;
import org.windrow.model.event.RecordKey;
import org.windrow.model.event.Service;
import org.windrow.model.event.Status;
import org.windrow.model.event.Topic;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.PlanDescription;
import org.windrow.model.field.PoolDescription;
import org.windrow.model.field.TrialDescription;
import org.windrow.model.job.JobGraph;
import org.windrow.model.job.Task;
import org.windrow.model.json.Json;
import org.windrow.model.result.Inspection;
import org.windrow.model.result.Receipt;
import org.windrow.model.runtime.ScratchFolder;

/**
 * Takes uploaded files. Each is read before it is stored, so a bad one never replaces a good one.
 */
@Singleton
public class Uploads {
  private static final int LOCKS = 64;

  private final Cluster cluster;
  private final FieldWriter fields;
  private final IngestStage stage;
  private final Transactions transactions;
  private final FileReadLimiter readLimiter = new FileReadLimiter();
  private final Object[] locks = Stream.generate(Object::new).limit(LOCKS).toArray();

  Uploads(Backbone backbone, FieldWriter fields, IngestStage stage) {
    cluster = backbone.cluster();
    this.fields = fields;
    this.stage = stage;
    transactions =
        backbone.manage(
            new Transactions(
                cluster, "upload-" + fields.directory().id(), FileReadLimiter.AT_ONCE));
  }

  /** Aborts any upload that a crash left open, which would hold up its partition's readers. */
  void start(@Observes StartupEvent event) {
    transactions.open();
  }

  Receipt layer(String field, String layer, @Nullable String fileName, Body body)
      throws IOException {
    FieldDescription description = fields.describing(field, layer);

    return store(
        description,
        Names.file(layer),
        name(fileName, description.layer(layer).orElseThrow().file()),
        body);
  }

  Receipt boundary(String field, @Nullable String fileName, Body body) throws IOException {
    return named(
        field,
        Names.BOUNDARY_FILE,
        described -> Optional.ofNullable(described.boundary()),
        "names no 'boundary'",
        fileName,
        body);
  }

  Receipt design(String field, String trial, @Nullable String fileName, Body body)
      throws IOException {
    return named(
        field,
        Names.designFile(trial),
        described ->
            trial(described, trial)
                .filter(found -> described.planOf(found).isEmpty())
                .map(found -> found.treatments().design()),
        "has no trial '" + trial + "' that names its 'design'",
        fileName,
        body);
  }

  Receipt exclusions(String field, String trial, @Nullable String fileName, Body body)
      throws IOException {
    return named(
        field,
        Names.exclusionsFile(trial),
        described -> trial(described, trial).map(found -> found.edges().exclusions()),
        "has no trial '" + trial + "' that names its 'exclusions'",
        fileName,
        body);
  }

  Receipt abLine(String field, String plan, @Nullable String fileName, Body body)
      throws IOException {
    return named(
        field,
        Names.abLineFile(plan),
        described ->
            described.allPlans().stream()
                .filter(each -> each.id().equals(plan))
                .findFirst()
                .map(PlanDescription::abLine),
        "has no plan '" + plan + "' that names its 'abLine'",
        fileName,
        body);
  }

  Receipt strips(String field, @Nullable String fileName, Body body) throws IOException {
    return named(
        field,
        Names.POOL_FILE,
        described -> Optional.ofNullable(described.pool()).map(PoolDescription::file),
        "has no pool that names a 'file'",
        fileName,
        body);
  }

  private static Optional<TrialDescription> trial(FieldDescription field, String id) {
    return field.trials().stream().filter(each -> each.id().equals(id)).findFirst();
  }

  /**
   * Stores a file that the description must name. {@code lack} says what is wrong if it does not.
   */
  private Receipt named(
      String field,
      String name,
      Function<FieldDescription, Optional<String>> file,
      String lack,
      @Nullable String fileName,
      Body body)
      throws IOException {
    Optional<FieldDescription> description = fields.directory().description(field);
    String described = description.flatMap(file).orElseThrow(() -> undescribed(field, lack));
    return store(description.orElseThrow(), name, name(fileName, described), body);
  }

  /** Reads a layer's file without storing it. */
  Document preview(String field, String layer, @Nullable String fileName, Body body)
      throws IOException {
    FieldDescription description = fields.describing(field, layer);
    try (ScratchFolder scratch = ScratchFolder.create()) {
      Path file = scratch.newFile();
      body.spool(file);
      return read(
          name(fileName, description.layer(layer).orElseThrow().file()),
          file,
          new JobGraph(description).job(Names.readings(layer)).orElseThrow().task());
    }
  }

  /** Says how a file would be read under the given settings of a layer, and stores nothing. */
  Inspection inspect(
      String field, String layer, String settings, @Nullable String fileName, Body body)
      throws IOException {
    ObjectNode json = Json.MAPPER.createObjectNode();
    json.putArray("layers")
        .add(Json.read(settings.getBytes(UTF_8), ObjectNode.class).put("id", layer));
    Task task =
        new JobGraph(DescriptionReader.read(Json.write(json), field))
            .job(Names.readings(layer))
            .orElseThrow()
            .task();
    try (ScratchFolder scratch = ScratchFolder.create()) {
      Path file = scratch.newFile();
      body.spool(file);
      return readLimiter.read(
          Files.size(file),
          () -> Inspector.inspect(new Upload(name(fileName, null), file), (Task.ReadLayer) task));
    }
  }

  void delete(String field) {
    synchronized (lock(field)) {
      Outbox outbox =
          outbox()
              .delete(Topic.FIELDS, RecordKey.of(field))
              .add(Topic.READINGS_RAW, RecordKey.of(field), "clear", LiveBatch.clearing(""))
              .erasure(field);
      fields.directory().statuses(field).values().stream()
          .filter(status -> status.topic() == Topic.FILES)
          .forEach(outbox::remove);
      transactions.commit(outbox, Optional.empty());
    }
  }

  private Receipt store(FieldDescription description, String name, String fileName, Body body)
      throws IOException {
    String field = description.id();
    try (ScratchFolder scratch = ScratchFolder.create()) {
      Path file = scratch.newFile();
      String digest = body.spool(file);
      CheckedUpload upload =
          readLimiter.read(
              Files.size(file),
              () -> stage.check(new JobGraph(description), name, fileName, file, digest));
      Receipt receipt = upload.receipt();
      synchronized (lock(field)) {
        Outbox outbox = outbox();
        Status.Stored stored =
            outbox.replace(
                Topic.FILES,
                upload.content(),
                Optional.ofNullable(fields.directory().statuses(field).get(name))
                    .flatMap(Status::stored));
        outbox.status(Status.ofUpload(field, name, stored));
        if (receipt.layer() != null) {
          // Last, because the partition's live readings wait from this record until the commit.
          outbox.add(
              Topic.READINGS_RAW,
              RecordKey.of(field),
              "clear",
              LiveBatch.clearing(receipt.layer()));
        }
        transactions.commit(outbox, Optional.empty());
      }
      Meters.readings("uploaded", requireNonNullElse(receipt.records(), 0));
      return receipt;
    }
  }

  private Document read(String fileName, Path file, Task task) throws IOException {
    return readLimiter.read(
        Files.size(file), () -> FileReading.read(new Upload(fileName, file), task));
  }

  private static String name(@Nullable String given, @Nullable String described) {
    return CheckedUpload.name(
        requireNonNullElse(given, requireNonNullElse(described, "the upload")));
  }

  private static NotFoundException undescribed(String field, String lack) {
    return new NotFoundException(
        "the description of the field '" + field + "' " + lack + "; add it first");
  }

  private Object lock(String field) {
    return locks[Math.floorMod(field.hashCode(), LOCKS)];
  }

  private Outbox outbox() {
    return new Outbox(cluster, Service.INGEST);
  }
}
