package org.windrow.messaging.compute;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.windrow.messaging.cache.FieldCache;
import org.windrow.messaging.cache.LiveMarks;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.event.Chunks;
import org.windrow.model.event.Manifest;
import org.windrow.model.event.Status;
import org.windrow.model.event.Topic;
import org.windrow.model.job.Job;
import org.windrow.model.job.Progress;
import org.windrow.model.runtime.Background;

/**
 * Finds a job's inputs in the cache. They are read and parsed on the computing thread, and the job
 * is cancelled if one is replaced before it has been read.
 */
final class InputLoader {
  /** What loading puts on the heap, and the uploaded files, which stay on disk. */
  record Size(long heapBytes, long fileBytes) {
    boolean isLarge() {
      return Background.isLarge(heapBytes + fileBytes);
    }
  }

  /** A job's inputs, not yet read. */
  record Found(Size size, Supplier<Inputs> inputs) {}

  private InputLoader() {}

  /** Empty if an input's status has arrived before its document, or it has just been replaced. */
  static Optional<Found> find(
      FieldCache cache, String field, Progress progress, Reconciliation.Due due) {
    Map<String, Supplier<Document>> documents = new HashMap<>();
    long heapBytes = due.live().map(LiveMarks.Mark::bytes).orElse(0L);
    long fileBytes = 0;
    for (Job.Input input : due.job().inputs()) {
      Optional<Status.Stored> stored = progress.current(input.name()).map(Status.Outcome::stored);
      if (stored.isEmpty()) {
        continue;
      }
      Manifest manifest = cache.fields().manifest(input.topic(), field, input.name()).orElse(null);
      if (manifest == null || !manifest.revision().equals(stored.get().revision())) {
        return Optional.empty();
      }
      List<Manifest.Entry> parts =
          manifest.parts().stream().filter(part -> input.needs(part.name())).toList();
      long bytes =
          parts.stream()
              .mapToLong(part -> cache.fields().bytes(input.topic(), manifest, part))
              .sum();
      // Asked second, so that a large input that is being replaced cannot pass for a small one.
      if (!parts.stream().allMatch(part -> cache.fields().holds(input.topic(), manifest, part))) {
        return Optional.empty();
      }
      if (input.topic() == Topic.FILES) {
        fileBytes += bytes;
        IntFunction<byte[]> chunks =
            i ->
                cache
                    .fields()
                    .chunk(Topic.FILES, manifest, i)
                    .orElseThrow(CancellationException::new);
        documents.put(input.name(), () -> Chunks.file(manifest, chunks));
      } else {
        heapBytes += bytes;
        documents.put(
            input.name(),
            () ->
                cache
                    .fields()
                    .document(input.topic(), manifest, parts)
                    .orElseThrow(CancellationException::new));
      }
    }
    for (Manifest member : due.members()) {
      documents.put(
          Names.ofField(member.field(), member.name()),
          () -> new Document(member.summary(), Map.of()));
    }
    Supplier<Inputs> inputs =
        () -> {
          Map<String, Document> read = new HashMap<>();
          documents.forEach((name, document) -> read.put(name, document.get()));
          return new Inputs(read, live(cache, field, due), due.context());
        };
    return Optional.of(new Found(new Size(heapBytes, fileBytes), inputs));
  }

  private static List<byte[]> live(FieldCache cache, String field, Reconciliation.Due due) {
    if (due.live().isEmpty()) {
      return List.of();
    }
    LiveMarks.Mark mark = due.live().get();
    List<byte[]> records = cache.live().records(field, due.job().task().liveLayers(), mark);
    if (records.stream().mapToLong(record -> record.length).sum() != mark.bytes()) {
      throw new CancellationException();
    }
    return records;
  }
}
