package org.windrow.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.windrow.model.InputException;
import org.windrow.model.Json;
import org.windrow.model.plan.Names;
import org.windrow.model.result.FieldStatus;

/**
 * A folder of result files. Its status.json lists them, so a later run can clear away stale ones.
 */
public final class ResultFolder {
  private static final String STATUS = "status.json";
  private static final int FILES_AT_ONCE = 3;

  private final Path folder;

  public ResultFolder(Path folder) {
    try {
      this.folder = Files.createDirectories(folder).toAbsolutePath().normalize();
    } catch (IOException e) {
      throw new InputException(
          "cannot make the folder " + folder + "; choose another with --out", e);
    }
  }

  public void download(Client client, FieldStatus status) throws IOException {
    for (String stale : listedEarlier()) {
      Files.deleteIfExists(resolve(stale));
    }
    Files.writeString(folder.resolve(STATUS), Json.pretty(status));
    // The server makes each file as it is asked for, on one core.
    ExecutorService fetchers = Executors.newFixedThreadPool(FILES_AT_ONCE);
    try {
      for (Future<Path> file :
          paths(status).stream()
              .map(path -> fetchers.submit(() -> fetch(client, status.field(), path)))
              .toList()) {
        file.get();
      }
    } catch (ExecutionException e) {
      if (e.getCause() instanceof RuntimeException refusal) {
        throw refusal;
      }
      throw new IOException(e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    } finally {
      fetchers.shutdownNow();
    }
  }

  private Path fetch(Client client, String field, String path) throws IOException {
    Path file = resolve(path);
    Files.createDirectories(file.getParent());
    if (!client.download(field, path, file)) {
      throw new InputException(
          path + " was withdrawn while it was being fetched; run the command again");
    }
    return file;
  }

  <T> T summary(String result, Class<T> type) {
    try {
      return Json.read(Files.readAllBytes(resolve(result + ".json")), type);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private List<String> listedEarlier() throws IOException {
    Path file = folder.resolve(STATUS);
    if (!Files.exists(file)) {
      return List.of();
    }
    try {
      return paths(Json.read(Files.readAllBytes(file), FieldStatus.class));
    } catch (RuntimeException e) {
      throw new InputException(
          file
              + " was not written by Windrow, and would be overwritten; move it, or choose another"
              + " --out",
          e);
    }
  }

  private static List<String> paths(FieldStatus status) {
    return Stream.concat(
            Stream.of(Names.REPORT),
            status.results().values().stream().flatMap(result -> result.files().stream()))
        .toList();
  }

  private Path resolve(String path) {
    Path file = folder.resolve(path).normalize();
    if (!file.startsWith(folder)) {
      throw new InputException(
          "the result path " + InputException.quote(path) + " leads out of the folder");
    }
    return file;
  }
}
