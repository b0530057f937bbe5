package org.windrow.cleaning.method;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Table;
import org.windrow.model.event.LiveBatch;
import org.windrow.model.event.LiveReading;

/** Live readings as a table, the same whatever their order of arrival and however often resent. */
record LiveTable(Table readings, Table attributes) {
  /** Rows are numbered by time, then machine and section, after {@code lastRow}. */
  static LiveTable of(List<LiveReading> arrived, List<String> attributeNames, int lastRow) {
    List<LiveReading> sorted = new ArrayList<>(arrived);
    sorted.sort(LiveReading.IDENTITY);
    List<LiveReading> rows = new ArrayList<>(sorted.size());
    for (LiveReading reading : sorted) {
      int last = rows.size() - 1;
      if (last < 0 || LiveReading.IDENTITY.compare(rows.get(last), reading) != 0) {
        rows.add(reading);
      } else if (!reading.equals(rows.get(last))
          && reading.toJson().toString().compareTo(rows.get(last).toJson().toString()) < 0) {
        // Two versions of one reading: any choice will do, if it does not depend on which came
        // first.
        rows.set(last, reading);
      }
    }
    Table readings =
        new Table(rows.size())
            .with("row", IntStream.rangeClosed(lastRow + 1, lastRow + rows.size()).toArray())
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
    return new LiveTable(readings, attributes);
  }
}
