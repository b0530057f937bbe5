package org.windrow.messaging.change;

import org.jspecify.annotations.Nullable;
import org.windrow.messaging.cache.StoredField;
import org.windrow.messaging.kafka.Outbox;
import org.windrow.model.event.RecordKey;
import org.windrow.model.event.Topic;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.json.Json;

/** One try at a change: what the field holds, and the records that are to follow from that. */
public final class Draft {
  private final StoredField stored;
  private final Outbox outbox;
  private @Nullable FieldDescription description;
  private boolean deletes;

  Draft(StoredField stored, Outbox outbox) {
    this.stored = stored;
    this.outbox = outbox;
  }

  public StoredField stored() {
    return stored;
  }

  /** For the records on any topic but that of the descriptions. */
  public Outbox outbox() {
    return outbox;
  }

  public void describe(FieldDescription next) {
    description = next;
  }

  public void deleteDescription() {
    deletes = true;
  }

  boolean isEmpty() {
    return description == null && !deletes && outbox.records().isEmpty();
  }

  /** Ends the records with exactly one among the descriptions, which is the change's turn there. */
  Outbox finish() {
    RecordKey key = RecordKey.of(stored.id());
    if (description != null) {
      return outbox.add(Topic.FIELDS, key, "field", Json.write(description));
    }
    return deletes ? outbox.delete(Topic.FIELDS, key) : outbox.turn(stored.id());
  }
}
