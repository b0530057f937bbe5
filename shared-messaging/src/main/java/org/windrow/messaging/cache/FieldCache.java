package org.windrow.messaging.cache;

import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.windrow.messaging.kafka.LogReader;
import org.windrow.messaging.kafka.TopicLayout;
import org.windrow.messaging.runtime.Threads;
import org.windrow.model.event.Manifest;
import org.windrow.model.event.RecordKey;
import org.windrow.model.event.Service;
import org.windrow.model.event.Status;
import org.windrow.model.event.Topic;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.job.DescribedGraph;
import org.windrow.model.job.FieldStore;
import org.windrow.model.job.Job;
import org.windrow.model.job.Progress;
import org.windrow.model.json.Json;

/**
 * What the topics say about each field, on disk. Records and positions change together, and a
 * record before its partition's position is ignored, so it does no harm to apply one twice.
 */
public final class FieldCache implements FieldStore, AutoCloseable {
  private static final String LAYOUT_VERSION = "4";
  private static final List<Topic> LIVE = List.of(Topic.READINGS_RAW, Topic.READINGS_KEPT);

  private static final String IS_KNOWN =
      "topic IN ('" + Topic.FIELDS.kafkaName() + "', '" + Topic.STATUS.kafkaName() + "')";

  private final Database database;
  private final Clock clock;
  private final String id;
  private final Duration trustedFor;
  private final RecordFetcher backing = new RecordFetcher();
  private final RecordStore records;
  private final ScreenedLog screened;
  private final LiveLog live;
  private final ChunkDeleter chunkDeleter;
  private final FieldIndex index;

  /** Opens a cache, and empties it if it was made for other topics or in another layout. */
  public FieldCache(Path parent, String name, TopicLayout topics, Clock clock) {
    this.clock = clock;
    trustedFor = topics.tombstoneRetention().multipliedBy(6).dividedBy(7);
    database = Database.open(parent, name, this);
    screened = new ScreenedLog(database, clock, backing);
    live = new LiveLog(database, clock, backing);
    database.execute("CREATE TABLE IF NOT EXISTS cache (made_for TEXT, id TEXT)");
    String madeFor = LAYOUT_VERSION + "/" + topics.identity();
    if (!database.exists("SELECT 1 FROM cache WHERE made_for = ?", madeFor)) {
      database.transaction(() -> create(database, madeFor));
      // A file of an earlier layout can shrink only after this.
      database.run("VACUUM");
    }
    id = database.texts("SELECT id FROM cache").get(0);
    chunkDeleter = new ChunkDeleter(database);
    records = new RecordStore(database, clock, backing, chunkDeleter);
    index = new FieldIndex(database, this, records, clock, topics.identity());
    // A description that an older release could not read may be one that this release can.
    partitions("unread").forEach(partition -> forget(Topic.FIELDS, partition));
    replacePartitions("unread", Set.of());
  }

  private static void create(Database database, String madeFor) {
    database
        .texts("SELECT name FROM sqlite_master WHERE type = 'table' AND name != 'cache'")
        .forEach(table -> database.run("DROP TABLE " + table));
    database.create(
        "TABLE positions (topic TEXT, part INT, next INT, time INT, PRIMARY KEY (topic, part))",
        "TABLE home (part INT PRIMARY KEY)",
        "TABLE unread (part INT PRIMARY KEY)");
    RecordStore.create(database);
    ScreenedLog.create(database);
    LiveLog.create(database);
    FieldIndex.create(database);
    database.execute("DELETE FROM cache");
    database.execute("INSERT INTO cache VALUES (?, ?)", madeFor, UUID.randomUUID().toString());
  }

  /**
   * From now on the bulk may be left in Kafka, and that of partitions that are not {@code stored}
   * is. So is any chunk of more than so many bytes.
   */
  public void readThrough(LogReader log, IntPredicate stored, int largestChunkBytes) {
    backing.use(log, stored, largestChunkBytes);
  }

  /** The partitions that this replica last served, and asks for again after a restart. */
  public Set<Integer> home() {
    return partitions("home");
  }

