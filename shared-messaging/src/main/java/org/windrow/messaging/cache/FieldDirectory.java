package org.windrow.messaging.cache;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.model.event.Status;
import org.windrow.model.event.Topic;
import org.windrow.model.field.FieldDescription;

/** Looks up any field, whichever replica owns it, as of the last write that Kafka confirmed. */
public final class FieldDirectory implements AutoCloseable {
  private final Cluster cluster;
  private final FieldCache cache;
  private final Restorer descriptions;
  private final Restorer statuses;

  public FieldDirectory(Cluster cluster, FieldCache cache) {
    this.cluster = cluster;
    this.cache = cache;
    // Two readers, so that an open transaction among the statuses holds up no live reading.
    descriptions = new Restorer(cluster, cache);
    statuses = new Restorer(cluster, cache);
  }

  public String id() {
    return cache.id();
  }

  public Optional<FieldDescription> description(String field) {
    descriptions.restore(List.of(Topic.FIELDS), List.of(cluster.partitionOf(field)));
    return cache.description(field);
  }

  public Map<String, Status> statuses(String field) {
    statuses.restore(List.of(Topic.STATUS), List.of(cluster.partitionOf(field)));
    return cache.statuses(field);
  }

  @Override
  public void close() {
    descriptions.close();
    statuses.close();
    cache.close();
  }
}
