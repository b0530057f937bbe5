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
import java.util.Map;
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
import org.windrow.model.Digest;
import org.windrow.model.Json;
import org.windrow.model.Limits;
import org.windrow.model.ScratchFolder;
import org.windrow.model.data.Document;
import org.windrow.model.data.LargeFile;
import org.windrow.model.event.Chunks;
import org.windrow.model.event.LiveBatch;
import org.windrow.model.event.RecordKey;
import org.windrow.model.event.Service;
import org.windrow.model.event.Status;
import org.windrow.model.event.Topic;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.TrialDescription;
import org.windrow.model.plan.Job;
import org.windrow.model.plan.Names;
import org.windrow.model.plan.Plan;
import org.windrow.model.plan.Task;
import org.windrow.model.result.Inspection;
import org.windrow.model.result.ReadingsSummary;
import org.windrow.model.result.Receipt;
import org.windrow.model.result.UploadedFile;

/**
 * Takes uploaded files. Each is read before it is stored, so a bad one never replaces a good one.
 */
@Singleton
public class Uploads {
  private static final int LOCKS = 64;

  private final Cluster cluster;
  private final FieldWriter fields;
  private final FileReading readings;
  private final Transactions transactions;
  private final ReadingTurns turns = new ReadingTurns();
  private final Object[] locks = Stream.generate(Object::new).limit(LOCKS).toArray();

  Uploads(Backbone backbone, FieldWriter fields, IngestStage stage) {
    cluster = backbone.cluster();
    this.fields = fields;
    readings = stage.readings();
    transactions =
        backbone.manage(
            new Transactions(cluster, "upload-" + fields.directory().id(), ReadingTurns.AT_ONCE));
  }

  /** Aborts any upload that a crash left open, which would hold up its partition's readers. */
  void start(@Observes StartupEvent event) {
    transactions.open();
  }

  Receipt layer(String field, String layer, @Nullable String fileName, Body body)
      throws IOException {
    FieldDescription description = fields.describing(field, layer);
    Outbox outbox =
        outbox().add(Topic.READINGS_RAW, RecordKey.of(field), "clear", LiveBatch.clearing(layer));
    return store(
        description,
        Names.readings(layer),
        name(fileName, description.layer(layer).orElseThrow().file()),
        body,
        outbox);
  }

  Receipt boundary(String field, @Nullable String fileName, Body body) throws IOException {
    FieldDescription description =
        fields
            .directory()
            .description(field)
            .filter(found -> found.boundary() != null)
            .orElseThrow(() -> undescribed(field, "names no 'boundary'"));
    return store(
        description, Names.BOUNDARY, name(fileName, description.boundary()), body, outbox());
  }

  Receipt design(String field, String trial, @Nullable String fileName, Body body)
      throws IOException {
    return ofTrial(
        field, trial, "design", TrialDescription::design, Names.design(trial), fileName, body);
  }

  Receipt exclusions(String field, String trial, @Nullable String fileName, Body body)
      throws IOException {
    return ofTrial(
        field,
        trial,
        "exclusions",
        TrialDescription::exclusions,
        Names.exclusions(trial),
        fileName,
        body);
  }

  private Receipt ofTrial(
      String field,
      String trial,
      String key,
      Function<TrialDescription, @Nullable String> file,
      String result,
      @Nullable String fileName,
      Body body)
      throws IOException {
    Optional<FieldDescription> description = fields.directory().description(field);
    String named =
        description.stream()
            .flatMap(found -> found.trials().stream())
            .filter(each -> each.id().equals(trial))
            .findFirst()
            .map(file)
            .orElseThrow(
                () ->
                    undescribed(
                        field, "has no trial '" + trial + "' that names its '" + key + "'"));
    return store(description.orElseThrow(), result, name(fileName, named), body, outbox());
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
          new Plan(description).job(Names.readings(layer)).orElseThrow().task());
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
        new Plan(DescriptionReader.read(Json.write(json), field))
            .job(Names.readings(layer))
            .orElseThrow()
            .task();
    try (ScratchFolder scratch = ScratchFolder.create()) {
      Path file = scratch.newFile();
      body.spool(file);
      return turns.read(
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

  private Receipt store(
      FieldDescription description, String result, String fileName, Body body, Outbox outbox)
      throws IOException {
    Job job = new Plan(description).job(result).orElseThrow();
    String field = description.id();
    String name = job.inputs().get(0).name();
    try (ScratchFolder scratch = ScratchFolder.create()) {
      Path file = scratch.newFile();
      String digest = body.spool(file);
      UploadedFile uploaded = new UploadedFile(fileName, Files.size(file), digest);
      Document read = read(fileName, file, job.task());
      readings.keep(Digest.ofJson(uploaded), job.task(), read);
      Chunks.Encoded content =
          Chunks.encode(
              field, name, Map.of(), Document.of(uploaded).with(Names.CONTENT, LargeFile.of(file)));
      synchronized (lock(field)) {
        Status.Stored stored =
            outbox.replace(
                Topic.FILES,
                content,
                Optional.ofNullable(fields.directory().statuses(field).get(name))
                    .flatMap(Status::stored));
        transactions.commit(outbox.status(Status.ofUpload(field, name, stored)), Optional.empty());
      }
      if (!(job.task() instanceof Task.ReadLayer layer)) {
        return new Receipt(field, null, content.manifest().revision(), null, null);
      }
      ReadingsSummary detected = read.summary(ReadingsSummary.class);
      Meters.readings("uploaded", detected.records());
      return new Receipt(
          field, layer.layer(), content.manifest().revision(), detected.records(), detected);
    }
  }

  private Document read(String fileName, Path file, Task task) throws IOException {
    return turns.read(Files.size(file), () -> FileReading.read(new Upload(fileName, file), task));
  }

  /** A name for messages. It is never used as a path. */
  private static String name(@Nullable String given, @Nullable String described) {
    String path = requireNonNullElse(given, requireNonNullElse(described, "the upload"));
    String name =
        path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1)
            .replaceAll("\\p{Cc}", " ");
    return name.substring(0, Math.min(name.length(), Limits.TEXT_LENGTH));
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
