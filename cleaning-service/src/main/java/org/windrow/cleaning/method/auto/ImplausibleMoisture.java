package org.windrow.cleaning.method.auto;

import com.google.auto.service.AutoService;
import java.util.Arrays;
import java.util.OptionalDouble;
import org.windrow.fact.Fact;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.field.CleaningFilter;
import org.windrow.model.result.CleaningSummary.FilterReport;
import org.windrow.spatial.Stats;

/**
 * Removes readings whose moisture lies so many points from their machine's median. 0 is not
 * measured, and nor is that of a dead crop, which gives the sensor no grain.
 */
@AutoService(Filter.class)
public final class ImplausibleMoisture implements Filter {
  private static final double LEAST_POINTS = 8;
  private static final double SDS = 6;

  @Override
  public CleaningFilter name() {
    return CleaningFilter.MOISTURE;
  }

  @Override
  public FilterReport apply(Harvest harvest, OptionalDouble given) {
    double[] logged = harvest.column(ColumnRole.MOISTURE);
    double[] departures = Stats.tabulate(logged.length, i -> Double.NaN);
    for (int[] readings : harvest.machines.values()) {
      int[] measured =
          Arrays.stream(readings)
              .filter(i -> !harvest.dead.get(i))
              .filter(i -> harvest.sieve.isKept(i) && Math.abs(logged[harvest.grainOf[i]]) > 0)
              .toArray();
      double median =
          Stats.median(
              Arrays.stream(measured).mapToDouble(i -> logged[harvest.grainOf[i]]).toArray());
      Arrays.stream(measured).forEach(i -> departures[i] = logged[harvest.grainOf[i]] - median);
    }
    double[] known = Stats.finite(departures);
    if (known.length == 0) {
      return FilterReport.skipped(Fact.of("cleaning.no-moisture"));
    }
    double limit = given.orElse(Math.max(LEAST_POINTS, SDS * Stats.robustSd(known)));
    harvest.remove(name(), i -> Math.abs(departures[i]) > limit);
    return FilterReport.applied(limit);
  }
}
