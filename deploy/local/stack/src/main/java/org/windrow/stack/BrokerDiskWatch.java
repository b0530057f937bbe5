package org.windrow.stack;

import java.nio.file.Path;
import java.time.Duration;
import org.apache.kafka.common.utils.Exit;
import org.windrow.messaging.runtime.Threads;
import org.windrow.model.input.InputException;
import org.windrow.model.runtime.ScratchFolder;

/**
 * Ends the stack, with the reason, when the embedded broker's disk is all but full. Kafka would
 * halt a moment later with a page of stack traces, or fault in an index that it has mapped into
 * memory.
 */
final class BrokerDiskWatch {
  private static final long LEAST_BYTES = 16 << 20;
  private static final long LEAST_BYTES_TO_START = 2 * LEAST_BYTES;
  private static final Duration INTERVAL = Duration.ofMillis(100);

  private BrokerDiskWatch() {}

  /** Refuses a disk that is too full to start on. The watch lasts as long as the process. */
  static void start(Path folder) {
    if (ScratchFolder.hasLessFree(folder, LEAST_BYTES_TO_START)) {
      throw new InputException(full(folder));
    }
    // Another program may fill the disk faster than it is watched.
    Exit.setHaltProcedure(
        (code, message) -> {
          haltIfFull(folder);
          Runtime.getRuntime().halt(code);
        });
    Threads.repeat(
        Threads.scheduler("disk-watch"), INTERVAL, "Watching the disk", () -> haltIfFull(folder));
  }

  /** An orderly stop needs room, and a sudden one loses nothing. */
  private static synchronized void haltIfFull(Path folder) {
    if (ScratchFolder.hasLessFree(folder, LEAST_BYTES)) {
      System.err.println("windrow: " + full(folder));
      Runtime.getRuntime().halt(1);
    }
  }

  private static String full(Path folder) {
    return "the disk of "
        + folder
        + " is full. All that was acknowledged is kept. Make room, or move the folder to a larger"
        + " disk, and start again";
  }
}
