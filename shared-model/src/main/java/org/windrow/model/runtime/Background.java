package org.windrow.model.runtime;

import java.util.Collections;
import java.util.Map;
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

  private enum Size {
    SMALL,
    LARGE
  }

  /** The threads that are running a job. */
  private static final Map<Thread, Size> JOBS = new ConcurrentHashMap<>();

  private Background() {}

  /** Whether a job with so much input should give way. */
  public static boolean isLarge(long inputBytes) {
    return inputBytes > SMALL_BYTES;
  }

  /** Does a large job's work on this thread. */
  public static <T> T large(Supplier<T> work) {
    return as(Size.LARGE, work);
  }

  /** Does a small job's work on this thread, and has large jobs give way to it. */
  public static <T> T small(Supplier<T> work) {
    return as(Size.SMALL, work);
  }

  private static <T> T as(Size size, Supplier<T> work) {
    Thread thread = Thread.currentThread();
    JOBS.put(thread, size);
    try {
      return work.get();
    } finally {
      JOBS.remove(thread);
    }
  }

  /** The small job on that thread has proved large. Any thread may say so. */
  public static void demote(Thread thread) {
    JOBS.replace(thread, Size.LARGE);
  }

  public static boolean runsLargeJob(Thread thread) {
    return JOBS.get(thread) == Size.LARGE;
  }

  /** Whether the threads that help large jobs should rest. */
  static boolean areCoresWanted() {
    return Collections.frequency(JOBS.values(), Size.SMALL) * CORES_FOR_A_SMALL_JOB
        >= Runtime.getRuntime().availableProcessors();
  }
}
