package org.windrow.ingest.format;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.windrow.text.Decimals;

/**
 * The logs that one machine wrote side by side, as one. A log holds only 255 values, so a large
 * machine has several.
 */
final class ParallelLogs {
  private static final double SAME_PLACE_DEGREES = 0.001;
  private static final int MOST_LOGS = 64;

  private final List<TimeLog> logs = new ArrayList<>();

  private ParallelLogs() {}

  static List<ParallelLogs> grouped(List<TimeLog> logs) {
    List<ParallelLogs> groups = new ArrayList<>();
    for (TimeLog log : logs) {
      Optional<ParallelLogs> group = groups.stream().filter(each -> each.takes(log)).findFirst();
      if (group.isEmpty()) {
        groups.add(new ParallelLogs());
      }
      group.orElse(groups.get(groups.size() - 1)).logs.add(log);
    }
    return groups;
  }

  /** A second combine logs at the same time too, but it measures what the first does. */
  private boolean takes(TimeLog log) {
    TimeLog first = logs.get(0);
    if (logs.size() == MOST_LOGS
        || 2 * (Math.min(log.end, first.end) - Math.max(log.start, first.start))
            <= Math.min(log.end - log.start, first.end - first.start)) {
      return false;
    }
    Coordinate here = log.firstPosition;
    Coordinate there = first.firstPosition;
    List<TimeLog.Key> measures =
        log.keys.stream().filter(key -> Channel.isMeasure(key.ddi())).toList();
    return (here == null
            || there == null
            || here.distance(there) < SAME_PLACE_DEGREES
            || measures.isEmpty())
        && logs.stream().allMatch(other -> Collections.disjoint(measures, other.keys));
  }

  List<TimeLog> logs() {
    return logs;
  }

  /**
   * Passes on a row for each record of the log that leads, with the latest values of all. Returns
   * false once {@code action} has.
   */
  boolean rows(
      MachineState state,
      List<String> columns,
      BiPredicate<List<String>, @Nullable Geometry> action)
      throws IOException {
    List<TimeLog.Records> open = new ArrayList<>();
    try {
      state.reset();
      List<TimeLog.Update> updates = new ArrayList<>();
      for (TimeLog log : logs) {
        open.add(log.new Records());
        updates.add(state.updates(log));
      }
      String machine = state.machine();
      int leading = logs.indexOf(state.leadingLog());
      boolean[] more = new boolean[logs.size()];
      for (int k = 0; k < more.length; k++) {
        more[k] = open.get(k).next();
      }
      for (TimeLog.Records lead = open.get(leading); more[leading]; more[leading] = lead.next()) {
        lead.values(updates.get(leading));
        for (int k = 0; k < more.length; k++) {
          for (;
              k != leading && more[k] && open.get(k).time <= lead.time;
              more[k] = open.get(k).next()) {
            open.get(k).values(updates.get(k));
          }
        }
        List<String> cells = new ArrayList<>(List.of(lead.timeText(), machine));
        columns.forEach(column -> cells.add(Decimals.exact(state.value(column))));
        if (!action.test(
            cells,
            lead.position == null ? null : FeatureRows.GEOMETRY.createPoint(lead.position))) {
          return false;
        }
      }
      return true;
    } finally {
      for (TimeLog.Records records : open) {
        records.close();
      }
    }
  }
}
