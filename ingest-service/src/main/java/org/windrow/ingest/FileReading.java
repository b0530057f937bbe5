package org.windrow.ingest;

import static java.util.Objects.requireNonNull;

import java.lang.ref.SoftReference;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.windrow.ingest.format.Upload;
import org.windrow.ingest.reading.LayerReader;
import org.windrow.ingest.reading.ShapeReader;
import org.windrow.model.data.Document;
import org.windrow.model.plan.Task;

/**
 * Reads an upload for its job. Ingest reads each twice, to check it and as a stage, so the last is
 * kept.
 */
final class FileReading {
  private record Key(String revision, Task task) {}

  private record Read(Key key, Document document) {}

  private final AtomicReference<SoftReference<Read>> last =
      new AtomicReference<>(new SoftReference<>(null));

  static Document read(Upload upload, Task task) {
    if (task instanceof Task.ReadLayer layer) {
      return LayerReader.read(upload, layer);
    }
    if (task instanceof Task.ReadExclusions exclusions) {
      return ShapeReader.exclusions(upload, exclusions);
    }
    return task instanceof Task.ReadDesign design
        ? ShapeReader.design(upload, design)
        : ShapeReader.boundary(upload, (Task.ReadBoundary) task);
  }

  void keep(String revision, Task task, Document document) {
    last.set(new SoftReference<>(new Read(new Key(revision, task), document)));
  }

  Optional<Document> take(String revision, Task task) {
    SoftReference<Read> kept = requireNonNull(last.get());
    Optional<Read> read =
        Optional.ofNullable(kept.get())
            .filter(candidate -> candidate.key().equals(new Key(revision, task)));
    if (read.isPresent()) {
      kept.clear();
    }
    return read.map(Read::document);
  }
}
