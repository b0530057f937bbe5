package org.windrow.ingest.reading;

import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.windrow.spatial.Stats;
import org.windrow.text.Decimals;

/** Times as a spreadsheet counts them: days since 1900, with the time of day as the fraction. */
final class SpreadsheetTimes {
  private static final double DAY_OF_1970 = 25_569;
  private static final double DAY_OF_2100 = 73_051;
  private static final long DAY_MILLIS = 86_400_000;

  /** As days this is three minutes. As seconds it is quicker than any machine logs. */
  private static final double LONGEST_STEP_IN_DAYS = 0.002;

  private SpreadsheetTimes() {}

  /** Seconds since midnight are of the same size, so the steps decide. */
  static boolean areDays(double[] counts) {
    if (Arrays.stream(counts).anyMatch(count -> count < DAY_OF_1970 || count > DAY_OF_2100)) {
      return false;
    }
    return Stats.median(
            IntStream.range(1, counts.length)
                .mapToDouble(i -> Math.abs(counts[i] - counts[i - 1]))
                .filter(step -> step > 0)
                .toArray())
        < LONGEST_STEP_IN_DAYS;
  }

  /** Since 1970, to the millisecond. */
  static double seconds(double days) {
    return Math.rint((days - DAY_OF_1970) * DAY_MILLIS) / 1000;
  }

  static boolean isDay(String cell) {
    double count = number(cell);
    return count >= DAY_OF_1970 && count <= DAY_OF_2100 && count == Math.rint(count);
  }

  static boolean isShareOfDay(String cell) {
    return number(cell) > 0 && number(cell) < 1;
  }

  /** A whole day as a date, and a share of one as a time of day. Any other cell stays. */
  static String written(String cell) {
    double count = number(cell);
    if (count >= 0 && count < 1) {
      long millis = Math.min(Math.round(count * DAY_MILLIS), DAY_MILLIS - 1);
      return DateTimeFormatter.ISO_LOCAL_TIME.format(LocalTime.ofNanoOfDay(1_000_000 * millis));
    }
    return isDay(cell) ? Timeline.day(seconds(count)) : cell;
  }

  private static double number(String cell) {
    return Decimals.parse(cell.replace(',', '.')).orElse(Double.NaN);
  }
}