  public void home(Set<Integer> partitions) {
    replacePartitions("home", partitions);
  }

  private synchronized Set<Integer> partitions(String table) {
    return Set.copyOf(database.query("SELECT part FROM " + table, row -> row.getInt(1)));
  }

  private synchronized void replacePartitions(String table, Set<Integer> partitions) {
    if (!partitions.equals(partitions(table))) {
      database.transaction(
          () -> {
            database.execute("DELETE FROM " + table);
            partitions.forEach(
                partition -> database.execute("INSERT INTO " + table + " VALUES (?)", partition));
          });
    }
  }

  /**
   * If the record is a description, has its partition's descriptions read again at the next start.
   */
  public synchronized void couldNotRead(ConsumerRecord<byte[], byte[]> record) {
    if (record.value() != null && record.topic().equals(Topic.FIELDS.kafkaName())) {
      database.execute("INSERT OR IGNORE INTO unread VALUES (?)", record.partition());
    }
  }

  /** Names this cache, and so this replica, across restarts. */
  public String id() {
    return id;
  }

  public synchronized long position(TopicPartition partition) {
    return database
        .first(
            "SELECT next FROM positions WHERE topic = ? AND part = ?",
            row -> row.getLong(1),
            partition.topic(),
            partition.partition())
        .orElse(0L);
  }

  synchronized boolean hasPosition(TopicPartition partition) {
    return database.exists(
        "SELECT 1 FROM positions WHERE topic = ? AND part = ?",
        partition.topic(),
        partition.partition());
  }

  synchronized void place(TopicPartition partition, long next, long time) {
    database.execute(
        "INSERT OR REPLACE INTO positions VALUES (?, ?, ?, ?)",
        partition.topic(),
        partition.partition(),
        next,
        time);
  }

  /**
   * Starts a partition over if deletions may have been missed, or its log is shorter than what was
   * read.
   */
  void distrust(TopicPartition partition, long end) {
    long oldest =
        Topic.named(partition.topic()) == Topic.READINGS_RAW
            ? 0
            : clock.millis() - trustedFor.toMillis();

    // A deletion is a transaction, which takes two offsets. So a log that has gained fewer has
    // had none.
    boolean doubtful =
        database.exists(
            "SELECT 1 FROM positions WHERE topic = ?1 AND part = ?2 AND ((time < ?3 AND next + 1"
                + " < ?4) OR next > ?4)",
            partition.topic(),
            partition.partition(),
            oldest,
            end);
    if (doubtful) {
      forget(Topic.named(partition.topic()), partition.partition());
    }
  }

  /** Drops all that came from one partition number, in every topic. */
  public void forget(int partition) {
    Arrays.stream(Topic.values()).forEach(topic -> forget(topic, partition));
    index.forget(partition);
  }

  /**
   * The two topics of live readings fill one log, and so go together. Others may use the cache
   * meanwhile.
   */
  void forget(Topic topic, int partition) {
    List<Topic> topics = LIVE.contains(topic) ? LIVE : List.of(topic);
    // Should this be cut short, a position past any log's end has it begun again.
    changePositions("UPDATE positions SET next = " + Long.MAX_VALUE, topics, partition);
    if (topic == Topic.READINGS_SCREENED) {
      screened.forget(partition);
    } else if (LIVE.contains(topic)) {
      live.forget(partition);
    } else {
      records.forget(topic, partition);
    }
    changePositions("DELETE FROM positions", topics, partition);
  }

  private synchronized void changePositions(String change, List<Topic> topics, int partition) {
    topics.forEach(
        topic ->
            database.execute(
                change + " WHERE topic = ? AND part = ?", topic.kafkaName(), partition));
  }

