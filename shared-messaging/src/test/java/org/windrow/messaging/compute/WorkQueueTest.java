package org.windrow.messaging.compute;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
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
      assertThat(queue.fields()).hasSizeLessThan(50);
      gate.release(1000);
      await().until(() -> steps.size() == 501);
    }
    assertThat(steps).containsAll(restored);
    assertThat(steps.indexOf("new")).isLessThan(50);
  }
}
