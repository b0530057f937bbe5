package org.windrow.ingest;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.runtime.ScratchFolder;

/**
 * A file of a request. It is spooled when it is first needed, so a refusal can come before that.
 */
final class SentFile {
  /** {@code digest} is a hash of its bytes. */
  record Spooled(Path path, String digest) {
    long bytes() {
      return path.toFile().length();
    }
  }

  private final FileSlot slot;
  private final @Nullable String name;
  private final Body body;
  private final ScratchFolder scratch;
  private @Nullable Spooled spooled;

  SentFile(FileSlot slot, @Nullable String name, Body body, ScratchFolder scratch) {
    this.slot = slot;
    this.name = name;
    this.body = body;
    this.scratch = scratch;
  }

  FileSlot slot() {
    return slot;
  }

  /** As the request names it, or else the description. */
  String name(FieldDescription field) {
    return CheckedUpload.name(
        Optional.ofNullable(name).or(() -> slot.fileName(field)).orElse("the upload"));
  }

  Spooled spooled() {
    if (spooled == null) {
      try {
        Path path = scratch.newFile();
        spooled = new Spooled(path, body.spool(path));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return spooled;
  }
}
