package org.windrow.trial.replanting;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.windrow.fact.Fact;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.field.ReplantingSettings;
import org.windrow.model.input.InputException;
import org.windrow.model.result.ReplantingSummary;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Minimiser;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Grid;
import org.windrow.spatial.mixed.FixedEffects;
import org.windrow.text.Decimals;
import org.windrow.trial.design.TrialPoints;

/**
 * Glasbeek's virtual replanting: takes the field's own effect out of a trial of batches in small
 * plots.
 */
final class Replanting {
  private static final int MOST_PLOTS = 3000;
  private static final double STEP = Math.sqrt(2);
  private static final int RISES_TO_STOP = 2;

  private Replanting() {}

  static Document run(TrialPoints trial, ReplantingSettings settings, Grid grid) {
    List<String> names = trial.levels();
    Groups batches =
        new Groups(
            Arrays.stream(trial.treatments()).mapToInt(names::indexOf).toArray(), names.size());
    if (trial.size() > MOST_PLOTS) {
      throw InputException.of("check.replanting-size", "most", MOST_PLOTS, "records", trial.size());
    }
    if (trial.size() - batches.count() < 3 || trial.layout().spacing() == 0) {
      throw InputException.of("check.replanting-unreplicated");
    }
    double[] values = trial.yields();
    FieldEffect.Fit fit = choose(trial, batches, settings);
    FieldEffect model = fit.model();
    double[] raw = Stats.tabulate(trial.size(), i -> Stats.dot(model.rows[i], fit.coefficients()));
    double[] effects = Stats.centred(raw);
    double[] corrected = FixedEffects.less(values, effects);
    Table byPlot =
        new Table(trial.size())
            .with("row", trial.rows())
            .with("fieldEffect", effects)
            .with("corrected", corrected);
    Integer target = settings.target();
    int targetPlot = target == null ? -1 : ArrayUtils.indexOf(trial.rows(), (double) target);
    if (target != null && targetPlot < 0) {
      throw InputException.of("check.replanting-target", "row", target)
          .about("replanting", "target");
    }
    Double targetEffect = target == null ? null : effects[targetPlot];

    List<int[]> members = batches.members();
    Function<double[], double[]> byBatch =
        column ->
            members.stream()
                .mapToDouble(batch -> Stats.mean(Stats.select(column, batch)))
                .toArray();
    double[] fieldRow = model.meanRow(IntStream.range(0, trial.size()).toArray());
    ToDoubleFunction<int[]> se =
        batch -> {
          double ofField = fit.varianceOf(FixedEffects.less(model.meanRow(batch), fieldRow));
          return Math.sqrt(fit.residualVariance() * (1.0 / batch.length + ofField));
        };
    Table means =
        new Table(names.size())
            .with("batch", names.toArray(String[]::new))
            .with("plots", members.stream().mapToInt(batch -> batch.length).toArray())
            .with("plainMean", byBatch.apply(values))
            .with("mean", byBatch.apply(corrected))
            .with("se", members.stream().mapToDouble(se).toArray());
    if (targetEffect != null) {
      byPlot.with(
          "replanted", Arrays.stream(corrected).map(value -> value + targetEffect).toArray());
      means.with("replanted", byBatch.apply(byPlot.column("replanted")));
    }
    double plain =
        Math.sqrt(
            members.stream()
                .filter(batch -> batch.length > 1)
                .flatMapToDouble(
                    batch ->
                        Arrays.stream(Stats.centred(Stats.select(values, batch)))
                            .map(deviation -> Math.pow(deviation / (1 - 1.0 / batch.length), 2)))
                .average()
                .orElseThrow());
    double level = Stats.mean(raw);
    double[] surface = model.basis.surface(fit.coefficients(), grid.centres());
    Arrays.setAll(surface, cell -> surface[cell] - level);
    return Document.of(
            new ReplantingSummary(
                trial.size(),
                names.size(),
                trial.layout().unit(),
                trial.layout().crs(),
                grid.cellSize(),
                model.sigma,
                fit.eta(),
                Math.sqrt(fit.cvSquares()),
                plain,
                Stats.sd(effects),
                Math.sqrt(fit.residualVariance()),
                target,
                targetEffect,
                Math.sqrt(fit.cvSquares()) < plain
                    ? List.of()
                    : List.of(Fact.of("check.replanting-useless"))))
        .with("replanting-points.csv", byPlot)
        .with(Names.REPLANTED_MEANS, means)
        .with("replanting.csv", grid.table().with("fieldEffect", surface));
  }

  /** Wide kernels are few and so cheap, and go first. */
  private static FieldEffect.Fit choose(
      TrialPoints trial, Groups batches, ReplantingSettings settings) {
    DoubleFunction<FieldEffect.Fit> atSigma =
        sigma -> fit(new FieldEffect(trial.points(), trial.yields(), batches, sigma), settings);
    OptionalDouble given = Decimals.parse(settings.sigma());
    double spacing = trial.layout().spacing();
    FieldEffect.Fit best =
        atSigma.apply(given.orElse(Math.max(spacing, trial.points().diameter() / 8)));
    int rises = 0;
    for (double sigma = best.model().sigma / STEP;
        given.isEmpty() && sigma > spacing / 2 && rises < RISES_TO_STOP;
        sigma /= STEP) {
      FieldEffect.Fit next = atSigma.apply(sigma);
      rises = next.cvSquares() < best.cvSquares() ? 0 : rises + 1;
      best = rises == 0 ? next : best;
    }
    return best;
  }

  private static FieldEffect.Fit fit(FieldEffect model, ReplantingSettings settings) {
    DoubleUnaryOperator error =
        log ->
            model
                .fit(Math.exp(log))
                .map(FieldEffect.Fit::cvSquares)
                .orElse(Double.POSITIVE_INFINITY);
    double eta =
        Decimals.parse(settings.eta())
            .orElseGet(() -> Math.exp(Minimiser.scan(error, -8, 8, 5, 0.1).point()[0]));
    return model
        .fit(eta)
        .orElseThrow(
            () -> InputException.of("check.replanting-singular").about("replanting", "eta"));
  }
}
