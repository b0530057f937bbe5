package org.windrow.cleaning.method;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Table;
import org.windrow.model.event.LiveBatch;
import org.windrow.model.event.LiveReading;
import org.windrow.model.field.LiveUnits;
import org.windrow.model.job.Task;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.DrivingOrder;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.TiedTimes;

/**
 * Live readings as a table, each once, by time, machine, section and place. Their order of arrival
 * decides only which version of a reading counts.
 *
 * @param corrected the rows that came in more than one version
 */
record LiveTable(Table readings, Table attributes, BitSet corrected) {
  /** Takes them in the order of the log. */
  static LiveTable of(List<LiveReading> arrived, List<String> attributeNames) {
    List<LiveReading> sorted = new ArrayList<>(arrived);
    // The sort is stable, so a reading's versions stay in the order of the log.
    sorted.sort(LiveReading.IDENTITY);
    List<LiveReading> rows = new ArrayList<>(sorted.size());
    BitSet corrected = new BitSet();
    for (LiveReading reading : sorted) {
      int last = rows.size() - 1;
      if (last < 0 || LiveReading.IDENTITY.compare(rows.get(last), reading) != 0) {
        rows.add(reading);
      } else if (!reading.equals(rows.get(last))) {
        rows.set(last, reading);
        corrected.set(last);
      }
    }
    Table readings =
        new Table(rows.size())
            .with("machine", LiveBatch.texts(rows, LiveReading::machine))
            .with(
                "time", LiveBatch.numbers(rows, reading -> reading.time().toEpochMilli() / 1000.0))
            .with("section", LiveBatch.texts(rows, LiveReading::section))
            .with("lon", LiveBatch.numbers(rows, LiveReading::lon))
            .with("lat", LiveBatch.numbers(rows, LiveReading::lat));
    Set<ColumnRole> logged = EnumSet.noneOf(ColumnRole.class);
    rows.forEach(reading -> logged.addAll(reading.measured().keySet()));
    for (ColumnRole role : ColumnRole.LOGGED) {
      if (logged.contains(role)) {
        readings.with(role.key(), LiveBatch.numbers(rows, reading -> reading.measured().get(role)));
      }
    }
    Table attributes = new Table(rows.size());
    for (String name : attributeNames) {
      if (rows.stream().anyMatch(reading -> reading.attributes().containsKey(name))) {
        attributes.with(
            name, LiveBatch.texts(rows, reading -> reading.attributes().getOrDefault(name, "")));
      }
    }
    return new LiveTable(readings, attributes, corrected);
  }

  /** From the layer's {@code liveUnits} to those of each role, and its values to {@code unit}. */
  LiveTable converted(Task.CleanLayer task, String unit, @Nullable String crop) {
    Map<ColumnRole, String> units = task.liveUnits();
    if (units == null) {
      return this;
    }
    Table converted = readings.copy();
    units.forEach(
        (role, given) -> {
          if (readings.hasNumbers(role.key())) {
            double factor = LiveUnits.factor(role, given, unit, crop);
            double[] sent = readings.column(role.key());
            converted.with(role.key(), Stats.tabulate(sent.length, i -> sent[i] * factor));
          }
        });
    return new LiveTable(converted, attributes, corrected);
  }

  /**
   * A logger that is faster than its clock gives several readings one time. As in a file, they are
   * spread over that second or minute, in the order of driving.
   */
  LiveTable timed() {
    double[] sent = readings.column("time");
    String[] machines = readings.textColumn("machine");
    String[] sections = readings.textColumn("section");
    if (IntStream.range(1, sent.length)
        .noneMatch(
            i ->
                sent[i] == sent[i - 1]
                    && machines[i].equals(machines[i - 1])
                    && sections[i].equals(sections[i - 1]))) {
      return this;
    }
    Points metres = FileMatch.metres(readings, readings);
    double[] times = sent.clone();
    for (int[] rows : Groups.byKey(sent.length, i -> List.of(machines[i], sections[i])).members()) {
      double[] own = Stats.select(sent, rows);
      // A logger's first second may happen to be a whole minute.
      double step = Math.min(TiedTimes.clockStep(own), own[0] == own[own.length - 1] ? 1 : 60);
      // No two of these rows share both time and place, so no value has to tell them apart.
      TiedTimes.spread(DrivingOrder.of(rows, sent, metres, sent), sent, step, times);
    }
    return new LiveTable(readings.copy().with("time", times), attributes, corrected)
        .select(Stats.order(times));
  }

  LiveTable select(int[] rows) {
    BitSet among = new BitSet();
    IntStream.range(0, rows.length).filter(k -> corrected.get(rows[k])).forEach(among::set);
    return new LiveTable(readings.select(rows), attributes.select(rows), among);
  }

  Table numberedAfter(int lastRow) {
    return readings
        .copy()
        .with("row", IntStream.rangeClosed(lastRow + 1, lastRow + readings.rows()).toArray());
  }
}
