package org.windrow.dashboard.export;

import java.util.List;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Location;

/**
 * A prescription on the grid of task data, which is regular in degrees and starts in the
 * south-west.
 */
final class RateGrid {
  /** Terminals have little memory. */
  private static final double MOST_CELLS = 500_000;

  private static final double METRES_IN_A_DEGREE = 111_200;
  private static final double[][] SAMPLES = {{0.5, 0.5}, {0, 0}, {1, 0}, {0, 1}, {1, 1}};

  final double south;
  final double west;
  final double cellNorth;
  final double cellEast;
  final int columns;
  final int rows;
  private final IndexedPointInAreaLocator field;
  private final List<IndexedPointInAreaLocator> areas;

  RateGrid(RateMap map) {
    Envelope box = map.boundary().getEnvelopeInternal();
    double shrink = Math.cos(Math.toRadians(box.centre().y));
    // Half the map's cell, since the two grids are turned against each other.
    double side =
        Math.max(
            map.cellSize() / 2 / METRES_IN_A_DEGREE,
            Math.sqrt(box.getArea() * shrink / MOST_CELLS));
    south = rounded(box.getMinY());
    west = rounded(box.getMinX());
    cellNorth = rounded(side);
    cellEast = rounded(side / shrink);
    columns = (int) (box.getWidth() / cellEast) + 1;
    rows = (int) (box.getHeight() / cellNorth) + 1;
    field = new IndexedPointInAreaLocator(map.boundary());
    areas = map.areas().stream().map(area -> new IndexedPointInAreaLocator(area.ground())).toList();
  }

  /** The area at a cell's centre or, along the field's edge, at one of its corners; −1 outside. */
  int areaOf(int column, int row) {
    for (double[] sample : SAMPLES) {
      Coordinate place =
          new Coordinate(
              west + (column + sample[0]) * cellEast, south + (row + sample[1]) * cellNorth);
      if (field.locate(place) != Location.EXTERIOR) {
        for (int area = 0; area < areas.size(); area++) {
          if (areas.get(area).locate(place) != Location.EXTERIOR) {
            return area;
          }
        }
      }
    }
    return -1;
  }

  /** The standard allows nine decimals. */
  static double rounded(double value) {
    return Math.rint(value * 1e9) / 1e9;
  }
}
