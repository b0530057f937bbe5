package org.windrow.cleaning.method.auto;

import com.google.auto.service.AutoService;
import java.util.Arrays;
import java.util.OptionalDouble;
import org.windrow.fact.Fact;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.field.CleaningFilter;
import org.windrow.model.result.CleaningSummary.FilterReport;

/** Removes readings that were logged with the header raised. */
@AutoService(Filter.class)
public final class HeaderUp implements Filter {
  @Override
  public CleaningFilter name() {
    return CleaningFilter.HEADER_UP;
  }

  @Override
  public FilterReport apply(Harvest harvest, OptionalDouble given) {
    if (!harvest.yields.has(ColumnRole.HEADER_DOWN)) {
      return FilterReport.skipped(Fact.of("cleaning.no-header"));
    }
    double[] down = harvest.column(ColumnRole.HEADER_DOWN);
    if (Arrays.stream(down).allMatch(state -> state == 0)) {
      return FilterReport.skipped(Fact.of("cleaning.header-never-down"));
    }
    harvest.remove(name(), i -> down[i] == 0);
    return FilterReport.applied(null);
  }
}
