package org.windrow.ingest;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.windrow.http.RefusedException;
import org.windrow.model.field.FieldDescription;

/**
 * A description and files that are stored together or not at all.
 *
 * @param description null to keep the one in force
 * @param elsewhere whether the sender insists on files that lie far from the field
 * @param inParts whether it came as a multipart request, whose refusals name their part
 */
record FieldChange(
    @Nullable FieldDescription description,
    List<SentFile> files,
    boolean elsewhere,
    boolean inParts) {
  static final String DESCRIPTION = "description";

  static FieldChange of(FieldDescription description) {
    return new FieldChange(description, List.of(), false, false);
  }

  static FieldChange of(SentFile file, boolean elsewhere) {
    return new FieldChange(null, List.of(file), elsewhere, false);
  }

  /** Does some work whose refusal would be the fault of one part. */
  <T> T about(String part, Supplier<T> work) {
    return inParts ? RefusedException.ofPart(part, work) : work.get();
  }

  void check(FileSlot slot, Runnable check) {
    about(
        slot.path(),
        () -> {
          check.run();
          return slot;
        });
  }
}
