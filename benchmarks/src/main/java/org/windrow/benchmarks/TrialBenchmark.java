package org.windrow.benchmarks;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.windrow.cli.Analysis;
import org.windrow.cli.Client;
import org.windrow.cli.FieldFiles;
import org.windrow.cli.LocalStack;
import org.windrow.cli.ResultFolder;
import org.windrow.model.Json;
import org.windrow.model.result.FieldStatus;
import org.windrow.simulator.SimulatedField;
import org.windrow.simulator.StripTrial;

/** Times a simulated trial from upload to all results, on a warm stack with 1 GB of heap. */
final class TrialBenchmark {
  private static final int WARM_UP_READINGS = 10_000;
  private static final int RUNS = 3;
  private static final Pattern STAGE_TIME =
      Pattern.compile("run-" + RUNS + ": (\\S+) computed in (\\d+) ms");
  private static final Pattern HEAP_AFTER_COLLECTION = Pattern.compile("->(\\d+)M");

  private TrialBenchmark() {}

  static void run(int readings, Path scratch) throws IOException {
    try (LocalStack stack =
        new LocalStack(
            LocalStack.freePort(),
            null,
            List.of("-Xmx1g", "-XX:+ExitOnOutOfMemoryError", "-Xlog:gc"))) {
      Client client = new Client(stack.url());
      seconds(client, "warm-up", WARM_UP_READINGS, 0, scratch);
      for (int run = 1; run <= RUNS; run++) {
        System.out.printf(
            Locale.ROOT,
            "run %d: %,d readings in %.1f s%n",
            run,
            readings,
            seconds(client, "run-" + run, readings, run, scratch));
      }
      String log = Files.readString(stack.log());
      STAGE_TIME
          .matcher(log)
          .results()
          .forEach(
              stage ->
                  System.out.printf(
                      Locale.ROOT, "  %-34s %6s ms%n", stage.group(1), stage.group(2)));
      System.out.println(
          "most heap in use after a collection: "
              + HEAP_AFTER_COLLECTION
                  .matcher(log)
                  .results()
                  .mapToInt(match -> Integer.parseInt(match.group(1)))
                  .max()
                  .orElseThrow()
              + " MB of 1024");
    }
  }

  private static double seconds(Client client, String id, int readings, long seed, Path scratch)
      throws IOException {
    FieldFiles files =
        FieldFiles.open(
            new SimulatedField(StripTrial.Settings.typical(readings, seed))
                .write(scratch.resolve("field"), id));
    long started = System.nanoTime();
    FieldStatus status =
        new Analysis(client, files, new PrintWriter(Writer.nullWriter()))
            .await(Duration.ofHours(1));
    new ResultFolder(scratch.resolve("results")).download(client, status);
    if (status.results().values().stream()
        .anyMatch(result -> result.state() != FieldStatus.State.DONE)) {
      throw new IllegalStateException("not every result is done: " + Json.pretty(status));
    }
    return (System.nanoTime() - started) / 1e9;
  }
}
