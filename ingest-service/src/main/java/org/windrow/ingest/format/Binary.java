package org.windrow.ingest.format;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;

/** Reading of binary files. */
final class Binary {
  private Binary() {}

  /**
   * The next bytes, little-endian. Memory grows only as they arrive, whatever length a file claims.
   */
  static ByteBuffer next(InputStream in, int length) throws IOException {
    if (length < 0) {
      throw new IOException("negative length");
    }
    byte[] bytes = in.readNBytes(length);
    if (bytes.length < length) {
      throw new EOFException();
    }
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Bytes from anywhere in a file, which must hold them. */
  static ByteBuffer at(FileChannel file, long position, int length) throws IOException {
    if (position < 0 || length < 0 || position > file.size() - length) {
      throw new EOFException();
    }
    return ByteBuffer.wrap(stretch(file, position, length).readNBytes(length));
  }

  /** A part of a file. Several may be read in turn. */
  static InputStream stretch(FileChannel file, long start, long length) {
    return new InputStream() {
      private long done;

      @Override
      public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
      }

      @Override
      public int read(byte[] bytes, int from, int wanted) throws IOException {
        if (wanted > 0 && done >= length) {
          return -1;
        }
        int count =
            file.read(
                ByteBuffer.wrap(bytes, from, (int) Math.min(wanted, length - done)), start + done);
        done += Math.max(0, count);
        return count;
      }
    };
  }
}
