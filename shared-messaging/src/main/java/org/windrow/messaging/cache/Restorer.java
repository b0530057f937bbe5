package org.windrow.messaging.cache;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.jboss.logging.Logger;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.messaging.kafka.TopicReader;
import org.windrow.model.event.Topic;

/** Brings a cache up to the end of some partitions. It sends nothing, so it can be repeated. */
public final class Restorer implements AutoCloseable {
  private final Cluster cluster;
  private final FieldCache cache;
  private final TopicReader reader;

  public Restorer(Cluster cluster, FieldCache cache) {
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
    Map<TopicPartition, Long> positions = new HashMap<>();
    ends.forEach((partition, end) -> positions.put(partition, cache.resume(partition, end)));
    reader.read(positions, ends, (records, reached) -> cache.apply(readable(records), reached));
  }

  private List<Event> readable(ConsumerRecords<byte[], byte[]> records) {
    List<Event> events = new ArrayList<>();
    for (ConsumerRecord<byte[], byte[]> record : records) {
      try {
        Event event = Event.of(record);
        if (event.partition() == cluster.partitionOf(event.key().field())) {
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
