package org.windrow.oneoff;

import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.windrow.model.event.Chunks;
import org.windrow.model.event.Manifest;
import org.windrow.model.event.Status;
import org.windrow.model.event.Topic;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.job.FieldStore;
import org.windrow.model.job.JobGraph;
import org.windrow.model.job.Progress;
import org.windrow.model.json.Json;
import org.windrow.model.runtime.LazyList;
import org.windrow.model.runtime.ScratchFolder;

/** One field's results, for as long as one command runs. Their chunks lie in a scratch folder. */
final class ScratchStore implements FieldStore {
  private record Stored(Manifest manifest, List<byte[]> chunks) {}

  private final JobGraph graph;
  private final ScratchFolder scratch;
  private final Map<String, Status> statuses = new TreeMap<>();
  private final Map<String, Stored> results = new ConcurrentHashMap<>();

  ScratchStore(JobGraph graph, ScratchFolder scratch) {
    this.graph = graph;
    this.scratch = scratch;
  }

  JobGraph graph() {
    return graph;
  }

  /** Takes a file whose chunks are on the disk already. */
  void addUpload(Chunks.Encoded file) {
    Manifest manifest = file.manifest();
    results.put(manifest.name(), new Stored(manifest, file.chunks()));
    add(Status.ofUpload(manifest.field(), manifest.name(), manifest.stored()));
  }

  Status.Stored add(Chunks.Encoded result) throws IOException {
    // Written and read, so that its summary has the very types that a service would get.
    Manifest manifest = Json.read(Json.write(result.manifest()), Manifest.class);
    Path file = scratch.path().resolve(manifest.set());
    long[] ends = new long[result.chunks().size() + 1];
    try (OutputStream out = ScratchFolder.write(file)) {
      for (int n = 0; n < result.chunks().size(); n++) {
        byte[] chunk = result.chunks().get(n);
        out.write(chunk);
        ends[n + 1] = ends[n] + chunk.length;
      }
    }
    List<byte[]> chunks = new LazyList<>(ends.length - 1, n -> read(file, ends[n], ends[n + 1]));
    results.put(manifest.name(), new Stored(manifest, chunks));
    return manifest.stored();
  }

  private static byte[] read(Path file, long from, long to) {
    try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
      byte[] bytes = new byte[(int) (to - from)];
      in.seek(from);
      in.readFully(bytes);
      return bytes;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  synchronized void add(Status status) {
    statuses.put(status.name(), status);
  }

  @Override
  public Optional<FieldDescription> description(String field) {
    return Optional.of(graph.field());
  }

  @Override
  public synchronized Map<String, Status> statuses(String field) {
    return new TreeMap<>(statuses);
  }

  @Override
  public Progress progress(String field) {
    return new Progress(graph, statuses(field));
  }

  @Override
  public Optional<Manifest> manifest(Topic topic, String field, String name) {
    // As on the topics, a result is there once its status is.
    return Optional.ofNullable(statuses(field).get(name))
        .filter(status -> status.topic() == topic && status.stored().isPresent())
        .map(status -> results.get(name))
        .map(Stored::manifest);
  }

  @Override
  public Optional<List<byte[]>> chunks(Topic topic, Manifest manifest, Manifest.Entry part) {
    return Optional.ofNullable(results.get(manifest.name()))
        .map(
            stored ->
                stored.chunks().subList(part.firstChunk(), part.firstChunk() + part.chunks()));
  }
}
