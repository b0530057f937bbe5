package org.windrow.benchmarks;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** What some work took. {@code megabytes} is the most that it was seen to keep alive. */
record Cost(double seconds, double megabytes, long allocatedBytes) {
  private static final long POLL_NANOS = 200_000;

  /**
   * Collects the heap each time that the work has allocated so much more. Those pauses are not
   * counted.
   */
  static Cost of(Runnable work, long bytesBetweenLooks) {
    long held = heapAfterCollecting();
    long most = held;
    long paused = 0;
    long before = allocated();
    long looked = before;
    long started = System.nanoTime();
    CompletableFuture<Void> running = CompletableFuture.runAsync(work, WORKER);
    while (!running.isDone()) {
      // Looking often matters only early on, and would slow long work down.
      LockSupport.parkNanos(Math.max(POLL_NANOS, (System.nanoTime() - started - paused) / 2000));
      if (allocated() - looked >= bytesBetweenLooks) {
        looked = allocated();
        long collecting = collectingMillis();
        most = Math.max(most, heapAfterCollecting());
        paused += TimeUnit.MILLISECONDS.toNanos(collectingMillis() - collecting);
      }
    }
    running.join();
    double seconds = Waiting.since(started + paused);
    return new Cost(
        seconds, (Math.max(most, heapAfterCollecting()) - held) / 1e6, allocated() - before);
  }

  /** One lasting thread, since what a thread has allocated is forgotten when it ends. */
  private static final ExecutorService WORKER =
      Executors.newSingleThreadExecutor(
          work -> {
            Thread thread = new Thread(work, "measured");
            thread.setDaemon(true);
            return thread;
          });

  Cost holding(long bytes) {
    return new Cost(seconds, megabytes + bytes / 1e6, allocatedBytes);
  }

  private static long allocated() {
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    return Arrays.stream(threads.getThreadAllocatedBytes(threads.getAllThreadIds())).sum()
        - threads.getCurrentThreadAllocatedBytes();
  }

  private static long collectingMillis() {
    return ManagementFactory.getGarbageCollectorMXBeans().stream()
        .mapToLong(GarbageCollectorMXBean::getCollectionTime)
        .sum();
  }

  private static long heapAfterCollecting() {
    System.gc();
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getType() == MemoryType.HEAP)
        .mapToLong(pool -> pool.getCollectionUsage().getUsed())
        .sum();
  }
}
