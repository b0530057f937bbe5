package org.windrow.trial.pool;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.result.EstimatesSummary;

/**
 * The trials of a pool, each reduced to one comparison.
 *
 * @param freedom that of a single trial's own error
 * @param strips how many there are, if the trials come from a table of them
 * @param treatment its name, if it has one
 * @param curves present if the treatment is a rate
 */
record Members(
    List<Member> trials,
    double freedom,
    @Nullable Integer strips,
    @Nullable String treatment,
    @Nullable PooledCurves curves,
    @Nullable String crop,
    Map<String, Fact> leftOut,
    List<Fact> warnings) {
  /** One trial. Its {@code controlYield} is in t/ha, or NaN if the unit is not known. */
  record Member(
      String field,
      String trial,
      String season,
      double logRatio,
      double variance,
      double controlYield) {
    /**
     * A dead crop has no logarithm, so the lesser yield counts as at least this share of the other.
     */
    private static final double LEAST_RATIO = 0.1;

    static boolean isBeyondRatio(double control, double treated) {
      return Math.min(control, treated) < LEAST_RATIO * Math.max(control, treated);
    }

    /** From a gain and its variance. The trial knows the mean of the two yields well. */
    static Member ofGain(
        String field, EstimatesSummary estimates, double control, double gain, double variance) {
      double least = LEAST_RATIO * Math.max(control, control + gain);
      double without = Math.max(least, control);
      double with = Math.max(least, control + gain);
      double slope = (without + with) / 2 / (without * with);
      return new Member(
          field,
          estimates.trial(),
          requireNonNullElse(estimates.season(), ""),
          Math.log(with / without),
          slope * slope * variance,
          without);
    }
  }

  double[] column(ToDoubleFunction<Member> value) {
    return trials.stream().mapToDouble(value).toArray();
  }
}
