package org.windrow.model.event;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.IntFunction;
import org.windrow.model.data.Blob;
import org.windrow.model.data.Document;
import org.windrow.model.data.LargeFile;
import org.windrow.model.data.Part;
import org.windrow.model.data.Table;
import org.windrow.model.json.Digest;
import org.windrow.model.json.Json;
import org.windrow.model.runtime.LazyList;
import org.windrow.model.runtime.Memory;
import org.windrow.model.runtime.Parallel;
import org.windrow.wording.Wording;

/** Cuts documents into records below the broker's default size limit, and joins them again. */
public final class Chunks {
  /** The limit is 1 MB before compression; this leaves room for names and headers. */
  private static final int CHUNK_BYTES = 800_000;

  private static final int NUMBER_BYTES = 25;
  private static final long HEAP_FOR_A_BYTE_OF_TEXT = 8;
  private static final int CHUNKS_AT_ONCE = 32;
  private static final int CHARACTER_BYTES = 6;
  private static final int FILE_BYTES = LargeFile.PIECE_BYTES;

  /** A document as it travels. */
  public record Encoded(Manifest manifest, List<byte[]> chunks) {
    public Encoded worded(Wording words) {
      return new Encoded(manifest.worded(words), chunks);
    }

    public Encoded named(String name) {
      return new Encoded(manifest.named(name), chunks);
    }
  }

  private Chunks() {}

  public static Encoded encode(
      String field, String name, Map<String, String> inputs, Document document) {
    List<List<byte[]>> parts = new ArrayList<>();
    List<Manifest.Entry> entries = new ArrayList<>();
    int count = 0;
    for (Map.Entry<String, Part> named : document.parts().entrySet()) {
      Part part = named.getValue();
      List<byte[]> pieces =
          part instanceof Table table
              ? cut(table)
              : part instanceof LargeFile file
                  ? new LazyList<>(file.pieces(), i -> ChunkWriter.write(file.piece().apply(i)))
                  : cut(((Blob) part).bytes());
      Digest digest = new Digest();
      (part instanceof LargeFile file ? new LazyList<>(file.pieces(), file.piece()) : pieces)
          .forEach(digest::add);
      entries.add(
          new Manifest.Entry(
              named.getKey(),
              digest.finish(),
              count,
              pieces.size(),
              part instanceof Table table ? table.names() : null));
      if (part instanceof Table table && RecentTables.fits(entries.get(entries.size() - 1))) {
        RecentTables.keep(entries.get(entries.size() - 1), asRead(table));
      }
      parts.add(pieces);
      count += pieces.size();
    }
    List<byte[]> chunks =
        new LazyList<>(
            count,
            number -> {
              int part =
                  (int) entries.stream().filter(entry -> entry.firstChunk() <= number).count() - 1;
              return parts.get(part).get(number - entries.get(part).firstChunk());
            });
    String revision = Digest.ofJson(List.of(document.summary(), entries));
    return new Encoded(
        new Manifest(
            field,
            name,
            revision,
            UUID.randomUUID().toString(),
            inputs,
            document.summary(),
            entries),
        chunks);
  }

  /** JSON has no infinity and no negative zero. */
  private static Table asRead(Table table) {
    Table read = table.copy();
    for (String name : table.names()) {
      double[] written = table.hasNumbers(name) ? table.numbersOrNaN(name) : new double[0];
      double[] values = null;
      for (int i = 0; i < written.length; i++) {
        if (Double.isInfinite(written[i])
            || Double.doubleToRawLongBits(written[i]) == Long.MIN_VALUE) {
          values = values == null ? written.clone() : values;
          values[i] = written[i] == 0 ? 0 : Double.NaN;
        }
      }
      if (values != null) {
        read.with(name, values);
      }
    }
    return read;
  }

  /** About the most heap that the columns of so many chunks take. */
  static long mostTableBytes(int chunks) {
    return (long) chunks * CHUNK_BYTES / NUMBER_BYTES * Double.BYTES;
  }

  /** The most chunks that a table with so many characters in its texts is cut into. */
  static int most(int rows, int columns, long characters) {
    return 1
        + (int)
            (((long) NUMBER_BYTES * rows * columns + CHARACTER_BYTES * characters) / CHUNK_BYTES);
  }

  /** The table as JSON chunks: at least one, even if it has no rows. */
  public static List<byte[]> cut(Table table) {
    List<String[]> texts =
        table.names().stream().filter(table::hasTexts).map(table::textsOrEmpty).toList();
    List<Integer> edges = new ArrayList<>(List.of(0));
    int size = 0;
    int rowBytes = NUMBER_BYTES * table.names().size();
    for (int row = 0; row < table.rows(); row++) {
      size += rowBytes;
      for (String[] column : texts) {
        size += CHARACTER_BYTES * column[row].length();
      }
      if (size > CHUNK_BYTES) {
        edges.add(row + 1);
        size = 0;
      }
    }
    if (edges.size() == 1 || edges.get(edges.size() - 1) < table.rows()) {
      edges.add(table.rows());
    }
    IntFunction<byte[]> chunk = n -> ChunkWriter.write(table, edges.get(n), edges.get(n + 1));
    List<byte[]> held = new ArrayList<>();
    // The text of a huge table would not fit beside it, so its end is written anew each time that
    // it is read.
    for (long bytes = 0;
        held.size() < edges.size() - 1 && Memory.has(HEAP_FOR_A_BYTE_OF_TEXT * bytes); ) {
      int first = held.size();
      for (byte[] next :
          Parallel.list(
              Math.min(CHUNKS_AT_ONCE, edges.size() - 1 - first), n -> chunk.apply(first + n))) {
        held.add(next);
        bytes += next.length;
      }
    }
    return held.size() == edges.size() - 1
        ? held
        : new LazyList<>(edges.size() - 1, n -> n < held.size() ? held.get(n) : chunk.apply(n));
  }

  private static List<byte[]> cut(byte[] bytes) {
    List<byte[]> pieces = new ArrayList<>();
    for (int from = 0; from < Math.max(1, bytes.length); from += FILE_BYTES) {
      pieces.add(
          ChunkWriter.write(
              Arrays.copyOfRange(bytes, from, Math.min(bytes.length, from + FILE_BYTES))));
    }
    return pieces;
  }

  /** Joins the chunks of one part. */
  public static Part join(Manifest.Entry entry, List<byte[]> pieces) {

    List<String> columns = entry.columns();
    if (columns != null) {
      Table table =
          Table.concat(
              Parallel.list(
                  pieces.size(), n -> Json.read(pieces.get(n), Chunk.class).table(columns)));
      RecentTables.keep(entry, table);
      return table;
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    pieces.forEach(piece -> bytes.writeBytes(Json.read(piece, Chunk.class).bytes()));
    return new Blob(bytes.toByteArray());
  }

  /** An upload may not fit on the heap, so each of its chunks is asked for as it is used. */
  public static Document file(Manifest manifest, IntFunction<byte[]> chunk) {
    Manifest.Entry content = manifest.parts().get(0);
    return new Document(
        manifest.summary(),
        Map.of(
            content.name(),
            new LargeFile(content.chunks(), i -> Json.read(chunk.apply(i), Chunk.class).bytes())));
  }
}
