package org.windrow.text;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Optional;

/**
 * Times spelled as 2025-10-14T15:00:02Z. Nearly all are, and the JDK's general parser is ten times
 * slower.
 */
public final class IsoSeconds {
  private static final String LAYOUT = "0000-00-00T00:00:00Z";

  /** Of the year 9999. */
  private static final long LAST_SECOND = 253_402_300_799L;

  private IsoSeconds() {}

  /** Empty for any other spelling, and for a time that does not exist. */
  public static Optional<Instant> parse(String text) {
    if (text.length() != LAYOUT.length()) {
      return Optional.empty();
    }
    for (int i = 0; i < text.length(); i++) {
      if (LAYOUT.charAt(i) == '0'
          ? text.charAt(i) < '0' || text.charAt(i) > '9'
          : text.charAt(i) != LAYOUT.charAt(i)) {
        return Optional.empty();
      }
    }
    try {
      return Optional.of(
          LocalDateTime.of(
                  100 * pair(text, 0) + pair(text, 2),
                  pair(text, 5),
                  pair(text, 8),
                  pair(text, 11),
                  pair(text, 14),
                  pair(text, 17))
              .toInstant(ZoneOffset.UTC));
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  /** As {@link Instant#toString} does. */
  public static String format(Instant time) {
    if (time.getNano() != 0 || time.getEpochSecond() < 0 || time.getEpochSecond() > LAST_SECOND) {
      return time.toString();
    }
    LocalDateTime utc = LocalDateTime.ofEpochSecond(time.getEpochSecond(), 0, ZoneOffset.UTC);
    char[] text = LAYOUT.toCharArray();
    int[] pairs = {
      utc.getYear() / 100,
      utc.getYear() % 100,
      utc.getMonthValue(),
      utc.getDayOfMonth(),
      utc.getHour(),
      utc.getMinute(),
      utc.getSecond()
    };
    for (int k = 0; k < pairs.length; k++) {
      int at = Math.max(0, 3 * k - 1);
      text[at] = (char) ('0' + pairs[k] / 10);
      text[at + 1] = (char) ('0' + pairs[k] % 10);
    }
    return new String(text);
  }

  private static int pair(String text, int at) {
    return 10 * (text.charAt(at) - '0') + text.charAt(at + 1) - '0';
  }
}
