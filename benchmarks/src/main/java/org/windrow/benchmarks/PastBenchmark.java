package org.windrow.benchmarks;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Map;
import org.windrow.model.data.Document;
import org.windrow.simulator.Documents;
import org.windrow.simulator.EverydayLayout;
import org.windrow.simulator.EverydayTrial;
import org.windrow.simulator.SimulatedPasses;
import org.windrow.spatial.Stats;
import org.windrow.trial.analysis.Analyses;

/** What four past seasons, already cleaned, add to the time and memory of a trial's own jobs. */
final class PastBenchmark {
  private static final List<String> HISTORIES = List.of("no history", "four seasons");
  private static final long BYTES_A_READING_BETWEEN_LOOKS = 1000;

  private PastBenchmark() {}

  static void run(int readings) {
    EverydayTrial trial =
        new EverydayTrial(EverydayLayout.ALTERNATE_STRIPS, SimulatedPasses.STRAIGHT, readings, 1);
    Map<String, Document> layers =
        EverydayField.with(EverydayField.past(trial), trial.harvest((x, y) -> 0.04));
    int runs = Math.max(1, Math.min(5, 100_000 / readings));
    List<Runnable> model =
        List.of(
            () -> EverydayStudy.gain(layers, 0),
            () -> EverydayStudy.gain(layers, EverydayField.SEASONS));
    // These runs also warm the compiler up.
    for (int k = 0; k < 2; k++) {
      System.out.printf(
          "Layout and effects, %s: %.0f MB alive beyond the cleaned layers%n",
          HISTORIES.get(k),
          Cost.of(model.get(k), BYTES_A_READING_BETWEEN_LOOKS * readings).megabytes());
    }
    time("Layout and effects", model, runs);
    time(
        "All the trial's jobs",
        List.of(jobs(layers, EverydayField.NO_HISTORY), jobs(layers, "")),
        runs);
  }

  /** The two take turns, so that other work on the machine meets both alike. */
  private static void time(String title, List<Runnable> both, int runs) {
    double[][] wall = new double[2][runs];
    double[][] cpu = new double[2][runs];
    for (int run = 0; run < runs; run++) {
      for (int k = 0; k < 2; k++) {
        double before = cpuSeconds();
        long started = System.nanoTime();
        both.get(k).run();
        wall[k][run] = Waiting.since(started);
        cpu[k][run] = cpuSeconds() - before;
      }
    }
    for (int k = 0; k < 2; k++) {
      System.out.printf(
          "%s, %s: %.2f s, and %.2f s of CPU (least of %d)%n",
          title, HISTORIES.get(k), Stats.min(wall[k]), Stats.min(cpu[k]), runs);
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
