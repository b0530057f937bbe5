package org.windrow.messaging.cache;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.messaging.kafka.TopicLayout;
import org.windrow.messaging.kafka.TopicReader;
import org.windrow.messaging.kafka.UnavailableException;
import org.windrow.model.event.Service;
import org.windrow.model.event.Topic;
import org.windrow.model.input.InputException;
import org.windrow.model.json.Json;

/** Brings a cache up to the end of some partitions. It sends nothing, so it can be repeated. */
public final class Restorer implements AutoCloseable {
  private static final Logger LOG = Logger.getLogger(Restorer.class);

  private final Cluster cluster;
  private final FieldCache cache;
  private final TopicReader reader;
  private final Function<ConsumerRecords<byte[], byte[]>, List<Event>> sorter;
  private final Consumer<Set<String>> changed;

  public Restorer(Cluster cluster, FieldCache cache) {
    this(cluster, cache, record -> true, fields -> {});
  }

  /**
   * Takes only the {@code wanted} records, and tells {@code changed} of the fields whose state each
   * batch changes.
   */
  Restorer(
      Cluster cluster,
      FieldCache cache,
      Predicate<ConsumerRecord<byte[], byte[]>> wanted,
      Consumer<Set<String>> changed) {
    this(cluster, cache, new TopicReader(cluster), wanted, changed);
  }

  Restorer(
      Cluster cluster,
      FieldCache cache,
      TopicReader reader,
      Predicate<ConsumerRecord<byte[], byte[]>> wanted,
      Consumer<Set<String>> changed) {
    this.cluster = cluster;
    this.cache = cache;
    this.reader = reader;
    this.changed = changed;
    sorter = records -> readable(records, wanted);
  }

  /**
   * For a service whose group consumer never sees these records. Its {@code sorter} reports the
   * unreadable ones.
   */
  public Restorer(
      Cluster cluster,
      FieldCache cache,
      Function<ConsumerRecords<byte[], byte[]>, List<Event>> sorter) {
    this.cluster = cluster;
    this.cache = cache;
    this.sorter = sorter;
    changed = fields -> {};
    reader = new TopicReader(cluster);
  }

  public synchronized void restore(Collection<Topic> topics, Collection<Integer> numbers) {
    Map<TopicPartition, Long> ends = reader.ends(partitions(topics, numbers));
    Map<TopicPartition, Long> starts = rawStarts(ends);
    dropDoubtful(ends, starts);
    readOn(ends, starts, () -> true);
  }

  /**
   * Restores one partition of a service, and starts from its index where the cache has nothing to
   * go on. It gives up once it is not {@code wanted}.
   */
  public synchronized void restore(Service service, int number, BooleanSupplier wanted) {
    Map<TopicPartition, Long> ends = reader.ends(partitions(service.reads(), List.of(number)));
    Map<TopicPartition, Long> starts = rawStarts(ends);
    List<TopicPartition> indexed = partitions(FieldIndex.topics(service), List.of(number));
    dropDoubtful(ends, starts);
    if (!indexed.stream().allMatch(cache.positions()::has)) {
      FieldIndex.topics(service).forEach(topic -> cache.forget(topic, number));
      loadIndex(service, number, wanted);
      // The checkpoint may be newer than those ends.
      ends = reader.ends(ends.keySet());
      dropDoubtful(ends, starts);
      if (indexed.stream().allMatch(cache.positions()::has)) {
        cache.index().forget(number);
      } else {
        FieldIndex.topics(service).forEach(topic -> cache.forget(topic, number));
      }
      if (!wanted.getAsBoolean()) {
        return;
      }
      cache.apply(
          List.of(),
          indexed.stream().collect(Collectors.toMap(partition -> partition, partition -> 0L)));
    }
    readOn(ends, starts, wanted);
  }

  private static List<TopicPartition> partitions(
      Collection<Topic> topics, Collection<Integer> numbers) {
    return topics.stream()
        .flatMap(
            topic -> numbers.stream().map(number -> new TopicPartition(topic.kafkaName(), number)))
        .toList();
  }