  /**
   * Notes that some partitions are current, and drops those that have not been for a while, since
   * they see no deletions.
   */
  public void keepOnly(Collection<Integer> followed, Duration grace) {
    List<Integer> stale;
    synchronized (this) {
      long now = clock.millis();
      String renew = "UPDATE positions SET time = ? WHERE part = ?";
      database.transaction(() -> followed.forEach(number -> database.execute(renew, now, number)));
      stale =
          database.query(
              "SELECT part FROM positions GROUP BY part HAVING MAX(time) < ?",
              row -> row.getInt(1),
              now - grace.toMillis());
    }
    stale.forEach(this::forget);
    if (!stale.isEmpty()) {
      database.shrink();
    }
  }

  /** Leaves a partition's chunks and screened readings to Kafka, and gives their room back. */
  public void evict(int partition) {
    records.evict(partition);
    while (screened.evictOldest(partition)) {
      Threads.pause(Duration.ofMillis(1));
    }
    database.shrink();
  }

  /** Leaves the oldest bulk to Kafka until the cache fits, or has no more of it. */
  public void trim(long bytes, Collection<Integer> partitions) {
    for (boolean evicted = true;
        evicted && bytesInUse() > bytes;
        Threads.pause(Duration.ofMillis(1))) {
      evicted = records.evictOldest();
      for (int partition : partitions) {
        evicted |= screened.evictOldest(partition);
      }
    }
  }

  public synchronized long bytesInUse() {
    return database.bytesInUse();
  }

  /**
   * Applies events, and returns the fields whose state they changed. A chunk alone changes none.
   */
  public synchronized Set<String> apply(List<Event> events, Map<TopicPartition, Long> reached) {
    Set<String> changed = new LinkedHashSet<>();
    Map<TopicPartition, Long> before = new HashMap<>();
    Map<String, Integer> unindexed = new HashMap<>();
    database.transaction(
        () -> {
          for (Event event : events) {
            if (event.offset()
                < before.computeIfAbsent(
                    new TopicPartition(event.topic().kafkaName(), event.partition()),
                    this::position)) {
              continue;
            }
            if (backing.isPresent() && FieldIndex.isChangedBy(event)) {
              unindexed.put(event.key().field(), event.partition());
            }
            if (event.topic() == Topic.READINGS_SCREENED) {
              screened.apply(event);
              continue;
            }
            if (LIVE.contains(event.topic())) {
              live.apply(event);
            } else {
              records.apply(event);
            }
            if (event.key().item().isEmpty() || event.topic() == Topic.READINGS_KEPT) {
              changed.add(event.key().field());
            }
          }
          unindexed.forEach((field, partition) -> index.touch(partition, field));
          reached.forEach(
              (partition, next) ->
                  place(partition, Math.max(next, position(partition)), clock.millis()));
        });
    return changed;
  }

  /** The trace of the newest of the field's description and the given inputs. */
  public synchronized Optional<String> trace(String field, List<Job.Input> inputs) {
    return Stream.concat(
            records.trace(Topic.FIELDS, RecordKey.of(field)).stream(),
            inputs.stream()
                .flatMap(
                    input ->
                        records.trace(input.topic(), RecordKey.of(field, input.name())).stream()))
        .max(Map.Entry.comparingByKey())
        .map(Map.Entry::getValue);
  }

  /** The size of a stored part, without reading it. */
  public long bytes(Topic topic, Manifest manifest, Manifest.Entry part) {
    return Arrays.stream(chunkSizes(topic, manifest, part)).sum();
  }

  /** Whether every chunk of a part is here, or known to be in Kafka. */
  public boolean holds(Topic topic, Manifest manifest, Manifest.Entry part) {
    return chunkSizes(topic, manifest, part).length == part.chunks();
  }

  private synchronized long[] chunkSizes(Topic topic, Manifest manifest, Manifest.Entry part) {
    return keys(manifest, part).stream()
        .flatMap(key -> records.size(topic, key).stream())
        .mapToLong(size -> size)
        .toArray();
  }

  public synchronized List<String> fields(int partition) {
    return database.texts(
        "SELECT field FROM records WHERE part = ?1 AND "
            + IS_KNOWN
            + " UNION SELECT field FROM marks WHERE part = ?1",
        partition);
  }

  /** Every field that has a description or a status, in order of id. */
  public List<String> fields() {
    return known("records WHERE");
  }

