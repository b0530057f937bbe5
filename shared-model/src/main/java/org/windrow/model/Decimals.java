package org.windrow.model;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Numbers as text, the same in every locale and on every JDK. */
public final class Decimals {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?");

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

  /** Reads a plain decimal with a point; empty for anything else. */
  public static OptionalDouble parse(String text) {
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
}
