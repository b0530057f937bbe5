package org.windrow.cleaning.method.auto;

import com.google.auto.service.AutoService;
import java.util.OptionalDouble;
import org.windrow.fact.Fact;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.field.CleaningFilter;

/**
 * Removes readings whose logged width is below some share of the usual. Such widths are a driver's
 * guess.
 */
@AutoService(Filter.class)
public final class PartWidth implements TrackFilter {
  private static final double USUAL_SHARE = 0.75;

  @Override
  public CleaningFilter name() {
    return CleaningFilter.PART_WIDTH;
  }

  @Override
  public Fact lack() {
    return Fact.of("cleaning.no-own-width");
  }

  @Override
  public OptionalDouble derive(Harvest harvest, Track track) {
    return harvest.yields.has(ColumnRole.SWATH_WIDTH) && !track.hasSections()
        ? OptionalDouble.of(USUAL_SHARE)
        : OptionalDouble.empty();
  }

  @Override
  public void apply(Harvest harvest, Track track, double share) {
    double least = share * harvest.width(track);
    harvest.removeTicks(name(), track, tick -> track.total(tick, harvest.yields.swaths()) < least);
  }
}
