package org.windrow.benchmarks;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Map;
import org.windrow.model.data.Document;
import org.windrow.simulator.Documents;
import org.windrow.simulator.EverydayLayout;
import org.windrow.simulator.EverydayTrial;
import org.windrow.simulator.Passes;
import org.windrow.spatial.Stats;
import org.windrow.trial.analysis.Analyses;

/** What four past seasons, already cleaned, add to the time and memory of a trial's own jobs. */
final class PastBenchmark {
  private static final List<String> SETTINGS = List.of(EverydayField.NO_HISTORY, "");
  private static final int LOOKS_AT_THE_HEAP = 40;

  private PastBenchmark() {}

  static void run(int readings) {
    EverydayTrial trial =
        new EverydayTrial(EverydayLayout.ALTERNATE_STRIPS, Passes.STRAIGHT, readings, 1);
    Map<String, Document> layers =
        EverydayField.with(EverydayField.past(trial), trial.harvest((x, y) -> 0.04));
    int runs = Math.max(2, Math.min(9, 200_000 / readings));
    double[][] wall = new double[2][runs];
    double[][] cpu = new double[2][runs];
    long allocated = 0;
    // The two take turns, so that the compiler and other work on the machine meet both alike.
    for (int run = 0; run < runs; run++) {
      for (int k = 0; k < 2; k++) {
        double before = cpuSeconds();
        Cost cost = Cost.of(jobs(layers, SETTINGS.get(k)), Long.MAX_VALUE);
        wall[k][run] = cost.seconds();
        cpu[k][run] = cpuSeconds() - before;
        allocated = cost.allocatedBytes();
      }
    }
    for (int k = 0; k < 2; k++) {
      System.out.printf(
          "%-14s least of %d runs: %.2f s, %.2f s of CPU; %.0f MB alive beyond the cleaned"
              + " layers%n",
          k == 0 ? "No history:" : "Four seasons:",
          runs,
          Stats.min(wall[k]),
          Stats.min(cpu[k]),
          Cost.of(jobs(layers, SETTINGS.get(k)), allocated / LOOKS_AT_THE_HEAP).megabytes());
    }
  }

  private static Runnable jobs(Map<String, Document> layers, String settings) {
    return () ->
        Documents.compute(
            EverydayField.description(EverydayField.SEASONS, settings),
            layers,
            (task, inputs) -> Analyses.compute(task, inputs, share -> {}));
  }

  private static double cpuSeconds() {
    return ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getProcessCpuTime()
        / 1e9;
  }
}
