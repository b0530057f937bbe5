package org.windrow.messaging.cache;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.windrow.model.event.Manifest;
import org.windrow.model.event.RecordKey;
import org.windrow.model.event.Topic;
import org.windrow.model.json.Json;

/**
 * The newest record of each key: descriptions, statuses, manifests and chunks. The last two may be
 * left in Kafka.
 */
final class RecordStore {
  static final String KEY = " WHERE topic = ? AND field = ? AND name = ? AND item = ?";
  private static final String EMPTY = "UPDATE records SET value = NULL, used = NULL";

  /** Where the records of one result lie whose items start alike, as the chunks of a set do. */
  record Places(
      Topic topic,
      String name,
      String prefix,
      long time,
      List<String> items,
      List<Long> offsets,
      List<Integer> sizes) {}

  private record Row(int partition, long offset, byte @Nullable [] value) {}

  private record Place(Topic topic, String name, String item, long time, long offset, int size) {
    String prefix() {
      return item.substring(0, item.lastIndexOf('#') + 1);
    }
  }

  private final Database database;
  private final Clock clock;
  private final RecordFetcher backing;
  private final ChunkDeleter chunkDeleter;

  RecordStore(Database database, Clock clock, RecordFetcher backing, ChunkDeleter chunkDeleter) {
    this.database = database;
    this.clock = clock;
    this.backing = backing;
    this.chunkDeleter = chunkDeleter;
  }

  static void create(Database database) {
    database.create(
        "TABLE records (topic TEXT, part INT, field TEXT, name TEXT, item TEXT, time INT, trace"
            + " TEXT, at INT, size INT, used INT, value BLOB, PRIMARY KEY (topic, field, name,"
            + " item))",
        "INDEX by_partition ON records (part, topic)",
        "INDEX by_use ON records (used) WHERE used IS NOT NULL",
        "INDEX of_no_farm ON records (topic, field) WHERE instr(field, '.') = 0 AND item = ''");
  }

  void apply(Event event) {
    RecordKey key = event.key();

    byte[] value = event.value();
    if (value == null) {
      if (!chunkDeleter.take(event.topic(), key)) {
        database.execute("DELETE FROM records" + KEY, arguments(event.topic(), key));
      }
      return;
    }
    chunkDeleter.spare(event.topic(), key);
    boolean stored = isWorthStoring(event.partition(), key, value);
    database.execute(
        "INSERT OR REPLACE INTO records VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        event.topic().kafkaName(),
        event.partition(),
        key.field(),
        key.name(),
        key.item(),
        event.timestamp(),
        event.trace(),
        event.offset(),
        value.length,
        stored && event.topic().content() == Topic.Content.DOCUMENTS ? clock.millis() : null,
        stored ? value : null);
  }

  private boolean isWorthStoring(int partition, RecordKey key, byte[] value) {
    return key.item().isEmpty() || backing.stores(partition, value.length);
  }

  /** Those of {@link #KEY}. */
  static Object[] arguments(Topic topic, RecordKey key) {
    return List.of(topic.kafkaName(), key.field(), key.name(), key.item()).toArray();
  }

  Optional<Long> size(Topic topic, RecordKey key) {
    return database.first(
        "SELECT size FROM records" + KEY, row -> row.getLong(1), arguments(topic, key));
  }

  /** A record's time and its trace, if it has one. */
  Optional<Map.Entry<Long, String>> trace(Topic topic, RecordKey key) {
    return database.first(
        "SELECT time, trace FROM records" + KEY + " AND trace IS NOT NULL",
        row -> Map.entry(row.getLong(1), row.getString(2)),
        arguments(topic, key));
  }

  /** Empty if there is no such record, or if Kafka has already dropped it for a newer one. */
  Optional<byte[]> value(Topic topic, RecordKey key) {
    return values(topic, List.of(key)).map(values -> values.get(0));
  }

