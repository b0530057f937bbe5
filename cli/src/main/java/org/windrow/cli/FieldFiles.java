package org.windrow.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.field.PlanDescription;
import org.windrow.model.field.PoolDescription;
import org.windrow.model.field.TrialDescription;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;
import org.windrow.model.json.Json;

/**
 * A description with the files that it names, found on this machine.
 *
 * @param uploads each file, by the route that it goes to
 */
public record FieldFiles(FieldDescription field, Map<String, Path> uploads) {
  /** A .json may be GeoJSON, which says so near its start. */
  static boolean isDescription(Path path) throws IOException {
    if (!String.valueOf(path.getFileName()).matches("(?i).*\\.(json|ya?ml)")
        || !Files.isRegularFile(path)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(path)) {
      return !new String(in.readNBytes(4096), UTF_8).contains("\"FeatureCollection\"");
    }
  }

  /** Opens a description, or makes one on defaults for a bare data file. */
  public static FieldFiles open(Path path) throws IOException {
    require(path, isDescription(path) ? Limits.DESCRIPTION_BYTES : Limits.FILE_BYTES, "");
    FieldDescription field;
    try {
      field =
          DescriptionReader.read(
              isDescription(path) ? Files.readAllBytes(path) : Json.write(onDefaults(path)), null);
    } catch (InputException e) {
      throw e.at(path.toString());
    }
    if (field.layers().isEmpty() && field.plans() == null && field.pool() == null) {
      throw new InputException(
          path
              + " has no 'layers'; list at least one, with its id and file, or give it 'plans' or a"
              + " 'pool'");
    }
    Map<String, Path> uploads = new LinkedHashMap<>();
    if (field.boundary() != null) {
      uploads.put(
          "boundary",
          require(path.resolveSibling(field.boundary()), Limits.SHAPES_BYTES, ", the boundary,"));
    }
    for (LayerDescription layer : field.layers()) {
      if (layer.file() != null) {
        uploads.put(
            "layers/" + layer.id(),
            require(
                path.resolveSibling(layer.file()),
                Limits.FILE_BYTES,
                ", the file of layer '" + layer.id() + "',"));
      }
    }
    for (TrialDescription trial : field.trials()) {
      if (trial.treatments().design() != null && field.planOf(trial).isEmpty()) {
        uploads.put(
            "trials/" + trial.id() + "/design",
            require(
                path.resolveSibling(trial.treatments().design()),
                Limits.SHAPES_BYTES,
                ", the design of trial '" + trial.id() + "',"));
      }
      if (trial.edges().exclusions() != null) {
        uploads.put(
            "trials/" + trial.id() + "/exclusions",
            require(
                path.resolveSibling(trial.edges().exclusions()),
                Limits.SHAPES_BYTES,
                ", the exclusions of trial '" + trial.id() + "',"));
      }
    }
    for (PlanDescription plan : field.allPlans()) {
      if (plan.abLine() != null) {
        uploads.put(
            "plans/" + plan.id() + "/ab-line",
            require(
                path.resolveSibling(plan.abLine()),
                Limits.SHAPES_BYTES,
                ", the AB line of plan '" + plan.id() + "',"));
      }
    }
    PoolDescription pool = field.pool();
    if (pool != null && pool.file() != null) {
      uploads.put(
          "pool/table",
          require(path.resolveSibling(pool.file()), Limits.SHAPES_BYTES, ", the pool's table,"));
    }
    return new FieldFiles(field, uploads);
  }

  static JsonNode onDefaults(Path dataFile) {
    String name = String.valueOf(dataFile.getFileName());
    String id =
        name.replaceFirst("\\.[^.]*$", "")
            .replaceAll("[^A-Za-z0-9._-]+", "-")
            .replaceFirst("^[._-]+", "");
    ObjectNode description =
        Json.MAPPER
            .createObjectNode()
            .put("id", id.isEmpty() ? "field" : id.substring(0, Math.min(id.length(), 64)));
    boolean image = name.matches("(?i).*\\.tiff?");
    ObjectNode layer =
        description
            .putArray("layers")
            .addObject()
            .put("id", image ? "index" : "yield")
            .put("file", name);
    if (image) {
      layer.put("kind", "index");
    }
    return description;
  }

  static Path require(Path path, long limit, String role) throws IOException {
    List<Path> members = Bundle.members(path);
    if (members.isEmpty()
        || !members.stream()
            .allMatch(file -> Files.isRegularFile(file) && Files.isReadable(file))) {
      throw new InputException(
          path
              + role
              + " is not a file, or a folder of task data, that can be read; paths in a description"
              + " are relative to it");
    }
    long size = members.stream().mapToLong(file -> file.toFile().length()).sum();
    if (size > limit) {
      throw new InputException(
          path
              + role
              + " has "
              + size
              + " bytes, and the limit is "
              + limit
              + "; split or thin it");
    }
    return path;
  }
}