  /** Those of one farm. Other farms' are not even looked at. */
  public List<String> fieldsOf(String farm) {
    return known("records WHERE field >= ? AND field < ? AND", farm + ".", farm + "/");
  }

  public List<String> fieldsOfNoFarm() {
    return known("records INDEXED BY of_no_farm WHERE instr(field, '.') = 0 AND item = '' AND");
  }

  private synchronized List<String> known(String source, Object... arguments) {
    return database.texts(
        "SELECT DISTINCT field FROM " + source + " " + IS_KNOWN + " ORDER BY field COLLATE NOCASE",
        arguments);
  }

  public FieldIndex index() {
    return index;
  }

  public LiveLog live() {
    return live;
  }

  public StoredFiles files() {
    return new StoredFiles(database, records);
  }

  public ScreenedLog screened() {
    return screened;
  }

  @Override
  public Optional<FieldDescription> description(String field) {
    return described(field).map(known -> known.graph().field());
  }

  private Optional<DescribedGraph> described(String field) {
    return records.value(Topic.FIELDS, RecordKey.of(field)).map(DescribedGraph::of);
  }

  @Override
  public synchronized Map<String, Status> statuses(String field) {
    Map<String, Status> statuses = new TreeMap<>();
    database
        .query(
            "SELECT value FROM records WHERE topic = ? AND field = ?",
            row -> Json.read(row.getBytes(1), Status.class),
            Topic.STATUS.kafkaName(),
            field)
        .forEach(status -> statuses.put(status.name(), status));
    return statuses;
  }

  /** False if a newer release has put keys in the description that this one ignores. */
  public boolean knowsEveryKeyOf(String field) {
    return described(field).map(DescribedGraph::isWhole).orElse(true);
  }

  @Override
  public Progress progress(String field) {
    return progress(field, Service.DASHBOARD);
  }

  /** The field's plan, from its description or else its data, against its statuses. */
  public synchronized Progress progress(String field, Service reader) {
    Map<String, Status> statuses = statuses(field);
    DescribedGraph described = described(field).orElseGet(() -> implied(field, statuses.values()));
    return new Progress(
        described.graph(),
        statuses,
        described.revision(),
        job -> reader.computes(job.topic(), job.name()));
  }

  private DescribedGraph implied(String field, Collection<Status> statuses) {
    // Where the live readings are at hand, a status about them must not keep a cleared layer alive.
    boolean seesLive =
        database.exists("SELECT 1 FROM positions WHERE topic = ?", Topic.READINGS_RAW.kafkaName());
    List<Status> signs =
        statuses.stream().filter(status -> !seesLive || status.topic() == Topic.FILES).toList();
    return DescribedGraph.implied(
        field,
        Stream.concat(Status.layersWithData(signs).stream(), live.layers(field).stream()).toList());
  }

  @Override
  public Optional<Manifest> manifest(Topic topic, String field, String name) {
    return records
        .value(topic, RecordKey.of(field, name))
        .map(json -> Json.read(json, Manifest.class));
  }

  /** Every result that a field has on a topic, in order of name. */
  public List<Manifest> manifests(Topic topic, String field) {
    return records.manifests(topic, field);
  }

  /** Others may use the cache between two chunks. */
  @Override
  public Optional<List<byte[]>> chunks(Topic topic, Manifest manifest, Manifest.Entry part) {
    return records.values(topic, keys(manifest, part));
  }

  private static List<RecordKey> keys(Manifest manifest, Manifest.Entry part) {
    return IntStream.range(part.firstChunk(), part.firstChunk() + part.chunks())
        .mapToObj(
            number -> RecordKey.ofChunk(manifest.field(), manifest.name(), manifest.set(), number))
        .toList();
  }

  public Optional<byte[]> chunk(Topic topic, Manifest manifest, int number) {
    return records.value(
        topic, RecordKey.ofChunk(manifest.field(), manifest.name(), manifest.set(), number));
  }

  @Override
  public void close() {
    chunkDeleter.close();
    synchronized (this) {
      database.close();
    }
  }
}
