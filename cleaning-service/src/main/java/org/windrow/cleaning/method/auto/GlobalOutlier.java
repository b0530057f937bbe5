package org.windrow.cleaning.method.auto;

import static java.util.Objects.requireNonNullElse;

import com.google.auto.service.AutoService;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.windrow.model.field.CleaningFilter;
import org.windrow.model.result.CleaningSummary.FilterReport;
import org.windrow.spatial.Stats;

/**
 * Removes values so many robust SDs from their treatment's median, unless neighbouring passes
 * confirm them. Absurd values cannot hide others from it, and it does not cut away a trial's lowest
 * and highest rates.
 */
@AutoService(Filter.class)
public final class GlobalOutlier implements Filter {
  private static final double USUAL_SDS = 5;

  @Override
  public CleaningFilter name() {
    return CleaningFilter.OUTLIER;
  }

  @Override
  public FilterReport apply(Harvest harvest, OptionalDouble given) {
    double sds = given.orElse(requireNonNullElse(harvest.task.cleaning().sdLimit(), USUAL_SDS));
    double[] values = harvest.sieve.values();
    boolean asked = given.isPresent() || harvest.task.cleaning().sdLimit() != null;
    List<int[]> groups = harvest.treatmentGroups(i -> asked || !harvest.spared.get(i));
    double[] departures = new double[values.length];
    for (int[] group : groups) {
      double[] own = Stats.select(values, group);
      double median = Stats.median(own);
      double sd = Stats.robustSd(own);
      // Where most values are equal the deviation is zero, and says nothing about the rest.
      Arrays.stream(group)
          .filter(i -> sd > 0 && Math.abs(values[i] - median) > sds * sd)
          .forEach(i -> departures[i] = values[i] - median);
    }
    int[] suspects = Stats.where(values.length, i -> departures[i] != 0);
    harvest.sieve.remove(
        name().label(),
        asked
            ? suspects
            : new Witnesses(harvest, groups).unconfirmed(suspects, i -> departures[i]));
    return FilterReport.applied(sds);
  }
}
