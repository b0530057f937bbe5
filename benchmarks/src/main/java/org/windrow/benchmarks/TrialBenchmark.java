package org.windrow.benchmarks;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.DoubleStream;
import org.windrow.cli.Analysis;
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
        FieldFiles files = FieldFiles.open(description);
        long started = System.nanoTime();
        DoubleStream.Builder verdicts = DoubleStream.builder();
        PrintWriter progress =
            new PrintWriter(Writer.nullWriter()) {
              @Override
              public void println(String line) {
                if (line.startsWith("Verdict so far")) {
                  verdicts.add(Waiting.since(started));
                }
              }
            };
        WarmStack.requireDone(
            new Analysis(client, files, progress)
                .await(Duration.ofHours(1), new ResultFolder(scratch.resolve("results"))));
        double seconds = Waiting.since(started);
        if (run > 0) {
          System.out.printf(
              "run %d: %,d readings in %.1f s, with a verdict after %.1f s%n",
              run, readings, seconds, verdicts.build().findFirst().orElse(seconds));
        }
      }
      WarmStack.report(stack, "run-" + RUNS);
    }
  }
}
