package org.windrow.spatial.geometry;

import java.util.Arrays;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.result.ZonesSummary;

/** Published zones, as the analyses that use them read them. */
public record ZoneMap(ZonesSummary summary, Grid grid, int[] labels) {
  public static ZoneMap of(Document zones, double cellSize) {
    Table cells = zones.table(Names.ZONE_CELLS);
    return new ZoneMap(
        zones.summary(ZonesSummary.class),
        Grid.holding(Points.of(cells), cellSize),
        Arrays.stream(cells.numbersOrNaN("zone")).mapToInt(zone -> (int) zone).toArray());
  }

  /** Each point's zone; 0 for one that lies in none. */
  public int[] zonesOf(Points points) {
    return Arrays.stream(grid.cellsNear(points)).map(cell -> cell < 0 ? 0 : labels[cell]).toArray();
  }
}
