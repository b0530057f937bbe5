package org.windrow.benchmarks.commands;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.windrow.benchmarks.EverydayField;
import org.windrow.simulator.EverydayLayout;
import org.windrow.simulator.EverydayTrial;
import org.windrow.simulator.SimulatedPasses;

/**
 * What a trial's use of four past seasons adds to the whole command, which cleans and maps them
 * anyway.
 */
public final class PastCommandBenchmark {
  private PastCommandBenchmark() {}

  /** Given some sizes of heap, from the least, it finds the first that is enough. */
  public static void run(int readings, List<String> heaps, Path scratch) throws IOException {
    Path folder = scratch.resolve("past");
    try (Launcher windrow = new Launcher(folder)) {
      EverydayTrial trial =
          new EverydayTrial(EverydayLayout.ALTERNATE_STRIPS, SimulatedPasses.STRAIGHT, readings, 1);
      for (int ago = 0; ago <= EverydayField.SEASONS; ago++) {
        EverydayTrial.write(
            folder.resolve(EverydayField.layer(ago) + ".csv"),
            ago == 0 ? trial.harvest((x, y) -> 0.04) : trial.past(ago));
      }
      for (int run = 0; run < Launcher.RUNS; run++) {
        for (String settings : List.of(EverydayField.NO_HISTORY, "")) {
          Path description =
              windrow.describe(EverydayField.description(EverydayField.SEASONS, settings));
          System.out.println(settings.isEmpty() ? "Four seasons:" : "No history:");
          for (String heap : heaps.isEmpty() ? List.of("") : heaps) {
            if (fits(windrow, description, heap.isEmpty() ? "" : "-Xmx" + heap)) {
              break;
            }
          }
        }
      }
    }
  }

  private static boolean fits(Launcher windrow, Path description, String option)
      throws IOException {
    Path times = description.resolveSibling("times.txt");
    // A result that only a default calls for is skipped if it runs out of memory, so the first lack
    // ends the run.
    windrow.seconds(
        "env",
        "WINDROW_JAVA_OPTS=-XX:+ExitOnOutOfMemoryError " + option,
        "TIMEFORMAT=%1R s, with %1U + %1S s of CPU",
        "bash",
        "-c",
        "{ time \"$@\" 2>&1 || echo failed >&2; } 2>\"$0\"",
        times,
        Launcher.ROOT.resolve("windrow"),
        "analyze",
        description,
        "--out",
        windrow.results());
    String outcome = String.join(" after ", Files.readAllLines(times));
    System.out.println("  " + option + " " + outcome);
    return !outcome.contains("failed");
  }
}
