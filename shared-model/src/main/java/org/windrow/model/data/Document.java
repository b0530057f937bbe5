package org.windrow.model.data;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashMap;
import java.util.Map;
import org.windrow.model.input.InputException;
import org.windrow.model.json.Json;

/** One result: a summary, and parts that are named as the files that they become. */
public record Document(JsonNode summary, Map<String, Part> parts) {
  public static Document of(Object summary) {
    return new Document(Json.MAPPER.valueToTree(summary), Map.of());
  }

  public Document with(String name, Part part) {
    Map<String, Part> more = new LinkedHashMap<>(parts);
    more.put(name, part);
    return new Document(summary, more);
  }

  public <T> T summary(Class<T> type) {
    try {
      return Json.convert(summary, type);
    } catch (InputException e) {
      throw new UnreadableResultException(type.getSimpleName(), e);
    }
  }

  public Table table(String name) {
    if (parts.get(name) instanceof Table table) {
      return table;
    }
    throw new UnreadableResultException("no table " + name, null);
  }

  public Blob blob(String name) {
    if (parts.get(name) instanceof Blob blob) {
      return blob;
    }
    throw new UnreadableResultException("no file " + name, null);
  }
}
