package org.windrow.ingest.merge;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.windrow.fact.Fact;
import org.windrow.model.result.Edit.Side;

/**
 * Joins two descriptions that come from one base. What only one side changed is taken from that
 * side. What both changed differently is a conflict, and is taken from the preferred side.
 */
final class ThreeWayMerge {
  /**
   * The settings that lose their meaning when another changes: a unit that was right for one file
   * is a guess for the next, and a bare rate follows {@code rateUnit}.
   */
  private static final Map<String, List<String>> DEPENDENTS =
      Map.of(
          FileMarks.TABLE,
          List.of(
              "file",
              "kind",
              "crs",
              "where",
              "columns",
              "units",
              "unit",
              "encoding",
              "separator",
              "decimal",
              "dateOrder",
              "noData"),
          FileMarks.BOUNDARY,
          List.of("boundary", "boundaryCrs"),
          FileMarks.DESIGN,
          List.of("design", "designCrs", "rate", "treatment"),
          FileMarks.EXCLUSIONS,
          List.of("exclusions", "exclusionsCrs"),
          FileMarks.AB_LINE,
          List.of("abLine", "abLineCrs", "abLineName"),
          "rateUnit",
          List.of("control", "usualRate", "rates", "mostJump", "price", "prices", "prescription"));

  private final Side preferred;
  private final List<Fact> conflicts = new ArrayList<>();

  ThreeWayMerge(Side preferred) {
    this.preferred = preferred;
  }

  /** The three versions of one place in a description. */
  private record Place(List<String> path, JsonNode base, JsonNode mine, JsonNode theirs) {
    Place child(String key) {
      return new Place(
          Trees.append(path, key),
          Trees.child(base, key),
          Trees.child(mine, key),
          Trees.child(theirs, key));
    }

    JsonNode of(Side side) {
      return side == Side.MINE ? mine : theirs;
    }

    /** To something else than the other side has. */
    boolean changedBy(Side side) {
      return !Trees.same(base, of(side)) && !Trees.same(mine, theirs);
    }

    boolean lacksASide() {
      return mine.isMissingNode() || theirs.isMissingNode();
    }

    Difference difference() {
      return new Difference(path, mine, theirs);
    }
  }

  ObjectNode of(ObjectNode base, ObjectNode mine, ObjectNode theirs) {
    return merge(new Place(List.of(), base, mine, theirs)).deepCopy();
  }

  List<Fact> conflicts() {
    return List.copyOf(conflicts);
  }

  private JsonNode merge(Place place) {
    if (!place.changedBy(Side.THEIRS)) {
      return place.mine;
    }
    if (!place.changedBy(Side.MINE)) {
      return place.theirs;
    }
    boolean entry = Trees.isEntry(place.path);
    boolean bothAdded = entry && place.base.isMissingNode();
    boolean oneRemoved = (entry || place.base.has("id")) && place.lacksASide();
    if (!bothAdded && !oneRemoved) {
      if (Trees.areGroups(place.base, place.mine, place.theirs)) {
        return unlessRemoved(group(place), place);
      }
      if (Trees.areLists(place.base, place.mine, place.theirs)) {
        return unlessRemoved(list(place), place);
      }
    }
    conflicts.add(place.difference().conflict());
    return place.of(preferred);
  }

  private static JsonNode unlessRemoved(JsonNode merged, Place place) {
    return merged.isEmpty() && place.lacksASide() ? MissingNode.getInstance() : merged;
  }

  private JsonNode group(Place place) {
    Set<String> keys = Trees.keys(place.mine, place.theirs);
    Set<String> settled = new HashSet<>();
    for (String key : Trees.keys(place.mine, place.theirs, place.base)) {
      List<String> dependents = DEPENDENTS.getOrDefault(key, List.of());
      if (!dependents.isEmpty() && clash(place, key, dependents)) {
        Difference difference = place.child(key).difference();
        conflicts.add(
            difference.isFile()
                ? difference.conflict()
                : Fact.of("merge.both-rated", "place", difference.place()));
        settled.add(key);
        settled.addAll(dependents);
      }
    }
    ObjectNode merged = JsonNodeFactory.instance.objectNode();
    for (String key : keys) {
      Place child = place.child(key);
      JsonNode value = settled.contains(key) ? child.of(preferred) : merge(child);
      if (!value.isMissingNode()) {
        merged.set(key, value);
      }
    }
    return merged;
  }

  /** Whether one side changed a setting, and the other changed it or one that depends on it. */
  private static boolean clash(Place group, String key, List<String> dependents) {
    List<Place> all = Stream.concat(Stream.of(key), dependents.stream()).map(group::child).toList();
    return Stream.of(Side.values()).anyMatch(group.child(key)::changedBy)
        && Stream.of(Side.values())
            .allMatch(side -> all.stream().anyMatch(each -> each.changedBy(side)));
  }

  private JsonNode list(Place place) {
    ArrayNode merged = JsonNodeFactory.instance.arrayNode();
    order(place).stream()
        .map(id -> merge(place.child(id)))
        .filter(entry -> !entry.isMissingNode())
        .forEach(merged::add);
    return merged;
  }

  /**
   * Theirs, unless the editor has moved entries, since seasons are listed oldest first. What only
   * the other side has goes before the entry that follows it there.
   */
  private static List<String> order(Place place) {
    Set<String> before = Trees.keys(place.base);
    Set<String> after = Trees.keys(place.mine);
    boolean moved =
        !before.stream()
            .filter(after::contains)
            .toList()
            .equals(after.stream().filter(before::contains).toList());
    List<String> order = new ArrayList<>(Trees.keys(moved ? place.mine : place.theirs));
    List<String> other = List.copyOf(Trees.keys(moved ? place.theirs : place.mine));
    int next = order.size();
    for (int i = other.size() - 1; i >= 0; i--) {
      if (!order.contains(other.get(i))) {
        order.add(next, other.get(i));
      }
      next = order.indexOf(other.get(i));
    }
    return order;
  }
}
