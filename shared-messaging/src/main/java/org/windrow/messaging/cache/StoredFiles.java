package org.windrow.messaging.cache;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.windrow.model.event.Manifest;
import org.windrow.model.event.RecordKey;
import org.windrow.model.event.Topic;

/** Everything that the topic of files holds, whether or not a status names it. */
public final class StoredFiles {
  /** The chunks of one upload, and when the last of them was written. */
  public record ChunkSet(String name, String id, List<RecordKey> chunks, long writtenAt) {}

  /** A field's manifests by name, and its chunks. */
  public record Contents(Map<String, Manifest> manifests, List<ChunkSet> sets) {}

  private record Row(RecordKey key, long time) {
    List<String> nameAndSet() {
      return List.of(key.name(), key.item().replaceFirst("#.*", ""));
    }
  }

  private final Database database;
  private final RecordStore records;

  StoredFiles(Database database, RecordStore records) {
    this.records = records;
    this.database = database;
  }

  public List<String> fields() {
    return database.texts(
        "SELECT DISTINCT field FROM records WHERE topic = ?", Topic.FILES.kafkaName());
  }

  public Contents of(String field) {
    Map<String, Manifest> manifests = new TreeMap<>();
    Map<List<String>, List<Row>> sets = new LinkedHashMap<>();
    records
        .manifests(Topic.FILES, field)
        .forEach(manifest -> manifests.put(manifest.name(), manifest));
    database
        .query(
            "SELECT name, item, time FROM records WHERE topic = ? AND field = ? AND item != ''"
                + " ORDER BY name, item",
            row ->
                new Row(new RecordKey(field, row.getString(1), row.getString(2)), row.getLong(3)),
            Topic.FILES.kafkaName(),
            field)
        .forEach(
            row -> sets.computeIfAbsent(row.nameAndSet(), first -> new ArrayList<>()).add(row));
    return new Contents(
        manifests,
        sets.entrySet().stream()
            .map(
                set ->
                    new ChunkSet(
                        set.getKey().get(0),
                        set.getKey().get(1),
                        set.getValue().stream().map(Row::key).toList(),
                        set.getValue().stream().mapToLong(Row::time).max().orElseThrow()))
            .toList());
  }
}
