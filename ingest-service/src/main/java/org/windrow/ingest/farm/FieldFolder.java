package org.windrow.ingest.farm;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.locationtech.jts.geom.Geometry;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.field.LayerKind;
import org.windrow.model.input.InputException;
import org.windrow.model.json.Json;
import org.windrow.model.result.ImportReport;
import org.windrow.spatial.geometry.GeoJson;

/** A field's description in the import's folder. What the user has changed in it stays. */
final class FieldFolder {
  static final String DESCRIPTION = "field.json";
  private static final String BOUNDARY = "inputs/boundary.geojson";

  private final Path folder;
  private final ObjectNode description;

  FieldFolder(Path out, String id, String name) throws IOException {
    folder = out.resolve(id);
    Path file = folder.resolve(DESCRIPTION);
    try {
      JsonNode tree = Files.exists(file) ? DescriptionReader.tree(Files.readAllBytes(file)) : null;
      if (tree != null && !(tree instanceof ObjectNode)) {
        throw InputException.of("description.not-an-object");
      }
      description =
          tree != null
              ? (ObjectNode) tree
              : Json.MAPPER.createObjectNode().put("id", id).put("name", name);
    } catch (InputException e) {
      throw e.at(file.toString());
    }
  }

  String name(String otherwise) {
    return description.path("name").asText(otherwise);
  }

  /** The ids of the layers that the user added. */
  Set<String> layersBeside(List<ImportReport.Layer> imported) {
    Set<String> ids = new HashSet<>();
    description.path("layers").forEach(layer -> ids.add(layer.path("id").asText()));
    imported.forEach(layer -> ids.remove(layer.id()));
    return ids;
  }

  /** Puts in what differs between the last import's layers and these. */
  void update(List<ImportReport.Layer> before, List<ImportReport.Layer> now) {
    ArrayNode layers = description.withArrayProperty("layers");
    keepTrialsOnTheirHarvest(layers, now);
    Map<String, ObjectNode> earlier = new HashMap<>();
    before.forEach(layer -> earlier.put(layer.id(), layer.settings()));
    for (ImportReport.Layer layer : now) {
      ObjectNode was = earlier.remove(layer.id());
      if (!layer.settings().equals(was)) {
        ObjectNode entry =
            layers
                .valueStream()
                .filter(each -> each.path("id").asText().equals(layer.id()))
                .map(ObjectNode.class::cast)
                .findFirst()
                .orElseGet(layers::addObject);
        if (was != null) {
          was.forEachEntry((key, value) -> entry.remove(layer.settings().has(key) ? "" : key));
        }
        layer
            .settings()
            .forEachEntry(
                (key, value) -> {
                  if (was == null || !value.equals(was.get(key)) || !entry.has(key)) {
                    entry.set(key, value);
                  }
                });
      }
    }
    layers.removeIf(layer -> earlier.containsKey(layer.path("id").asText()));
  }

  /** A trial that names no layer is on the only harvest, which it soon may not be. */
  private void keepTrialsOnTheirHarvest(ArrayNode layers, List<ImportReport.Layer> now) {
    List<String> harvests =
        layers
            .valueStream()
            .filter(layer -> layer.path("kind").asText("yield").equals("yield"))
            .map(layer -> layer.path("id").asText())
            .toList();
    boolean more =
        now.stream()
            .anyMatch(layer -> layer.kind() == LayerKind.YIELD && !harvests.contains(layer.id()));
    for (JsonNode trial : description.path("trials")) {
      if (more && harvests.size() == 1 && trial instanceof ObjectNode own && !own.has("layer")) {
        own.put("layer", harvests.get(0));
      }
    }
  }

  /** The user's own boundary stays. */
  void bound(Geometry outline, boolean withFiles) throws IOException {
    if (description.path("boundary").asText(BOUNDARY).equals(BOUNDARY)) {
      description.put("boundary", BOUNDARY);
      if (withFiles && !Files.exists(folder.resolve(BOUNDARY))) {
        write(
            folder.resolve(BOUNDARY),
            GeoJson.features(List.of(new GeoJson.Feature(outline, Map.of()))).text());
      }
    }
  }

  Path resolve(String file) {
    return folder.resolve(file);
  }

  /** A file that would say the same is left as it was typed. */
  void save() throws IOException {
    Path file = folder.resolve(DESCRIPTION);
    if (!Files.exists(file)
        || !DescriptionReader.tree(Files.readAllBytes(file)).equals(description)) {
      write(file, Json.pretty(description));
    }
  }

  /** Whole or not at all, so that an import may be stopped at any moment. */
  static void write(Path file, String text) throws IOException {
    copy(new ByteArrayInputStream(text.getBytes(UTF_8)), file);
  }

  static void copy(InputStream content, Path file) throws IOException {
    Files.createDirectories(requireNonNull(file.toAbsolutePath().getParent()));
    Path part = file.resolveSibling("." + file.getFileName() + ".part");
    try (content) {
      Files.copy(content, part, StandardCopyOption.REPLACE_EXISTING);
    }
    Files.move(part, file, StandardCopyOption.ATOMIC_MOVE);
  }
}
