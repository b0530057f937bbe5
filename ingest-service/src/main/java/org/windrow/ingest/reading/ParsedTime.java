package org.windrow.ingest.reading;

import static java.util.Objects.requireNonNullElse;

import java.time.Month;
import java.time.YearMonth;
import java.time.format.TextStyle;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.windrow.ingest.format.Header;

/**
 * A date, a time of day, or both, in any usual spelling. Times with no offset are taken as UTC.
 *
 * @param dayFirst seconds since 1970 if the day comes before the month; NaN if it cannot
 * @param monthFirst the same the other way round
 * @param ahead the seconds by which the local clock is ahead of those; NaN if they are stated to be
 *     UTC, which leaves that open
 */
record ParsedTime(
    double dayFirst, double monthFirst, boolean hasDate, boolean hasClock, double ahead) {
  private static final int DAY_SECONDS = 86_400;

  private static final Pattern FORM =
      Pattern.compile(
          "(?i)(?:(\\d{1,4}|\\p{L}{3,10})\\.?(?:[-/. ]| de )(\\d{1,2}|\\p{L}{3,10})\\.?(?:[-/. ]|,"
              + " | de )(\\d{4}|\\d{1,2})(?![:\\d])[T"
              + " ,_-]{0,3})?(?:(\\d{1,2})[:h](\\d{2})(?::(\\d{2}(?:[.,]\\d{1,9})?))?\\h?(?:([ap])\\.?"
              + " ?m\\.?)? ?(?:Z|UTC|GMT)?([+-]\\d{2}(?::?\\d{2})?)?)?");

  /** As in 20251014, 20251014150002 or 20251014T150002Z. */
  private static final Pattern COMPACT =
      Pattern.compile(
          "((?:19|20)\\d\\d)(0[1-9]|1[0-2])([0-3]\\d)(?:[T"
              + " _]?(\\d\\d)(\\d\\d)(\\d\\d)(Z|[+-][\\d:]{2,5})?)?");

  private static final Map<String, Integer> MONTHS = months();

  private static Map<String, Integer> months() {
    Map<String, Integer> months = new HashMap<>();
    for (String language : List.of("en", "es", "pt", "de", "fr")) {
      for (Month month : Month.values()) {
        for (TextStyle style :
            List.of(TextStyle.FULL, TextStyle.SHORT, TextStyle.SHORT_STANDALONE)) {
          months.put(
              Header.plain(month.getDisplayName(style, Locale.forLanguageTag(language))),
              month.getValue());
        }
      }
    }
    return Map.copyOf(months);
  }

  static Optional<ParsedTime> parse(String text) {
    Matcher match = FORM.matcher(text);
    if (text.isEmpty() || !match.matches()) {
      Matcher compact = COMPACT.matcher(text);
      return compact.matches()
          ? parse(
              compact.replaceFirst(compact.group(4) == null ? "$1-$2-$3" : "$1-$2-$3T$4:$5:$6$7"))
          : Optional.empty();
    }
    boolean hasClock = match.group(4) != null;
    double clock = hasClock ? clock(match) : 0;
    // A program that knows no zone writes UTC as an offset of zero.
    boolean utc = hasClock && ahead(match) == 0 && (match.group(8) != null || endsInZone(text));
    double ahead = utc ? Double.NaN : ahead(match);
    String first = match.group(1);
    if (first == null) {
      return Optional.of(new ParsedTime(clock, clock, false, hasClock, ahead))
          .filter(moment -> !Double.isNaN(clock));
    }
    String second = match.group(2);
    String third = match.group(3);
    boolean yearFirst = first.length() == 4 && Character.isDigit(first.charAt(0));
    double dayFirst = yearFirst ? seconds(first, second, third) : seconds(third, second, first);
    // Only the United States put the month first, and they do not write dates with dots.
    double monthFirst =
        yearFirst || text.startsWith(first + ".") ? dayFirst : seconds(third, first, second);
    if (Character.isLetter(first.charAt(0))) {
      dayFirst = monthFirst;
    }
    if (Character.isLetter(second.charAt(0))) {
      monthFirst = dayFirst;
    }
    return Double.isNaN(dayFirst + clock) && Double.isNaN(monthFirst + clock)
        ? Optional.empty()
        : Optional.of(new ParsedTime(dayFirst + clock, monthFirst + clock, true, hasClock, ahead));
  }

  ParsedTime plus(int seconds) {
    return new ParsedTime(dayFirst + seconds, monthFirst + seconds, hasDate, hasClock, ahead);
  }

  private static boolean endsInZone(String text) {
    return "ZCTzct".indexOf(text.charAt(text.length() - 1)) >= 0;
  }

  private static int ahead(Matcher match) {
    String offset = requireNonNullElse(match.group(8), "+00").replace(":", "") + "00";
    return (offset.startsWith("-") ? -60 : 60)
        * (60 * Integer.parseInt(offset, 1, 3, 10) + Integer.parseInt(offset, 3, 5, 10));
  }

  private static double clock(Matcher match) {
    int hour = Integer.parseInt(match.group(4));
    int minute = Integer.parseInt(match.group(5));
    if (hour > 24 || minute > 59) {
      return Double.NaN;
    }
    if (match.group(7) != null) {
      hour = hour % 12 + (match.group(7).equalsIgnoreCase("p") ? 12 : 0);
    }
    return 3600 * hour
        + 60 * minute
        - ahead(match)
        + (match.group(6) == null ? 0 : Double.parseDouble(match.group(6).replace(',', '.')));
  }

  private static double seconds(String yearText, String monthText, String dayText) {
    int month =
        Character.isDigit(monthText.charAt(0))
            ? Integer.parseInt(monthText)
            : MONTHS.getOrDefault(Header.plain(monthText), 0);
    if (!Character.isDigit(dayText.charAt(0)) || month < 1 || month > 12) {
      return Double.NaN;
    }
    int year = Integer.parseInt(yearText);
    YearMonth yearMonth = YearMonth.of(year < 100 ? year + (year < 80 ? 2000 : 1900) : year, month);
    int day = Integer.parseInt(dayText);
    return yearMonth.isValidDay(day)
        ? (double) yearMonth.atDay(day).toEpochDay() * DAY_SECONDS
        : Double.NaN;
  }
}
