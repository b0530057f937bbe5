package org.windrow.messaging.cache;

import java.util.List;
import java.util.stream.Collectors;

/** A field's live readings as the {@link FieldIndex} writes and reads them. */
record LiveIndexing(
    Database database, LiveArchive archive, LiveMarks marks, LiveClearings clearings) {
  /** What the index says of them. */
  record Indexed(List<LiveArchive.Layer> layers, List<LiveClearings.Clearing> clearings) {}

  /** Leaves a field's kept batches to the archive. The partition must have no voids. */
  Indexed index(int partition, String field) {
    database
        .query(
            "SELECT layer, at, readings, LENGTH(value), kept FROM live WHERE field = ? AND kept IS"
                + " NOT NULL",
            row ->
                new LiveArchive.Layer(
                    row.getString(1),
                    row.getLong(2),
                    row.getLong(2),
                    row.getLong(3),
                    row.getLong(4),
                    List.of(new LiveArchive.Stretch(row.getLong(5), row.getLong(5)))),
            field)
        .stream()
        .collect(Collectors.groupingBy(LiveArchive.Layer::id))
        .values()
        .forEach(batches -> archive.add(partition, field, LiveArchive.Layer.of(batches)));
    database.execute("DELETE FROM live WHERE field = ? AND kept IS NOT NULL", field);
    return new Indexed(archive.layers(field, false), clearings.of(field));
  }

  void replace(int partition, String field, Indexed indexed) {
    List.of("archive", "clears")
        .forEach(table -> database.execute("DELETE FROM " + table + " WHERE field = ?", field));
    indexed.layers().forEach(layer -> archive.add(partition, field, layer));
    indexed.clearings().forEach(clearing -> clearings.note(partition, field, clearing));
    marks.recount(field);
  }
}
