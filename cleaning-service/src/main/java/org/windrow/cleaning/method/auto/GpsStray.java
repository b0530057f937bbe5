package org.windrow.cleaning.method.auto;

import com.google.auto.service.AutoService;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.windrow.model.field.CleaningFilter;
import org.windrow.model.result.CleaningSummary.FilterReport;
import org.windrow.spatial.geometry.Grid;
import org.windrow.spatial.geometry.Points;

/**
 * Removes readings that jump off their machine's way by so many metres, and small far-off clusters.
 */
@AutoService(Filter.class)
public final class GpsStray implements Filter {
  private static final double SMALLEST_PART_OF_A_FIELD = 0.01;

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
    int[] kept = harvest.sieve.kept();
    Points points = harvest.sieve.keptPoints();
    Grid grid = Grid.holding(points, gapMetres);
    int[] islands = islands(grid);
    int[] islandOf =
        IntStream.range(0, kept.length)
            .map(k -> islands[grid.cellAt(points.x()[k], points.y()[k])])
            .toArray();
    int[] sizes = new int[grid.size() + 1];
    Arrays.stream(islandOf).forEach(island -> sizes[island]++);
    double least = SMALLEST_PART_OF_A_FIELD * Arrays.stream(sizes).max().orElse(0);
    harvest.sieve.remove(
        name().label(),
        IntStream.range(0, kept.length)
            .filter(k -> sizes[islandOf[k]] < least)
            .map(k -> kept[k])
            .toArray());
  }

  /** A number from 1 for each set of cells that touch, if only at a corner. */
  private static int[] islands(Grid grid) {
    int[] islands = new int[grid.size()];
    Deque<Integer> open = new ArrayDeque<>();
    for (int first = 0; first < islands.length; first++) {
      if (islands[first] == 0) {
        open.add(first);
      }
      while (!open.isEmpty()) {
        int cell = open.pop();
        if (islands[cell] != 0) {
          continue;
        }
        islands[cell] = first + 1;
        IntStream.range(0, 9)
            .map(k -> grid.neighbour(cell, k % 3 - 1, k / 3 - 1))
            .filter(other -> other >= 0 && islands[other] == 0)
            .forEach(open::add);
      }
    }
    return islands;
  }
}
