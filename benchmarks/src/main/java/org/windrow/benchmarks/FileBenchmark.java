package org.windrow.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.windrow.cli.Client;
import org.windrow.cli.FieldFiles;
import org.windrow.cli.LocalStack;
import org.windrow.model.json.Json;
import org.windrow.model.result.CleaningSummary;
import org.windrow.simulator.FaultyHarvest;

/** Times a raw harvest log from upload until its cleaned layer is done, through Kafka. */
final class FileBenchmark {
  private static final int WARM_UP_READINGS = 250_000;
  private static final int RUNS = 3;

  private FileBenchmark() {}

  static void run(int readings, Path scratch) throws IOException {
    new FaultyHarvest(WARM_UP_READINGS, 1).writeCsv(scratch.resolve("warm-up.csv"));
    Path file = new FaultyHarvest(readings, 2).writeCsv(scratch.resolve("harvest.csv"));
    try (LocalStack stack = WarmStack.start()) {
      Client client = new Client(stack.url());
      for (int run = 0; run <= RUNS; run++) {
        Path description =
            Files.writeString(
                scratch.resolve("field.yaml"),
                "id: run-%d\nlayers: [{id: yield, file: %s, mapping: {method: none}}]"
                    .formatted(run, run == 0 ? "warm-up.csv" : "harvest.csv"));
        long started = System.nanoTime();
        WarmStack.analyse(client, FieldFiles.open(description));
        double seconds = Waiting.since(started);
        int read =
            Json.read(
                    client.result("run-" + run, "layers/yield/cleaning.json").orElseThrow(),
                    CleaningSummary.class)
                .read();
        if (run > 0) {
          System.out.printf(
              "run %d: %,d rows (%d MB) in %.1f s%n", run, read, Files.size(file) >> 20, seconds);
        }
      }
      WarmStack.report(stack, "run-" + RUNS);
    }
  }
}
