package org.windrow.model;

import java.io.IOException;
import java.nio.file.Path;

/** Lets the threads of a large job give way to all others, in this process and beside it. */
public final class Background {
  /** Such a thread still gets a tenth of what another does, so it cannot starve. */
  private static final String NICENESS = "10";

  private static final Path OWN_THREAD = Path.of("/proc/thread-self");
  private static final ThreadLocal<Boolean> ENTERED = ThreadLocal.withInitial(() -> false);

  private Background() {}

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
