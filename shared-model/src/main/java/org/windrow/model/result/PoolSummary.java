package org.windrow.model.result;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.quantity.Unit;

/**
 * Many trials as one answer. Effects are logarithms of the treated yield over the control's.
 *
 * @param fields every field that the pool names; only those who may read them all may read this
 * @param treatment what was pooled, if it has a name; for a rate, {@code rates} has the two that
 *     are compared
 * @param betweenSd of the true effect from trial to trial; it needs two trials
 * @param prediction for the effect in a new field and season; it needs three
 * @param widenedPrediction the same with doubt about {@code betweenSd} allowed for, which the
 *     sentences quote
 * @param meanYield of the control in t/ha, at which prices are applied
 * @param chanceOfPaying in a new field and season
 * @param bestRate for a season not yet seen
 * @param leftOut why each trial that was named is not in the pool
 * @param sentences all this in words; publishing adds {@code sentencesUs}, in US units
 */
public record PoolSummary(
    int trials,
    @Nullable Integer strips,
    List<String> fields,
    @Nullable String treatment,
    @Nullable List<Double> rates,
    @Nullable Unit rateUnit,
    @Nullable String crop,
    Effect logRatio,
    @Nullable Double betweenSd,
    @Nullable Interval prediction,
    @Nullable Interval widenedPrediction,
    @Nullable Double meanYield,
    @Nullable Double chanceOfPaying,
    @Nullable Rate bestRate,
    Map<String, Fact> leftOut,
    List<Fact> sentences,
    @Nullable List<String> sentencesUs,
    List<Fact> warnings) {
  /** It holds 95%. */
  public record Interval(double lower, double upper) {}

  /**
   * The rate of greatest expected profit, and the 95% interval of a new season's own best rate,
   * which needs three trials.
   */
  public record Rate(double rate, @Nullable Double lower, @Nullable Double upper) {}
}
