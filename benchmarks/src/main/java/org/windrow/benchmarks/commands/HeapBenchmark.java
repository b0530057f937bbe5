package org.windrow.benchmarks.commands;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.windrow.model.json.Json;
import org.windrow.model.result.FieldStatus;
import org.windrow.simulator.SimulatedField;
import org.windrow.simulator.StripTrial;

/** Whether a very large trial, with every analysis and every file, fits in 1.5 GB of heap. */
public final class HeapBenchmark {
  private HeapBenchmark() {}

  public static void run(int readings, Path scratch) throws IOException {
    try (Launcher windrow = new Launcher(scratch.resolve("heap"))) {
      new SimulatedField(StripTrial.Settings.typical(readings, 1))
          .write(scratch.resolve("heap"), "unused");
      double seconds =
          windrow.seconds(
              "env",
              "WINDROW_JAVA_OPTS=-Xmx1500m",
              Launcher.ROOT.resolve("windrow"),
              "analyze",
              windrow.describe(
                  "layers: [{id: yield, file: yield.csv}]\n"
                      + "trials: [{id: t, rate: nitrogen, rateUnit: kg/ha, prices: {grain: 180,"
                      + " input: 1.2}}]"),
              "--out",
              windrow.results());
      System.out.printf("%,d readings in %.0f s%n", readings, seconds);
      // A result that only a default calls for is skipped, not failed, if it runs out of memory.
      Json.read(Files.readAllBytes(windrow.results().resolve("status.json")), FieldStatus.class)
          .results()
          .forEach(
              (name, result) ->
                  System.out.printf(
                      "  %-34s %s%n", name, requireNonNullElse(result.error(), "done")));
    }
  }
}
