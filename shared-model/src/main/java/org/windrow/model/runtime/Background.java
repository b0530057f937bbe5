package org.windrow.model.runtime;

import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * Lets large jobs give way to small ones. While a small job runs, a large one keeps to its own
 * thread and leaves the other cores free. So it needs nothing of the system, and a large job cannot
 * starve.
 */
public final class Background {
  private static final long SMALL_BYTES = 2 << 20;

  /** With more cores for each small job than this, it does not suffer from sharing them. */
  private static final int CORES_FOR_A_SMALL_JOB = 4;

  private static final Set<Thread> SMALL_JOBS = ConcurrentHashMap.newKeySet();

  private Background() {}

  /** Whether a job with so much input should give way. */
  public static boolean isLarge(long inputBytes) {
    return inputBytes > SMALL_BYTES;
  }

  /** Does the work on a demoted thread, and waits for its result or throws what it threw. */
  public static <T> T call(Supplier<T> work) {
    try {
      return CompletableFuture.supplyAsync(
              work,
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

  /** Has large jobs give way to a thread, until it is {@link #release released} or demoted. */
  public static void favour(Thread thread) {
    SMALL_JOBS.add(thread);
  }

  public static void release(Thread thread) {
    SMALL_JOBS.remove(thread);
  }

  /** There is no way back, so the thread must end with its job. */
  @SuppressWarnings("ThreadPriorityCheck") // Only the waiting depends on it, never a result.
  public static void demote(Thread thread) {
    release(thread);
    thread.setPriority(Thread.MIN_PRIORITY);
  }

  /** Whether this thread has been demoted. */
  public static boolean settle() {
    return Thread.currentThread().getPriority() == Thread.MIN_PRIORITY;
  }

  /** Whether the threads that help large jobs should rest. */
  static boolean areCoresWanted() {
    return SMALL_JOBS.size() * CORES_FOR_A_SMALL_JOB >= Runtime.getRuntime().availableProcessors();
  }
}
