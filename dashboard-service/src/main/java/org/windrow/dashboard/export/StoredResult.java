package org.windrow.dashboard.export;

import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.windrow.model.InputException;
import org.windrow.model.Json;
import org.windrow.model.data.Table;
import org.windrow.model.event.Chunk;
import org.windrow.model.event.Manifest;

/** One revision of a result, whose parts are fetched when they are asked for. */
public record StoredResult(
    Manifest manifest, Function<Manifest.Entry, Optional<List<byte[]>>> store) {
  /** A newer revision has replaced this one since its manifest was read. Start again. */
  public static final class SupersededException extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  /** A part that has been taken whole from the store, and is parsed a chunk at a time. */
  public record Content(Manifest.Entry entry, List<byte[]> chunks) {
    public List<String> columns() {
      return requireNonNullElse(entry.columns(), List.of());
    }

    public Stream<Table> stretches(List<String> columns) {
      return chunks.stream().map(chunk -> Json.read(chunk, Chunk.class).table(columns));
    }

    public Table table() {
      return table(columns());
    }

    public Table table(List<String> columns) {
      return Table.concat(stretches(columns).toList());
    }

    public void copyTo(OutputStream out) throws IOException {
      for (byte[] chunk : chunks) {
        out.write(Json.read(chunk, Chunk.class).bytes());
      }
    }

    public byte[] bytes() {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      chunks.forEach(chunk -> bytes.writeBytes(Json.read(chunk, Chunk.class).bytes()));
      return bytes.toByteArray();
    }
  }

  public <T> T summary(Class<T> type) {
    return Json.convert(manifest.summary(), type);
  }

  public Content part(String name) {
    Manifest.Entry entry =
        manifest.parts().stream()
            .filter(part -> part.name().equals(name))
            .findFirst()
            .orElseThrow(() -> new InputException(manifest.name() + " has no part " + name));
    return new Content(entry, store.apply(entry).orElseThrow(SupersededException::new));
  }

  public double cellSize() {
    return manifest.summary().path("cellSize").asDouble();
  }

  public String crs() {
    return manifest.summary().path("crs").asText();
  }
}
