package org.windrow.benchmarks.commands;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.windrow.cli.Client;
import org.windrow.cli.LocalStack;
import org.windrow.model.runtime.ScratchFolder;
import org.windrow.spatial.Stats;
import org.windrow.text.Decimals;

/** The windrow command, as a user runs it. -Dwindrow.root names another checkout's. */
public final class Launcher implements AutoCloseable {
  public static final Path ROOT = Path.of(System.getProperty("windrow.root", "."));
  static final int RUNS = Integer.getInteger("runs", 3);
  private static final int WARM_UPS = 3;

  private final Path folder;
  private @Nullable Process stack;
  private String url = "";
  private int fields;

  public Launcher(Path folder) throws IOException {
    this.folder = Files.createDirectories(folder);
  }

  Path results() {
    return folder.resolve("results");
  }

  /** Starts `up`, and returns once it is ready. */
  public Process up() throws IOException {
    int port = LocalStack.freePort();
    Process started =
        command(ROOT.resolve("windrow"), "up", "--port", port, "--data-dir", folder.resolve("data"))
            .redirectOutput(folder.resolve("up.log").toFile())
            .start();
    url = "http://127.0.0.1:" + port;
    Client client = new Client(url);
    while (started.isAlive() && !client.isReady()) {
      LockSupport.parkNanos(50_000_000);
    }
    stack = started;
    return started;
  }

  /**
   * The median seconds with no stack running. The first run, which may write the archive of
   * classes, is left out.
   */
  double cold(Path description, String... options) throws IOException {
    close();
    List<Object> command =
        new ArrayList<>(
            List.of(ROOT.resolve("windrow"), "analyze", description, "--out", results()));
    command.addAll(List.of(options));
    double[] seconds = new double[RUNS + 1];
    for (int run = 0; run <= RUNS; run++) {
      seconds[run] = seconds(command.toArray());
    }
    return report(
        options.length == 0 ? "no stack" : "no stack, " + String.join(" ", options), seconds, 1);
  }

  /** The median seconds on a running stack, each run as a new field. The description has no id. */
  double warm(String description) throws IOException {
    if (stack == null) {
      new ScratchFolder(folder.resolve("data")).close();
      up();
    }
    double[] seconds = new double[WARM_UPS + RUNS];
    for (int run = 0; run < seconds.length; run++) {
      seconds[run] =
          seconds(
              ROOT.resolve("windrow"),
              "analyze",
              describe(description),
              "--server",
              url,
              "--out",
              results());
    }
    return report("warm stack", seconds, WARM_UPS);
  }

  /** Writes a description, for a new field, beside the data. */
  Path describe(String description) throws IOException {
    return Files.writeString(
        folder.resolve("field.yaml"), "id: field-" + fields++ + "\n" + description);
  }

  private static double report(String mode, double[] seconds, int leftOut) {
    double median = Stats.median(Arrays.copyOfRange(seconds, leftOut, seconds.length));
    System.out.printf(
        "  Windrow, %s: %.2f s; every run: %s%n",
        mode,
        median,
        Arrays.stream(seconds)
            .mapToObj(value -> Decimals.exact(Decimals.significant(value, 3)))
            .toList());
    return median;
  }

  /** Of a whole process, which must succeed. */
  double seconds(Object... command) throws IOException {
    Path log = folder.resolve("command.log");
    long started = System.nanoTime();
    if (command(command).redirectOutput(log.toFile()).start().onExit().join().exitValue() != 0) {
      throw new IOException(Arrays.toString(command) + " failed: " + Files.readString(log));
    }
    return (System.nanoTime() - started) / 1e9;
  }

  private static ProcessBuilder command(Object... words) {
    return new ProcessBuilder(Arrays.stream(words).map(String::valueOf).toList())
        .redirectErrorStream(true);
  }

  @Override
  public void close() {
    if (stack != null) {
      stack.destroy();
      stack.onExit().join();
      stack = null;
    }
  }
}
