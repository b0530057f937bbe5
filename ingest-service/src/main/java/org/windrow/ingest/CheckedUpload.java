package org.windrow.ingest;

import java.util.Optional;
import org.windrow.model.event.Chunks;
import org.windrow.model.event.Extent;
import org.windrow.model.input.Limits;
import org.windrow.model.result.Receipt;

/**
 * A file that every job which needs it has been able to read.
 *
 * @param content the file as it is stored. Its chunks are read from the disk when they are asked
 *     for.
 */
public record CheckedUpload(Chunks.Encoded content, Receipt receipt, Optional<Extent> extent) {
  /** A name for messages. It is never used as a path. */
  static String name(String path) {
    String name =
        path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1)
            .replaceAll("\\p{Cc}", " ");
    return name.substring(0, Math.min(name.length(), Limits.TEXT_LENGTH));
  }
}
