package org.windrow.wording;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.windrow.fact.Fact;
import org.windrow.quantity.UnitSystem;

/**
 * A result's summary in its two forms. As it is computed, it holds facts. As it is published, each
 * has become its sentence, and {@code facts} has it under the JSON pointer of that place.
 */
public final class Summaries {
  private static final String FACTS = "facts";
  private static final List<String> OF_A_VERDICT = List.of("advice", "gain", "money", "caveats");

  private Summaries() {}

  /** The published form of either. A sentence whose fact this release does not know stays. */
  public static JsonNode worded(JsonNode summary, Wording words) {
    return eachRecord(summary, record -> word(record, words));
  }

  /** The computed form of either. */
  public static JsonNode stated(JsonNode summary) {
    return eachRecord(
        summary,
        record -> {
          record.path(FACTS).forEachEntry((place, fact) -> put(record, place, fact));
          return record.without(FACTS);
        });
  }

  /** A summary is a record, or a record for each layer. */
  private static JsonNode eachRecord(JsonNode summary, UnaryOperator<ObjectNode> change) {
    if (!(summary.deepCopy() instanceof ObjectNode copy)) {
      return summary;
    }
    if (copy.valueStream().allMatch(value -> value.isObject() && !Fact.isFact(value))) {
      copy.forEachEntry((layer, record) -> copy.set(layer, change.apply((ObjectNode) record)));
      return copy;
    }
    return change.apply(copy);
  }

  private static ObjectNode word(ObjectNode record, Wording words) {
    ObjectNode facts = record.remove(FACTS) instanceof ObjectNode kept ? kept : record.objectNode();
    collect(record, JsonPointer.empty(), facts);
    if (facts.isEmpty()) {
      return record;
    }
    say(record, facts, words);
    if (facts.has("/advice")) {
      ObjectNode us = say(record.deepCopy().retain(OF_A_VERDICT), facts, words.in(UnitSystem.US));
      record.put("verdict", text(record)).put("verdictUs", text(us)).set("us", us);
    }
    if (facts.has("/sentences/0")) {
      ObjectNode us = say(record.deepCopy().retain("sentences"), facts, words.in(UnitSystem.US));
      record.set("sentencesUs", us.get("sentences"));
    }
    return record.set(FACTS, facts);
  }

  private static void collect(JsonNode node, JsonPointer place, ObjectNode facts) {
    if (Fact.isFact(node)) {
      facts.set(place.toString(), node);
    } else if (node.isObject()) {
      node.forEachEntry((key, value) -> collect(value, place.appendProperty(key), facts));
    } else {
      for (int i = 0; i < node.size() && !node.get(i).isNumber(); i++) {
        collect(node.get(i), place.appendIndex(i), facts);
      }
    }
  }

  private static ObjectNode say(ObjectNode record, ObjectNode facts, Wording words) {
    facts.forEachEntry(
        (place, json) -> {
          Fact fact = Fact.read(json);
          if (record.at(place).isObject()
              || (record.at(place).isTextual() && words.knows(fact.kind()))) {
            put(record, place, TextNode.valueOf(words.say(fact)));
          }
        });
    return record;
  }

  private static void put(ObjectNode record, String place, JsonNode value) {
    JsonPointer pointer = JsonPointer.compile(place);
    JsonNode parent = record.at(pointer.head());
    if (parent instanceof ArrayNode array) {
      array.set(pointer.last().getMatchingIndex(), value);
    } else if (parent instanceof ObjectNode object) {
      object.set(pointer.last().getMatchingProperty(), value);
    }
  }

  private static String text(ObjectNode verdict) {
    return OF_A_VERDICT.stream()
        .map(verdict::path)
        .flatMap(part -> part.isArray() ? part.valueStream() : Stream.of(part))
        .filter(JsonNode::isTextual)
        .map(JsonNode::asText)
        .collect(Collectors.joining(" "));
  }
}
