package org.windrow.messaging.cache;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.windrow.model.Json;
import org.windrow.model.event.Manifest;
import org.windrow.model.event.RecordKey;
import org.windrow.model.event.Topic;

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
  private final Object lock;
  private final Clock clock;
  private final Backing backing;
  private final ChunkDeleter chunkDeleter;

  RecordStore(
      Database database, Object lock, Clock clock, Backing backing, ChunkDeleter chunkDeleter) {
    this.database = database;
    this.lock = lock;
    this.clock = clock;
    this.backing = backing;
    this.chunkDeleter = chunkDeleter;
  }

  static void create(Database database) {
    List.of(
            "TABLE records (topic TEXT, part INT, field TEXT, name TEXT, item TEXT, time INT, trace"
                + " TEXT, at INT, size INT, used INT, value BLOB, PRIMARY KEY (topic, field, name,"
                + " item))",
            "INDEX by_partition ON records (part, topic)",
            "INDEX by_use ON records (used) WHERE used IS NOT NULL",
            "INDEX of_no_farm ON records (topic, field) WHERE instr(field, '.') = 0 AND item = ''")
        .forEach(definition -> database.execute("CREATE " + definition));
  }

  void apply(Event event) {
    RecordKey key = event.key();
    String topic = event.topic().kafkaName();
    byte[] value = event.value();
    if (value == null) {
      if (!chunkDeleter.take(event.topic(), key)) {
        database.execute("DELETE FROM records" + KEY, topic, key.field(), key.name(), key.item());
      }
      return;
    }
    chunkDeleter.spare(event.topic(), key);
    boolean stored = isWorthStoring(event.partition(), key);
    database.execute(
        "INSERT OR REPLACE INTO records VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        topic,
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

  private boolean isWorthStoring(int partition, RecordKey key) {
    return key.item().isEmpty() || backing.stores(partition);
  }

  /** Empty if there is no such record, or if Kafka has already dropped it for a newer one. */
  Optional<byte[]> value(Topic topic, RecordKey key) {
    Row row;
    synchronized (lock) {
      List<Row> rows =
          database.query(
              "SELECT part, at, value FROM records" + KEY,
              found -> new Row(found.getInt(1), found.getLong(2), found.getBytes(3)),
              topic.kafkaName(),
              key.field(),
              key.name(),
              key.item());
      if (rows.isEmpty()) {
        return Optional.empty();
      }
      row = rows.get(0);
    }
    return row.value() != null ? Optional.of(row.value()) : fetch(topic, key, row);
  }

  private Optional<byte[]> fetch(Topic topic, RecordKey key, Row row) {
    List<byte[]> found = new ArrayList<>();
    backing.read(
        topic,
        row.partition(),
        key.field(),
        row.offset(),
        row.offset(),
        event -> event.key().equals(key) && found.add(requireNonNull(event.value())));
    if (!found.isEmpty() && isWorthStoring(row.partition(), key)) {
      synchronized (lock) {
        database.execute(
            "UPDATE records SET value = ?, used = ?" + KEY + " AND at = ?",
            found.get(0),
            clock.millis(),
            topic.kafkaName(),
            key.field(),
            key.name(),
            key.item(),
            row.offset());
      }
    }
    return found.stream().findFirst();
  }

  /** Every result that a field has on a topic, in order of name. */
  List<Manifest> manifests(Topic topic, String field) {
    List<String> names;
    synchronized (lock) {
      names =
          database.query(
              "SELECT name FROM records WHERE topic = ? AND field = ? AND item = '' ORDER BY name",
              row -> row.getString(1),
              topic.kafkaName(),
              field);
    }
    return names.stream()
        .flatMap(name -> value(topic, RecordKey.of(field, name)).stream())
        .map(json -> Json.read(json, Manifest.class))
        .toList();
  }

  void forget(Topic topic, int partition) {
    database.gradually(
        lock,
        "DELETE FROM records",
        "records",
        "part = ? AND topic = ?",
        partition,
        topic.kafkaName());
  }

  /** Leaves a partition's chunks to Kafka. */
  void evict(int partition) {
    database.gradually(
        lock, EMPTY, "records", "part = ? AND item != '' AND +used IS NOT NULL", partition);
  }

  /** Leaves to Kafka some of the values that were stored longest ago. False if there are none. */
  boolean evictOldest() {
    return database.changeSome(lock, EMPTY, "records", "used IS NOT NULL ORDER BY used");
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
