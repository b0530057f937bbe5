package org.windrow.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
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
    for (String path : paths(status)) {
      Path file = resolve(path);
      Files.createDirectories(file.getParent());
      if (!client.download(status.field(), path, file)) {
        throw new InputException(
            path + " was withdrawn while it was being fetched; run the command again");
      }
    }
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
            status.results().values().stream().flatMap(result -> result.files().stream()),
            Stream.of(Names.REPORT))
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
