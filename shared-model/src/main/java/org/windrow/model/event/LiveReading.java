package org.windrow.model.event;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;
import org.windrow.model.json.Json;
import org.windrow.text.Decimals;

/**
 * One reading from a machine.
 *
 * @param measured what the machine sent, in the units of {@link ColumnRole}
 * @param attributes any other keys, such as a trial's rate
 */
public record LiveReading(
    String machine,
    Instant time,
    String section,
    @Nullable Double lon,
    @Nullable Double lat,
    Map<ColumnRole, Double> measured,
    Map<String, String> attributes) {
  /** The attribute by which a machine may name its crop. */
  public static final String CROP = "crop";

  /** The machine of a file that names none. */
  public static final String ONLY_MACHINE = "1";

  private static final int MAX_KEYS = 48;
  private static final Set<String> OWN_KEYS =
      Stream.concat(
              Stream.of("layer", "machine", "time", "section", "lon", "lat"),
              ColumnRole.LOGGED.stream().map(ColumnRole::key))
          .collect(Collectors.toUnmodifiableSet());

  /** Readings that are equal in this order are the same reading, sent again or corrected. */
  public static final Comparator<LiveReading> IDENTITY =
      Comparator.comparing(LiveReading::time)
          .thenComparing(LiveReading::machine)
          .thenComparing(LiveReading::section)
          .thenComparingDouble(reading -> reading.lon == null ? Double.NaN : reading.lon)
          .thenComparingDouble(reading -> reading.lat == null ? Double.NaN : reading.lat);

  public static LiveReading parse(JsonNode json) {
    if (!json.isObject() || json.size() > MAX_KEYS) {
      throw InputException.of("live.not-an-object", "most", MAX_KEYS);
    }
    for (String key : List.of("machine", "time", "lon", "lat")) {
      if (!json.has(key)) {
        throw InputException.of("live.missing", "key", key);
      }
    }
    if (!json.has("value") && !json.has("wetValue") && !json.has("massFlow")) {
      throw InputException.of("live.no-value");
    }
    // A layer's readings are all held at once, and name only a few machines.
    String machine = text(json, "machine").intern();
    if (machine.isEmpty()) {
      throw InputException.of("live.no-machine");
    }
    Map<ColumnRole, Double> measured = new EnumMap<>(ColumnRole.class);
    for (ColumnRole role : ColumnRole.LOGGED) {
      Double value = number(json, role.key());
      if (value != null) {
        measured.put(role, value);
      }
    }
    Map<String, String> attributes = new TreeMap<>();
    for (Map.Entry<String, JsonNode> entry : json.properties()) {
      if (entry.getKey().length() > Limits.TEXT_LENGTH) {
        throw InputException.of("live.long-key", "most", Limits.TEXT_LENGTH);
      }
      if (!OWN_KEYS.contains(entry.getKey())
          && entry.getValue().isValueNode()
          && !entry.getValue().isNull()) {
        attributes.put(entry.getKey(), text(json, entry.getKey()));
      }
    }
    return new LiveReading(
        machine,
        instant(text(json, "time")),
        text(json, "section"),
        degrees(json, "lon", 180),
        degrees(json, "lat", 90),
        measured,
        attributes);
  }

  public ObjectNode toJson() {
    ObjectNode json =
        Json.MAPPER
            .createObjectNode()
            .put("machine", machine)
            .put("time", time.toString())
            .put("lon", lon)
            .put("lat", lat);
    if (!section.isEmpty()) {
      json.put("section", section);
    }
    if (!measured.containsKey(ColumnRole.MASS_FLOW)) {
      json.putNull("value");
    }
    measured.forEach((role, value) -> json.put(role.key(), value));
    attributes.forEach(json::put);
    return json;
  }

  private static Instant instant(String text) {
    try {
      return Instant.ofEpochMilli(OffsetDateTime.parse(text).toInstant().toEpochMilli());
    } catch (DateTimeParseException | ArithmeticException e) {
      throw new InputException(Fact.of("live.time", "text", text), e);
    }
  }

  private static @Nullable Double degrees(JsonNode json, String key, double limit) {
    Double value = number(json, key);
    if (value != null && Math.abs(value) > limit) {
      throw InputException.of("live.not-degrees", "key", key, "value", value);
    }
    return value;
  }

  private static @Nullable Double number(JsonNode json, String key) {
    if (!json.hasNonNull(key)) {
      return null;
    }
    JsonNode value = json.get(key);
    if (value.isBoolean() && key.equals(ColumnRole.HEADER_DOWN.key())) {
      return value.booleanValue() ? 1.0 : 0.0;
    }
    if (!value.isNumber() || !Double.isFinite(value.doubleValue())) {
      throw InputException.of("live.not-a-number", "key", key, "text", value.toString());
    }
    return value.doubleValue();
  }

  private static String text(JsonNode json, String key) {
    JsonNode value = json.path(key);
    String text =
        value.isFloatingPointNumber() ? Decimals.exact(value.doubleValue()) : value.asText("");
    if (value.isContainerNode() || text.length() > Limits.TEXT_LENGTH) {
      throw InputException.of("live.not-a-text", "key", key, "most", Limits.TEXT_LENGTH);
    }
    return text;
  }
}
