package org.windrow.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;

/** Text that is built as bytes, for outputs of millions of numbers. It is for one thread. */
public final class Utf8Buffer {
  private static final int LONGEST_SHORT_NUMBER = 26;

  private byte[] bytes;
  private int size;

  public Utf8Buffer(int expectedBytes) {
    bytes = new byte[expectedBytes];
  }

  public int size() {
    return size;
  }

  /** Takes an ASCII character. */
  public Utf8Buffer add(char mark) {
    reserve(1);
    bytes[size++] = (byte) mark;
    return this;
  }

  public Utf8Buffer add(String text) {
    return add(text.getBytes(UTF_8));
  }

  public Utf8Buffer add(byte[] more) {
    return add(more, 0, more.length);
  }

  public Utf8Buffer add(byte[] more, int from, int to) {
    reserve(to - from);
    System.arraycopy(more, from, bytes, size, to - from);
    size += to - from;
    return this;
  }

  /** As {@link Decimals#exact} writes it. */
  public Utf8Buffer addNumber(double value) {
    return addIfShort(value) ? this : add(Decimals.exact(value));
  }

  /** Adds a whole number or one of few decimals. False, and adds nothing, for any other. */
  public boolean addIfShort(double value) {
    reserve(LONGEST_SHORT_NUMBER);
    int end = Decimals.writeShort(value, bytes, size);
    size = Math.max(size, end);
    return end >= 0;
  }

  /** Ends a list, in which every item was followed by a comma. */
  public Utf8Buffer close(char bracket) {
    size -= bytes[size - 1] == ',' ? 1 : 0;
    return add(bracket);
  }

  public byte[] toArray() {
    return Arrays.copyOf(bytes, size);
  }

  /** Writes all that it holds, and is then empty. */
  public void moveTo(OutputStream out) throws IOException {
    out.write(bytes, 0, size);
    size = 0;
  }

  private void reserve(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * (size + more));
    }
  }
}
