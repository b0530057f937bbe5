package org.windrow.zoning.method;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.windrow.model.data.Document;
import org.windrow.model.data.Table;
import org.windrow.model.plan.Names;
import org.windrow.model.result.ZonesSummary;
import org.windrow.spatial.geometry.Grid;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Points;

/** Published zones, as the analyses that use them read them. */
record ZoneMap(ZonesSummary summary, Grid grid, int[] labels) {
  /**
   * A sample at the edge may lie just off the mapped cells, and then takes the nearest one's zone.
   */
  private static final double REACH_IN_CELLS = 1.5;

  static ZoneMap of(Document zones, double cellSize) {
    Table cells = zones.table(Names.ZONE_CELLS);
    return new ZoneMap(
        zones.summary(ZonesSummary.class),
        Grid.holding(Points.of(cells), cellSize),
        Arrays.stream(cells.numbers("zone")).mapToInt(zone -> (int) zone).toArray());
  }

  /** Each point's zone; 0 for one that lies in none. */
  int[] zonesOf(Points points) {
    KdTree.Nearest nearest = new KdTree(grid.centres()).nearest(1);
    return IntStream.range(0, points.size())
        .map(
            i -> {
              int cell = grid.cellAt(points.x()[i], points.y()[i]);
              if (cell < 0
                  && nearest.find(points.x()[i], points.y()[i]) > 0
                  && nearest.distance(0) <= REACH_IN_CELLS * grid.cellSize()) {
                cell = nearest.index(0);
              }
              return cell < 0 ? 0 : labels[cell];
            })
        .toArray();
  }
}
