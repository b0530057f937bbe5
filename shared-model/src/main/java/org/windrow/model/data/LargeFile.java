package org.windrow.model.data;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntFunction;
import org.windrow.model.json.Digest;
import org.windrow.model.runtime.LazyList;
import org.windrow.model.runtime.ScratchFolder;

/** A file too large for the heap. Each of its pieces is fetched when it is asked for. */
public record LargeFile(int pieces, IntFunction<byte[]> piece) implements Part {
  /** Small enough for one record, even if every byte has to be escaped. */
  public static final int PIECE_BYTES = 400_000;

  public static LargeFile of(Path file) throws IOException {
    long size = Files.size(file);
    return new LargeFile(
        (int) Math.max(1, (size + PIECE_BYTES - 1) / PIECE_BYTES),
        index -> {
          try (InputStream in = Files.newInputStream(file)) {
            in.skipNBytes((long) index * PIECE_BYTES);
            return in.readNBytes(PIECE_BYTES);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  public String digest() {
    Digest digest = new Digest();
    new LazyList<>(pieces, piece).forEach(digest::add);
    return digest.finish();
  }

  public void writeTo(Path file) throws IOException {
    try (OutputStream out = ScratchFolder.write(file)) {
      for (int index = 0; index < pieces; index++) {
        out.write(piece.apply(index));
      }
    }
  }
}
