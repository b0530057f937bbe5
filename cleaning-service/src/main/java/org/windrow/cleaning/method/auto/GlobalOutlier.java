package org.windrow.cleaning.method.auto;

import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.windrow.model.field.CleaningFilter;
import org.windrow.model.result.CleaningSummary.FilterReport;
import org.windrow.spatial.Stats;

/**
 * Removes values so many robust SDs from their treatment's median. Absurd values cannot hide others
 * from it, and it does not cut away a trial's lowest and highest rates.
 */
final class GlobalOutlier implements Filter {
  private static final double USUAL_SDS = 5;

  @Override
  public CleaningFilter name() {
    return CleaningFilter.OUTLIER;
  }

  @Override
  public FilterReport apply(Harvest harvest, OptionalDouble given) {
    double sds = given.orElse(requireNonNullElse(harvest.task.cleaning().sdLimit(), USUAL_SDS));
    double[] values = harvest.sieve.values();
    for (int[] group : TreatmentGroups.of(harvest)) {
      double[] own = Stats.select(values, group);
      double median = Stats.median(own);
      double sd = Stats.robustSd(own);
      // Where most values are equal the deviation is zero, and says nothing about the rest.
      harvest.sieve.remove(
          name().label(),
          Arrays.stream(group)
              .filter(i -> sd > 0 && Math.abs(values[i] - median) > sds * sd)
              .toArray());
    }
    return FilterReport.applied(sds);
  }
}
