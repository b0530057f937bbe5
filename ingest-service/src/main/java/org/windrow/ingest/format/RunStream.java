package org.windrow.ingest.format;

import java.io.IOException;
import java.io.InputStream;

/** A decoder that gives its bytes a run at a time. */
abstract class RunStream extends InputStream {
  final byte[] run = new byte[4096];
  private int position;
  private int length;

  /** Fills {@link #run} from its start, and says how far; −1 at the end. */
  abstract int next() throws IOException;

  private boolean fill() throws IOException {
    while (position == length) {
      length = next();
      position = 0;
    }
    return length > 0;
  }

  @Override
  public int read() throws IOException {
    return fill() ? Byte.toUnsignedInt(run[position++]) : -1;
  }

  @Override
  public int read(byte[] bytes, int from, int wanted) throws IOException {
    int done = 0;
    while (done < wanted && fill()) {
      int count = Math.min(wanted - done, length - position);
      System.arraycopy(run, position, bytes, from + done, count);
      position += count;
      done += count;
    }
    return done == 0 && wanted > 0 ? -1 : done;
  }
}
