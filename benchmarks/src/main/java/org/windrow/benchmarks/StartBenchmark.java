package org.windrow.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.windrow.benchmarks.commands.Launcher;
import org.windrow.model.runtime.ScratchFolder;

/** Starts `up` twice on an empty folder, and then on a used one. */
final class StartBenchmark {
  private static final Duration IDLE = Duration.ofSeconds(30);

  private StartBenchmark() {}

  static void run(Path scratch) throws IOException {
    for (String folder : List.of("new", "new", "used")) {
      if (folder.equals("new")) {
        new ScratchFolder(scratch.resolve("up")).close();
      }
      try (Launcher windrow = new Launcher(scratch.resolve("up"))) {
        long started = System.nanoTime();
        Process stack = windrow.up();
        double seconds = Waiting.since(started);
        LockSupport.parkNanos(IDLE.toNanos());
        String resident =
            Files.readAllLines(Path.of("/proc/" + stack.pid() + "/status")).stream()
                .filter(line -> line.startsWith("VmRSS"))
                .findFirst()
                .orElseThrow();
        System.out.printf(
            "%s folder: ready in %.1f s; %d MB resident after %d s%n",
            folder,
            seconds,
            Long.parseLong(resident.replaceAll("\\D", "")) * 1024 / 1_000_000,
            IDLE.toSeconds());
      }
    }
  }
}
