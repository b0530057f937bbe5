package org.windrow.trial.pool;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Task;
import org.windrow.model.result.Effect;
import org.windrow.model.result.EffectsSummary;
import org.windrow.model.result.EstimatesSummary;
import org.windrow.model.result.JointEffectsSummary;
import org.windrow.model.result.LayoutSummary;
import org.windrow.spatial.Stats;
import org.windrow.trial.response.Gains;
import org.windrow.trial.response.WeighedCurves;
import org.windrow.trial.response.WeighedSurfaces;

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
    if (input != null) {
      JointEffectsSummary model =
          requireNonNull(inputs.get(Names.jointEffects(task.trial())))
              .summary(JointEffectsSummary.class);
      int own = model.inputs().stream().map(JointEffectsSummary.Input::id).toList().indexOf(input);
      WeighedSurfaces surfaces = new WeighedSurfaces(model, task.models());
      return ofCurve(
          task,
          layout,
          model.inputs().get(own).controlYield(),
          surfaces.lowest(own),
          surfaces.highest(own),
          (from, to) -> surfaces.gain(own, from, to));
    }
    EffectsSummary model =
        Optional.ofNullable(inputs.get(Names.analysis(task.trial(), TrialAnalysis.EFFECTS)))
            .map(effects -> effects.summary(EffectsSummary.class))
            .filter(effects -> effects.controlYield() != null)
            .orElseThrow(() -> new InputException("the trial's effects could not be estimated"));
    double controlYield = requireNonNull(model.controlYield());
    Gains gains = new Gains(model);
    int control = gains.names().indexOf(model.control());
    if (layout.numeric()) {
      WeighedCurves curves = new WeighedCurves(gains, task.models());
      return ofCurve(
          task,
          layout,
          controlYield + curves.mean(gains.rates()[control], curves.lowest()),
          curves.lowest(),
          curves.highest(),
          curves::gain);
    }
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
        model.control(),
        effects,
        null);
  }

  private static EstimatesSummary ofCurve(
      Task.StateEstimates task,
      LayoutSummary layout,
      double atLowest,
      double lowest,
      double highest,
      BiFunction<Double, Double, Effect> gain) {
    double[] rates =
        Stats.tabulate(
            KNOTS, k -> k == KNOTS - 1 ? highest : lowest + (highest - lowest) * k / (KNOTS - 1));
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
