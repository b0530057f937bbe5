package org.windrow.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class BackgroundTest {
  private static int niceness() {
    try {
      String stat = Files.readString(Path.of("/proc/thread-self/stat"));
      return Integer.parseInt(stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1)[16]);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Test
  void aDemotedJobGivesWayOnEveryThreadAndOtherJobsDoNot() throws Exception {
    assumeTrue(
        Files.exists(Path.of("/proc/thread-self")) && Files.exists(Path.of("/usr/bin/renice")));
    int usual = niceness();
    assumeTrue(usual < 10);
    java.util.concurrent.FutureTask<List<Integer>> job =
        new java.util.concurrent.FutureTask<>(
            () ->
                Parallel.list(
                    50,
                    block -> {
                      for (int look = 0; look < 2000 && niceness() == usual; look++) {
                        java.util.concurrent.locks.LockSupport.parkNanos(2_000_000);
                      }
                      return niceness();
                    }));
    Thread thread = new Thread(job);
    Background.demote(thread);
    thread.start();
    assertThat(job.get()).containsOnly(10);
    assertThat(Parallel.list(5000, block -> niceness())).containsOnly(usual);
  }
}
