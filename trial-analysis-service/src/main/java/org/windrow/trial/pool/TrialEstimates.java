package org.windrow.trial.pool;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.job.Task;
import org.windrow.model.result.Effect;
import org.windrow.model.result.EstimatesSummary;
import org.windrow.model.result.LayoutSummary;
import org.windrow.spatial.Stats;
import org.windrow.trial.response.InputLevels;
import org.windrow.trial.response.Response;

/** States a trial's result in the few figures that a pool needs, whatever its design. */
public final class TrialEstimates {
  private static final int KNOTS = 11;

  private TrialEstimates() {}

  /** Of a trial that is analysed apart from its field. Takes the job's inputs by name. */
  public static EstimatesSummary of(Task.StateEstimates task, Map<String, Document> inputs) {
    return of(task, inputs, TrialContext.NONE);
  }

  public static EstimatesSummary of(
      Task.StateEstimates task, Map<String, Document> inputs, TrialContext context) {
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
    Map<String, Effect> effects = new LinkedHashMap<>();
    boolean numeric = layout.numeric();
    int control = levels.control();
    if (numeric) {
      controlYield += response.gain(own, levels.baseline(), levels.lowest()).estimate();
    } else {
      IntStream.range(0, levels.names().size())
          .filter(level -> level != control)
          .forEach(
              level ->
                  effects.put(
                      levels.names().get(level),
                      response.gains().orElseThrow().of(level, control)));
    }
    return new EstimatesSummary(
        task.trial(),
        input,
        context.inputNames().isEmpty() ? null : context.inputNames(),
        task.season() != null ? task.season() : context.season(),
        layout.crop(),
        layout.unit(),
        controlYield,
        layout.confounded() != null,
        numeric ? null : levels.names().get(control),
        numeric ? null : task.controlGiven(),
        layout.fileRateUnit(),
        numeric ? null : effects,
        numeric ? curve(response, own, layout) : null);
  }

  private static EstimatesSummary.Curve curve(Response response, int input, LayoutSummary layout) {
    InputLevels levels = response.inputs().get(input);
    double sound = levels.highestSound();
    double[] rates =
        DoubleStream.concat(
                IntStream.range(0, KNOTS)
                    .mapToDouble(
                        k ->
                            k == KNOTS - 1
                                ? sound
                                : levels.lowest() + (sound - levels.lowest()) * k / (KNOTS - 1)),
                levels.harmful().stream().mapToDouble(rate -> rate).filter(rate -> rate > sound))
            .toArray();
    int size = rates.length;
    double[] gains = new double[size];
    double[][] apart = new double[size][size];
    for (int a = 0; a < size; a++) {
      for (int b = a + 1; b < size; b++) {
        Effect between = response.gain(input, rates[a], rates[b]);
        gains[b] = a == 0 ? between.estimate() : gains[b];
        apart[a][b] = between.se() * between.se();
        apart[b][a] = apart[a][b];
      }
    }
    // The variances of all differences give the covariance of the gains over the first rate.
    List<List<Double>> covariance =
        IntStream.range(0, size)
            .mapToObj(a -> Stats.tabulate(size, b -> (apart[0][a] + apart[0][b] - apart[a][b]) / 2))
            .map(Stats::boxed)
            .toList();
    return new EstimatesSummary.Curve(
        layout.rateUnit(),
        Stats.boxed(rates),
        Stats.boxed(gains),
        covariance,
        size > KNOTS ? size - KNOTS : null);
  }
}
