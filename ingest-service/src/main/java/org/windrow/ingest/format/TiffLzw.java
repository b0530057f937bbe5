package org.windrow.ingest.format;

import java.io.IOException;
import java.io.InputStream;
import java.util.stream.IntStream;

/** LZW as TIFF 6.0 has it: the highest bit first, and codes that widen one entry early. */
final class TiffLzw extends RunStream {
  private static final int CLEAR = 256;
  private static final int END = 257;
  private static final int CODES = 4096;

  private final InputStream in;
  private final int[] prefixes = new int[CODES];
  private final byte[] endings = new byte[CODES];
  private final int[] prefixLengths = new int[CODES];
  private int size = END + 1;
  private int previous = -1;
  private int bits;
  private int held;

  TiffLzw(InputStream in) {
    this.in = in;
    IntStream.range(0, CLEAR).forEach(code -> endings[code] = (byte) code);
  }

  private int code() throws IOException {
    int width = size < 511 ? 9 : size < 1023 ? 10 : size < 2047 ? 11 : 12;
    for (; held < width; held += 8) {
      int next = in.read();
      if (next < 0) {
        return END;
      }
      bits = bits << 8 | next;
    }
    held -= width;
    return (bits >>> held) & ((1 << width) - 1);
  }

  @Override
  int next() throws IOException {
    int code = code();
    if (code == CLEAR || code == END) {
      size = END + 1;
      previous = -1;
      return code == END ? -1 : 0;
    }
    if (code > size || (code == size && previous < 0)) {
      throw new IOException("undefined code");
    }
    int known = code < size ? code : previous;
    int length = prefixLengths[known] + 1;
    for (int at = length - 1; at >= 0; at--) {
      run[at] = endings[known];
      known = prefixes[known];
    }
    if (code == size) {
      run[length++] = run[0];
    }
    if (previous >= 0 && size < CODES) {
      prefixes[size] = previous;
      prefixLengths[size] = prefixLengths[previous] + 1;
      endings[size++] = run[0];
    }
    previous = code;
    return length;
  }
}
