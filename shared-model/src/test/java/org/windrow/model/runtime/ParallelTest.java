package org.windrow.model.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.ref.WeakReference;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CyclicBarrier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.windrow.model.input.InputException;

class ParallelTest {
  @Test
  void sumsEveryIndexOnce() {
    assertThat(
            Parallel.sum(
                10_001, 7, 1, (from, to, sums) -> sums[0] += IntStream.range(from, to).sum()))
        .containsExactly(10_000.0 * 10_001 / 2);
  }

  @Test
  void passesOnAFailure() {
    assertThatThrownBy(
            () ->
                Parallel.blocks(
                    100,
                    1,
                    (from, to) -> {
                      if (from == 57) {
                        throw new InputException("block 57");
                      }
                    }))
        .hasMessage("block 57");
  }

  @Test
  void stopsWhenTheCallerIsInterrupted() {
    Thread.currentThread().interrupt();
    assertThatThrownBy(() -> Parallel.blocks(1, 1, (from, to) -> {}))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  void aFinishedLoopKeepsNothingAliveWhileTheHelpersAreBusy() {
    int cores = Runtime.getRuntime().availableProcessors();
    CyclicBarrier together = new CyclicBarrier(cores);
    Parallel.blocks(
        cores,
        1,
        (from, to) ->
            assertThatCode(
                    () -> {
                      together.await();
                      WeakReference<double[]> data = loopOverSomething();
                      System.gc();
                      together.await();
                      assertThat(data.get()).isNull();
                    })
                .doesNotThrowAnyException());
  }

  private static WeakReference<double[]> loopOverSomething() {
    double[] data = new double[4];
    Parallel.blocks(4, 1, (from, to) -> data[from] = to);
    return new WeakReference<>(data);
  }
}
