package org.windrow.geostat.method;

import java.util.Arrays;
import org.windrow.spatial.geometry.Grid;
import org.windrow.spatial.geometry.Points;

/** The mean of the points in each cell, with its variance where the cell has two or more. */
final class CellMeans {
  private CellMeans() {}

  /** Points outside the grid are ignored, and every cell must hold one. */
  static CellEstimates of(Points points, double[] values, Grid grid) {
    CellEstimates estimates = CellEstimates.at(grid.centres());
    int[] counts = new int[grid.size()];
    double[] means = estimates.values();
    double[] squares = estimates.variances();
    for (int i = 0; i < values.length; i++) {
      int cell = grid.cellAt(points.x()[i], points.y()[i]);
      if (cell >= 0) {
        double step = values[i] - means[cell];
        means[cell] += step / ++counts[cell];
        squares[cell] += step * (values[i] - means[cell]);
      }
    }
    Arrays.setAll(
        squares,
        cell -> counts[cell] > 1 ? squares[cell] / (counts[cell] - 1) / counts[cell] : Double.NaN);
    return estimates;
  }
}
