package org.windrow.cli;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;
import org.windrow.model.json.Json;
import org.windrow.model.result.ChangeReceipt;
import org.windrow.model.result.Edit;
import org.windrow.model.result.Merge;
import picocli.CommandLine.Option;

/** Stores a user's description on a server, and keeps what others have done to the field there. */
final class ServerEdit {
  private static final int MOST_ATTEMPTS = 5;

  @Option(
      names = "--prefer",
      paramLabel = "mine|theirs",
      description =
          "With --server, whose version to take where you and someone else changed the same thing.")
  Edit.@Nullable Side prefer;

  @Option(
      names = "--replace",
      description =
          "With --server, stores the description as it is, and drops what others have added.")
  boolean replace;

  @Option(
      names = "--elsewhere",
      description = "With --server, takes files although they lie away from the field's data.")
  boolean elsewhere;

  /** {@code notes} is told how the stored field differs from the description. */
  ChangeReceipt save(Client client, FieldFiles files, LastSent last, Consumer<Fact> notes)
      throws IOException {
    JsonNode mine = Json.MAPPER.valueToTree(files.field());
    Map<String, String> revisions = new LinkedHashMap<>();
    ChangeReceipt receipt =
        replace
            ? client.change(files, Map.of(), elsewhere).orElseThrow()
            : merged(client, files, last.read().orElse(null), revisions, notes);
    Map<String, String> uploads = new HashMap<>();
    revisions.forEach((part, revision) -> uploads.put(part + "/file", revision));
    receipt
        .files()
        .forEach((part, sent) -> uploads.put(part + "/file", requireNonNull(sent.revision())));
    try {
      last.write(new Edit.Version(mine, uploads));
    } catch (IOException e) {
      notes.accept(Fact.of("merge.not-noted", "path", last.file().toString()));
    }
    return receipt;
  }

  private ChangeReceipt merged(
      Client client,
      FieldFiles files,
      Edit.@Nullable Version base,
      Map<String, String> revisions,
      Consumer<Fact> notes)
      throws IOException {
    String field = files.field().id();
    JsonNode mine = Json.MAPPER.valueToTree(files.field());
    files.uploads().keySet().forEach(part -> revisions.put(part, ""));
    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      Merge merge = client.merge(field, new Edit(mine, revisions, base, prefer, true));
      // A new field has nothing to compare the files with, and so is spared reading them twice.
      if (merge.etag() != null && revisions.containsValue("")) {
        revisions.putAll(files.revisions());
        merge = client.merge(field, new Edit(mine, revisions, base, prefer, true));
      }
      if (!merge.conflicts().isEmpty() && prefer == null) {
        throw InputException.of("merge.refused", "conflicts", merge.conflicts());
      }
      Optional<ChangeReceipt> receipt =
          client.change(files.merged(merge), Client.ifStill(merge.etag()), elsewhere);
      if (receipt.isPresent()) {
        merge.notes().forEach(notes);
        if (merge.notes().stream().anyMatch(note -> note.kind().startsWith("merge.kept"))) {
          notes.accept(Fact.of("merge.as-it-is"));
        }
        return receipt.get();
      }
    }
    throw InputException.of("merge.busy", "field", field);
  }
}
