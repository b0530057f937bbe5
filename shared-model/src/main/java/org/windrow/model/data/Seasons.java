package org.windrow.model.data;

import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A season is the year in which a harvest starts. A few stray dates, from a receiver with no fix,
 * are no season and do not start one. Times are in seconds since 1970, in any order, or NaN.
 */
public final class Seasons {
  private static final double DAY_SECONDS = 86_400;
  private static final double SEASON_GAP_SECONDS = 200 * DAY_SECONDS;

  /** No one piece of work on a field pauses for longer. */
  public static final double WORK_GAP_SECONDS = 45 * DAY_SECONDS;

  private static final double STRAY_SHARE = 0.02;

  /** A start takes so many readings, unless they are more than the stray share. */
  private static final int READINGS_OF_A_START = 10;

  /** Earlier times are a count of seconds, a time of day, or a clock that was never set. */
  public static final int FIRST_YEAR = 1985;

  private static final Pattern YEAR = Pattern.compile("(19|20)\\d\\d");

  private Seasons() {}

  public static int year(double time) {
    return Instant.ofEpochSecond((long) time).atOffset(ZoneOffset.UTC).getYear();
  }

  /** The year of the first time of each season among the times. */
  public static List<String> among(double[] times) {
    return spells(sorted(times), SEASON_GAP_SECONDS).stream()
        .map(season -> String.valueOf(year(season[0])))
        .toList();
  }

  /** The season of most of the times; empty if they are no dates, or of several seasons alike. */
  public static Optional<String> of(double[] times) {
    double[] dates = Arrays.stream(sorted(times)).filter(t -> year(t) >= FIRST_YEAR).toArray();
    if (dates.length <= STRAY_SHARE * times.length) {
      return Optional.empty();
    }
    return spells(dates, SEASON_GAP_SECONDS).stream()
        .filter(season -> 3L * season.length > 2L * dates.length)
        .flatMap(season -> spells(season, WORK_GAP_SECONDS).stream())
        .findFirst()
        .map(work -> work[(int) Math.min(READINGS_OF_A_START, STRAY_SHARE * work.length)])
        .map(start -> String.valueOf(year(start)));
  }

  /** Whether one season's name holds an earlier year than another's; empty if either holds none. */
  public static Optional<Boolean> isEarlier(@Nullable String season, @Nullable String than) {
    Matcher own = YEAR.matcher(String.valueOf(season));
    Matcher other = YEAR.matcher(String.valueOf(than));
    return own.find() && other.find()
        ? Optional.of(own.group().compareTo(other.group()) < 0)
        : Optional.empty();
  }

  private static double[] sorted(double[] times) {
    return Arrays.stream(times).filter(Double::isFinite).sorted().toArray();
  }

  /** Sorted times, cut at each gap of so many seconds, without the strays. */
  private static List<double[]> spells(double[] sorted, double gapSeconds) {
    List<double[]> spells = new ArrayList<>();
    int start = 0;
    for (int i = 1; i <= sorted.length; i++) {
      if (i == sorted.length || sorted[i] - sorted[i - 1] >= gapSeconds) {
        if (i - start > STRAY_SHARE * sorted.length) {
          spells.add(Arrays.copyOfRange(sorted, start, i));
        }
        start = i;
      }
    }
    return spells;
  }
}
