package org.windrow.ingest;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.http.RefusedException;
import org.windrow.ingest.reading.SettingChecks;
import org.windrow.messaging.Backbone;
import org.windrow.messaging.cache.FieldDirectory;
import org.windrow.messaging.cache.StoredField;
import org.windrow.messaging.change.Draft;
import org.windrow.messaging.change.FieldCommits;
import org.windrow.messaging.kafka.Outbox;
import org.windrow.messaging.observe.Meters;
import org.windrow.model.data.Document;
import org.windrow.model.event.Service;
import org.windrow.model.event.Status;
import org.windrow.model.event.Topic;
import org.windrow.model.field.AddedLayers;
import org.windrow.model.field.DescriptionChecks;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.field.LayerUsers;
import org.windrow.model.job.JobGraph;
import org.windrow.model.json.Json;
import org.windrow.model.result.ChangeReceipt;
import org.windrow.model.result.Receipt;
import org.windrow.wording.Summaries;
import org.windrow.wording.Wording;

/** Makes every change to a field's description and files, each whole or not at all. */
@Singleton
class Changes {
  /** One more than the files that are read at once, so that a description seldom waits for one. */
  private static final int COMMITS_AT_ONCE = FileReadLimiter.AT_ONCE + 1;

  /** A change that Kafka holds, and the words of its field. */
  record Made(ChangeReceipt receipt, Wording words) {
    JsonNode worded(Object answer) {
      return Summaries.worded(Json.MAPPER.valueToTree(answer), words);
    }
  }

  /** The files of a change, as they read under one description and over the same layers. */
  private record Checked(
      FieldDescription description, Set<FileSlot> replacing, Map<SentFile, CheckedUpload> files) {}

  private final FieldDirectory directory;
  private final FieldCommits commits;

  private final IngestStage stage;
  private final FileReadLimiter readLimiter;

  Changes(Backbone backbone, FieldWriter writer, IngestStage stage, FileReadLimiter readLimiter) {
    directory = writer.directory();
    commits =
        backbone.manage(
            new FieldCommits(
                backbone.cluster(), directory, Service.INGEST, "upload", COMMITS_AT_ONCE));

    this.stage = stage;
    this.readLimiter = readLimiter;
  }

  void start(@Observes StartupEvent event) {
    commits.open();
  }

  StoredData stored(String field) {
    return new StoredData(directory.stored(field), directory);
  }

  Made apply(Editor editor, FieldChange change) {
    // Reading takes long, so it is done before the field's turn, and again only if that must be.
    Checked early =
        change.files().isEmpty() ? null : check(editor, change, stored(editor.field()), null);
    Made made =
        commits.change(
            editor.field(),
            draft -> {
              StoredData data = new StoredData(draft.stored(), directory);
              Checked checked = check(editor, change, data, early);
              if (!change.elsewhere()) {
                requireInPlace(change, checked, data);
              }
              return write(change, checked, data, draft);
            });
    made.receipt()
        .files()
        .values()
        .forEach(file -> Meters.readings("uploaded", requireNonNullElse(file.records(), 0)));
    return made;
  }

  private Checked check(
      Editor editor, FieldChange change, StoredData data, @Nullable Checked earlier) {
    editor.requireAsExpected(data);
    FieldDescription description = described(editor, change, data.field());
    FieldDescription seen = description.seenBy(editor.mayRead());
    change.files().forEach(file -> change.check(file.slot(), () -> file.slot().requireIn(seen)));
    Set<FileSlot> replacing =
        change.files().stream()
            .map(SentFile::slot)
            .filter(FileSlot::isLayer)
            .filter(data::holds)
            .collect(Collectors.toSet());
    if (earlier != null
        && earlier.replacing().containsAll(replacing)
        && earlier.description().revision().equals(description.revision())) {
      return earlier;
    }
    JobGraph graph = new JobGraph(description);
    Map<SentFile, CheckedUpload> files = new LinkedHashMap<>();
    for (SentFile file : change.files()) {
      Consumer<CleaningChecks> more =
          replacing.contains(file.slot()) ? CleaningChecks::requireNoQuestion : cleaning -> {};
      files.put(file, change.about(file.slot().path(), () -> read(graph, file, more)));
    }
    return new Checked(description, replacing, files);
  }

  /** The description that is in force after the change. */
  private static FieldDescription described(Editor editor, FieldChange change, StoredField stored) {
    FieldDescription sent = change.description();
    if (sent != null) {
      return change.about(
          FieldChange.DESCRIPTION,
          () -> {
            FieldDescription saved = editor.saving(sent, stored);
            SettingChecks.check(sent);
            return stored
                .description()
                .map(earlier -> AddedLayers.keptIn(saved, earlier))
                .orElse(saved);
          });
    }
    Stream<String> added =
        change.files().stream().map(SentFile::slot).filter(FileSlot::isLayer).map(FileSlot::id);
    Stream<String> present = stored.inForce().layers().stream().map(LayerDescription::id);
    return stored
        .description()
        .orElseGet(
            () -> FieldDescription.implied(stored.id(), Stream.concat(present, added).toList()));
  }

