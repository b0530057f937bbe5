package org.windrow.trial.crosscheck;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.windrow.model.data.Table;
import org.windrow.model.result.Effect;
import org.windrow.spatial.Stats;
import org.windrow.spatial.mixed.FixedEffects;

/**
 * The gain on which the methods are compared: that of one treatment over the control.
 *
 * @param rates by treatment; empty if the treatments are names
 * @param gains the verdict's, over the control, for every other treatment
 */
public record Contrast(
    String treatment, String control, Map<String, Double> rates, Map<String, Effect> gains) {
  /** The verdict's gain. */
  public Effect own() {
    return requireNonNull(gains.get(treatment));
  }

  public boolean isOverTheLowestRate() {
    return !rates.isEmpty() && rate(control) == Collections.min(rates.values());
  }

  /** The gain that a straight line gives. */
  public Effect fromSlope(Effect slope) {
    double span = rate(treatment) - rate(control);
    return normal(span * slope.estimate(), Math.abs(span) * slope.se());
  }

  /**
   * The gain from a table of each treatment's mean and its standard error. The means share errors
   * that their difference does not have, so this errs towards agreement.
   */
  public Optional<Effect> fromMeans(Table means, String column) {
    String[] names = means.textsOrEmpty(column);
    Function<String, int[]> rows = name -> Stats.where(means.rows(), i -> names[i].equals(name));
    BiFunction<String, String, Double> mean =
        (name, figure) -> Stats.mean(Stats.select(means.column(figure), rows.apply(name)));
    double gain = mean.apply(treatment, "mean") - mean.apply(control, "mean");
    double se = Math.hypot(mean.apply(treatment, "se"), mean.apply(control, "se"));
    return Double.isFinite(gain + se) && rows.apply(treatment).length == rows.apply(control).length
        ? Optional.of(normal(gain, se))
        : Optional.empty();
  }

  /** An effect whose standard error is as good as known. */
  public static Effect normal(double estimate, double se) {
    return FixedEffects.effect(estimate, se, 1000);
  }

  private double rate(String name) {
    return rates.getOrDefault(name, Double.NaN);
  }
}
