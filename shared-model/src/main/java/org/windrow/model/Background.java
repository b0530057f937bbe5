package org.windrow.model;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;

/** Lets the threads of a large job give way to all others, in this process and beside it. */
public final class Background {
  /** Such a thread still gets a tenth of what another does, so it cannot starve. */
  private static final String NICENESS = "10";

  private static final long SMALL_BYTES = 2 << 20;
  private static final Path OWN_THREAD = Path.of("/proc/thread-self");
  private static final ThreadLocal<Boolean> ENTERED = ThreadLocal.withInitial(() -> false);

  private Background() {}

  /** Whether a job with so much input should give way. */
  public static boolean isLarge(long inputBytes) {
    return inputBytes > SMALL_BYTES;
  }

  /** Does the work on a demoted thread, and waits for its result or throws what it threw. */
  public static <T> T call(Supplier<T> work) {
    try {
      return CompletableFuture.supplyAsync(
              () -> {
                settle();
                return work.get();
              },
              task -> {
                Thread thread = new Thread(task, "windrow-background");
                thread.setDaemon(true);
                demote(thread);
                thread.start();
              })
          .join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException thrown ? thrown : e;
    }
  }

  /** There is no way back, so the thread must end with its job. */
  @SuppressWarnings("ThreadPriorityCheck") // Only the waiting depends on it, never a result.
  public static void demote(Thread thread) {
    thread.setPriority(Thread.MIN_PRIORITY);
  }

  /**
   * Whether this thread has been demoted. If so, the system is told, which it can be only from
   * here.
   */
  public static boolean settle() {
    if (Thread.currentThread().getPriority() > Thread.MIN_PRIORITY) {
      return false;
    }
    if (!ENTERED.get()) {
      ENTERED.set(true);
      renice();
    }
    return true;
  }

  /** On Linux the JVM ignores priorities, unless given a flag that warns all users but root. */
  private static void renice() {
    try {
      new ProcessBuilder("renice", NICENESS, "-p", OWN_THREAD.toRealPath().getFileName().toString())
          .redirectErrorStream(true)
          .redirectOutput(ProcessBuilder.Redirect.DISCARD)
          .start();
    } catch (IOException e) {
      System.getLogger(Background.class.getName())
          .log(System.Logger.Level.DEBUG, "Large jobs keep their priority", e);
    }
  }
}
