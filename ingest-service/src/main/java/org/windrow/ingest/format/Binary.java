package org.windrow.ingest.format;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Reading of binary files. */
final class Binary {
  private Binary() {}

  /**
   * The next bytes, little-endian. Memory grows only as they arrive, whatever length a file claims.
   */
  static ByteBuffer next(InputStream in, int length) throws IOException {
    if (length < 0) {
      throw new IOException("a negative length");
    }
    byte[] bytes = in.readNBytes(length);
    if (bytes.length < length) {
      throw new EOFException();
    }
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
