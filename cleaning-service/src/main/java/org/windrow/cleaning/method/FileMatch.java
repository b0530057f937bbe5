package org.windrow.cleaning.method;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Points;

/**
 * Finds the live readings that a layer's file has too. A row of the file stands for one reading at
 * most. Machines' names are not compared: a file may have none, or others than the gateway's.
 */
final class FileMatch {
  private static final double METRES_PER_DEGREE = 111_320;
  private static final double SAME_TIME_SECONDS = 0.002;

  /** An export may round a position or shift it from the antenna. No other machine is so close. */
  private static final double NEARBY_METRES = 2.5;

  /** What rounding to six decimals of a degree does, and less than a fast logger's step. */
  private static final double SAME_PLACE_METRES = 0.1;

  /** The same for five decimals. */
  private static final double ROUNDED_PLACE_METRES = 1;

  private static final double SAME_VALUE_SHARE = 0.002;
  private static final double ZONE_STEP_SECONDS = 900;
  private static final double FURTHEST_ZONE_SECONDS = 14 * 3600;

  /** A time that more rows share is no clock's. */
  private static final int MOST_CANDIDATES = 2000;

  private final Table live;
  private final Table file;
  private final Points livePoints;
  private final Points filePoints;
  private final double[] liveTimes;
  private final double[] fileTimes;
  private final String[] liveSections;
  private final String[] fileSections;
  private final int[] byTime;
  private final BitSet matched = new BitSet();
  private final BitSet taken = new BitSet();

  private FileMatch(Table live, Table file) {
    this.live = live;
    this.file = file;
    livePoints = metres(live, file);
    filePoints = metres(file, file);
    liveTimes = live.column(ColumnRole.TIME.key());
    double[] times = file.numbersOrNaN(ColumnRole.TIME.key());
    fileTimes = times;
    liveSections = live.textsOrEmpty(ColumnRole.SECTION.key());
    fileSections = file.textsOrEmpty(ColumnRole.SECTION.key());
    int[] timed = Stats.where(times.length, row -> !Double.isNaN(times[row]));
    byTime = Stats.select(timed, Stats.order(Stats.select(times, timed)));
  }

  /** The live rows that the file lacks. Both are in the same units, and the live ones by time. */
  static int[] unmatched(Table live, Table file) {
    FileMatch match = new FileMatch(live, file);
    // The surest pairs go first, so that no reading takes its neighbour's row.
    match.byTime(SAME_TIME_SECONDS, NEARBY_METRES);
    match.byTime(1 - SAME_TIME_SECONDS, SAME_PLACE_METRES);
    match.byTime(match.fileIntervalSeconds() - SAME_TIME_SECONDS, NEARBY_METRES);
    match.byPlaceAndValue();
    return Stats.where(live.rows(), i -> !match.matched.get(i));
  }

  /** A table's positions on a plane that is true to scale where the {@code reference} lies. */
  static Points metres(Table table, Table reference) {
    double[] latitudes = Stats.finite(reference.numbersOrNaN("lat"));
    double scale = latitudes.length == 0 ? 1 : Math.cos(Math.toRadians(Stats.median(latitudes)));
    Points degrees = Points.lonLatOf(table);
    return Points.tabulate(
        table.rows(),
        i -> METRES_PER_DEGREE * scale * degrees.x()[i],
        i -> METRES_PER_DEGREE * degrees.y()[i]);
  }

  /** Up to a second. A reading that is so much later than a row is the next one. */
  private double fileIntervalSeconds() {
    double[] steps =
        Arrays.stream(
                Stats.tabulate(
                    Math.max(0, byTime.length - 1),
                    k -> fileTimes[byTime[k + 1]] - fileTimes[byTime[k]]))
            .filter(step -> step > 0)
            .toArray();
    return steps.length == 0 ? 1 : Math.min(1, Stats.median(steps));
  }

  private void byTime(double seconds, double metres) {
    int first = 0;
    for (int i = matched.nextClearBit(0); i < live.rows(); i = matched.nextClearBit(i + 1)) {
      while (first < byTime.length && fileTimes[byTime[first]] < liveTimes[i] - seconds) {
        first++;
      }
      int nearest = -1;
      double least = metres;
      int end = Math.min(byTime.length, first + MOST_CANDIDATES);
      for (int k = first; k < end && fileTimes[byTime[k]] <= liveTimes[i] + seconds; k++) {
        if (isFree(i, byTime[k]) && distance(i, byTime[k]) < least) {
          nearest = byTime[k];
          least = distance(i, nearest);
        }
      }
      pair(i, nearest);
    }
  }

  /** For a file whose times are local, counted or missing. */
  private void byPlaceAndValue() {
    if (matched.cardinality() == live.rows()) {
      return;
    }
    int[] free = Stats.where(file.rows(), row -> !taken.get(row) && isPlaced(filePoints, row));
    if (free.length == 0) {
      return;
    }
    KdTree tree = new KdTree(filePoints.select(free));
    List<String> measures =
        Stream.of(ColumnRole.VALUE, ColumnRole.WET_VALUE, ColumnRole.MASS_FLOW)
            .map(ColumnRole::key)
            .filter(key -> live.hasNumbers(key) && file.hasNumbers(key))
            .toList();
    for (int i : Stats.where(live.rows(), i -> !matched.get(i) && isPlaced(livePoints, i))) {
      int[] nearest = {-1};
      tree.within(
          livePoints.x()[i],
          livePoints.y()[i],
          ROUNDED_PLACE_METRES,
          (k, squared) -> {
            int row = free[k];
            if (isFree(i, row)
                && mayBeOnAnotherClock(i, row)
                && measures.stream()
                    .anyMatch(key -> agree(live.column(key)[i], file.column(key)[row]))
                && (nearest[0] < 0 || distance(i, row) < distance(i, nearest[0]))) {
              nearest[0] = row;
            }
          });
      pair(i, nearest[0]);
    }
  }

  private boolean mayBeOnAnotherClock(int reading, int row) {
    double apart = Math.abs(liveTimes[reading] - fileTimes[row]);
    return Double.isNaN(apart)
        || file.hasNumbers(Names.INFERRED_TIME)
        || (apart > ZONE_STEP_SECONDS / 2
            && apart < FURTHEST_ZONE_SECONDS + 1
            && Math.abs(Math.IEEEremainder(apart, ZONE_STEP_SECONDS)) < 1);
  }

  private static boolean agree(double one, double other) {
    return Math.abs(one - other) <= SAME_VALUE_SHARE * Math.abs(other);
  }

  private boolean isFree(int reading, int row) {
    return !taken.get(row)
        && (liveSections[reading].isEmpty()
            || fileSections[row].isEmpty()
            || liveSections[reading].equals(fileSections[row]));
  }

  /** Two that both lack a fix are at one place. */
  private double distance(int reading, int row) {
    double east = livePoints.x()[reading] - filePoints.x()[row];
    double north = livePoints.y()[reading] - filePoints.y()[row];
    return isPlaced(livePoints, reading) || isPlaced(filePoints, row)
        ? Math.sqrt(east * east + north * north)
        : 0;
  }

  private static boolean isPlaced(Points points, int i) {
    return !Double.isNaN(points.x()[i] + points.y()[i]);
  }

  private void pair(int reading, int row) {
    if (row >= 0) {
      matched.set(reading);
      taken.set(row);
    }
  }
}
