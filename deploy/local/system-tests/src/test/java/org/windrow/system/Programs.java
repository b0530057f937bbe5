package org.windrow.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;

/** Programs from outside the project, which some tests use where they are installed. */
final class Programs {
  private Programs() {}

  /** Skips the test if the program is not on the path. */
  static Path need(String name) {
    Optional<Path> found = find(name);
    assumeTrue(found.isPresent(), name + " is not installed");
    return found.get();
  }

  static Optional<Path> find(String name) {
    return Arrays.stream(
            (System.getenv("PATH") + File.pathSeparator + "/usr/sbin")
                .split(File.pathSeparator, -1))
        .map(folder -> Path.of(folder).resolve(name))
        .filter(Files::isExecutable)
        .findFirst();
  }

  /** What it prints, given some input. It must succeed, and say nothing on standard error. */
  static String run(String input, String name, Object... arguments) throws IOException {
    Path in = Files.writeString(Files.createTempFile("input", null), input);
    Path errors = Files.createTempFile("errors", null);
    try {
      Process process =
          new ProcessBuilder(
                  Stream.concat(Stream.of(need(name)), Arrays.stream(arguments))
                      .map(Object::toString)
                      .toList())
              .redirectInput(in.toFile())
              .redirectError(errors.toFile())
              .start();
      String out = new String(process.getInputStream().readAllBytes(), UTF_8);
      int exitCode = process.onExit().join().exitValue();
      assertThat(Files.readString(errors)).as(name + " printed " + out).isEmpty();
      assertThat(exitCode).as(out).isZero();
      return out;
    } finally {
      Files.delete(in);
      Files.delete(errors);
    }
  }

  static String text(Path file) {
    try {
      return new String(Files.readAllBytes(file), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
