package org.windrow.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.NumberInput;
import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Numbers as text, the same in every locale and on every JDK. */
public final class Decimals {
  private static final int LONGEST_NUMBER = 64;

  private static final double[] POWERS =
      IntStream.rangeClosed(0, 15).mapToDouble(exponent -> Math.pow(10, exponent)).toArray();

  private static final byte[] PAIRS =
      IntStream.range(100, 200)
          .mapToObj(number -> String.valueOf(number).substring(1))
          .collect(Collectors.joining())
          .getBytes(UTF_8);

  private Decimals() {}

  /** The shortest plain decimal that reads back as the same number; empty if it is not finite. */
  public static String exact(double value) {
    if (!Double.isFinite(value)) {
      return "";
    }
    if (isWhole(value)) {
      return Long.toString((long) value);
    }
    return plain(NumberOutput.toString(value, true));
  }

  /**
   * Takes a number as Java prints it, and writes out its exponent unless that would take many
   * zeros.
   */
  public static String plain(String printed) {
    int mark = printed.indexOf('E');
    int exponent = mark < 0 ? 0 : Integer.parseInt(printed, mark + 1, printed.length(), 10);
    if (mark < 0 || exponent < -12 || exponent >= 15 || printed.endsWith("1.0E-12")) {
      return printed;
    }
    int first = printed.startsWith("-") ? 1 : 0;
    int end = printed.charAt(mark - 1) == '0' ? mark - 1 : mark;
    StringBuilder digits = new StringBuilder(32).append(printed, 0, first);
    if (exponent < 0) {
      return digits
          .append("0.00000000000", 0, 1 - exponent)
          .append(printed.charAt(first))
          .append(printed, first + 2, end)
          .toString();
    }
    return new BigDecimal(printed).toPlainString();
  }

  public static double significant(double value, int digits) {
    return new BigDecimal(value).round(new MathContext(digits)).doubleValue();
  }

  /** Four significant digits, for a log or a simulated file. */
  public static String brief(double value) {
    return Double.isFinite(value) ? exact(significant(value, 4)) : "unknown";
  }

  /** Reads a plain decimal with a point; empty for anything else. */
  public static OptionalDouble parse(String text) {
    if (text.length() > LONGEST_NUMBER || !hasOnlySignsOfANumber(text)) {
      return OptionalDouble.empty();
    }
    try {
      double value = NumberInput.parseDouble(text, true);
      return Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
    } catch (NumberFormatException notOne) {
      return OptionalDouble.empty();
    }
  }

  /** The library would also take Java's spellings, such as 1d and 0x1p3. */
  private static boolean hasOnlySignsOfANumber(String text) {
    for (int i = 0; i < text.length(); i++) {
      char next = text.charAt(i);
      if ((next < '0' || next > '9') && ".-+eE".indexOf(next) < 0) {
        return false;
      }
    }
    return !text.isEmpty();
  }

  /** A number for a result, where one that is not defined is left out. */
  public static @Nullable Double ifFinite(double value) {
    return Double.isFinite(value) ? value : null;
  }

  public static boolean isWhole(double value) {
    return value == Math.rint(value) && Math.abs(value) < 1e15;
  }

  /**
   * Writes a whole number or one of few decimals, and returns where it ends; −1 for any other. Most
   * readings are such, and this is several times quicker than the general way.
   */
  public static int writeShort(double value, byte[] buffer, int start) {
    double size = Math.abs(value);
    long whole = (long) size;
    int decimals = size < 1e6 ? 9 : 5;
    int fraction = 0;
    if (!(size < 1e15)) {
      return -1;
    }
    if (whole != size) {
      long digits = (long) (size * POWERS[decimals] + 0.5);
      if (size >= 1e10 || digits / POWERS[decimals] != size) {
        return -1;
      }
      fraction = (int) (digits - whole * (long) POWERS[decimals]);
    }
    int at = start;
    if (value < 0) {
      buffer[at++] = '-';
    }
    int length = 1;
    while (size >= POWERS[length]) {
      length++;
    }
    if (length > 9) {
      at = writeDigits((int) (whole / 1_000_000_000), length - 9, buffer, at);
      at = writeDigits((int) (whole % 1_000_000_000), 9, buffer, at);
    } else {
      at = writeDigits((int) whole, length, buffer, at);
    }
    if (fraction > 0) {
      buffer[at++] = '.';
      at = writeDigits(fraction, decimals, buffer, at);
      while (buffer[at - 1] == '0') {
        at--;
      }
    }
    return at;
  }

  /**
   * Two at a time, and by a multiplication, which the JVM's quick compiler would not make of a
   * division.
   */
  private static int writeDigits(int number, int count, byte[] buffer, int start) {
    int rest = number;
    int at = start + count;
    while (at - start >= 2) {
      int hundreds = (int) ((rest * 1_374_389_535L) >>> 37);
      int pair = 2 * (rest - 100 * hundreds);
      buffer[--at] = PAIRS[pair + 1];
      buffer[--at] = PAIRS[pair];
      rest = hundreds;
    }
    if (at > start) {
      buffer[start] = (byte) ('0' + rest);
    }
    return start + count;
  }
}
