package org.windrow.ingest.reading;

import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Longitudes and latitudes as people and receivers write them. */
final class Angles {
  private static final String PART = "(\\d{1,5}(?:[.,]\\d+)?)";
  private static final String MARK = "[\\s°º˚:'\"′″’”´`d]";
  private static final Pattern ANGLE =
      Pattern.compile(
          "([NSEWL+\u2212-]?)\\s*%1$s(?:%2$s+%1$s)?(?:%2$s+%1$s)?%2$s*,?([NSEWL]?)"
              .formatted(PART, MARK),
          Pattern.CASE_INSENSITIVE);

  private Angles() {}

  /** Degrees, perhaps with minutes and seconds, and a sign or one of the axis's compass letters. */
  static OptionalDouble parse(String cell, boolean longitude) {
    Matcher angle = ANGLE.matcher(cell);
    if (cell.length() > 40 || !angle.matches()) {
      return OptionalDouble.empty();
    }
    String side = (angle.group(1) + angle.group(5)).toUpperCase(Locale.ROOT);
    double minutes = number(angle.group(3));
    double seconds = number(angle.group(4));
    if (!side.matches(longitude ? "[EWL+\u2212-]?" : "[NS+\u2212-]?")
        || minutes >= 60
        || seconds > 60) {
      return OptionalDouble.empty();
    }
    return OptionalDouble.of(
        (side.matches("[SW\u2212-]") ? -1 : 1)
            * (number(angle.group(2)) + minutes / 60 + seconds / 3600));
  }

  private static double number(@Nullable String part) {
    return part == null ? 0 : Double.parseDouble(part.replace(',', '.'));
  }

  /** From NMEA's degrees and minutes run together, as in 5127.0083; NaN if it cannot be that. */
  static double fromNmea(double packed) {
    double minutes = packed % 100;
    return Math.abs(minutes) < 60 ? (packed - minutes) / 100 + minutes / 60 : Double.NaN;
  }
}
