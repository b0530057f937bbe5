package org.windrow.messaging.cache;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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

/** Reads the descriptions, statuses and results in a cache. Any thread may call it. */
public final class CachedFields implements FieldStore {
  private final Database database;
  private final RecordStore records;
  private final LiveLog live;
  private final ReadPositions positions;

  CachedFields(Database database, RecordStore records, LiveLog live, ReadPositions positions) {
    this.database = database;
    this.records = records;
    this.live = live;
    this.positions = positions;
  }

  @Override
  public Optional<FieldDescription> description(String field) {
    return described(field).map(known -> known.graph().field());
  }

  private Optional<DescribedGraph> described(String field) {
    return records.value(Topic.FIELDS, RecordKey.of(field)).map(DescribedGraph::of);
  }

  @Override
  public Map<String, Status> statuses(String field) {
    synchronized (database.owner) {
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
  public Progress progress(String field, Service reader) {
    synchronized (database.owner) {
      Map<String, Status> statuses = statuses(field);
      DescribedGraph described =
          described(field).orElseGet(() -> implied(field, statuses.values()));
      return new Progress(
          described.graph(),
          statuses,
          described.revision(),
          job -> reader.computes(job.topic(), job.name()));
    }
  }

  private DescribedGraph implied(String field, Collection<Status> statuses) {
    // Where the live readings are at hand, a status about them must not keep a cleared layer alive.
    boolean seesLive = positions.hasAny(Topic.READINGS_RAW);
    List<Status> signs =
        statuses.stream().filter(status -> !seesLive || status.topic() == Topic.FILES).toList();
    return DescribedGraph.implied(
        field,
        Stream.concat(Status.layersWithData(signs).stream(), live.marks().layers(field).stream())
            .toList());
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

  /** The trace of the newest of the field's description and the given inputs. */
  public Optional<String> trace(String field, List<Job.Input> inputs) {
    synchronized (database.owner) {
      return Stream.concat(
              records.trace(Topic.FIELDS, RecordKey.of(field)).stream(),
              inputs.stream()
                  .flatMap(
                      input ->
                          records.trace(input.topic(), RecordKey.of(field, input.name())).stream()))
          .max(Map.Entry.comparingByKey())
          .map(Map.Entry::getValue);
    }
  }

  /** The size of a stored part, without reading it. */
  public long bytes(Topic topic, Manifest manifest, Manifest.Entry part) {
    return Arrays.stream(chunkSizes(topic, manifest, part)).sum();
  }

  /** Whether every chunk of a part is here, or known to be in Kafka. */
  public boolean holds(Topic topic, Manifest manifest, Manifest.Entry part) {
    return chunkSizes(topic, manifest, part).length == part.chunks();
  }

  private long[] chunkSizes(Topic topic, Manifest manifest, Manifest.Entry part) {
    synchronized (database.owner) {
      return keys(manifest, part).stream()
          .flatMap(key -> records.size(topic, key).stream())
          .mapToLong(size -> size)
          .toArray();
    }
  }
}
