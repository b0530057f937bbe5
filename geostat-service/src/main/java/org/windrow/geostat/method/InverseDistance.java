package org.windrow.geostat.method;

import org.windrow.spatial.Stats;

/**
 * The mean of the neighbours, weighted by distance to the minus {@code power}. It has no variance.
 */
record InverseDistance(double power) implements Interpolator {
  @Override
  public Solver solver(Readings readings, int mostNeighbours, CellEstimates estimates) {
    return (neighbours, place) -> {
      double[] distances =
          Stats.tabulate(
              neighbours.length,
              k ->
                  Math.hypot(
                      readings.points().x()[neighbours[k]] - estimates.centres().x()[place],
                      readings.points().y()[neighbours[k]] - estimates.centres().y()[place]));
      double sum = 0;
      double weights = 0;
      for (int k = 0; k < neighbours.length; k++) {
        // Relative to the nearest, so that readings on the very spot share all the weight.
        double weight = distances[k] == 0 ? 1 : Math.pow(distances[0] / distances[k], power);
        sum += weight * readings.values()[neighbours[k]];
        weights += weight;
      }
      estimates.values()[place] = sum / weights;
      estimates.variances()[place] = Double.NaN;
    };
  }
}
