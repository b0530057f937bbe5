package org.windrow.benchmarks;

import java.io.IOException;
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
    switch (arguments.length == 0 ? "" : arguments[0]) {
      case "trial" ->
          TrialBenchmark.run(size.orElse(100_000), Path.of("benchmarks", "target", "scratch"));
      case "calibration" -> CalibrationStudy.run(size.orElse(100));
      default -> {
        System.err.println("Name a benchmark: trial [READINGS] or calibration [TRIALS]");
        System.exit(2);
      }
    }
  }
}
