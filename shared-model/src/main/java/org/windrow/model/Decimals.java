package org.windrow.model;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Numbers as text, the same in every locale and on every JDK. */
public final class Decimals {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?");

  private static final double[] POWERS =
      IntStream.rangeClosed(0, 15).mapToDouble(exponent -> Math.pow(10, exponent)).toArray();

  private Decimals() {}

  /** The shortest plain decimal that reads back as the same number; empty if it is not finite. */
  public static String exact(double value) {
    if (!Double.isFinite(value)) {
      return "";
    }
    if (isWhole(value)) {
      return Long.toString((long) value);
    }
    String text = NumberOutput.toString(value, true);
    boolean readable = Math.abs(value) > 1e-12 && Math.abs(value) < 1e15;
    return readable && text.indexOf('E') >= 0
        ? new BigDecimal(text).stripTrailingZeros().toPlainString()
        : text;
  }

  /** Four significant digits, for messages and summaries. */
  public static String brief(double value) {
    return Double.isFinite(value)
        ? exact(new BigDecimal(value).round(new MathContext(4)).doubleValue())
        : "unknown";
  }

  /** For sentences: two significant digits below 1, and three or the whole number above. */
  public static String rough(double value) {
    return Math.abs(value) >= 100
        ? exact(Math.rint(value))
        : exact(
            new BigDecimal(value)
                .round(new MathContext(Math.abs(value) < 1 ? 2 : 3))
                .doubleValue());
  }

  /** A brief number with its unit, if it has one. */
  public static String amount(double value, @Nullable String unit) {
    return unit == null || unit.isEmpty() ? brief(value) : brief(value) + " " + unit;
  }

  /** Reads a plain decimal with a point; empty for anything else. */
  public static OptionalDouble parse(String text) {
    double quick = parseShort(text);
    if (!Double.isNaN(quick)) {
      return OptionalDouble.of(quick);
    }
    if (text.length() > 64 || !NUMBER.matcher(text).matches()) {
      return OptionalDouble.empty();
    }
    double value = Double.parseDouble(text);
    return Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
  }

  /** A number for a result, where one that is not defined is left out. */
  public static @Nullable Double ifFinite(double value) {
    return Double.isFinite(value) ? value : null;
  }

  static boolean isWhole(double value) {
    return value == Math.rint(value) && Math.abs(value) < 1e15;
  }

  /**
   * Up to 15 digits and a power of ten are exact doubles, so their quotient is rightly rounded.
   * Else NaN.
   */
  private static double parseShort(String text) {
    long digits = 0;
    int count = 0;
    int point = -1;
    boolean negative = text.startsWith("-");
    for (int i = negative ? 1 : 0; i < text.length(); i++) {
      char next = text.charAt(i);
      if (next == '.' && point < 0) {
        point = count;
      } else if (next >= '0' && next <= '9' && ++count < POWERS.length) {
        digits = 10 * digits + (next - '0');
      } else {
        return Double.NaN;
      }
    }
    return count == 0
        ? Double.NaN
        : (negative ? -1 : 1) * (digits / POWERS[point < 0 ? 0 : count - point]);
  }

  /**
   * Writes a number of few decimals at the end of a buffer, and returns where it starts; −1 for any
   * other number. Most readings are such, and this is several times quicker than the general way.
   */
  static int writeShort(double value, char[] buffer) {
    int decimals = Math.abs(value) < 1e6 ? 9 : 5;
    long digits = Math.round(Math.abs(value) * POWERS[decimals]);
    if (Math.abs(value) >= 1e10 || digits / POWERS[decimals] != Math.abs(value)) {
      return -1;
    }
    for (; decimals > 0 && digits % 10 == 0; decimals--) {
      digits /= 10;
    }
    int at = buffer.length;
    for (int written = 0; digits > 0 || written <= decimals; written++, digits /= 10) {
      if (written == decimals && decimals > 0) {
        buffer[--at] = '.';
      }
      buffer[--at] = (char) ('0' + digits % 10);
    }
    if (value < 0) {
      buffer[--at] = '-';
    }
    return at;
  }
}
