package org.windrow.benchmarks;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.job.Task;
import org.windrow.model.result.Effect;
import org.windrow.model.runtime.Parallel;
import org.windrow.simulator.Documents;
import org.windrow.simulator.EverydayLayout;
import org.windrow.simulator.EverydayLayout.Strip;
import org.windrow.simulator.EverydayTrial;
import org.windrow.simulator.Layouts;
import org.windrow.simulator.SimulatedPasses;
import org.windrow.simulator.StripTrial;
import org.windrow.spatial.Stats;
import org.windrow.trial.analysis.Analyses;
import org.windrow.trial.response.InputLevels;
import org.windrow.trial.response.Response;

/**
 * Judges one product against none, for a gain of 4%, beside an adviser's difference of strip means.
 * Each trial is judged with and without the gain, and with and without four past seasons.
 */
final class EverydayStudy {
  private static final double GAIN = 0.04;
  private static final double TRUTH = GAIN * EverydayTrial.USUAL_YIELD;

  /** One trial's gain, the same with none planted, and the gain by hand. */
  record Outcome(Effect planted, Effect placebo, double byHand) {}

  record Both(Outcome alone, Outcome withPast) {}

  /** Errors are root mean squares. They and the half-width are shares of the yield. */
  record Score(
      double error,
      double errorByHand,
      double halfWidth,
      double covers,
      double placeboClear,
      double recovered) {
    static Score of(List<Outcome> trials) {
      return new Score(
          error(trials, trial -> trial.planted.estimate()),
          error(trials, Outcome::byHand),
          mean(trials, trial -> trial.planted.upper() - trial.planted.lower())
              / 2
              / EverydayTrial.USUAL_YIELD,
          share(trials, trial -> trial.planted.lower() <= TRUTH && TRUTH <= trial.planted.upper()),
          share(trials, trial -> trial.placebo.lower() > 0 || trial.placebo.upper() < 0),
          mean(trials, trial -> trial.planted.estimate() - trial.placebo.estimate()) / TRUTH);
    }

    private static double mean(List<Outcome> trials, ToDoubleFunction<Outcome> value) {
      return trials.stream().mapToDouble(value).average().orElseThrow();
    }

    private static double share(List<Outcome> trials, Predicate<Outcome> test) {
      return mean(trials, trial -> test.test(trial) ? 1 : 0);
    }

    private static double error(List<Outcome> trials, ToDoubleFunction<Outcome> gain) {
      return Math.sqrt(mean(trials, trial -> Math.pow(gain.applyAsDouble(trial) - TRUTH, 2)))
          / EverydayTrial.USUAL_YIELD;
    }
  }

  private EverydayStudy() {}

  static void run(int trials) {
    System.out.printf(
        "%d trials each, in %%: error, by hand, half-width, covers, placebo clear, recovered%n",
        trials);
    for (SimulatedPasses passes : SimulatedPasses.values()) {
      List<Both> all = new ArrayList<>();
      for (EverydayLayout layout : EverydayLayout.values()) {
        List<Both> own = judge(layout, passes, 3000, trials);
        print(passes + " " + layout, own);
        all.addAll(own);
      }
      print(passes + ", all five", all);
    }
  }

  private static void print(String title, List<Both> trials) {
    System.out.printf(
        "  %-26s alone %s   with the past %s%n",
        title,
        figures(Score.of(trials.stream().map(Both::alone).toList())),
        figures(Score.of(trials.stream().map(Both::withPast).toList())));
  }

  private static String figures(Score score) {
    return "%5.2f %5.2f %5.2f %4.0f %3.0f %4.0f"
        .formatted(
            100 * score.error,
            100 * score.errorByHand,
            100 * score.halfWidth,
            100 * score.covers,
            100 * score.placeboClear,
            100 * score.recovered);
  }

  static List<Both> judge(EverydayLayout layout, SimulatedPasses passes, int readings, int trials) {
    long first = (layout.name() + passes.name()).hashCode();
    return Parallel.list(
        trials, k -> judge(new EverydayTrial(layout, passes, readings, first + k)));
  }

  private static Both judge(EverydayTrial trial) {
    Map<String, Document> past = EverydayField.past(trial);
    Map<String, Document> planted = EverydayField.with(past, trial.harvest((x, y) -> GAIN));
    Map<String, Document> placebo = EverydayField.with(past, trial.harvest((x, y) -> 0));
    double byHand =
        byHand(
            trial.strips(),
            requireNonNull(planted.get(Names.cleaning("yield"))).table(Names.POINTS));
    return new Both(
        new Outcome(gain(planted, 0), gain(placebo, 0), byHand),
        new Outcome(
            gain(planted, EverydayField.SEASONS), gain(placebo, EverydayField.SEASONS), byHand));
  }

  /** As the verdict gives it, without the cross-checks. */
  static Effect gain(Map<String, Document> layers, int seasons) {
    Map<String, Document> results = new HashMap<>(layers);
    for (String name : List.of(Names.layout("t"), Names.analysis("t", TrialAnalysis.EFFECTS))) {
      Task task = Documents.task(EverydayField.description(seasons, ""), name, Task.class);
      results.put(name, Analyses.compute(task, results, share -> {}));
    }
    Response response = Response.of("t", List.of(), results);
    InputLevels levels = response.inputs().get(0);
    return response.gain(0, levels.baseline(), levels.dose(EverydayTrial.TREATED));
  }

  /** On the readings that cleaning kept. A wide strip counts only beside its neighbour. */
  private static double byHand(List<Strip> strips, Table points) {
    double[] east = points.column("x");
    double[] values = points.column("value");
    String[] removedBy = points.textColumn("removedBy");
    double reach = EverydayLayout.SWATHS * StripTrial.SWATH_METRES;
    double west = strips.get(0).east() - reach;
    double end = strips.get(strips.size() - 1).west() + reach;
    int[] kept =
        Stats.where(
            east.length,
            i ->
                removedBy[i].isEmpty()
                    && east[i] - Layouts.WEST > west
                    && east[i] - Layouts.WEST < end);
    ToDoubleFunction<Boolean> mean =
        treated ->
            strips.stream()
                .filter(strip -> strip.treated() == treated)
                .flatMapToDouble(
                    strip ->
                        IntStream.of(kept)
                            .filter(i -> strip.holds(east[i] - Layouts.WEST))
                            .mapToDouble(i -> values[i])
                            .average()
                            .stream())
                .average()
                .orElseThrow();
    return mean.applyAsDouble(true) - mean.applyAsDouble(false);
  }
}
