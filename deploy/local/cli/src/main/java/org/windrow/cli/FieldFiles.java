package org.windrow.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.windrow.model.InputException;
import org.windrow.model.Json;
import org.windrow.model.Limits;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.LayerDescription;

/**
 * A description with the files that it names, found on this machine.
 *
 * @param uploads each file, by the route that it goes to
 */
public record FieldFiles(FieldDescription field, Map<String, Path> uploads) {
  static boolean isDescription(Path path) {
    return String.valueOf(path.getFileName()).matches("(?i).*\\.(json|ya?ml)");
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
    if (field.layers().isEmpty()) {
      throw new InputException(path + " has no 'layers'; list at least one, with its id and file");
    }
    Map<String, Path> uploads = new LinkedHashMap<>();
    if (field.boundary() != null) {
      uploads.put(
          "boundary",
          require(path.resolveSibling(field.boundary()), Limits.BOUNDARY_BYTES, ", the boundary,"));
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
    description.putArray("layers").addObject().put("id", "yield").put("file", name);
    return description;
  }

  private static Path require(Path file, int limit, String role) throws IOException {
    if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
      throw new InputException(
          file
              + role
              + " is not a file that can be read; paths in a description are relative to it");
    }
    if (Files.size(file) > limit) {
      throw new InputException(
          file
              + role
              + " has "
              + Files.size(file)
              + " bytes, and the limit is "
              + limit
              + "; split or thin it");
    }
    return file;
  }
}