  private CheckedUpload read(JobGraph graph, SentFile file, Consumer<CleaningChecks> more) {
    SentFile.Spooled spooled = file.spooled();
    String name = file.name(graph.field());
    return readLimiter.read(
        spooled.bytes(),
        () ->
            stage.check(graph, file.slot().upload(), name, spooled.path(), spooled.digest(), more));
  }

  private static void requireInPlace(FieldChange change, Checked checked, StoredData data) {
    List<PlaceCheck.Placed> sent = new ArrayList<>();
    checked
        .files()
        .forEach(
            (file, upload) ->
                upload.extent().ifPresent(at -> sent.add(new PlaceCheck.Placed(file.slot(), at))));
    PlaceCheck.Stray stray =
        sent.isEmpty() ? null : PlaceCheck.stray(data.places(), sent).orElse(null);
    FieldDescription field = checked.description();
    for (SentFile file : change.files()) {
      if (stray != null && file.slot().equals(stray.file().slot())) {
        Fact fact = stray.fact(field.id(), file.name(field));
        change.check(
            file.slot(),
            () -> {
              throw new RefusedException(Response.Status.CONFLICT, fact, field.wording());
            });
      }
    }
  }

  /** Refuses another field's harvest before it is replayed. Its readings would replace nothing. */
  void requireNear(String field, String fileName, Document read) {
    StoredData data = stored(field);
    FileSlot added = new FileSlot(FileSlot.Kind.LAYER, "");
    List<PlaceCheck.Placed> sent =
        FileExtent.of(read).stream().map(at -> new PlaceCheck.Placed(added, at)).toList();
    Optional<PlaceCheck.Stray> stray = PlaceCheck.stray(data.places(), sent);
    if (stray.isPresent()) {
      Fact fact = stray.get().fact(field, CheckedUpload.name(fileName));
      throw new RefusedException(Response.Status.CONFLICT, fact, data.field().inForce().wording());
    }
  }

  private static Made write(FieldChange change, Checked checked, StoredData data, Draft draft) {
    FieldDescription description = checked.description();
    String field = description.id();
    Outbox outbox = draft.outbox();
    List<Status> statuses = new ArrayList<>();
    Map<String, Receipt> receipts = new LinkedHashMap<>();
    for (SentFile file : change.files()) {
      FileSlot slot = file.slot();
      CheckedUpload upload = requireNonNull(checked.files().get(file));
      Status.Stored stored =
          outbox.replace(Topic.FILES, upload.content(), data.upload(slot).flatMap(Status::stored));
      statuses.add(Status.ofUpload(field, slot.upload(), stored, upload.extent().orElse(null)));
      receipts.put(slot.path(), upload.receipt());
    }
    // After all the chunks, because the readers of these topics wait from here until the commit.
    statuses.forEach(outbox::status);
    change.files().stream()
        .map(SentFile::slot)
        .filter(FileSlot::isLayer)
        .forEach(slot -> outbox.clearing(description, slot.id()));
    if (change.description() != null) {
      draft.describe(description);
    }
    return new Made(
        new ChangeReceipt(field, description.revision(), receipts), description.wording());
  }

  /** Removes a layer with its data, listed or not, and returns the description that is left. */
  FieldDescription deleteLayer(Editor editor, FileSlot layer) {
    String field = editor.field();
    FieldDescription left =
        commits.change(
            field,
            draft -> {
              StoredData data = new StoredData(draft.stored(), directory);
              editor.requireAsExpected(data);
              FieldDescription now = draft.stored().inForce();
              List<Fact> users = LayerUsers.of(now, layer.id());
              if (!users.isEmpty()) {
                Fact fact = Fact.of("upload.layer-in-use", "layer", layer.id(), "users", users);
                throw new RefusedException(Response.Status.CONFLICT, fact, now.wording());
              }
              FieldDescription without = now.withoutLayer(layer.id());
              if (draft.stored().description().filter(layer::isIn).isPresent()) {
                DescriptionChecks.check(without);
                draft.describe(without);
              }
              data.upload(layer).ifPresent(draft.outbox()::remove);
              draft.outbox().clearing(now, layer.id()).erasure(field, layer.id());
              return without;
            });
    // Live readings go by the directory as it stands, and must now be refused.
    directory.description(field);
    return left;
  }

  /**
   * Replaces a description with one that Windrow has made of it, unless it has changed meanwhile.
   */
  boolean amend(FieldDescription seen, FieldDescription next) {

    return commits.change(
        seen.id(),
        draft -> {
          boolean unchanged = draft.stored().inForce().revision().equals(seen.revision());
          if (unchanged) {
            draft.describe(next);
          }
          return unchanged;
        });
  }

  void deleteField(Editor editor) {
    commits.change(
        editor.field(),
        draft -> {
          StoredData data = new StoredData(draft.stored(), directory);
          editor.requireAsExpected(data);
          data.uploads().forEach(draft.outbox()::remove);
          draft.deleteDescription();
          return draft.outbox().clearing(editor.field(), "").erasure(editor.field(), "");
        });
  }
}
