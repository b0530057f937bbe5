package org.windrow.messaging.cache;

import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.windrow.model.event.Status;
import org.windrow.model.field.FieldDescription;

/**
 * What Kafka holds of a field, for one thread. Its statuses are read only if they are asked for.
 */
public final class StoredField {
  private final String id;
  private final Optional<FieldDescription> description;
  private final Supplier<Map<String, Status>> reading;
  private final long readTo;
  private @Nullable Map<String, Status> statuses;

  StoredField(
      String id,
      Optional<FieldDescription> description,
      Supplier<Map<String, Status>> reading,
      long readTo) {
    this.id = id;
    this.description = description;
    this.reading = reading;
    this.readTo = readTo;
  }

  public String id() {
    return id;
  }

  public Optional<FieldDescription> description() {
    return description;
  }

  /**
   * By name: at least those of its uploads, of what was read from them, and of its cleaned layers.
   */
  public Map<String, Status> statuses() {
    if (statuses == null) {
      statuses = reading.get();
    }
    return statuses;
  }

  /** Every change to the field before this offset of its descriptions is in here. */
  public long readTo() {
    return readTo;
  }

  /** The description, or else the one that its data imply. */
  public FieldDescription inForce() {
    return description.orElseGet(
        () -> FieldDescription.implied(id, Status.layersWithData(statuses().values())));
  }

  /** Whether it has a description, or data that imply one. */
  public boolean isKnown() {
    return description.isPresent() || !inForce().layers().isEmpty();
  }
}
