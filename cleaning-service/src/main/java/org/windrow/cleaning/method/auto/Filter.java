package org.windrow.cleaning.method.auto;

import java.util.OptionalDouble;
import org.windrow.model.field.CleaningFilter;
import org.windrow.model.result.CleaningSummary.FilterReport;

/**
 * One step of the preset {@code auto}. It judges only the readings that earlier steps kept. A
 * public class with {@code @AutoService(Filter.class)} is run at its name's place in {@link
 * CleaningFilter}.
 */
interface Filter {
  CleaningFilter name();

  /**
   * Applies the filter with the user's threshold, or else with one that it derives from the data.
   */
  FilterReport apply(Harvest harvest, OptionalDouble given);
}