  private Map<TopicPartition, Long> rawStarts(Map<TopicPartition, Long> ends) {
    return reader.starts(
        ends.keySet().stream()
            .filter(partition -> partition.topic().equals(Topic.READINGS_RAW.kafkaName()))
            .toList());
  }

  private void dropDoubtful(Map<TopicPartition, Long> ends, Map<TopicPartition, Long> rawStarts) {
    ends.forEach(cache::distrust);
    // A deletion cuts the raw log short. Whoever had not read that far has missed the clearing.
    rawStarts.forEach(
        (partition, start) -> {
          if (cache.positions().next(partition) < start) {
            cache.forget(Topic.READINGS_RAW, partition.partition());
          }
        });
  }

  private void loadIndex(Service service, int number, BooleanSupplier wanted) {
    List<TopicPartition> index = List.of(new TopicPartition(TopicLayout.INDEX, number));
    String prefix = service.label() + "/";
    AtomicReference<byte @Nullable []> checkpoint = new AtomicReference<>();
    try {
      reader.read(
          Map.of(index.get(0), 0L),
          reader.ends(index),
          (records, reached) -> {
            Map<String, byte[]> entries = new HashMap<>();
            for (ConsumerRecord<byte[], byte[]> record : records) {
              String key = new String(requireNonNullElse(record.key(), new byte[0]), UTF_8);
              if (key.equals(service.label())) {
                checkpoint.set(record.value());
              } else if (key.startsWith(prefix)) {
                entries.put(
                    key.substring(prefix.length()),
                    requireNonNullElse(record.value(), new byte[0]));
              }
            }
            cache.index().load(service, number, entries);
          },
          wanted);
      byte[] last = checkpoint.get();
      if (last != null && wanted.getAsBoolean()) {
        cache.index().resume(service, number, Json.read(last, FieldIndex.Checkpoint.class));
      }
    } catch (InputException e) {
      LOG.warnf(
          "Reading partition %d whole, since its index is damaged: %s", number, e.getMessage());
    }
  }

  private void readOn(
      Map<TopicPartition, Long> ends, Map<TopicPartition, Long> rawStarts, BooleanSupplier wanted) {
    if (!rawStarts.isEmpty()) {
      cache.apply(List.of(), rawStarts);
    }
    readTo(ends, wanted);
    if (!reader.starts(rawStarts.keySet()).equals(rawStarts)) {
      rawStarts.keySet().forEach(raw -> cache.forget(Topic.READINGS_RAW, raw.partition()));
      throw new UnavailableException("the raw topic was cut short while it was being read", null);
    }
  }

  /** For a partition that is being followed, and so needs none of a restore's checks. */
  public synchronized void catchUp(TopicPartition partition) {
    catchUp(reader.ends(List.of(partition)));
  }

  /** The same, up to the given offsets. */
  public synchronized void catchUp(Map<TopicPartition, Long> ends) {
    readTo(ends, () -> true);
  }

  private void readTo(Map<TopicPartition, Long> ends, BooleanSupplier wanted) {
    reader.read(
        ends.keySet().stream()
            .collect(Collectors.toMap(partition -> partition, cache.positions()::next)),
        ends,
        (records, reached) -> changed.accept(cache.apply(sorter.apply(records), reached)),
        wanted);
  }

  private List<Event> readable(
      ConsumerRecords<byte[], byte[]> records, Predicate<ConsumerRecord<byte[], byte[]>> wanted) {
    List<Event> events = new ArrayList<>();
    for (ConsumerRecord<byte[], byte[]> record : records) {
      try {
        if (wanted.test(record)) {
          Event event = Event.of(record);
          if (event.isErasure() || event.partition() == cluster.partitionOf(event.key().field())) {
            events.add(event);
          }
        }
      } catch (RuntimeException e) {
        cache.couldNotRead(record);
        LOG.debugf("Left for the group's consumer to report: %s", e.getMessage());
      }
    }
    return events;
  }

  @Override
  public synchronized void close() {
    reader.close();
  }
}
