package org.windrow.dashboard.export;

import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.Table;
import org.windrow.model.event.Chunk;
import org.windrow.model.event.Chunks;
import org.windrow.model.event.Manifest;
import org.windrow.model.event.RecentTables;
import org.windrow.model.input.InputException;
import org.windrow.model.json.Json;

/** One revision of a result, whose parts are fetched when they are asked for. */
public record StoredResult(
    Manifest manifest, Function<Manifest.Entry, Optional<List<byte[]>>> store) {
  /** A newer revision has replaced this one since its manifest was read. Start again. */
  public static final class SupersededException extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  /**
   * A part that has been taken whole from the store, and is parsed a chunk at a time.
   *
   * @param parsed the table, where this process has it at hand. It then stands in for the chunks.
   */
  public record Content(Manifest.Entry entry, List<byte[]> chunks, @Nullable Table parsed) {
    List<String> columns() {
      return requireNonNullElse(entry.columns(), List.of());
    }

    public Stream<Table> stretches(List<String> columns) {
      return parsed != null
          ? Stream.of(parsed.only(columns))
          : chunks.stream().map(chunk -> Json.read(chunk, Chunk.class).table(columns));
    }

    public Table table() {
      return table(columns());
    }

    public Table table(List<String> columns) {
      return Table.concat(stretches(columns).toList());
    }

    void copyTo(OutputStream out) throws IOException {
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
    Manifest.Entry entry = entry(name);
    return new Content(entry, store.apply(entry).orElseThrow(SupersededException::new), null);
  }

  /**
   * A table for its values, which are parsed only once for the several files that are made of them.
   */
  public Content values(String name) {
    Manifest.Entry entry = entry(name);
    return RecentTables.fits(entry)
        ? new Content(
            entry,
            List.of(),
            RecentTables.find(entry)
                .orElseGet(() -> (Table) Chunks.join(entry, part(name).chunks())))
        : part(name);
  }

  private Manifest.Entry entry(String name) {
    return manifest.parts().stream()
        .filter(part -> part.name().equals(name))
        .findFirst()
        .orElseThrow(
            () -> InputException.of("export.no-part", "result", manifest.name(), "part", name));
  }

  public double cellSize() {
    return manifest.summary().path("cellSize").asDouble();
  }

  public String crs() {
    return manifest.summary().path("crs").asText();
  }
}
