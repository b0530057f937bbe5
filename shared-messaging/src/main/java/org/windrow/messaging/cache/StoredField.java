package org.windrow.messaging.cache;

import java.util.Map;
import java.util.Optional;
import org.windrow.model.event.Status;
import org.windrow.model.field.FieldDescription;

/**
 * What Kafka held of a field at one moment.
 *
 * @param statuses by name: those of its uploads, of what was read from them, and of its cleaned
 *     layers
 * @param readTo every change to the field before this offset of its descriptions is in here
 */
public record StoredField(
    String id, Optional<FieldDescription> description, Map<String, Status> statuses, long readTo) {
  /** The description, or else the one that its data imply. */
  public FieldDescription inForce() {
    return description.orElseGet(
        () -> FieldDescription.implied(id, Status.layersWithData(statuses.values())));
  }

  /** Whether it has a description, or data that imply one. */
  public boolean isKnown() {
    return description.isPresent() || !inForce().layers().isEmpty();
  }
}
