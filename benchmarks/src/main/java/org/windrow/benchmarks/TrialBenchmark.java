package org.windrow.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.windrow.cli.Client;
import org.windrow.cli.FieldFiles;
import org.windrow.cli.LocalStack;
import org.windrow.cli.ResultFolder;
import org.windrow.simulator.SimulatedField;
import org.windrow.simulator.StripTrial;

/** Times a simulated trial from upload until all its results are on disk. */
final class TrialBenchmark {
  private static final int WARM_UP_READINGS = 10_000;
  private static final int RUNS = 3;

  private TrialBenchmark() {}

  static void run(int readings, Path scratch) throws IOException {
    try (LocalStack stack = WarmStack.start()) {
      Client client = new Client(stack.url());
      for (int run = 0; run <= RUNS; run++) {
        Path description =
            new SimulatedField(
                    StripTrial.Settings.typical(run == 0 ? WARM_UP_READINGS : readings, run))
                .write(scratch.resolve("field"), "run-" + run);
        // Format 1, which may be timed beside this, knows neither key.
        Files.writeString(
            description,
            Files.readString(description)
                .replace("\"usualRate\": 120,", "")
                .replace(", \"currency\": \"$\"", ""));
        FieldFiles files = FieldFiles.open(description);
        long started = System.nanoTime();
        new ResultFolder(scratch.resolve("results"))
            .download(client, WarmStack.analyse(client, files));
        if (run > 0) {
          System.out.printf(
              Locale.ROOT,
              "run %d: %,d readings in %.1f s%n",
              run,
              readings,
              (System.nanoTime() - started) / 1e9);
        }
      }
      WarmStack.report(stack, "run-" + RUNS);
    }
  }
}
