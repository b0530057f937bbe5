package org.windrow.messaging.cache;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.windrow.model.data.Names;
import org.windrow.model.event.Extent;
import org.windrow.model.event.LiveBatch;
import org.windrow.model.event.Status;
import org.windrow.model.event.Topic;

/**
 * Tells a service that does not follow live readings which layers have any. Cleaning's statuses
 * tell of all but the newest readings and clearings, and those are read from the end of their log.
 */
final class LiveLayers {
  private static final int NEWEST_RECORDS = 200;

  private final LogTail tail;

  LiveLayers(LogTail tail) {
    this.tail = tail;
  }

  /** Each such layer, with what is known of where its readings lie. */
  Map<String, List<Extent>> of(String field, Map<String, Status> statuses) {
    Map<String, List<Extent>> found = cleaned(statuses);
    Map<String, List<byte[]>> records = new TreeMap<>();
    for (Event event : tail.last(Topic.READINGS_RAW, field, NEWEST_RECORDS)) {
      LiveBatch batch = event.live();
      if (batch != null && batch.clear()) {
        for (Map<String, ?> layers : List.of(found, records)) {
          layers.keySet().removeIf(layer -> batch.layer().isEmpty() || batch.layer().equals(layer));
        }
      } else if (batch != null && !batch.readings().isEmpty()) {
        records
            .computeIfAbsent(batch.layer(), layer -> new ArrayList<>())
            .add(requireNonNull(event.value()));
      }
    }
    records.forEach(
        (layer, batches) -> {
          List<Extent> extents = found.computeIfAbsent(layer, first -> new ArrayList<>());
          Extent.ofLive(batches).ifPresent(extents::add);
        });
    return found;
  }

  /** Without the statuses that would imply a layer whose readings have just been deleted. */
  Map<String, Status> withoutCleared(String field, Map<String, Status> statuses) {
    Map<String, Status> current = new HashMap<>(statuses);
    Map<String, List<Extent>> cleared = cleaned(statuses);
    if (!cleared.isEmpty()) {
      cleared.keySet().removeAll(of(field, statuses).keySet());
      cleared.keySet().forEach(layer -> current.remove(Names.cleaning(layer)));
    }
    return current;
  }

  private static Map<String, List<Extent>> cleaned(Map<String, Status> statuses) {
    Map<String, List<Extent>> found = new TreeMap<>();
    for (String layer : Status.layersWithData(statuses.values())) {
      Optional.ofNullable(statuses.get(Names.cleaning(layer)))
          .map(Status::outcome)
          .filter(outcome -> outcome.basis().local().containsKey(Status.LIVE_READINGS))
          .map(outcome -> Optional.ofNullable(outcome.extent()).stream().toList())
          .ifPresent(extents -> found.put(layer, new ArrayList<>(extents)));
    }
    return found;
  }
}
