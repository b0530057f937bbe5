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

/** Takes a job's inputs from the cache, as bytes that are parsed only on the computing thread. */
final class InputLoader {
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
    List<byte[]> live =
        due.job().task() instanceof Task.CleanLayer clean && due.live().isPresent()
            ? cache.live().records(field, clean.layer(), due.live().get())
            : List.of();
    return Optional.of(
        () ->
            new Inputs(
                documents.entrySet().stream()
                    .collect(Collectors.toMap(Map.Entry::getKey, entry -> entry.getValue().get())),
                live,
                due.context()));
  }

  /** What loading would put on the heap. Uploaded files stay on disk. */
  static long bytes(FieldCache cache, String field, Agenda.Due due) {
    long bytes = due.live().map(LiveLog.Mark::bytes).orElse(0L);
    for (Job.Input input : due.job().inputs()) {
      Optional<Manifest> manifest =
          input.topic() == Topic.FILES
              ? Optional.empty()
              : cache.manifest(input.topic(), field, input.name());
      bytes +=
          manifest.stream()
              .flatMapToLong(
                  found ->
                      needed(input, found).stream()
                          .mapToLong(part -> cache.bytes(input.topic(), found, part)))
              .sum();
    }
    return bytes;
  }

  private static List<Manifest.Entry> needed(Job.Input input, Manifest manifest) {
    return manifest.parts().stream().filter(part -> input.needs(part.name())).toList();
  }

  private static Optional<Supplier<Document>> parts(
      FieldCache cache, Job.Input input, Manifest manifest) {
    if (input.topic() == Topic.FILES) {
      return Optional.of(() -> file(cache, manifest));
    }
    Map<Manifest.Entry, List<byte[]>> parts = new HashMap<>();
    for (Manifest.Entry part : needed(input, manifest)) {
      Optional<List<byte[]>> chunks = cache.chunks(input.topic(), manifest, part);
      if (chunks.isEmpty()) {
        return Optional.empty();
      }
      parts.put(part, chunks.get());
    }
    return Optional.of(
        () -> {
          Map<String, Part> joined = new HashMap<>();
          parts.forEach((part, chunks) -> joined.put(part.name(), Chunks.join(part, chunks)));
          // The chunks would otherwise stay on the heap for the whole computation.
          parts.clear();
          return new Document(manifest.summary(), joined);
        });
  }

  /**
   * An upload may not fit on the heap. If it is replaced while it is read, the job is cancelled.
   */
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
