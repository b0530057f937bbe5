package org.windrow.ingest;

import java.lang.ref.SoftReference;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.windrow.ingest.format.Upload;
import org.windrow.ingest.reading.LayerReader;
import org.windrow.ingest.reading.ShapeReader;
import org.windrow.ingest.reading.StripsReader;
import org.windrow.model.data.Document;
import org.windrow.model.job.Task;

/**
 * Reads an upload for its job. Ingest reads each twice, to check it and as a stage, so the last few
 * are kept for as long as there is room.
 */
final class FileReading {
  private record Key(String revision, Task task) {}

  private static final int KEPT = 2 * FileReadLimiter.AT_ONCE;

  private final Map<Key, SoftReference<Document>> kept = new LinkedHashMap<>();

  static Document read(Upload upload, Task task) {
    if (task instanceof Task.ReadLayer layer) {
      return LayerReader.read(upload, layer);
    }
    if (task instanceof Task.ReadAbLine line) {
      return ShapeReader.abLine(upload, line);
    }
    if (task instanceof Task.ReadStrips strips) {
      return StripsReader.read(upload, strips);
    }
    if (task instanceof Task.ReadExclusions exclusions) {
      return ShapeReader.exclusions(upload, exclusions);
    }
    return task instanceof Task.ReadDesign design
        ? ShapeReader.design(upload, design)
        : ShapeReader.boundary(upload, (Task.ReadBoundary) task);
  }

  synchronized void keep(String revision, Task task, Document document) {
    kept.put(new Key(revision, task), new SoftReference<>(document));
    if (kept.size() > KEPT) {
      kept.remove(kept.keySet().iterator().next());
    }
  }

  synchronized Optional<Document> take(String revision, Task task) {
    return Optional.ofNullable(kept.remove(new Key(revision, task))).map(SoftReference::get);
  }
}
