package org.windrow.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.ws.rs.NotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.ingest.format.Upload;
import org.windrow.ingest.reading.Inspector;
import org.windrow.ingest.reading.LayerReader;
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
import org.windrow.model.input.Limits;
import org.windrow.model.job.JobGraph;
import org.windrow.model.job.Task;
import org.windrow.model.json.Json;
import org.windrow.model.result.Inspection;
import org.windrow.model.result.Receipt;
import org.windrow.model.runtime.ScratchFolder;
import org.windrow.wording.Summaries;
import org.windrow.wording.Wording;

/**
 * Takes uploaded files. Each is read before it is stored, so a bad one never replaces a good one.
 */
@Singleton
class Uploads {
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

  JsonNode layer(FileRequest request, String layer, InputStream in) throws IOException {
    FieldDescription description = fields.describing(request.field(), layer);
    String fileName = name(request, description.layer(layer).orElseThrow().file());
    return store(
        description,
        Names.file(layer),
        fileName,
        new Body(in, request.headers(), Limits.FILE_BYTES));
  }

  JsonNode boundary(FileRequest request, InputStream in) throws IOException {
    Fact lack = Fact.of("upload.no-boundary", "field", request.field());
    return named(
        request, in, Names.BOUNDARY_FILE, lack, field -> Optional.ofNullable(field.boundary()));
  }

  JsonNode design(FileRequest request, String trial, InputStream in) throws IOException {
    Function<FieldDescription, Optional<String>> file =
        field ->
            trial(field, trial)
                .filter(found -> field.planOf(found).isEmpty())
                .map(found -> found.treatments().design());
    Fact lack =
        Fact.of("upload.no-trial", "field", request.field(), "trial", trial, "key", "design");
    return named(request, in, Names.designFile(trial), lack, file);
  }

  JsonNode exclusions(FileRequest request, String trial, InputStream in) throws IOException {
    Function<FieldDescription, Optional<String>> file =
        field -> trial(field, trial).map(found -> found.edges().exclusions());
    Fact lack =
        Fact.of("upload.no-trial", "field", request.field(), "trial", trial, "key", "exclusions");
    return named(request, in, Names.exclusionsFile(trial), lack, file);
  }

  JsonNode abLine(FileRequest request, String plan, InputStream in) throws IOException {
    Function<FieldDescription, Optional<String>> file =
        field ->
            field.allPlans().stream()
                .filter(each -> each.id().equals(plan))
                .findFirst()
                .map(PlanDescription::abLine);
    Fact lack = Fact.of("upload.no-plan", "field", request.field(), "plan", plan);
    return named(request, in, Names.abLineFile(plan), lack, file);
  }

  JsonNode strips(FileRequest request, InputStream in) throws IOException {
    Function<FieldDescription, Optional<String>> file =
        field -> Optional.ofNullable(field.pool()).map(PoolDescription::file);
    Fact lack = Fact.of("upload.no-pool", "field", request.field());
    return named(request, in, Names.POOL_FILE, lack, file);
  }

  private static Optional<TrialDescription> trial(FieldDescription field, String id) {
    return field.trials().stream().filter(each -> each.id().equals(id)).findFirst();
  }

  /**
   * Stores a file that the description must name. {@code lack} says what is wrong if it does not.
   */
  private JsonNode named(
      FileRequest request,
      InputStream in,
      String name,
      Fact lack,
      Function<FieldDescription, Optional<String>> file)
      throws IOException {
    Optional<FieldDescription> description = fields.directory().description(request.field());
    String described =
        description
            .flatMap(file)
            .orElseThrow(() -> new NotFoundException(wording(request.field()).say(lack)));
    Body body = new Body(in, request.headers(), Limits.SHAPES_BYTES);
    return store(description.orElseThrow(), name, name(request, described), body);
  }

  /** Reads a layer's file without storing it. */
  Document preview(FileRequest request, String layer, InputStream in) throws IOException {
    FieldDescription description = fields.describing(request.field(), layer);
    String fileName = name(request, description.layer(layer).orElseThrow().file());
    return read(
        request,
        in,
        file -> LayerReader.read(new Upload(fileName, file), task(description, layer)));
  }

  /** Says how a file would be read under the given settings of a layer, and stores nothing. */
  JsonNode inspect(FileRequest request, String layer, String settings, InputStream in)
      throws IOException {
    ObjectNode json = Json.MAPPER.createObjectNode();
    json.putArray("layers")
        .add(Json.read(settings.getBytes(UTF_8), ObjectNode.class).put("id", layer));
    Task.ReadLayer task = task(DescriptionReader.read(Json.write(json), request.field()), layer);
    Inspection found =
        read(request, in, file -> Inspector.inspect(new Upload(name(request, null), file), task));
    return worded(found, wording(request.field()));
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

  private JsonNode store(FieldDescription description, String name, String fileName, Body body)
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
      return worded(receipt, description.wording());
    }
  }

  private static Task.ReadLayer task(FieldDescription field, String layer) {
    return (Task.ReadLayer) new JobGraph(field).job(Names.readings(layer)).orElseThrow().task();
  }

  private <T> T read(FileRequest request, InputStream in, Function<Path, T> reader)
      throws IOException {
    try (ScratchFolder scratch = ScratchFolder.create()) {
      Path file = scratch.newFile();
      new Body(in, request.headers(), Limits.FILE_BYTES).spool(file);
      return readLimiter.read(Files.size(file), () -> reader.apply(file));
    }
  }

  private static String name(FileRequest request, @Nullable String described) {
    return CheckedUpload.name(
        requireNonNullElse(request.fileName(), requireNonNullElse(described, "the upload")));
  }

  private Wording wording(String field) {
    return fields
        .directory()
        .description(field)
        .map(FieldDescription::wording)
        .orElse(Wording.DEFAULT);
  }

  private static JsonNode worded(Object answer, Wording words) {
    return Summaries.worded(Json.MAPPER.valueToTree(answer), words);
  }

  private Object lock(String field) {
    return locks[Math.floorMod(field.hashCode(), LOCKS)];
  }

  private Outbox outbox() {
    return new Outbox(cluster, Service.INGEST);
  }
}
