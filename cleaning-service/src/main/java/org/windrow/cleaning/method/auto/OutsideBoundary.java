package org.windrow.cleaning.method.auto;

import com.google.auto.service.AutoService;
import java.util.OptionalDouble;
import org.windrow.fact.Fact;
import org.windrow.model.field.CleaningFilter;
import org.windrow.model.result.CleaningSummary.FilterReport;

/** Removes readings more than so many metres outside the boundary that the user gave. */
@AutoService(Filter.class)
public final class OutsideBoundary implements Filter {
  @Override
  public CleaningFilter name() {
    return CleaningFilter.OUTSIDE_BOUNDARY;
  }

  @Override
  public FilterReport apply(Harvest harvest, OptionalDouble given) {
    if (harvest.boundary.isEmpty()) {
      return FilterReport.skipped(Fact.of("cleaning.no-boundary"));
    }
    double margin = given.orElse(0);
    harvest.remove(
        name(), harvest.sieve.points().inside(harvest.boundary.get().buffer(margin)).negate());
    return FilterReport.applied(margin);
  }
}
