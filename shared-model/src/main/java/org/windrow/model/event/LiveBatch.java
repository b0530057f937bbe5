package org.windrow.model.event;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.windrow.model.Ids;
import org.windrow.model.InputException;
import org.windrow.model.Json;

/**
 * A record on the raw topic: readings of one layer, or an order to forget the earlier ones.
 *
 * <p>A gateway may send one reading, several as NDJSON, or a batch with a column for each key.
 *
 * @param layer empty only where {@code clear} applies to the whole field
 */
public record LiveBatch(String layer, List<LiveReading> readings, boolean clear) {
  private static final String DEFAULT_LAYER = "yield";
  private static final int RECORD_BYTES = 800_000;
  private static final int RECORD_READINGS = 2000;

  public static LiveBatch parse(byte[] value) {
    List<JsonNode> objects;
    try (MappingIterator<JsonNode> values =
        Json.MAPPER
            .readerFor(JsonNode.class)
            .without(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .readValues(value)) {
      objects = values.readAll();
    } catch (IOException e) {
      throw Json.unreadable(e);
    }
    if (objects.isEmpty()) {
      throw new InputException("the record holds no reading");
    }
    JsonNode first = objects.get(0);
    if (first.path("clear").booleanValue() && !first.has("machine")) {
      return new LiveBatch(first.has("layer") ? layerOf(first) : "", List.of(), true);
    }
    String layer = layerOf(first);
    List<LiveReading> readings = new ArrayList<>();
    for (JsonNode object : objects) {
      if (!layerOf(object).equals(layer)) {
        throw new InputException("a record holds readings of one layer only");
      }
      for (JsonNode row : object.has("readings") ? rows(object.get("readings")) : List.of(object)) {
        readings.add(LiveReading.parse(row));
      }
    }
    return new LiveBatch(layer, readings, false);
  }

  /** The record that clears a layer, or the whole field if the layer is empty. */
  public static byte[] clearing(String layer) {
    return Json.write(
        layer.isEmpty()
            ? Map.of("clear", true)
            : new TreeMap<>(Map.of("layer", layer, "clear", true)));
  }

  /** The readings as columnar records, each below the broker's size limit. */
  public static List<byte[]> encode(String layer, List<LiveReading> readings) {
    if (readings.size() <= RECORD_READINGS) {
      List<ObjectNode> rows = readings.stream().map(LiveReading::toJson).toList();
      ObjectNode json = Json.MAPPER.createObjectNode().put("layer", layer);
      ObjectNode columns = json.putObject("readings");
      List<String> keys =
          rows.stream()
              .flatMap(row -> row.properties().stream())
              .map(Map.Entry::getKey)
              .distinct()
              .toList();
      // Readings with unlike keys are kept apart, or each would read back with all of them.
      if (rows.size() == 1
          || keys.size() <= rows.stream().mapToInt(ObjectNode::size).max().orElse(0)) {
        keys.forEach(
            key -> columns.putArray(key).addAll(rows.stream().map(row -> row.get(key)).toList()));
        byte[] record = Json.write(json);
        if (record.length <= RECORD_BYTES || rows.size() == 1) {
          return List.of(record);
        }
      }
    }
    int half = readings.size() / 2;
    return Stream.of(readings.subList(0, half), readings.subList(half, readings.size()))
        .flatMap(part -> encode(layer, part).stream())
        .toList();
  }

  private static String layerOf(JsonNode object) {
    return Ids.require("the layer", object.path("layer").asText(DEFAULT_LAYER));
  }

  private static List<JsonNode> rows(JsonNode columns) {
    int count = columns.path("time").size();
    if (count == 0
        || !columns.valueStream().allMatch(column -> column.isArray() && column.size() == count)) {
      throw new InputException("'readings' needs an array for each key, all as long as 'time'");
    }
    List<JsonNode> rows = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      ObjectNode row = Json.MAPPER.createObjectNode();
      for (Map.Entry<String, JsonNode> column : columns.properties()) {
        row.set(column.getKey(), column.getValue().get(i));
      }
      rows.add(row);
    }
    return rows;
  }
}
