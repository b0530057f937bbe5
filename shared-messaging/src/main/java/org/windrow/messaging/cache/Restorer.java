package org.windrow.messaging.cache;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.jboss.logging.Logger;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.messaging.kafka.TopicReader;
import org.windrow.messaging.kafka.UnavailableException;
import org.windrow.model.event.Topic;

/** Brings a cache up to the end of some partitions. It sends nothing, so it can be repeated. */
public final class Restorer implements AutoCloseable {
  private final Cluster cluster;
  private final FieldCache cache;
  private final TopicReader reader;
  private final Consumer<Set<String>> changed;

  public Restorer(Cluster cluster, FieldCache cache) {
    this(cluster, cache, fields -> {});
  }

  /** Tells {@code changed} of the fields whose state each batch of records changes. */
  Restorer(Cluster cluster, FieldCache cache, Consumer<Set<String>> changed) {
    this.changed = changed;
    this.cluster = cluster;
    this.cache = cache;
    reader = new TopicReader(cluster);
  }

  public synchronized void restore(Collection<Topic> topics, Collection<Integer> numbers) {
    Map<TopicPartition, Long> ends =
        reader.ends(
            topics.stream()
                .flatMap(
                    topic ->
                        numbers.stream()
                            .map(number -> new TopicPartition(topic.kafkaName(), number)))
                .toList());
    ends.forEach(cache::distrust);
    // A deletion cuts the raw log short. Whoever had not read that far has missed the clearing.
    List<TopicPartition> raw =
        ends.keySet().stream()
            .filter(partition -> partition.topic().equals(Topic.READINGS_RAW.kafkaName()))
            .toList();
    Map<TopicPartition, Long> starts = reader.starts(raw);
    starts.forEach(
        (partition, start) -> {
          if (cache.position(partition) < start) {
            cache.forget(Topic.READINGS_RAW, partition.partition());
            cache.apply(List.of(), Map.of(partition, start));
          }
        });
    readTo(ends);
    if (!reader.starts(raw).equals(starts)) {
      numbers.forEach(number -> cache.forget(Topic.READINGS_RAW, number));
      throw new UnavailableException("the raw topic was cut short while it was being read", null);
    }
  }

  /** For a partition that is being followed, and so needs none of a restore's checks. */
  public synchronized void catchUp(TopicPartition partition) {
    readTo(reader.ends(List.of(partition)));
  }

  private void readTo(Map<TopicPartition, Long> ends) {
    reader.read(
        ends.keySet().stream().collect(Collectors.toMap(partition -> partition, cache::position)),
        ends,
        (records, reached) -> changed.accept(cache.apply(readable(records), reached)));
  }

  private List<Event> readable(ConsumerRecords<byte[], byte[]> records) {
    List<Event> events = new ArrayList<>();
    for (ConsumerRecord<byte[], byte[]> record : records) {
      try {
        Event event = Event.of(record);
        if (event.isErasure() || event.partition() == cluster.partitionOf(event.key().field())) {
          events.add(event);
        }
      } catch (RuntimeException e) {
        Logger.getLogger(Restorer.class)
            .debugf("Left for the group's consumer to report: %s", e.getMessage());
      }
    }
    return events;
  }

  @Override
  public synchronized void close() {
    reader.close();
  }
}
