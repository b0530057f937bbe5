package org.windrow.trial.pool;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.job.Task;
import org.windrow.model.result.Effect;
import org.windrow.model.result.EstimatesSummary;
import org.windrow.model.result.LayoutSummary;
import org.windrow.spatial.Stats;
import org.windrow.trial.response.Gains;
import org.windrow.trial.response.InputLevels;
import org.windrow.trial.response.Response;

/** States a trial's result in the few figures that a pool needs, whatever its design. */
public final class TrialEstimates {
  private static final int KNOTS = 11;

  private TrialEstimates() {}

  /** Takes the job's inputs by name. */
  public static EstimatesSummary of(Task.StateEstimates task, Map<String, Document> inputs) {
    String input = task.input();
    LayoutSummary layout =
        requireNonNull(
                inputs.get(
                    Names.layout(
                        input == null ? task.trial() : Names.ofInput(task.trial(), input))))
            .summary(LayoutSummary.class);
    Response response = Response.of(task.trial(), task.models(), inputs);
    int own = response.inputs().stream().map(InputLevels::id).toList().indexOf(input);
    InputLevels levels = response.inputs().get(own);
    double controlYield =
        Optional.ofNullable(levels.controlYield()).orElseThrow(Response::unfitted);
    if (layout.numeric()) {
      return ofCurve(
          task,
          layout,
          controlYield + response.gain(own, levels.baseline(), levels.lowest()).estimate(),
          levels,
          (from, to) -> response.gain(own, from, to));
    }
    Gains gains = response.gains().orElseThrow();
    int control = levels.control();
    Map<String, Effect> effects = new LinkedHashMap<>();
    IntStream.range(0, gains.names().size())
        .filter(level -> level != control)
        .forEach(level -> effects.put(gains.names().get(level), gains.of(level, control)));
    return new EstimatesSummary(
        task.trial(),
        null,
        task.season(),
        layout.crop(),
        layout.unit(),
        controlYield,
        layout.confounded() != null,
        gains.names().get(control),
        effects,
        null);
  }

  private static EstimatesSummary ofCurve(
      Task.StateEstimates task,
      LayoutSummary layout,
      double atLowest,
      InputLevels levels,
      BiFunction<Double, Double, Effect> gain) {
    double[] rates =
        Stats.tabulate(
            KNOTS,
            k ->
                k == KNOTS - 1
                    ? levels.highest()
                    : levels.lowest() + levels.span() * k / (KNOTS - 1));
    double[] gains = new double[KNOTS];
    double[][] apart = new double[KNOTS][KNOTS];
    for (int a = 0; a < KNOTS; a++) {
      for (int b = a + 1; b < KNOTS; b++) {
        Effect between = gain.apply(rates[a], rates[b]);
        gains[b] = a == 0 ? between.estimate() : gains[b];
        apart[a][b] = between.se() * between.se();
        apart[b][a] = apart[a][b];
      }
    }
    // The variances of all differences give the covariance of the gains over the first rate.
    return new EstimatesSummary(
        task.trial(),
        task.input(),
        task.season(),
        layout.crop(),
        layout.unit(),
        atLowest,
        layout.confounded() != null,
        null,
        null,
        new EstimatesSummary.Curve(
            layout.rateUnit(),
            Stats.boxed(rates),
            Stats.boxed(gains),
            IntStream.range(0, KNOTS)
                .mapToObj(
                    a ->
                        Stats.boxed(
                            Stats.tabulate(
                                KNOTS, b -> (apart[0][a] + apart[0][b] - apart[a][b]) / 2)))
                .toList()));
  }
}
