package org.windrow.dashboard.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Geometry;
import org.windrow.model.data.Table;
import org.windrow.model.event.Chunk;
import org.windrow.model.event.Chunks;
import org.windrow.model.event.Manifest;
import org.windrow.model.event.RecentTables;
import org.windrow.model.input.InputException;
import org.windrow.model.json.Json;
import org.windrow.spatial.geometry.GeoJson;

/** One revision of a result, whose parts are fetched when they are asked for. */
public record StoredResult(
    Manifest manifest, Function<Manifest.Entry, Optional<List<byte[]>>> store) {
  /** A newer revision has replaced this one since its manifest was read. Start again. */
  public static final class SupersededException extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  /** A part that has been taken whole from the store, and is parsed a chunk at a time. */
  public record Content(Manifest.Entry entry, List<byte[]> chunks) {
    List<String> columns() {
      return requireNonNullElse(entry.columns(), List.of());
    }

    Stream<Table> stretches(List<String> columns) {
      return chunks.stream().map(chunk -> Json.read(chunk, Chunk.class).table(columns));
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
    return new Content(entry, store.apply(entry).orElseThrow(SupersededException::new));
  }

  public boolean has(String part) {
    return manifest.parts().stream().anyMatch(entry -> entry.name().equals(part));
  }

  /** A part that is GeoJSON. */
  public Geometry shape(String name) {
    return GeoJson.read(new String(part(name).bytes(), UTF_8));
  }

  public Table table(String name) {
    return table(name, requireNonNullElse(entry(name).columns(), List.of()));
  }

  public Table table(String name, List<String> columns) {
    return Table.concat(stretches(name, columns).toList());
  }

  /** A table's values, which are parsed only once for the several files that are made of them. */
  Stream<Table> stretches(String name, List<String> columns) {
    Manifest.Entry entry = entry(name);
    if (!RecentTables.fits(entry)) {
      return part(name).stretches(columns);
    }
    Table whole =
        RecentTables.find(entry).orElseGet(() -> (Table) Chunks.join(entry, part(name).chunks()));
    return Stream.of(whole.only(columns));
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
