package org.windrow.messaging.compute;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.windrow.messaging.cache.FieldCache;
import org.windrow.messaging.cache.LiveLog;
import org.windrow.model.Background;
import org.windrow.model.Json;
import org.windrow.model.data.Document;
import org.windrow.model.data.LargeFile;
import org.windrow.model.data.Part;
import org.windrow.model.event.Chunk;
import org.windrow.model.event.Chunks;
import org.windrow.model.event.Manifest;
import org.windrow.model.event.Status;
import org.windrow.model.event.Topic;
import org.windrow.model.plan.Job;
import org.windrow.model.plan.Progress;
import org.windrow.model.plan.Task;

/**
 * Finds a job's inputs in the cache. They are read and parsed on the computing thread, at its
 * priority, and the job is cancelled if one is replaced before it has been read.
 */
final class InputLoader {
  /** What loading puts on the heap, and the uploaded files, which stay on disk. */
  record Size(long heapBytes, long fileBytes) {
    boolean isLarge() {
      return Background.isLarge(heapBytes + fileBytes);
    }
  }

  private InputLoader() {}

  /** Empty if an input's status has arrived before its document, or it has just been replaced. */
  static Optional<Supplier<Inputs>> load(
      FieldCache cache, String field, Progress progress, Agenda.Due due) {
    Map<String, Supplier<Document>> documents = new HashMap<>();
    for (Job.Input input : due.job().inputs()) {
      Optional<Status.Stored> stored = progress.current(input.name()).map(Status.Outcome::stored);
      if (stored.isEmpty()) {
        continue;
      }
      Optional<Supplier<Document>> document =
          cache
              .manifest(input.topic(), field, input.name())
              .filter(manifest -> manifest.revision().equals(stored.get().revision()))
              .flatMap(manifest -> parts(cache, input, manifest));
      if (document.isEmpty()) {
        return Optional.empty();
      }
      documents.put(input.name(), document.get());
    }
    return Optional.of(
        () ->
            new Inputs(
                documents.entrySet().stream()
                    .collect(Collectors.toMap(Map.Entry::getKey, entry -> entry.getValue().get())),
                live(cache, field, due),
                due.context()));
  }

  private static List<byte[]> live(FieldCache cache, String field, Agenda.Due due) {
    if (!(due.job().task() instanceof Task.CleanLayer clean) || due.live().isEmpty()) {
      return List.of();
    }
    LiveLog.Mark mark = due.live().get();
    List<byte[]> records = cache.live().records(field, clean.layer(), mark);
    if (records.stream().mapToLong(record -> record.length).sum() != mark.bytes()) {
      throw new CancellationException();
    }
    return records;
  }

  static Size size(FieldCache cache, String field, Agenda.Due due) {
    Map<Boolean, Long> byFile =
        due.job().inputs().stream()
            .collect(
                Collectors.partitioningBy(
                    input -> input.topic() == Topic.FILES,
                    Collectors.summingLong(input -> bytes(cache, field, input))));
    return new Size(
        due.live().map(LiveLog.Mark::bytes).orElse(0L) + byFile.getOrDefault(false, 0L),
        byFile.getOrDefault(true, 0L));
  }

  private static long bytes(FieldCache cache, String field, Job.Input input) {
    return cache.manifest(input.topic(), field, input.name()).stream()
        .flatMapToLong(
            manifest ->
                needed(input, manifest).stream()
                    .mapToLong(part -> cache.bytes(input.topic(), manifest, part)))
        .sum();
  }

  private static List<Manifest.Entry> needed(Job.Input input, Manifest manifest) {
    return manifest.parts().stream().filter(part -> input.needs(part.name())).toList();
  }

  private static Optional<Supplier<Document>> parts(
      FieldCache cache, Job.Input input, Manifest manifest) {
    if (input.topic() == Topic.FILES) {
      return Optional.of(() -> file(cache, manifest));
    }
    List<Manifest.Entry> parts = needed(input, manifest);
    if (!parts.stream().allMatch(part -> cache.holds(input.topic(), manifest, part))) {
      return Optional.empty();
    }
    return Optional.of(
        () -> {
          Map<Manifest.Entry, List<byte[]>> read = new HashMap<>();
          for (Manifest.Entry part : parts) {
            read.put(
                part,
                cache
                    .chunks(input.topic(), manifest, part)
                    .orElseThrow(CancellationException::new));
          }
          Map<String, Part> joined = new HashMap<>();
          read.forEach((part, chunks) -> joined.put(part.name(), Chunks.join(part, chunks)));
          return new Document(manifest.summary(), joined);
        });
  }

  /** An upload may not fit on the heap, so it is read as it is used. */
  private static Document file(FieldCache cache, Manifest manifest) {
    Manifest.Entry content = manifest.parts().get(0);
    return new Document(
        manifest.summary(),
        Map.of(
            content.name(),
            new LargeFile(
                content.chunks(),
                i ->
                    Json.read(
                            cache
                                .chunk(Topic.FILES, manifest, i)
                                .orElseThrow(CancellationException::new),
                            Chunk.class)
                        .bytes())));
  }
}
