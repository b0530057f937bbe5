package org.windrow.model.event;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.input.Ids;
import org.windrow.model.input.InputException;
import org.windrow.model.json.Json;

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
  private static final int SHARED_ATTRIBUTES = 30;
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
      throw InputException.of("live.empty");
    }
    JsonNode first = objects.get(0);
    if (first.path("clear").booleanValue() && !first.has("machine")) {
      return new LiveBatch(first.has("layer") ? layerOf(first) : "", List.of(), true);
    }
    String layer = layerOf(first);
    List<LiveReading> readings = new ArrayList<>();
    for (JsonNode object : objects) {
      if (!layerOf(object).equals(layer)) {
        throw InputException.of("live.several-layers");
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

  /**
   * The record, on every partition, that has a deleted field's earlier records taken out of Kafka.
   */
  public static byte[] erasure() {
    return "{\"erase\":true}".getBytes(UTF_8);
  }

  /** The readings as columnar records, each below the broker's size limit. */
  public static List<byte[]> encode(String layer, List<LiveReading> readings) {
    Set<ColumnRole> quantities = EnumSet.noneOf(ColumnRole.class);
    Set<String> attributes = new TreeSet<>();
    for (LiveReading reading : readings) {
      quantities.addAll(reading.measured().keySet());
      if (!reading.attributes().isEmpty()) {
        attributes.addAll(reading.attributes().keySet());
      }
    }
    // Readings with many unlike keys are kept apart, or each would read back with too many.
    if (readings.size() == 1
        || (readings.size() <= RECORD_READINGS && attributes.size() <= SHARED_ATTRIBUTES)) {
      Map<String, Object> columns = new LinkedHashMap<>();
      columns.put("machine", texts(readings, LiveReading::machine));
      columns.put("time", texts(readings, reading -> reading.time().toString()));
      if (readings.stream().anyMatch(reading -> !reading.section().isEmpty())) {
        columns.put("section", texts(readings, LiveReading::section));
      }
      columns.put("lon", numbers(readings, LiveReading::lon));
      columns.put("lat", numbers(readings, LiveReading::lat));
      if (!quantities.contains(ColumnRole.MASS_FLOW)
          && !quantities.contains(ColumnRole.WET_VALUE)) {
        quantities.add(ColumnRole.VALUE);
      }
      quantities.forEach(
          role ->
              columns.put(role.key(), numbers(readings, reading -> reading.measured().get(role))));
      attributes.forEach(
          key -> columns.put(key, texts(readings, reading -> reading.attributes().get(key))));
      byte[] record = Json.write(new TreeMap<>(Map.of("layer", layer, "readings", columns)));
      if (record.length <= RECORD_BYTES || readings.size() == 1) {
        return List.of(record);
      }
    }
    int half = readings.size() / 2;
    return Stream.of(readings.subList(0, half), readings.subList(half, readings.size()))
        .flatMap(part -> encode(layer, part).stream())
        .toList();
  }

  /** One text of each reading. */
  public static String[] texts(
      List<LiveReading> readings, Function<LiveReading, @Nullable String> text) {
    return readings.stream().map(text).toArray(String[]::new);
  }

  /** One number of each reading; NaN where it has none. */
  public static double[] numbers(
      List<LiveReading> readings, Function<LiveReading, @Nullable Double> number) {
    double[] numbers = new double[readings.size()];
    int row = 0;
    for (LiveReading reading : readings) {
      Double value = number.apply(reading);
      numbers[row++] = value == null ? Double.NaN : value;
    }
    return numbers;
  }

  private static String layerOf(JsonNode object) {
    return Ids.require("the layer", object.path("layer").asText(DEFAULT_LAYER));
  }

  private static List<JsonNode> rows(JsonNode columns) {
    int count = columns.path("time").size();
    if (count == 0
        || !columns.valueStream().allMatch(column -> column.isArray() && column.size() == count)) {
      throw InputException.of("live.ragged");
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
