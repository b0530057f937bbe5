package org.windrow.model.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BackgroundTest {
  private static List<Thread> threadsOfALargeJob() {
    return Background.large(
        () ->
            Parallel.list(
                200,
                block -> {
                  LockSupport.parkNanos(1_000_000);
                  return Thread.currentThread();
                }));
  }

  @Test
  void aLargeJobKeepsToOneThreadOnlyWhileSmallOnesRun() throws InterruptedException {
    int cores = Runtime.getRuntime().availableProcessors();
    assumeTrue(cores > 1);
    CompletableFuture<Void> finish = new CompletableFuture<>();
    CountDownLatch running = new CountDownLatch(cores);
    Runnable job =
        () ->
            Background.small(
                () -> {
                  running.countDown();
                  return finish.join();
                });
    List<Thread> small = Stream.generate(() -> new Thread(job)).limit(cores).toList();
    small.forEach(Thread::start);
    try {
      running.await();
      assertThat(Set.copyOf(threadsOfALargeJob())).hasSize(1);
      small.forEach(Background::demote);
      assertThat(Set.copyOf(threadsOfALargeJob())).hasSizeGreaterThan(1);
    } finally {
      finish.complete(null);
    }
  }

  @Test
  void aThreadIsLargeOnlyWhileItsJobRunsAndPassesThatOnToNoOther() {
    Thread own = Thread.currentThread();

    assertThat(Background.large(() -> Background.runsLargeJob(own))).isTrue();
    assertThat(Background.large(() -> Background.runsLargeJob(new Thread(() -> {})))).isFalse();
    assertThat(Background.runsLargeJob(own)).isFalse();
  }
}
