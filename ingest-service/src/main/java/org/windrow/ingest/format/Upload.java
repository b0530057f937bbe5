package org.windrow.ingest.format;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.windrow.model.input.UserText;

/**
 * A file on disk, under the name that its user gave it.
 *
 * @param siblings the other files of its archive, by name
 */
public record Upload(String name, Path file, Map<String, Path> siblings) {
  private static final int HEAD_BYTES = 4096;

  public Upload(String name, Path file) {
    this(name, file, Map.of());
  }

  InputStream open() throws IOException {
    return new BufferedInputStream(Files.newInputStream(file), 1 << 16);
  }

  /** The first bytes, each as one character, which is enough to tell formats apart. */
  String head() throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(HEAD_BYTES), StandardCharsets.ISO_8859_1);
    }
  }

  boolean isNamed(String pattern) {
    return name.matches("(?is)(.*/)?" + pattern);
  }

  /** The file of that name in the same folder, in any letter case. */
  Optional<Upload> beside(String fileName) {
    String wanted = name.substring(0, name.lastIndexOf('/') + 1) + fileName;
    return siblings.entrySet().stream()
        .filter(entry -> entry.getKey().equalsIgnoreCase(wanted))
        .findFirst()
        .map(entry -> new Upload(entry.getKey(), entry.getValue(), siblings));
  }

  /** The text of a small companion file, which has this one's stem and that ending. */
  Optional<String> textBeside(String ending) throws IOException {
    Optional<Upload> companion = beside(stem() + ending);
    if (companion.isEmpty()) {
      return Optional.empty();
    }
    try (InputStream in = companion.get().open()) {
      return Optional.of(UserText.of(in.readNBytes(1 << 20)).strip())
          .filter(text -> !text.isEmpty());
    }
  }

  String fileName() {
    return name.substring(name.lastIndexOf('/') + 1);
  }

  /** The name without its folder and extension. */
  String stem() {
    return fileName().replaceFirst("\\.[^.]*$", "");
  }
}
