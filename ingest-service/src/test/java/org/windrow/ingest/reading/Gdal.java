package org.windrow.ingest.reading;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * GDAL's programs, which write the files that Windrow must read. A test is skipped without them.
 */
final class Gdal {
  /**
   * Debian's GDAL has no Parquet, so WINDROW_GDAL_PARQUET may name the folder of another's
   * programs.
   */
  static final String WITH_PARQUET =
      requireNonNullElse(System.getenv("WINDROW_GDAL_PARQUET"), "/none") + "/";

  private Gdal() {}

  /** Runs a command, whose words are separated by spaces, and gives what it prints. */
  static String run(Path folder, String input, String command) throws IOException {
    Process process;
    Path errors = folder.resolve("errors.txt");
    try {
      process =
          new ProcessBuilder(command.split(" +", -1))
              .directory(folder.toFile())
              .redirectError(errors.toFile())
              .start();
    } catch (IOException e) {
      return org.junit.jupiter.api.Assumptions.abort("GDAL is not installed: " + e.getMessage());
    }
    try (OutputStream in = process.getOutputStream()) {
      in.write(input.getBytes(UTF_8));
    }
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.onExit().join().exitValue())
        .as("%s: %s", command, Files.readString(errors))
        .isZero();
    return out;
  }

  /** The files whose names start with "out", zipped if there are several. */
  static byte[] written(Path folder) throws IOException {
    Map<String, byte[]> members = new TreeMap<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file :
          files.filter(each -> each.getFileName().toString().startsWith("out")).toList()) {
        members.put(file.getFileName().toString(), Files.readAllBytes(file));
      }
    }
    return Samples.file(members);
  }

  static double metresBetween(double lon, double lat, double otherLon, double otherLat) {
    return 111_200 * Math.hypot((lon - otherLon) * Math.cos(Math.toRadians(lat)), lat - otherLat);
  }
}
