package org.windrow.text;


import com.fasterxml.jackson.core.io.NumberInput;
import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Numbers as text, the same in every locale and on every JDK. */
public final class Decimals {
  private static final int LONGEST_NUMBER = 64;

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
}