  /** The same for all of some records of one field. Those in Kafka are fetched in one read. */
  Optional<List<byte[]>> values(Topic topic, List<RecordKey> keys) {
    Map<RecordKey, byte[]> values = new HashMap<>();
    NavigableMap<Long, RecordKey> elsewhere = new TreeMap<>();
    int partition = 0;
    for (RecordKey key : keys) {
      Row row =
          database
              .first(
                  "SELECT part, at, value FROM records" + KEY,
                  found -> new Row(found.getInt(1), found.getLong(2), found.getBytes(3)),
                  arguments(topic, key))
              .orElse(null);
      if (row == null) {
        return Optional.empty();
      }
      partition = row.partition();
      if (row.value() != null) {
        values.put(key, row.value());
      } else {
        elsewhere.put(row.offset(), key);
      }
    }
    if (!elsewhere.isEmpty()) {
      fetch(topic, partition, elsewhere, values);
    }
    return values.size() < keys.size()
        ? Optional.empty()
        : Optional.of(keys.stream().map(key -> requireNonNull(values.get(key))).toList());
  }

  private void fetch(
      Topic topic,
      int partition,
      NavigableMap<Long, RecordKey> wanted,
      Map<RecordKey, byte[]> values) {
    backing.read(
        topic,
        partition,
        wanted.firstEntry().getValue().field(),
        wanted.firstKey(),
        wanted.lastKey(),
        event -> {
          if (event.key().equals(wanted.get(event.offset()))) {
            values.put(event.key(), requireNonNull(event.value()));
          }
          return true;
        });
    wanted.forEach(
        (offset, key) -> {
          byte[] value = values.get(key);
          if (value != null && isWorthStoring(partition, key, value)) {
            database.execute(
                "UPDATE records SET value = ?, used = ?" + KEY + " AND at = ?",
                value,
                clock.millis(),
                topic.kafkaName(),
                key.field(),
                key.name(),
                key.item(),
                offset);
          }
        });
  }

  /** Every result that a field has on a topic, in order of name. */
  List<Manifest> manifests(Topic topic, String field) {
    List<String> names =
        database.texts(
            "SELECT name FROM records WHERE topic = ? AND field = ? AND item = '' ORDER BY name",
            topic.kafkaName(),
            field);
    return names.stream()
        .flatMap(name -> value(topic, RecordKey.of(field, name)).stream())
        .map(json -> Json.read(json, Manifest.class))
        .toList();
  }

  void forget(Topic topic, int partition) {
    database.gradually(
        "DELETE FROM records", "records", "part = ? AND topic = ?", partition, topic.kafkaName());
  }

  /** Leaves a partition's chunks to Kafka. */
  void evict(int partition) {
    database.gradually(
        EMPTY, "records", "part = ? AND item != '' AND +used IS NOT NULL", partition);
  }

  /** Leaves to Kafka some of the values that were stored longest ago. False if there are none. */
  boolean evictOldest() {
    return database.changeSome(EMPTY, "records", "used IS NOT NULL ORDER BY used");
  }

  List<Places> places(Topic topic, String field) {
    return database
        .query(
            "SELECT name, item, time, at, size FROM records r WHERE topic = ? AND field = ? AND NOT"
                + " EXISTS (SELECT 1 FROM doomed d WHERE (d.topic, d.field, d.name, d.item) ="
                + " (r.topic, r.field, r.name, r.item))",
            row ->
                new Place(
                    topic,
                    row.getString(1),
                    row.getString(2),
                    row.getLong(3),
                    row.getLong(4),
                    row.getInt(5)),
            topic.kafkaName(),
            field)
        .stream()
        .collect(Collectors.groupingBy(place -> List.of(place.name(), place.prefix())))
        .values()
        .stream()
        .map(
            alike ->
                new Places(
                    topic,
                    alike.get(0).name(),
                    alike.get(0).prefix(),
                    alike.stream().mapToLong(Place::time).max().orElseThrow(),
                    alike.stream()
                        .map(place -> place.item().substring(place.prefix().length()))
                        .toList(),
                    alike.stream().map(Place::offset).toList(),
                    alike.stream().map(Place::size).toList()))
        .toList();
  }

  void remove(Topic topic, String field) {
    database.execute("DELETE FROM records WHERE topic = ? AND field = ?", topic.kafkaName(), field);
  }

  void add(int partition, String field, Places places) {
    for (int i = 0; i < places.items().size(); i++) {
      database.execute(
          "INSERT OR REPLACE INTO records VALUES (?, ?, ?, ?, ?, ?, NULL, ?, ?, NULL, NULL)",
          places.topic().kafkaName(),
          partition,
          field,
          places.name(),
          places.prefix() + places.items().get(i),
          places.time(),
          places.offsets().get(i),
          places.sizes().get(i));
    }
  }
}
