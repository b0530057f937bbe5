package org.windrow.system;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.windrow.model.data.Names;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.json.Json;

/** What a field should hold, in plain maps. {@link ModelTest} holds a running stack to it. */
final class ModelField {
  /** A layer's entry. One that only its data imply has no {@code max}, and is on defaults. */
  record Layer(String file, Integer max) {}

  final String id;
  boolean described;
  String name;
  final Map<String, Layer> layers = new LinkedHashMap<>();

  /** The layers that a trial rests on. Each trial has the id of its layer. */
  final Set<String> trials = new LinkedHashSet<>();

  /** By layer, listed or not: the revision of its file, and its values by their spots. */
  final Map<String, String> revisions = new TreeMap<>();

  final Map<String, Map<Integer, Double>> values = new TreeMap<>();

  ModelField(String id) {
    this.id = id;
  }

  ModelField copy() {
    ModelField copy = new ModelField(id);
    copy.described = described;
    copy.name = name;
    copy.layers.putAll(layers);
    copy.trials.addAll(trials);
    copy.revisions.putAll(revisions);
    values.forEach((layer, spots) -> copy.values.put(layer, new TreeMap<>(spots)));
    return copy;
  }

  boolean exists() {
    return described || !values.isEmpty();
  }

  /** A file takes the place of all that the layer had. */
  void upload(String layer, String revision, Map<Integer, Double> rows) {
    revisions.put(layer, revision);
    values.put(layer, new TreeMap<>(rows));
    imply();
  }

  /** A spot that comes again counts once, with its last value. */
  void append(String layer, Map<Integer, Double> readings) {
    values.computeIfAbsent(layer, first -> new TreeMap<>()).putAll(readings);
    imply();
  }

  void deleteLayer(String layer) {
    layers.remove(layer);
    revisions.remove(layer);
    values.remove(layer);
  }

  private void imply() {
    if (!described) {
      layers.clear();
      new TreeSet<>(values.keySet()).forEach(layer -> layers.put(layer, new Layer(null, null)));
    }
  }

  Map<String, String> uploads() {
    Map<String, String> uploads = new TreeMap<>();
    revisions.forEach((layer, revision) -> uploads.put(Names.file(layer), revision));
    return uploads;
  }

  Map<Integer, Double> valuesOf(String layer) {
    return requireNonNullElse(values.get(layer), Map.of());
  }

  ObjectNode json() {
    ObjectNode field = Json.MAPPER.createObjectNode().put("id", id).put("name", name);
    ArrayNode entries = field.putArray("layers");
    layers.forEach(
        (layer, settings) -> {
          ObjectNode entry = entries.addObject().put("id", layer).put("file", settings.file);
          if (settings.max != null) {
            entry.putObject("cleaning").put("preset", "none").put("max", settings.max);
            entry.putObject("mapping").put("method", "none");
          }
        });
    ArrayNode judged = field.putArray("trials");
    trials.forEach(
        layer -> judged.addObject().put("id", layer).put("layer", layer).put("treatment", "spray"));
    return field;
  }

  FieldDescription description() {
    return DescriptionReader.read(Json.write(json()), id);
  }
}
