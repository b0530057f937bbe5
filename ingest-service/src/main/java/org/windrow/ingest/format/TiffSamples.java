package org.windrow.ingest.format;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.windrow.model.input.InputException;

/**
 * How a TIFF stores a line's numbers: their size and type, and the predictor that they went
 * through.
 */
record TiffSamples(int bits, int format, int predictor, ByteOrder order, int perPixel) {
  private static final int SIGNED = 2;
  private static final int FLOAT = 3;

  TiffSamples {
    boolean whole = bits == 8 || bits == 16 || bits == 32 || bits == 64;
    if (bits < 1
        || (bits > 32 && !whole)
        || format > 4
        || predictor > 3
        || (!whole && (format == FLOAT || predictor > 1))
        || (format == FLOAT && bits == 8)) {
      throw InputException.of("format.sample-type");
    }
  }

  long bytes(int pixels) {
    return ((long) pixels * perPixel * bits + 7) / 8;
  }

  /** The line is used up. */
  void decode(byte[] line, double[] values) {
    ByteBuffer bytes =
        predictor == 3 ? ByteBuffer.wrap(regrouped(line)) : ByteBuffer.wrap(line).order(order);
    long[] before = new long[perPixel];
    for (int k = 0, sample = 0;
        k < values.length;
        k++, sample = sample + 1 == perPixel ? 0 : sample + 1) {
      long word =
          switch (bits) {
            case 8 -> bytes.get();
            case 16 -> bytes.getShort();
            case 32 -> bytes.getInt();
            case 64 -> bytes.getLong();
            default -> packed(line, (long) k * bits);
          };
      if (predictor == 2) {
        word += before[sample];
        before[sample] = word;
      }
      values[k] = number(word);
    }
  }

  private double number(long word) {
    int unused = 64 - bits;
    if (format != FLOAT) {
      return (double) (format == SIGNED ? word << unused >> unused : word << unused >>> unused);
    }
    if (bits > 16) {
      return bits == 64 ? Double.longBitsToDouble(word) : Float.intBitsToFloat((int) word);
    }
    int exponent = (int) (word >> 10) & 31;
    double size =
        exponent == 31
            ? Double.NaN
            : Math.scalb((word & 1023) + (exponent == 0 ? 0.0 : 1024), Math.max(1, exponent) - 25);
    return (word & 0x8000) == 0 ? size : -size;
  }

  private long packed(byte[] line, long firstBit) {
    long word = 0;
    for (long bit = firstBit; bit < firstBit + bits; bit++) {
      word = word << 1 | ((line[(int) (bit >> 3)] >> (7 - (bit & 7))) & 1);
    }
    return word;
  }

  /**
   * The floating-point predictor puts every number's highest byte first, then stores differences.
   */
  private byte[] regrouped(byte[] line) {
    for (int k = perPixel; k < line.length; k++) {
      line[k] = (byte) (line[k] + line[k - perPixel]);
    }
    int size = bits / 8;
    int count = line.length / size;
    byte[] numbers = new byte[line.length];
    for (int k = 0; k < count; k++) {
      for (int part = 0; part < size; part++) {
        numbers[k * size + part] = line[part * count + k];
      }
    }
    return numbers;
  }
}
