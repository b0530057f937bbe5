package org.windrow.zoning.method;

import static java.util.Objects.requireNonNullElse;

import org.windrow.model.field.ZoningSettings;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.spatial.geometry.Grid;
import org.windrow.spatial.geometry.MajorityFilter;
import org.windrow.spatial.geometry.PatchMerger;

/** Turns classes into zones that a machine can follow: a majority filter, then no small patches. */
public record FarmableZones(int filterCells, double leastHectares) {
  private static final int DEFAULT_FILTER_CELLS = 5;
  private static final double DEFAULT_LEAST_HECTARES = 0.25;
  private static final double LEAST_SHARE_OF_A_SMALL_FIELD = 0.05;

  public static FarmableZones of(ZoningSettings given, Grid grid) {
    return new FarmableZones(
        requireNonNullElse(given.filterSize(), DEFAULT_FILTER_CELLS),
        Quantity.or(
            given.minZoneArea(),
            Unit.HECTARE,
            Math.min(
                DEFAULT_LEAST_HECTARES,
                LEAST_SHARE_OF_A_SMALL_FIELD * grid.size() * grid.cellHectares())));
  }

  public int[] apply(Grid grid, int[] classes) {
    return PatchMerger.apply(
        grid,
        MajorityFilter.apply(grid, classes, filterCells),
        leastHectares / grid.cellHectares());
  }
}
