package org.windrow.http;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jboss.logging.Logger;
import org.windrow.model.access.Grant;
import org.windrow.model.access.TokenFile;
import org.windrow.model.input.InputException;

/** The tokens in force. A change to their file counts within a second, with no restart. */
final class Tokens {
  private static final Duration REREAD_AFTER = Duration.ofSeconds(1);

  private final Path file;
  private final InstantSource clock;
  private Map<String, Grant> byHash;
  private String version;
  private Instant checked;

  Tokens(Path file, InstantSource clock) throws IOException {
    this.file = file;
    this.clock = clock;
    version = version();
    byHash = read();
    checked = clock.instant();
    if (byHash.isEmpty()) {
      Logger.getLogger(Tokens.class)
          .warnf(
              "%s has no tokens, so every request is refused; add one with 'windrow token add'",
              file);
    }
  }

  synchronized Optional<Grant> withHash(String sha256) {
    Instant now = clock.instant();
    if (Duration.between(checked, now).abs().compareTo(REREAD_AFTER) >= 0) {
      checked = now;
      refresh();
    }
    return Optional.ofNullable(byHash.get(sha256)).filter(grant -> !grant.hasExpired(now));
  }

  private void refresh() {
    try {
      String current = version();
      if (!current.equals(version)) {
        version = current;
        byHash = read();
      }
    } catch (IOException | InputException e) {
      // Keeping the old tokens would keep one that the edit meant to revoke.
      byHash = Map.of();
      version = "";
      Logger.getLogger(Tokens.class)
          .errorf(
              "Every request is refused until the tokens can be read: %s",
              InputException.describe(e));
    }
  }

  private String version() throws IOException {
    return Files.exists(file)
        ? Files.readAttributes(file, "size,lastModifiedTime,fileKey").toString()
        : "absent";
  }

  private Map<String, Grant> read() throws IOException {
    return TokenFile.read(file).tokens().stream()
        .collect(Collectors.toMap(Grant::sha256, grant -> grant, (first, second) -> first));
  }
}
