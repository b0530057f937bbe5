package org.windrow.cli;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.Names;
import org.windrow.model.input.InputException;
import org.windrow.model.result.FieldStatus;
import org.windrow.model.runtime.ScratchFolder;
import org.windrow.quantity.UnitSystem;

/**
 * Fetches result files into a scratch folder, each once for the revision that a status gives it.
 */
final class Downloads implements Closeable {
  /** A file is made as it is asked for, mostly on one core. */
  private static final int FILES_AT_ONCE = 2;

  private record Version(String path, @Nullable String revision) {}

  private final Backend backend;
  private final String field;
  private final @Nullable UnitSystem units;
  private final boolean withReport;
  private final ScratchFolder scratch;
  private final Map<Version, Future<Optional<Path>>> begun = new HashMap<>();
  private final ExecutorService fetchers = Executors.newFixedThreadPool(FILES_AT_ONCE);

  Downloads(
      Backend backend,
      String field,
      @Nullable UnitSystem units,
      boolean withReport,
      ScratchFolder scratch) {
    this.units = units;
    this.withReport = withReport;
    this.backend = backend;
    this.field = field;
    this.scratch = scratch;
  }

  /** Starts on the files of the results that are done. */
  void begin(FieldStatus status) {
    status.results().values().stream()
        .filter(result -> result.state() == FieldStatus.State.DONE)
        .flatMap(Downloads::versions)
        .forEach(this::begin);
  }

  private static Stream<Version> versions(FieldStatus.Result result) {
    return result.files().stream().map(path -> new Version(path, result.revision()));
  }

  private void begin(Version version) {
    if (!begun.containsKey(version)) {
      Path file = scratch.path().resolve(String.valueOf(begun.size()));
      begun.put(
          version,
          fetchers.submit(
              () ->
                  backend.download(field, version.path(), units, file)
                      ? Optional.of(file)
                      : Optional.empty()));
    }
  }

  /** Waits for the report and every file of a status, and gives them by path. */
  Map<String, Path> finish(FieldStatus status) throws IOException {
    List<Version> wanted =
        new ArrayList<>(withReport ? List.of(new Version(Names.REPORT, null)) : List.of());
    status.results().values().forEach(result -> versions(result).forEach(wanted::add));
    wanted.forEach(this::begin);
    Map<String, Path> files = new HashMap<>();
    try {
      for (Version version : wanted) {
        files.put(
            version.path(),
            requireNonNull(begun.get(version))
                .get()
                .orElseThrow(() -> InputException.of("export.withdrawn", "path", version.path())));
      }
      return files;
    } catch (ExecutionException e) {
      if (e.getCause() instanceof RuntimeException refusal) {
        throw refusal;
      }
      throw new IOException(e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    }
  }

  /** Whether one of the field's files with such a path, in any units, is the same as this one. */
  boolean offers(Path file, Predicate<String> paths) throws IOException {
    Path offered = scratch.newFile();
    List<String> candidates =
        backend.status(field).stream()
            .flatMap(status -> status.results().values().stream())
            .flatMap(result -> result.files().stream())
            .filter(paths)
            .toList();
    for (String path : candidates) {
      for (UnitSystem system : UnitSystem.values()) {
        if (backend.download(field, path, system, offered) && Files.mismatch(file, offered) < 0) {
          return true;
        }
      }
    }
    return false;
  }

  @Override
  public void close() throws IOException {
    fetchers.shutdownNow();
    try {
      fetchers.awaitTermination(10, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    scratch.close();
  }
}
