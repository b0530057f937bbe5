package org.windrow.dashboard.export;

import java.util.List;
import java.util.stream.IntStream;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Polygon;
import org.windrow.spatial.geometry.Antimeridian;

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
    // Half the map's cell, since the two grids are turned against each other. In a large field, up
    // to a whole one: coarser cells would put rates on the wrong ground.
    double cell = map.cellSize() / METRES_IN_A_DEGREE;
    double side =
        Math.min(cell, Math.max(cell / 2, Math.sqrt(box.getArea() * shrink / MOST_CELLS)));
    south = rounded(box.getMinY());
    west = rounded(box.getMinX());
    cellNorth = rounded(side);
    cellEast = rounded(side / shrink);
    columns = (int) (box.getWidth() / cellEast) + 1;
    rows = (int) (box.getHeight() / cellNorth) + 1;
    field = new IndexedPointInAreaLocator(map.boundary());
    areas =
        map.areas().stream()
            .map(area -> new IndexedPointInAreaLocator(beside(area.ground(), west)))
            .toList();
  }

  /** In a field across 180°, the grid's longitudes go on past it. */
  private static Geometry beside(Geometry ground, double lon) {
    return ground
        .getFactory()
        .createMultiPolygon(
            IntStream.range(0, ground.getNumGeometries())
                .mapToObj(k -> (Polygon) Antimeridian.near(ground.getGeometryN(k), lon))
                .toArray(Polygon[]::new));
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
