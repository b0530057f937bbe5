package org.windrow.messaging.compute;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WorkQueueTest {
  @Test
  void aFieldThatChangesDoesNotWaitForAllThatWereRestored() {
    List<String> steps = new CopyOnWriteArrayList<>();
    Semaphore gate = new Semaphore(0);
    List<String> restored = IntStream.range(0, 500).mapToObj(i -> "old-" + i).toList();
    try (WorkQueue queue =
        new WorkQueue(
            "test",
            1,
            field -> {
              gate.acquireUninterruptibly();
              steps.add(field);
            })) {
      restored.forEach(queue::review);
      queue.mark("new");
      assertThat(queue.fields()).hasSize(501);
      gate.release(1000);
      await().until(() -> steps.size() == 501);
    }
    assertThat(steps).containsAll(restored);
    assertThat(steps.indexOf("new")).isLessThan(50);
  }

  @Test
  void largeJobsKeepTheirOrderAndTheirLimitAndASmallOnePassesThem() {
    List<String> started = new CopyOnWriteArrayList<>();
    Semaphore gate = new Semaphore(0);
    AtomicReference<WorkQueue> own = new AtomicReference<>();
    try (WorkQueue queue =
        new WorkQueue(
            "test",
            1,
            field -> {
              if (field.equals("small")) {
                started.add(field);
              } else if (!(field.equals("deleted") && started.contains("small"))
                  && own.get().tryLarge(field)) {
                started.add(field);
                gate.acquireUninterruptibly();
              }
            })) {
      own.set(queue);
      List.of("first", "deleted", "second", "third", "small").forEach(queue::mark);
      await()
          .untilAsserted(
              () -> assertThat(queue.fields()).containsOnly("first", "deleted", "second", "third"));
      assertThat(started).containsExactly("first", "small");
      gate.release();
      await().untilAsserted(() -> assertThat(started).containsExactly("first", "small", "second"));
      gate.release(2);
      await().until(() -> queue.fields().isEmpty());
    }
    assertThat(started).containsExactly("first", "small", "second", "third");
  }
}
