package org.windrow.cleaning.method.auto;

import com.google.auto.service.AutoService;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.function.IntUnaryOperator;
import org.windrow.model.field.CleaningFilter;
import org.windrow.model.result.CleaningSummary.FilterReport;
import org.windrow.spatial.Groups;
import org.windrow.spatial.geometry.Grid;
import org.windrow.spatial.geometry.Points;

/**
 * Removes readings that jump off their machine's way by so many metres, and small far-off clusters.
 */
@AutoService(Filter.class)
public final class GpsStray implements Filter {
  private static final double SMALLEST_PART_OF_A_FIELD = 0.01;
  static final int[][] SIDES_AND_CORNERS = {
    {-1, -1}, {0, -1}, {1, -1}, {-1, 0}, {1, 0}, {-1, 1}, {0, 1}, {1, 1}
  };

  @Override
  public CleaningFilter name() {
    return CleaningFilter.GPS_STRAY;
  }

  @Override
  public FilterReport apply(Harvest harvest, OptionalDouble given) {
    for (Track track : harvest.tracks) {
      double limit = given.orElse(track.usualStrayLimit());
      track.thresholds.put(name(), limit);
      harvest.removeTicks(name(), track, tick -> track.strayMetres[tick] > limit);
    }
    removeIslands(harvest, Math.max(2 * harvest.radiusMetres, given.orElse(0)));
    return FilterReport.applied(given.isPresent() ? given.getAsDouble() : null);
  }

  private void removeIslands(Harvest harvest, double gapMetres) {
    Points points = harvest.sieve.points();
    Grid grid = Grid.holding(harvest.sieve.keptPoints(), gapMetres);
    Groups islands = grid.patches(new int[grid.size()], SIDES_AND_CORNERS);
    IntUnaryOperator islandOf = i -> islands.of()[grid.cellAt(points.x()[i], points.y()[i])];
    int[] sizes = new int[islands.count()];
    Arrays.stream(harvest.sieve.kept()).forEach(i -> sizes[islandOf.applyAsInt(i)]++);
    double least = SMALLEST_PART_OF_A_FIELD * Arrays.stream(sizes).max().orElse(0);
    harvest.remove(name(), i -> sizes[islandOf.applyAsInt(i)] < least);
  }
}
