package org.windrow.spatial.geometry;

import java.util.List;
import java.util.stream.IntStream;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;

/**
 * Points grouped by the square that holds them.
 *
 * @param of each point's square, numbered from 0
 */
public record Squares(int[] of, int count, double side) {
  public static Squares of(Points points, double side) {
    Grid grid = Grid.holding(points, side);
    return new Squares(
        IntStream.range(0, points.size())
            .map(i -> grid.cellAt(points.x()[i], points.y()[i]))
            .toArray(),
        grid.size(),
        side);
  }

  /**
   * The smallest squares, from {@code leastSide} up, of which the points fill at most {@code most}.
   */
  public static Squares atMost(Points points, int most, double leastSide) {
    Points some = points.select(Stats.sample(points.size(), 50_000));
    double side = leastSide;
    while (some.thinned(side).length > Math.max(4, most)) {
      side = Math.max(side + 0.1, Math.rint(side * 1.1));
    }
    return of(points, side);
  }

  /** The points of each square. */
  public List<int[]> members() {
    return new Groups(of, count).members();
  }
}
