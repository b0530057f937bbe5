package org.windrow.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.windrow.ingest.format.Upload;
import org.windrow.ingest.reading.Inspector;
import org.windrow.ingest.reading.LayerReader;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.input.Limits;
import org.windrow.model.job.JobGraph;
import org.windrow.model.job.Task;
import org.windrow.model.json.Json;
import org.windrow.model.result.Inspection;
import org.windrow.model.runtime.ScratchFolder;
import org.windrow.wording.Summaries;
import org.windrow.wording.Wording;

/** Reads a layer's file to show what it holds, and stores nothing. */
@Singleton
class FilePreviews {
  private final FieldWriter fields;
  private final FileReadLimiter readLimiter;

  FilePreviews(FieldWriter fields, FileReadLimiter readLimiter) {
    this.fields = fields;
    this.readLimiter = readLimiter;
  }

  /** Reads a layer's file without storing it. */
  Document preview(FileRequest request, String layer, InputStream in) throws IOException {
    FieldDescription description = fields.describing(request.field(), layer);
    String fileName = name(request, description.layer(layer).orElseThrow().file());
    return read(
        request,
        in,
        file -> LayerReader.read(new Upload(fileName, file), task(description, layer)));
  }

  /** Says how a file would be read under the given settings of a layer, and stores nothing. */
  JsonNode inspect(FileRequest request, String layer, String settings, InputStream in)
      throws IOException {
    ObjectNode json = Json.MAPPER.createObjectNode();
    json.putArray("layers")
        .add(Json.read(settings.getBytes(UTF_8), ObjectNode.class).put("id", layer));
    Task.ReadLayer task = task(DescriptionReader.read(Json.write(json), request.field()), layer);
    Inspection found =
        read(request, in, file -> Inspector.inspect(new Upload(name(request, null), file), task));
    return Summaries.worded(Json.MAPPER.valueToTree(found), wording(request.field()));
  }

  private static Task.ReadLayer task(FieldDescription field, String layer) {
    return (Task.ReadLayer) new JobGraph(field).job(Names.readings(layer)).orElseThrow().task();
  }

  private <T> T read(FileRequest request, InputStream in, Function<Path, T> reader)
      throws IOException {
    try (ScratchFolder scratch = ScratchFolder.create()) {
      Path file = scratch.newFile();
      new Body(in, request.headers(), Limits.FILE_BYTES).spool(file);
      return readLimiter.read(Files.size(file), () -> reader.apply(file));
    }
  }

  private static String name(FileRequest request, @Nullable String described) {
    return CheckedUpload.name(
        requireNonNullElse(request.fileName(), requireNonNullElse(described, "the upload")));
  }

  private Wording wording(String field) {
    return fields
        .directory()
        .description(field)
        .map(FieldDescription::wording)
        .orElse(Wording.DEFAULT);
  }
}
