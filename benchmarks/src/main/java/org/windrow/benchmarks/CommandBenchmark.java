package org.windrow.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.windrow.benchmarks.peers.PeerBenchmark;
import org.windrow.cli.Client;
import org.windrow.cli.LocalStack;
import org.windrow.model.ScratchFolder;
import org.windrow.model.data.Table;

/** The windrow command itself, as a user runs it. */
final class CommandBenchmark {
  private static final int RUNS = 3;
  private static final int WARM_UPS = 3;
  private static final Duration IDLE = Duration.ofSeconds(30);

  private CommandBenchmark() {}

  /** Starts `up` on an empty folder, and then again on the same one. */
  static void up(Path scratch) throws IOException {
    new ProcessBuilder("./windrow", "--help")
        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
        .start()
        .onExit()
        .join();
    for (int run = 0; run < RUNS; run++) {
      if (run < 2) {
        new ScratchFolder(scratch.resolve("up")).close();
      }
      int port = LocalStack.freePort();
      long started = System.nanoTime();
      Process stack = start(port, scratch.resolve("up"));
      double seconds = (System.nanoTime() - started) / 1e9;
      LockSupport.parkNanos(IDLE.toNanos());
      String resident =
          Files.readAllLines(Path.of("/proc/" + stack.pid() + "/status")).stream()
              .filter(line -> line.startsWith("VmRSS"))
              .findFirst()
              .orElseThrow();
      System.out.printf(
          Locale.ROOT,
          "%s folder: ready in %.1f s; %d MB resident after %d s%n",
          run < 2 ? "new" : "used",
          seconds,
          Long.parseLong(resident.replaceAll("\\D", "")) * 1024 / 1_000_000,
          IDLE.toSeconds());
      stack.destroy();
      stack.onExit().join();
    }
  }

  /**
   * The peers' 100,000-point file, cleaned by the protocol and kriged on 5 m cells with a fitted
   * variogram.
   */
  static void analyze(Path scratch) throws IOException {
    double peers =
        PeerBenchmark.seconds("clean-100k", "variogram-100k", "krige-100k")
            .orElseThrow(() -> new IllegalStateException("run 'peers' first"));
    Table input = PeerBenchmark.files("krige-100k").table("input");
    Files.write(
        scratch.resolve("field.csv"),
        Stream.concat(
                Stream.of("x,y,yield (t/ha)"),
                IntStream.range(0, input.rows())
                    .mapToObj(
                        i ->
                            String.format(
                                Locale.ROOT,
                                "%.4f,%.4f,%.4f",
                                input.numbers("x")[i] + 500_000,
                                input.numbers("y")[i] + 5_800_000,
                                input.numbers("yield")[i])))
            .toList());
    new ScratchFolder(scratch.resolve("up")).close();
    int port = LocalStack.freePort();
    Process stack = start(port, scratch.resolve("up"));
    try {
      for (int run = 1 - WARM_UPS; run <= RUNS; run++) {
        Path description =
            Files.writeString(
                scratch.resolve("field.yaml"),
                """
                id: run%d
                cellSize: 5
                layers:
                  - id: yield
                    file: field.csv
                    crs: EPSG:32633
                    cleaning: {preset: protocol, radius: 20}
                    mapping: {neighbours: 40, variogram: {model: exponential, cutoff: 150, lags: 15}}
                """
                    .formatted(run));
        long started = System.nanoTime();
        int exitCode =
            new ProcessBuilder(
                    "./windrow",
                    "analyze",
                    description.toString(),
                    "--server",
                    "http://127.0.0.1:" + port,
                    "--out",
                    scratch.resolve("results").toString())
                .redirectErrorStream(true)
                .redirectOutput(scratch.resolve("analyze.log").toFile())
                .start()
                .onExit()
                .join()
                .exitValue();
        double seconds = (System.nanoTime() - started) / 1e9;
        System.out.printf(
            Locale.ROOT,
            "%s: %.1f s, %.0f times as fast as the peers' %.0f s%n",
            exitCode != 0 ? "FAILED" : run < 1 ? "warming" : "run " + run,
            seconds,
            peers / seconds,
            peers);
      }
    } finally {
      stack.destroy();
      stack.onExit().join();
    }
  }

  private static Process start(int port, Path data) throws IOException {
    Process stack =
        new ProcessBuilder(
                "./windrow", "up", "--port", String.valueOf(port), "--data-dir", data.toString())
            .redirectErrorStream(true)
            .redirectOutput(data.resolveSibling("up.log").toFile())
            .start();
    Client client = new Client("http://127.0.0.1:" + port);
    Waiting.until(() -> !stack.isAlive() || client.isReady());
    return stack;
  }
}
