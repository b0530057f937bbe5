package org.windrow.ingest;

import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntConsumer;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;
import org.windrow.model.json.Digest;
import org.windrow.text.Decimals;
import org.windrow.wording.Wording;

/** The body of a request, read up to a limit. One that declares more is refused unread. */
record Body(InputStream in, HttpHeaders headers, long limit) {
  private static final int PIECE_BYTES = 1 << 16;

  /** {@code reserve} is told of each piece before the next is read, and may refuse it. */
  byte[] bytes(IntConsumer reserve) {
    refuseDeclaredExcess();
    ByteArrayOutputStream content = new ByteArrayOutputStream();
    for (byte[] piece = next(); piece.length > 0; piece = next()) {
      refuseAbove((long) content.size() + piece.length);
      reserve.accept(piece.length);
      content.writeBytes(piece);
    }
    return content.toByteArray();
  }

  /** Streams the body to a file, and returns a hash of it. */
  String spool(Path file) throws IOException {
    refuseDeclaredExcess();
    long size = 0;
    Digest digest = new Digest();
    try (OutputStream out = Files.newOutputStream(file)) {
      for (byte[] piece = next(); piece.length > 0; piece = next()) {
        size += piece.length;
        refuseAbove(size);
        digest.add(piece);
        out.write(piece);
      }
    }
    return digest.finish();
  }

  private byte[] next() {
    try {
      return in.readNBytes(PIECE_BYTES);
    } catch (IOException e) {
      throw new InputException(Fact.of("upload.broke-off"), e);
    }
  }

  private void refuseDeclaredExcess() {
    refuseAbove(
        (long)
            Decimals.parse(String.valueOf(headers.getHeaderString(HttpHeaders.CONTENT_LENGTH)))
                .orElse(0));
  }

  private void refuseAbove(long size) {
    if (size > limit) {
      throw new WebApplicationException(
          Wording.DEFAULT.say(
              "upload.too-large",
              "kilobytes",
              limit >> 10,
              "megabytes",
              limit >= 1 << 20 ? limit >> 20 : null),
          Response.Status.REQUEST_ENTITY_TOO_LARGE);
    }
  }
}
