package org.windrow.model.result;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.windrow.model.data.Document;
import org.windrow.model.data.LargeFile;
import org.windrow.model.data.Names;
import org.windrow.model.event.Chunks;

/** The summary of a file as it was uploaded. {@code digest} is a hash of its bytes. */
public record UploadedFile(String fileName, long bytes, String digest) {
  /** The file as it is stored. Its chunks are read from the disk when they are asked for. */
  public Chunks.Encoded encoded(String field, String name, Path content) throws IOException {
    return Chunks.encode(
        field, name, Map.of(), Document.of(this).with(Names.CONTENT, LargeFile.of(content)));
  }
}
