package org.windrow.ingest.merge;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.input.InputException;
import org.windrow.model.json.Json;
import org.windrow.model.result.Edit;
import org.windrow.model.result.Merge;

/** Joins an edit with the field as it is stored, for the page, the command and any other client. */
public final class EditMerger {
  private static final List<String> OF_THE_PLOTS = List.of("redraw", "drawing");

  private final String field;
  private final Edit edit;

  /** The edited description, with no marks of files. */
  private final ObjectNode edited;

  public EditMerger(String field, Edit edit) {
    this.field = field;
    this.edit = edit;
    edited = withDefaults(edit.description());
  }

  /** Whether the edit began from a stored field, and does not mean to make it anew. */
  public boolean needsTheField() {
    return edit.base() != null && !edit.restore();
  }

  /** Where there is no such field. */
  public Merge alone() {
    return checked(
        new Merge(edited, null, List.copyOf(edit.files().keySet()), List.of(), List.of()));
  }

  /**
   * Throws if there is no conflict and the outcome would be refused, so that no file is sent in
   * vain.
   *
   * @param uploads the revision of each stored file, as the status has them
   */
  public Merge with(FieldDescription stored, Map<String, String> uploads, String etag) {
    ObjectNode theirs = FileMarks.marked(Json.MAPPER.valueToTree(stored), byPart(uploads));
    Edit.Version given = edit.base();
    Map<String, String> began = byPart(given == null ? uploads : given.uploads());
    ObjectNode mine = FileMarks.marked(FileMarks.marked(edited, began), edit.files());
    ObjectNode base = given == null ? assumedBase(theirs) : base(given, theirs);

    ThreeWayMerge merge = new ThreeWayMerge(requireNonNullElse(edit.prefer(), Edit.Side.MINE));
    ObjectNode merged = merge.of(base, mine, theirs);
    List<Fact> notes = new ArrayList<>();
    Difference.between(mine, merged).map(Difference::kept).forEach(notes::add);
    notes.addAll(given == null ? replaced(merged, theirs) : restored(given, merged, theirs));
    nameHarvests(merged, List.of(mine, theirs));
    List<String> files =
        edit.files().keySet().stream()
            .filter(
                part ->
                    FileMarks.revision(merged, part).equals(FileMarks.revision(mine, part))
                        && !FileMarks.revision(theirs, part).equals(FileMarks.revision(mine, part)))
            .toList();
    return checked(new Merge(FileMarks.unmarked(merged), etag, files, merge.conflicts(), notes));
  }

  private Merge checked(Merge merge) {
    if (merge.conflicts().isEmpty()) {
      DescriptionReader.read(Json.write(merge.description()), field);
    }
    return merge;
  }

  private ObjectNode base(Edit.Version given, ObjectNode theirs) {
    Map<String, String> revisions = new HashMap<>(byPart(given.uploads()));
    // A file that is sent is meant, even if it is the base's. Theirs must not stand in for it.
    for (String part : edit.files().keySet()) {
      JsonNode stored = FileMarks.revision(theirs, part);
      revisions.computeIfPresent(
          part,
          (same, revision) ->
              stored.isMissingNode() ? null : stored.asText().equals(revision) ? revision : "gone");
    }
    ObjectNode base = FileMarks.marked(withDefaults(given.description()), revisions);
    return edit.restore() ? Trees.onlyEntriesOf(theirs, base) : base;
  }

  /** With no base, the edit replaces what it names, and all else is taken as someone else's. */
  private ObjectNode assumedBase(ObjectNode theirs) {
    ObjectNode base = Trees.onlyEntriesOf(edited, theirs);
    // These say which plots are in the ground, which a description that is silent does not deny.
    for (List<String> path : Trees.entries(base)) {
      if (Trees.at(base, path) instanceof ObjectNode entry) {
        entry.remove(
            OF_THE_PLOTS.stream().filter(key -> !Trees.at(edited, path).has(key)).toList());
      }
    }
    return edited.has("boundary")
        ? base
        : base.remove(List.of("boundary", "boundaryCrs", FileMarks.BOUNDARY));
  }

  private static List<Fact> replaced(ObjectNode merged, ObjectNode theirs) {
    return Difference.between(merged, theirs)
        .filter(difference -> !difference.theirs().isMissingNode())
        .map(Difference::replaced)
        .toList();
  }

  private static List<Fact> restored(Edit.Version base, ObjectNode merged, ObjectNode theirs) {
    return Difference.between(merged, theirs)
        .filter(each -> Trees.isEntry(each.path()) && each.theirs().isMissingNode())
        .filter(each -> !Trees.at(base.description(), each.path()).isMissingNode())
        .map(each -> Fact.of("merge.restored", "place", each.place()))
        .toList();
  }

  /** A trial that named no layer keeps the harvest that it had, when a second one comes. */
  private static void nameHarvests(ObjectNode merged, List<ObjectNode> sides) {
    if (harvests(merged).size() < 2) {
      return;
    }
    for (JsonNode entry : merged.path("trials")) {
      if (entry instanceof ObjectNode trial && !trial.hasNonNull("layer")) {
        sides.stream()
            .filter(side -> Trees.keys(side.path("trials")).contains(trial.path("id").asText()))
            .map(EditMerger::harvests)
            .filter(harvests -> harvests.size() == 1 && harvests(merged).containsAll(harvests))
            .findFirst()
            .ifPresent(only -> trial.put("layer", only.get(0)));
      }
    }
  }

  private static List<String> harvests(JsonNode field) {
    return field
        .path("layers")
        .valueStream()
        .filter(layer -> layer.path("kind").asText("yield").equals("yield"))
        .filter(layer -> !layer.path("added").asBoolean())
        .map(layer -> layer.path("id").asText())
        .toList();
  }

  /**
   * As it would be stored, so that a default is no change. One that cannot stand alone may yet do
   * so once it is merged.
   */
  private ObjectNode withDefaults(@Nullable JsonNode description) {
    if (!(description instanceof ObjectNode tree)) {
      throw InputException.of("description.not-an-object");
    }
    try {
      return Json.MAPPER.valueToTree(DescriptionReader.read(Json.write(tree), field));
    } catch (InputException judgedAfterTheMerge) {
      return tree;
    }
  }

  private static Map<String, String> byPart(Map<String, String> uploads) {
    Map<String, String> revisions = new HashMap<>();
    uploads.forEach((name, revision) -> revisions.put(name.replaceFirst("/file$", ""), revision));
    return revisions;
  }
}
