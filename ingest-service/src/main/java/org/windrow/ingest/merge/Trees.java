package org.windrow.ingest.merge;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A description as a tree, in which an entry of a list goes by its id. What is absent is Jackson's
 * missing node.
 */
final class Trees {
  /** The lists whose entries are someone's work as a whole, as the pool is too. */
  static final List<String> LISTS = List.of("layers", "trials", "plans");

  static final String POOL = "pool";

  private static final Comparator<JsonNode> BY_VALUE =
      (a, b) ->
          a.equals(b) || (a.isNumber() && b.isNumber() && a.asDouble() == b.asDouble()) ? 0 : 1;

  private Trees() {}

  static boolean same(JsonNode a, JsonNode b) {
    return a.equals(BY_VALUE, b);
  }

  /** Whether the path is that of a layer, a trial, a plan or the pool. */
  static boolean isEntry(List<String> path) {
    return path.equals(List.of(POOL)) || (path.size() == 2 && LISTS.contains(path.get(0)));
  }

  /** The paths of a description's layers, trials, plans and pool. */
  static List<List<String>> entries(JsonNode field) {
    return Stream.concat(
            LISTS.stream()
                .flatMap(list -> keys(field.path(list)).stream().map(id -> List.of(list, id))),
            field.has(POOL) ? Stream.of(List.of(POOL)) : Stream.empty())
        .toList();
  }

  static boolean areGroups(JsonNode... nodes) {
    return Stream.of(nodes).allMatch(node -> node.isObject() || node.isMissingNode());
  }

  static boolean areLists(JsonNode... nodes) {
    return Stream.of(nodes)
        .allMatch(
            node -> node.isMissingNode() || (node.isArray() && keys(node).size() == node.size()));
  }

  /** The keys of groups, or the ids in lists, in the order in which they first come. */
  static Set<String> keys(JsonNode... nodes) {
    Set<String> keys = new LinkedHashSet<>();
    for (JsonNode node : nodes) {
      byKey(node).fieldNames().forEachRemaining(keys::add);
    }
    return keys;
  }

  static JsonNode child(JsonNode node, String key) {
    return byKey(node).path(key);
  }

  static JsonNode at(JsonNode field, List<String> path) {
    JsonNode node = field;
    for (String step : path) {
      node = child(node, step);
    }
    return node;
  }

  static List<String> append(List<String> path, String step) {
    return Stream.concat(path.stream(), Stream.of(step)).toList();
  }

  /** A copy without the entries that {@code other} lacks. */
  static ObjectNode onlyEntriesOf(JsonNode other, ObjectNode field) {
    ObjectNode copy = field.deepCopy();
    for (String list : LISTS) {
      Set<String> ids = keys(other.path(list));
      if (copy.path(list).isArray()) {
        copy.withArray(list).removeIf(entry -> !ids.contains(entry.path("id").asText()));
      }
    }
    return other.has(POOL) ? copy : copy.without(POOL);
  }

  private static JsonNode byKey(JsonNode node) {
    if (!node.isArray()) {
      return node;
    }
    ObjectNode entries = JsonNodeFactory.instance.objectNode();
    node.valueStream()
        .filter(entry -> entry.hasNonNull("id"))
        .forEach(entry -> entries.set(entry.get("id").asText(), entry));
    return entries;
  }
}
