package org.windrow.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.windrow.messaging.cache.FieldCache;
import org.windrow.model.Json;
import org.windrow.model.event.Chunk;
import org.windrow.model.event.Manifest;
import org.windrow.model.event.Topic;
import org.windrow.model.plan.Names;

/**
 * Turns stored documents into result files: the summary as JSON, tables as CSV, the rest as it is.
 */
final class ResultFiles {
  private static final int ATTEMPTS = 3;

  /** Writes a file's content. */
  interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  /** One revision of one file, already taken whole from the cache. */
  record ResultFile(String mediaType, String revision, Content content) {}

  private ResultFiles() {}

  static List<String> paths(Manifest manifest) {
    return Stream.concat(
            Stream.of(manifest.name() + ".json"),
            manifest.parts().stream().map(part -> Names.path(manifest.name(), part.name())))
        .toList();
  }

  static Optional<ResultFile> find(FieldCache cache, String field, String path) {
    // A new revision may replace the chunks between reading the manifest and reading them.
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      Optional<ResultFile> file =
          cache.statuses(field).values().stream()
              .filter(status -> path.startsWith(Names.path(status.name(), "")))
              .flatMap(
                  status ->
                      cache
                          .manifest(status.topic(), field, status.name())
                          .flatMap(manifest -> open(cache, status.topic(), manifest, path))
                          .stream())
              .findFirst();
      if (file.isPresent()) {
        return file;
      }
    }
    return Optional.empty();
  }

  private static Optional<ResultFile> open(
      FieldCache cache, Topic topic, Manifest manifest, String path) {
    if (path.equals(manifest.name() + ".json")) {
      return Optional.of(
          new ResultFile(
              "application/json",
              manifest.revision(),
              out -> out.write(Json.pretty(manifest.summary()).getBytes(UTF_8))));
    }
    return manifest.parts().stream()
        .filter(part -> path.equals(Names.path(manifest.name(), part.name())))
        .findFirst()
        .flatMap(
            part ->
                cache
                    .chunks(topic, manifest, part)
                    .map(
                        chunks ->
                            new ResultFile(
                                mediaType(part),
                                manifest.revision(),
                                out -> write(part, chunks, out))));
  }

  private static String mediaType(Manifest.Entry part) {
    return part.columns() != null
        ? "text/csv;charset=UTF-8"
        : part.name().endsWith(".geojson") ? "application/geo+json" : "application/octet-stream";
  }

  private static void write(Manifest.Entry part, List<byte[]> chunks, OutputStream out)
      throws IOException {
    List<String> columns = part.columns();
    if (columns != null) {
      Csv.write(
          columns, chunks.stream().map(chunk -> Json.read(chunk, Chunk.class).table(columns)), out);
    } else {
      for (byte[] chunk : chunks) {
        out.write(Json.read(chunk, Chunk.class).bytes());
      }
    }
  }
}
