package org.windrow.benchmarks;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.windrow.cleaning.method.LayerCleaner;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.job.Task;
import org.windrow.simulator.CleaningScore;
import org.windrow.simulator.Documents;
import org.windrow.simulator.FaultyHarvest;

/** Cleans simulated harvests with planted faults, and compares the outcome with their truth. */
final class CleaningStudy {
  private static final int READINGS = 20_000;
  private static final String FIELD =
      "{id: study, layers: [{id: yield}], trials: [{id: t, rate: nitrogen}]}";

  private CleaningStudy() {}

  static void run(int seeds) {
    Task.CleanLayer task =
        Documents.task("---\n" + FIELD, Names.cleaning("yield"), Task.CleanLayer.class);
    List<CleaningScore> scores = new ArrayList<>();
    for (int seed = 0; seed < seeds; seed++) {
      FaultyHarvest harvest = new FaultyHarvest(READINGS, seed);
      Document cleaned = LayerCleaner.clean(task, Map.of(), harvest.logged(), null);
      scores.add(CleaningScore.of(harvest, cleaned));
    }
    System.out.printf("%-34s %8s %8s %8s%n", seeds + " harvests", "least", "mean", "most");
    print("faults removed, %", scores, score -> 100 * score.faultsRemoved());
    print("sound readings removed, %", scores, score -> 100 * score.soundRemoved());
    print("error of the delay, intervals", scores, CleaningScore::worstDelayError);
    print("error of the gain, %", scores, score -> 100 * score.gainError());
    print("change of the treatment effect, %", scores, score -> 100 * score.effectChange());
  }

  private static void print(
      String name, List<CleaningScore> scores, ToDoubleFunction<CleaningScore> figure) {
    DoubleSummaryStatistics all = scores.stream().mapToDouble(figure).summaryStatistics();
    System.out.printf(
        "%-34s %8.2f %8.2f %8.2f%n", name, all.getMin(), all.getAverage(), all.getMax());
  }
}
