package org.windrow.ingest.merge;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;

/** A setting, a file or a whole entry that two descriptions do not agree on. */
record Difference(List<String> path, JsonNode mine, JsonNode theirs) {
  static Stream<Difference> between(JsonNode mine, JsonNode theirs) {
    return new Difference(List.of(), mine, theirs).smallest();
  }

  private Stream<Difference> smallest() {
    if (Trees.same(mine, theirs)) {
      return Stream.empty();
    }
    boolean whole = Trees.isEntry(path) && (mine.isMissingNode() || theirs.isMissingNode());
    if (whole || !(Trees.areGroups(mine, theirs) || Trees.areLists(mine, theirs))) {
      return Stream.of(this);
    }
    return Trees.keys(mine, theirs).stream()
        .flatMap(
            key ->
                new Difference(
                        Trees.append(path, key), Trees.child(mine, key), Trees.child(theirs, key))
                    .smallest());
  }

  boolean isFile() {
    return FileMarks.isMark(path.get(path.size() - 1));
  }

  /** Where it lies, as a reader would name it. */
  Fact place() {
    int owner = Trees.LISTS.contains(path.get(0)) ? 2 : path.get(0).equals(Trees.POOL) ? 1 : 0;
    owner = owner > path.size() ? 0 : owner;
    Fact entry =
        Fact.of(
            "merge.entry",
            "list",
            owner == 0 ? "field" : path.get(0),
            "id",
            owner == 2 ? path.get(1) : null);
    String setting = String.join(".", path.subList(owner, path.size()));
    return setting.isEmpty()
        ? entry
        : isFile()
            ? Fact.of("merge.file", "of", setting.replaceAll("[#-]", ""), "entry", entry)
            : Fact.of("merge.setting", "setting", setting, "entry", entry);
  }

  /** As one that two editors made. */
  Fact conflict() {
    if (isFile()) {
      return Fact.of("merge.both-filed", "place", place());
    }
    if (mine.has("id") || theirs.has("id") || Trees.isEntry(path)) {
      return theirs.isMissingNode()
          ? Fact.of("merge.they-removed", "place", place())
          : Fact.of(
              mine.isMissingNode() ? "merge.you-removed" : "merge.both-added", "place", place());
    }
    return Fact.of("merge.both-set", "place", place(), "mine", text(mine), "theirs", text(theirs));
  }

  /** As one in which their version stays. */
  Fact kept() {
    return isFile() || Trees.isEntry(path)
        ? Fact.of(theirs.isMissingNode() ? "merge.left-out" : "merge.kept", "place", place())
        : Fact.of("merge.kept-setting", "place", place(), "theirs", text(theirs));
  }

  /** As one in which their version goes. */
  Fact replaced() {
    return Fact.of("merge.replaced", "place", place(), "theirs", isFile() ? null : text(theirs));
  }

  private static @Nullable String text(JsonNode value) {
    return value.isMissingNode()
        ? null
        : value.isNumber()
            ? value.decimalValue().stripTrailingZeros().toPlainString()
            : value.isValueNode() ? value.asText() : value.toString();
  }
}
