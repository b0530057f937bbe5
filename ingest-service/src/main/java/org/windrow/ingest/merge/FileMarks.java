package org.windrow.ingest.merge;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;

/**
 * Writes each file's revision into the entry that the file belongs to. A file that is replaced
 * under the same name is then a change like any other.
 */
final class FileMarks {
  static final String TABLE = "#table";
  static final String BOUNDARY = "#boundary";
  static final String DESIGN = "#design";
  static final String EXCLUSIONS = "#exclusions";
  static final String AB_LINE = "#ab-line";

  private static final List<String> ALL = List.of(TABLE, BOUNDARY, DESIGN, EXCLUSIONS, AB_LINE);

  private FileMarks() {}

  static boolean isMark(String key) {
    return ALL.contains(key);
  }

  /** A copy with the revisions, which are by the names of their parts. */
  static ObjectNode marked(ObjectNode field, Map<String, String> revisions) {
    ObjectNode copy = field.deepCopy();
    revisions.forEach(
        (part, revision) -> {
          if (Trees.at(copy, owner(part)) instanceof ObjectNode entry && isMark(key(part))) {
            entry.put(key(part), revision);
          }
        });
    return copy;
  }

  static JsonNode revision(JsonNode field, String part) {
    return Trees.at(field, owner(part)).path(key(part));
  }

  static ObjectNode unmarked(ObjectNode field) {
    ObjectNode copy = field.deepCopy().remove(ALL);
    for (List<String> path : Trees.entries(copy)) {
      if (Trees.at(copy, path) instanceof ObjectNode entry) {
        entry.remove(ALL);
      }
    }
    return copy;
  }

  private static List<String> owner(String part) {
    List<String> steps = List.of(part.split("/", -1));
    return part.startsWith("layers/") ? steps : steps.subList(0, steps.size() - 1);
  }

  private static String key(String part) {
    return part.startsWith("layers/") ? TABLE : "#" + part.substring(part.lastIndexOf('/') + 1);
  }
}
