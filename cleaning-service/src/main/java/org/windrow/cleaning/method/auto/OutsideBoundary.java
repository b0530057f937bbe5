package org.windrow.cleaning.method.auto;

import com.google.auto.service.AutoService;
import java.util.OptionalDouble;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Location;
import org.windrow.fact.Fact;
import org.windrow.model.field.CleaningFilter;
import org.windrow.model.result.CleaningSummary.FilterReport;
import org.windrow.spatial.geometry.Points;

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
    IndexedPointInAreaLocator locator =
        new IndexedPointInAreaLocator(harvest.boundary.get().buffer(margin));
    Points points = harvest.sieve.points();
    harvest.remove(
        name(),
        i -> locator.locate(new Coordinate(points.x()[i], points.y()[i])) == Location.EXTERIOR);
    return FilterReport.applied(margin);
  }
}
