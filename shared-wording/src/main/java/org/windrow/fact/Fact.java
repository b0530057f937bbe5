package org.windrow.fact;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Collection;
import org.jspecify.annotations.Nullable;
import org.windrow.quantity.Estimate;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.text.Labelled;

/**
 * Something to tell the user: a kind, and its values by name. The kind names a message, as {@code
 * file.key}.
 *
 * <pre>{@code
 * Fact.of("verdict.apply", "rate", Quantity.of(120, Unit.KG_PER_HA))
 * }</pre>
 */
public record Fact(String kind, ObjectNode values) {
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  /**
   * Takes each name before its value: a text, number, boolean, label, unit, {@link Quantity},
   * {@link Estimate} or fact, or a collection of those. A value that is null is left out.
   */
  public static Fact of(String kind, @Nullable Object... namesAndValues) {
    ObjectNode values = NODES.objectNode();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      Object value = namesAndValues[i + 1];
      if (value != null) {
        values.set((String) namesAndValues[i], node(value));
      }
    }
    return new Fact(kind, values);
  }

  /** Words that are not Windrow's to choose: a library's, or those that an older release stored. */
  public static Fact verbatim(String text) {
    return of("common.verbatim", "text", text);
  }

  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  public static Fact read(JsonNode json) {
    return isFact(json)
        ? new Fact(json.get("kind").asText(), (ObjectNode) json.get("values"))
        : verbatim(json.asText());
  }

  public static boolean isFact(JsonNode json) {
    return json.size() == 2 && json.path("kind").isTextual() && json.path("values").isObject();
  }

  public boolean is(String other) {
    return kind.equals(other);
  }

  private static JsonNode node(Object value) {
    if (value instanceof Fact fact) {
      return NODES.objectNode().put("kind", fact.kind).set("values", fact.values);
    }
    if (value instanceof Collection<?> items) {
      ArrayNode array = NODES.arrayNode();
      items.forEach(item -> array.add(node(item)));
      return array;
    }
    if (value instanceof Estimate estimate) {
      return quantity(estimate.value())
          .put("lower", estimate.lower())
          .put("upper", estimate.upper());
    }
    if (value instanceof Quantity quantity) {
      return quantity(quantity);
    }
    if (value instanceof Unit unit) {
      return NODES.objectNode().put("unit", unit.label());
    }
    if (value instanceof Number number) {
      return number(number.doubleValue());
    }
    return value instanceof Boolean flag
        ? NODES.booleanNode(flag)
        : NODES.textNode(value instanceof Labelled named ? named.label() : value.toString());
  }

  /** As it reads back, so that a fact equals its stored self. */
  private static JsonNode number(double value) {
    return !Double.isFinite(value)
        ? NODES.nullNode()
        : value == (int) value ? NODES.numberNode((int) value) : NODES.numberNode(value);
  }

  private static ObjectNode quantity(Quantity quantity) {
    ObjectNode json = NODES.objectNode();
    json.set("value", number(quantity.value()));
    json.put("unit", quantity.unit().label());
    if (quantity.crop() != null) {
      json.put("crop", quantity.crop().label());
    }
    if (quantity.currency() != null) {
      json.put("currency", quantity.currency());
    }
    return quantity.typed() == null ? json : json.put("typed", quantity.typed());
  }
}
