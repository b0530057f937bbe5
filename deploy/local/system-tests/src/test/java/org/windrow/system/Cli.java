package org.windrow.system;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.windrow.cli.Windrow;

/** One run of the windrow command, in this JVM. */
record Cli(int exitCode, String out, String err) {
  static Cli run(Object... arguments) {
    return of(Windrow.command(), arguments);
  }

  static Cli analyse(Path description, String server, Path out) {
    return run(
        "analyze", description, "--server", server, "--out", out, "--timeout", 180, "--verbose");
  }

  static Cli of(picocli.CommandLine command, Object[] arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int exitCode =
        command
            .setOut(new PrintWriter(out, true))
            .setErr(new PrintWriter(err, true))
            .execute(Arrays.stream(arguments).map(Object::toString).toArray(String[]::new));
    return new Cli(exitCode, out.toString(), err.toString());
  }

  /** Every result file in a folder, by its relative path, with a character for each byte. */
  static Map<String, String> results(Path folder) throws IOException {
    Map<String, String> files = new TreeMap<>();
    try (Stream<Path> paths = Files.walk(folder)) {
      for (Path file : paths.filter(Files::isRegularFile).toList()) {
        files.put(
            folder.relativize(file).toString(),
            Files.readString(file, StandardCharsets.ISO_8859_1));
      }
    }
    return files;
  }
}
