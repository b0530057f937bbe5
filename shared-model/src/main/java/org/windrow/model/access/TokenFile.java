package org.windrow.model.access;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Required;
import org.windrow.model.json.Json;

/** The file of tokens that ingest and the dashboard accept. */
public record TokenFile(List<Grant> tokens) {
  private static final int SECRET_BYTES = 32;
  private static final SecureRandom RANDOM = new SecureRandom();

  public TokenFile {
    Required.keys("tokens", tokens);
  }

  public static String newToken() {
    byte[] secret = new byte[SECRET_BYTES];
    RANDOM.nextBytes(secret);
    return "wr_" + HexFormat.of().formatHex(secret);
  }

  /** A file that is not there yet has no tokens. */
  public static TokenFile read(Path file) throws IOException {
    try {
      // Some editors begin a file with a byte order mark, which the parser skips.
      return Json.read(Files.readAllBytes(file), TokenFile.class);
    } catch (java.nio.file.NoSuchFileException e) {
      return new TokenFile(List.of());
    } catch (InputException e) {
      throw e.at(file.toString());
    }
  }

  /** Services read the file as they run, so it is replaced in one step. */
  public void write(Path file) throws IOException {
    Path target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
    Files.move(
        Files.writeString(target.resolveSibling(target.getFileName() + ".new"), Json.pretty(this)),
        target,
        StandardCopyOption.ATOMIC_MOVE);
  }
}
