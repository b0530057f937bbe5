package org.windrow.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.windrow.cli.Client;
import org.windrow.cli.LocalStack;
import org.windrow.messaging.compute.LivePacing;
import org.windrow.messaging.runtime.Tuning;
import org.windrow.model.runtime.ScratchFolder;
import org.windrow.simulator.SimulatedField;
import org.windrow.simulator.StripTrial;

/** What a harvest writes to Kafka when it is streamed, against when it is uploaded. */
final class BytesBenchmark {
  private static final int READINGS_IN_A_BATCH = 20;

  private BytesBenchmark() {}

  static void run(int readings, Path scratch) throws IOException {
    SimulatedField field = new SimulatedField(StripTrial.Settings.typical(readings, 1));
    Path data = scratch.resolve("bytes");
    new ScratchFolder(data).close();
    try (LocalStack stack = new LocalStack(LocalStack.freePort(), data, List.of())) {
      Client client = new Client(stack.url());
      client.upload(
          "uploaded",
          "layers/yield",
          field.write(scratch.resolve("field"), "unused").resolveSibling("yield.csv"));
      Waiting.forResults(client, "uploaded", readings);
      long uploaded = logBytes(data);
      List<String> lines = field.liveReadings();
      int refreshes = 0;
      int computed = 0;
      for (int sent = 0; sent < readings; ) {
        client.append(
            "streamed",
            "yield",
            lines.subList(sent, Math.min(readings, sent + READINGS_IN_A_BATCH)));
        sent = Math.min(readings, sent + READINGS_IN_A_BATCH);
        // A real harvest is slow enough for every refresh to finish, which is the dearest case.
        if (LivePacing.hasGrown(computed, sent) || sent == readings) {
          Waiting.forResults(client, "streamed", sent);
          computed = sent;
          refreshes++;
        }
      }
      // The readings are copied to their archive once the harvest has paused.
      LockSupport.parkNanos(Tuning.DEFAULT.indexEvery().plusSeconds(5).toNanos());
      long streamed = logBytes(data) - uploaded;
      System.out.printf("%.0f bytes for a streamed reading%n", (double) streamed / readings);
      System.out.printf(
          "uploaded: %.1f MB; streamed %d at a time, with %d refreshes: %.1f MB, which is %.1f"
              + " times as much%n",
          uploaded / 1e6,
          READINGS_IN_A_BATCH,
          refreshes,
          streamed / 1e6,
          (double) streamed / uploaded);
    }
  }

  /** Nothing is compacted within a day, so the logs hold all that was written. */
  private static long logBytes(Path data) throws IOException {
    try (Stream<Path> files = Files.walk(data.resolve("kafka"))) {
      return files
          .filter(
              file ->
                  file.toString().endsWith(".log")
                      && !file.toString().contains("__cluster_metadata"))
          .mapToLong(file -> file.toFile().length())
          .sum();
    }
  }
}
