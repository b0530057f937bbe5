package org.windrow.cli;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.apache.commons.lang3.StringUtils;
import org.windrow.model.input.InputException;
import org.windrow.model.json.Digest;
import org.windrow.model.json.Json;
import org.windrow.model.result.Edit;

/**
 * What one file of this user's said of a field when it was last sent to a server. By it the next
 * run tells what the user has taken out from what others have put in.
 */
record LastSent(Path file) {
  /** It is not kept with the results, since those may go to another folder each time. */
  static LastSent of(String server, String field, Path input) throws IOException {
    String state = System.getenv("XDG_STATE_HOME");
    Path folder =
        StringUtils.isBlank(state)
            ? Path.of(System.getProperty("user.home"), ".local", "state")
            : Path.of(state);
    String key =
        Digest.ofJson(List.of(StringUtils.stripEnd(server, "/"), input.toRealPath().toString()));
    return new LastSent(folder.resolve("windrow/sent").resolve(field + "-" + key + ".json"));
  }

  /** Empty also if the note is damaged, since a run without it removes nothing. */
  Optional<Edit.Version> read() {
    try {
      return Optional.of(Json.read(Files.readAllBytes(file), Edit.Version.class))
          .filter(version -> version.description() != null && version.description().isObject());
    } catch (IOException | InputException e) {
      return Optional.empty();
    }
  }

  void write(Edit.Version version) throws IOException {
    Path folder = Files.createDirectories(file.resolveSibling(""));
    // A temporary file is for its owner alone, and a description holds prices.
    Path fresh = Files.createTempFile(folder, "note", ".tmp");
    Files.move(Files.write(fresh, Json.write(version)), file, ATOMIC_MOVE);
  }
}
