package org.windrow.dashboard.export;

import java.util.Arrays;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.windrow.text.Decimals;

/**
 * The unit in which a column is given, and what takes its stored numbers there.
 *
 * @param label as in "bu/ac per (lb/ac)^2"; empty if it has none, or none is known
 */
record ColumnUnit(String label, double factor) {
  static final ColumnUnit NONE = new ColumnUnit("", 1);

  /** More than any measurement has, and too few for the noise of a conversion. */
  private static final int DIGITS = 11;

  /** A treatment is read by people, and matched between tables. */
  private static final int DIGITS_IN_A_TEXT = 6;

  private static final int LONGEST_SHORT_UNIT = 6;

  ColumnUnit power(int exponent) {
    return label.isEmpty()
        ? this
        : new ColumnUnit(
            (label.contains("/") ? "(" + label + ")" : label) + "^" + exponent,
            Math.pow(factor, exponent));
  }

  ColumnUnit per(ColumnUnit other) {
    return other.label.isEmpty()
        ? this
        : new ColumnUnit((label + " per " + other.label).strip(), factor / other.factor);
  }

  double convert(double stored) {
    return factor == 1 ? stored : rounded(stored * factor, DIGITS);
  }

  /** Takes a treatment, or several with commas between them. Names stay as they are. */
  String convert(String stored) {
    return factor == 1
        ? stored
        : Arrays.stream(stored.split(", ", -1))
            .map(this::treatment)
            .collect(Collectors.joining(", "));
  }

  private String treatment(String text) {
    OptionalDouble rate = Decimals.parse(text);
    return rate.isEmpty()
        ? text
        : Decimals.exact(rounded(rate.getAsDouble() * factor, DIGITS_IN_A_TEXT));
  }

  private static double rounded(double value, int digits) {
    double scale = Math.pow(10, digits - Math.ceil(Math.log10(Math.abs(value))));
    return Double.isFinite(scale) && scale >= 1 ? Math.rint(value * scale) / scale : value;
  }

  /** As in value_bu_ac and variance_bu_ac_sq. */
  String name(String column) {
    String unit =
        label
            .toLowerCase(Locale.ROOT)
            .replace("^2", " sq")
            .replace("^3", " cu")
            .replace("%", " pct")
            .replaceAll("[^\\p{L}\\p{N}]+", " ")
            .strip()
            .replace(' ', '_');
    return unit.isEmpty() ? column : column + "_" + unit;
  }

  /** The same in a shapefile's ten characters, as in value_buac. */
  String shortName(String column) {
    String full = name(column);
    if (full.length() <= Dbase.NAME_LENGTH || full.equals(column)) {
      return full;
    }
    String unit = name("").replace("seeds", "sds").replaceAll("short|dry|[\\W_]", "");
    unit = StringUtils.left(unit, LONGEST_SHORT_UNIT);
    return StringUtils.left(column, Dbase.NAME_LENGTH - 1 - unit.length()) + "_" + unit;
  }
}
