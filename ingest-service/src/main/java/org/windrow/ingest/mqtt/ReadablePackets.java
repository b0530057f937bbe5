package org.windrow.ingest.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.SocketTimeoutException;
import org.windrow.model.input.Limits;

/**
 * What a broker sends, with every message made one that Paho can take. Paho drops the connection at
 * a topic with certain characters, such as an emoji, and at a message that does not fit the heap.
 * The broker then sends that message first on every new connection, so nothing else comes again.
 *
 * <p>Such a topic gets a '?' for each byte beyond printable ASCII. A message that is too large is
 * cut, to a size that the inbox still refuses. Only the client's receiving thread reads this.
 */
final class ReadablePackets extends InputStream {
  private static final int PUBLISH = 3;
  private static final int LARGEST_PACKET_BYTES = Limits.LIVE_REQUEST_BYTES + (1 << 20);

  /** From here on Unicode has code points that are no characters, and marks of bad UTF-8. */
  private static final char FIRST_DOUBTFUL = 0xFDD0;

  private final InputStream in;

  /** A packet is its header and topic, then bytes to pass on, then bytes to drop. */
  private ByteArrayInputStream head = new ByteArrayInputStream(new byte[0]);

  private int toPass;
  private int toDrop;

  ReadablePackets(InputStream in) {
    this.in = new BufferedInputStream(in);
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (length == 0) {
      return 0;
    }
    if (head.available() == 0 && toPass == 0 && !nextPacket()) {
      return -1;
    }
    if (head.available() > 0) {
      return head.read(into, offset, length);
    }
    int count = in.read(into, offset, Math.min(length, toPass));
    toPass -= Math.max(0, count);
    return count;
  }

  private boolean nextPacket() throws IOException {
    for (; toDrop > 0; toDrop--) {
      if (in.read() < 0) {
        return false;
      }
    }
    int type = in.read();
    if (type < 0) {
      return false;
    }
    int size = 0;
    for (int shift = 0, digit = 0x80; digit >= 0x80 && shift < 28; shift += 7) {
      digit = nextByte();
      size |= (digit & 0x7F) << shift;
    }
    toPass = Math.min(size, LARGEST_PACKET_BYTES);
    toDrop = size - toPass;
    ByteArrayOutputStream start = new ByteArrayOutputStream();
    start.write(type);
    int rest = toPass;
    for (; rest >= 0x80; rest >>= 7) {
      start.write(rest | 0x80);
    }
    start.write(rest);
    if (type >> 4 == PUBLISH) {
      byte[] topic = new byte[(nextByte() << 8) | nextByte()];
      for (int i = 0; i < topic.length; i++) {
        topic[i] = (byte) nextByte();
      }
      toPass -= 2 + topic.length;
      if (toPass < 0) {
        throw new IOException("the broker sent a topic that is longer than its packet");
      }
      start.write(topic.length >> 8);
      start.write(topic.length);
      start.writeBytes(readable(topic));
    }
    head = new ByteArrayInputStream(start.toByteArray());
    return true;
  }

  /** Paho has its socket time out each second, and half a header cannot be given back. */
  private int nextByte() throws IOException {
    while (true) {
      try {
        int next = in.read();
        if (next < 0) {
          throw new EOFException();
        }
        return next;
      } catch (SocketTimeoutException e) {
        if (Thread.currentThread().isInterrupted()) {
          throw new IOException(e);
        }
      }
    }
  }

  private static byte[] readable(byte[] topic) {
    if (new String(topic, UTF_8).chars().anyMatch(ReadablePackets::isDoubtful)) {
      for (int i = 0; i < topic.length; i++) {
        topic[i] = topic[i] < ' ' || topic[i] > '~' ? (byte) '?' : topic[i];
      }
    }
    return topic;
  }

  private static boolean isDoubtful(int unit) {
    return Character.isISOControl(unit)
        || Character.isSurrogate((char) unit)
        || unit >= FIRST_DOUBTFUL;
  }

  @Override
  public int available() throws IOException {
    return head.available() + in.available();
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
