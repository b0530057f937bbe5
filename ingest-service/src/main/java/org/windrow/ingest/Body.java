package org.windrow.ingest;

import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.function.IntConsumer;
import org.apache.commons.io.input.ProxyInputStream;
import org.windrow.fact.Fact;
import org.windrow.http.RefusedException;
import org.windrow.model.input.InputException;
import org.windrow.model.json.Digest;
import org.windrow.model.runtime.ScratchFolder;
import org.windrow.text.Decimals;
import org.windrow.wording.Wording;

/** The body of a request, read up to a limit. One that declares more is refused unread. */
record Body(InputStream in, long declared, long limit) {
  private static final int PIECE_BYTES = 1 << 16;

  Body(InputStream in, HttpHeaders headers, long limit) {
    this(
        in,
        (long)
            Decimals.parse(String.valueOf(headers.getHeaderString(HttpHeaders.CONTENT_LENGTH)))
                .orElse(0),
        limit);
  }

  /** Its bytes, as a stream that refuses to go past the limit. */
  InputStream stream() {
    refuseAbove(declared);
    return new ProxyInputStream(in) {
      private long size;

      @Override
      protected void afterRead(int count) {
        size += Math.max(0, count);
        refuseAbove(size);
      }
    };
  }

  /** {@code reserve} is told of each piece before the next is read, and may refuse it. */
  byte[] bytes(IntConsumer reserve) {
    InputStream limited = stream();
    ByteArrayOutputStream content = new ByteArrayOutputStream();
    for (byte[] piece = next(limited); piece.length > 0; piece = next(limited)) {
      reserve.accept(piece.length);
      content.writeBytes(piece);
    }
    return content.toByteArray();
  }

  /** Streams the body to a file, and returns a hash of it. */
  String spool(Path file) throws IOException {
    InputStream limited = stream();
    Digest digest = new Digest();
    try (OutputStream out = ScratchFolder.write(file)) {
      for (byte[] piece = next(limited); piece.length > 0; piece = next(limited)) {
        digest.add(piece);
        out.write(piece);
      }
    }
    return digest.finish();
  }

  private static byte[] next(InputStream limited) {
    try {
      return limited.readNBytes(PIECE_BYTES);
    } catch (IOException e) {
      throw new InputException(Fact.of("upload.broke-off"), e);
    }
  }

  private void refuseAbove(long size) {
    if (size > limit) {
      throw new RefusedException(
          Response.Status.REQUEST_ENTITY_TOO_LARGE,
          Fact.of(
              "upload.too-large",
              "kilobytes",
              limit >> 10,
              "megabytes",
              limit >= 1 << 20 ? limit >> 20 : null),
          Wording.DEFAULT);
    }
  }
}
