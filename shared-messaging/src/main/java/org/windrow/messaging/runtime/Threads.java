package org.windrow.messaging.runtime;

import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jboss.logging.Logger;
import org.windrow.model.input.InputException;
import org.windrow.model.runtime.Cancellation;

/** Named daemon threads, and their orderly end. */
public final class Threads {
  private Threads() {}

  public static ThreadFactory named(String name) {
    AtomicInteger count = new AtomicInteger();
    return work -> {
      Thread thread = new Thread(work, name + "-" + count.incrementAndGet());
      thread.setDaemon(true);
      return thread;
    };
  }

  public static ScheduledExecutorService scheduler(String name) {
    return Executors.newSingleThreadScheduledExecutor(named(name));
  }

  public static void stop(ExecutorService threads) {
    threads.shutdownNow();
    try {
      if (!threads.awaitTermination(5, TimeUnit.SECONDS)) {
        Logger.getLogger(Threads.class).warn("A thread did not stop within 5 s");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Sleeps, and throws {@link CancellationException} if the thread is told to stop. */
  public static void pause(Duration time) {
    try {
      Thread.sleep(time.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    Cancellation.check();
  }

  /**
   * Does some work again and again until the thread is stopped. A failure is logged, and ends
   * nothing.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // The task handles its own failures.
  public static void repeat(
      ScheduledExecutorService thread, Duration interval, String what, Runnable work) {
    thread.scheduleWithFixedDelay(
        () -> {
          try {
            work.run();
          } catch (RuntimeException | OutOfMemoryError e) {
            if (!thread.isShutdown()) {
              Logger.getLogger(Threads.class)
                  .warnf("%s will be tried again: %s", what, InputException.describe(e));
            }
          }
        },
        interval.toMillis(),
        interval.toMillis(),
        TimeUnit.MILLISECONDS);
  }
}
