package org.windrow.model.event;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.input.Ids;
import org.windrow.model.input.InputException;
import org.windrow.model.json.Json;
import org.windrow.wording.Wording;

/** Sorts a record into readings and bad lines. Its first good reading decides its layer. */
final class LiveBatchParser {
  static final String DEFAULT_LAYER = "yield";

  /** Each costs an exception, on the thread that every field's readings pass through. */
  private static final int MOST_BAD_LINES = 10_000;

  private final List<LiveReading> readings = new ArrayList<>();
  private final List<LiveBatch.BadLine> badLines = new ArrayList<>();
  private String layer = "";
  private LiveBatch.@Nullable Rejected rejected;

  private LiveBatchParser() {}

  static LiveBatch parse(byte[] value) {
    try {
      return whole(value);
    } catch (InputException fault) {
      // A broken line leaves a JSON parser no place to go on from, but the next line is one.
      LiveBatchParser parser = new LiveBatchParser();
      new String(value, UTF_8).lines().filter(line -> !line.isBlank()).forEach(parser::addLine);
      if (parser.readings.isEmpty()) {
        throw fault;
      }
      return parser.batch();
    }
  }

  private static LiveBatch whole(byte[] value) {
    List<JsonNode> objects = objects(value);
    if (objects.isEmpty()) {
      throw InputException.of("live.empty");
    }
    JsonNode first = objects.get(0);
    if (first.path("clear").booleanValue() && !first.has("machine")) {
      return new LiveBatch(first.has("layer") ? layerOf(first) : "", List.of(), true, List.of());
    }
    if (first.has("forget") && !first.has("machine") && !first.has("readings")) {
      LiveBatch.Forgetting order =
          Json.read(Json.write(first.get("forget")), LiveBatch.Forgetting.class);
      return new LiveBatch(layerOf(first), List.of(), false, List.of(), null, order);
    }
    LiveBatchParser parser = new LiveBatchParser();
    if (first.has("readings") && first.has("rejected")) {
      parser.rejected = rejected(first.get("rejected"));
    }
    objects.forEach(parser::add);
    if (parser.readings.isEmpty()) {
      throw new InputException(parser.badLines.get(0).cause());
    }
    return parser.batch();
  }

  private static List<JsonNode> objects(byte[] json) {
    try (MappingIterator<JsonNode> values =
        Json.MAPPER
            .readerFor(JsonNode.class)
            .without(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .readValues(json)) {
      return values.readAll();
    } catch (IOException e) {
      throw Json.unreadable(e);
    }
  }

  private LiveBatch batch() {
    return new LiveBatch(layer, readings, false, badLines, rejected, null);
  }

  /** Ingest writes it. Anything else under that key is a gateway's own, and is ignored. */
  private static LiveBatch.@Nullable Rejected rejected(JsonNode json) {
    int lines = json.path("lines").asInt();
    JsonNode cause = json.path("cause");
    return lines > 0
            && lines <= MOST_BAD_LINES
            && Fact.isFact(cause)
            && Wording.DEFAULT.knows(Fact.read(cause).kind())
        ? new LiveBatch.Rejected(lines, Fact.read(cause))
        : null;
  }

  private void addLine(String line) {
    JsonNode object;
    try {
      object = Json.read(line.getBytes(UTF_8), JsonNode.class);
    } catch (InputException e) {
      reject(line, e);
      return;
    }
    add(object);
  }

  private void add(JsonNode object) {
    String own;
    List<JsonNode> rows;
    try {
      own = layerOf(object);
      if (!readings.isEmpty() && !own.equals(layer)) {
        throw InputException.of("live.several-layers");
      }
      rows = object.has("readings") ? rows(object.get("readings")) : List.of(object);
    } catch (InputException e) {
      reject(object.toString(), e);
      return;
    }
    layer = own;
    for (JsonNode row : rows) {
      try {
        readings.add(LiveReading.parse(row));
      } catch (InputException e) {
        if (object.has("readings") && row instanceof ObjectNode ofColumns) {
          ofColumns.put("layer", own);
        }
        reject(row.toString(), e);
      }
    }
  }

  private void reject(String text, InputException fault) {
    if (badLines.size() == MOST_BAD_LINES) {
      throw fault;
    }
    badLines.add(new LiveBatch.BadLine(text, fault.fact()));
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
