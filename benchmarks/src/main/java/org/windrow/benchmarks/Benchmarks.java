package org.windrow.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalInt;

/** Runs a benchmark by name. docs/performance.md has the commands. */
public final class Benchmarks {
  private Benchmarks() {}

  public static void main(String[] arguments) throws IOException {
    System.out.println(
        Runtime.getRuntime().availableProcessors()
            + " cores, "
            + System.getProperty("os.arch")
            + ", Java "
            + Runtime.version().feature());
    OptionalInt size =
        arguments.length > 1 ? OptionalInt.of(Integer.parseInt(arguments[1])) : OptionalInt.empty();
    Path scratch = Files.createDirectories(Path.of("benchmarks", "target", "scratch"));
    switch (arguments.length == 0 ? "" : arguments[0]) {
      case "trial" -> TrialBenchmark.run(size.orElse(100_000), scratch);
      case "file" -> FileBenchmark.run(size.orElse(1_000_000), scratch);
      case "live" -> LiveBenchmark.run(size.orElse(60));
      case "cleaning" -> CleaningStudy.run(size.orElse(100));
      case "calibration" -> CalibrationStudy.run(size.orElse(100));
      default -> {
        System.err.println(
            "Name a benchmark: trial [READINGS], file [ROWS], live [SECONDS], cleaning [HARVESTS]"
                + " or calibration [TRIALS]");
        System.exit(2);
      }
    }
  }
}
