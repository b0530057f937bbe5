package org.windrow.ingest.reading;

import java.util.Optional;

/**
 * Parses a log's times once a minute, however they are spelled. In between, a text differs from the
 * one that was parsed only in its seconds.
 */
final class SuccessiveTimes {
  private String known = "";
  private Optional<ParsedTime> parsed = Optional.empty();

  /** Where the seconds stand in the known text; 0 if it has none. */
  private int at;

  Optional<ParsedTime> parse(String text) {
    if (text.equals(known)) {
      return parsed;
    }
    if (at > 0
        && text.length() == known.length()
        && text.regionMatches(0, known, 0, at)
        && text.regionMatches(at + 2, known, at + 2, text.length() - at - 2)
        && seconds(text) >= 0) {
      int later = seconds(text) - seconds(known);
      return parsed.map(time -> time.plus(later));
    }
    known = text;
    parsed = ParsedTime.parse(text);
    int colon = text.indexOf(':');
    // In 15h00+02:00 or 15:00+02:00, no colon comes three places after the first.
    at = parsed.isPresent() && colon > 0 && text.startsWith(":", colon + 3) ? colon + 4 : 0;
    return parsed;
  }

  private int seconds(String text) {
    int tens = text.charAt(at) - '0';
    int ones = text.charAt(at + 1) - '0';
    return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? 10 * tens + ones : -1;
  }
}
