package org.windrow.model.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BackgroundTest {
  private static List<Thread> threadsOfALargeJob() {
    return Background.call(
        () ->
            Parallel.list(
                200,
                block -> {
                  LockSupport.parkNanos(1_000_000);
                  return Thread.currentThread();
                }));
  }

  @Test
  void aLargeJobKeepsToOneThreadOnlyWhileSmallOnesRun() {
    int cores = Runtime.getRuntime().availableProcessors();
    assumeTrue(cores > 1);
    List<Thread> small = Stream.generate(() -> new Thread(() -> {})).limit(cores).toList();
    small.forEach(Background::favour);
    try {
      assertThat(Set.copyOf(threadsOfALargeJob())).hasSize(1);
    } finally {
      small.forEach(Background::release);
    }
    assertThat(Set.copyOf(threadsOfALargeJob())).hasSizeGreaterThan(1);
  }
}
