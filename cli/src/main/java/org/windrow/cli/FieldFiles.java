package org.windrow.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.LargeFile;
import org.windrow.model.event.Chunks;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.TrialDescription;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;
import org.windrow.model.json.Json;
import org.windrow.model.result.Merge;
import org.windrow.model.result.UploadedFile;
import org.windrow.model.runtime.ScratchFolder;
import org.windrow.quantity.UnitSystem;
import org.windrow.wording.Language;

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

  /** Every file that is sent, those of a folder or a loose shapefile included. */
  List<Path> members() throws IOException {
    List<Path> members = new ArrayList<>();
    for (Path upload : uploads.values()) {
      members.addAll(Bundle.members(upload));
    }
    return members;
  }

  /** The revision that a server would store each file under. */
  public Map<String, String> revisions() throws IOException {
    Map<String, String> revisions = new LinkedHashMap<>();
    for (Map.Entry<String, Path> upload : uploads.entrySet()) {
      try (ScratchFolder scratch = ScratchFolder.create()) {
        Path file = Bundle.pack(upload.getValue(), scratch);
        String name = Multipart.sendable(String.valueOf(upload.getValue().getFileName()));
        Chunks.Encoded stored =
            new UploadedFile(name, Files.size(file), LargeFile.of(file).digest())
                .encoded(field.id(), upload.getKey() + "/file", file);
        revisions.put(upload.getKey(), stored.manifest().revision());
      }
    }
    return revisions;
  }

  /** The merged description, with the files that the server still needs. */
  FieldFiles merged(Merge merge) {
    Map<String, Path> needed = new LinkedHashMap<>(uploads);
    needed.keySet().retainAll(merge.files());
    return new FieldFiles(DescriptionReader.read(Json.write(merge.description()), null), needed);
  }

  /** With other units or another language, where one is given. */
  FieldFiles in(@Nullable UnitSystem units, @Nullable Language language) {
    if (units == null && language == null) {
      return this;
    }
    ObjectNode description = Json.MAPPER.valueToTree(field);
    Optional.ofNullable(units).ifPresent(given -> description.put("units", given.label()));
    Optional.ofNullable(language).ifPresent(given -> description.put("language", given.label()));
    return new FieldFiles(DescriptionReader.read(Json.write(description), null), uploads);
  }

  /** Opens a description, or makes one on defaults for a bare data file. */
  public static FieldFiles open(Path path) throws IOException {
    require(path, isDescription(path) ? Limits.DESCRIPTION_BYTES : Limits.FILE_BYTES);
    FieldDescription field;
    try {
      field =
          DescriptionReader.read(
              isDescription(path) ? Files.readAllBytes(path) : Json.write(onDefaults(path)), null);
    } catch (InputException e) {
      throw e.at(path.toString());
    }
    if (field.layers().isEmpty() && field.plans() == null && field.pool() == null) {
      throw InputException.of("export.no-layers", "path", path.toString());
    }
    Map<String, @Nullable String> named = new LinkedHashMap<>();
    named.put("boundary", field.boundary());
    field.layers().forEach(layer -> named.put("layers/" + layer.id(), layer.file()));
    for (TrialDescription trial : field.trials()) {
      named.put(
          "trials/" + trial.id() + "/design",
          field.planOf(trial).isEmpty() ? trial.treatments().design() : null);
      named.put("trials/" + trial.id() + "/exclusions", trial.edges().exclusions());
    }
    field.allPlans().forEach(plan -> named.put("plans/" + plan.id() + "/ab-line", plan.abLine()));
    named.put("pool/table", field.pool() == null ? null : field.pool().file());
    Map<String, Path> uploads = new LinkedHashMap<>();
    for (Map.Entry<String, @Nullable String> file : named.entrySet()) {
      String route = file.getKey();
      if (file.getValue() != null) {
        long limit = route.startsWith("layers/") ? Limits.FILE_BYTES : Limits.SHAPES_BYTES;
        try {
          uploads.put(route, require(path.resolveSibling(file.getValue()), limit));
        } catch (InputException e) {
          throw e.at(route);
        }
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
    ObjectNode description = Json.MAPPER.createObjectNode();
    description.put("id", id.isEmpty() ? "field" : id.substring(0, Math.min(id.length(), 64)));
    boolean image = name.matches("(?i).*\\.tiff?");
    ObjectNode layer = description.putArray("layers").addObject();
    layer.put("id", image ? "index" : "yield").put("file", name);
    if (image) {
      layer.put("kind", "index");
    }
    return description;
  }

  static Path require(Path path, long limit) throws IOException {
    List<Path> members = Bundle.members(path);
    if (members.isEmpty()
        || !members.stream()
            .allMatch(file -> Files.isRegularFile(file) && Files.isReadable(file))) {
      throw InputException.of("export.no-file", "path", path.toString());
    }
    long size = members.stream().mapToLong(file -> file.toFile().length()).sum();
    if (size > limit) {
      throw InputException.of(
          "export.too-large", "path", path.toString(), "size", size, "limit", limit);
    }
    return path;
  }
}
