package org.windrow.ingest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.windrow.model.input.InputException;
import org.windrow.model.runtime.Background;

class FileReadLimiterTest {
  private static final long LARGE = 50_000_000;

  private final FileReadLimiter turns = new FileReadLimiter();

  @Test
  void aSmallFileIsReadWhileLargeOnesWaitForEachOther() {
    Semaphore started = new Semaphore(0);
    Semaphore gate = new Semaphore(0);
    List<CompletableFuture<Boolean>> large =
        Stream.generate(
                () ->
                    CompletableFuture.supplyAsync(
                        () ->
                            turns.read(
                                LARGE,
                                () -> {
                                  started.release();
                                  gate.acquireUninterruptibly();
                                  return Background.runsLargeJob(Thread.currentThread());
                                }),
                        work -> new Thread(work).start()))
            .limit(5)
            .toList();
    started.acquireUninterruptibly(2);

    assertThat(turns.read(1000, () -> Background.runsLargeJob(Thread.currentThread()))).isFalse();
    assertThat(started.availablePermits()).isZero();

    gate.release(5);
    assertThat(large).map(CompletableFuture::join).containsOnly(true);
  }

  @Test
  void aRefusedLargeFileKeepsItsReasonAndFreesItsTurn() {
    InputException refusal = new InputException("row 7 has no position");
    for (int i = 0; i <= FileReadLimiter.AT_ONCE; i++) {
      assertThatThrownBy(
              () ->
                  turns.read(
                      LARGE,
                      () -> {
                        throw refusal;
                      }))
          .isSameAs(refusal);
    }
  }
}
