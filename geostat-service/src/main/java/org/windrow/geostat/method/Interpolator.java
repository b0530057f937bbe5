package org.windrow.geostat.method;

import org.windrow.spatial.Parallel;
import org.windrow.spatial.geometry.Points;

/** Predicts a value from the readings around it. */
interface Interpolator {
  /** Fills in one place's value and variance, with a workspace that one thread reuses. */
  interface Solver {
    void solve(int[] neighbours, Estimates estimates, int place);
  }

  Solver solver(Readings readings, int mostNeighbours);

  default Estimates predict(Readings readings, Neighbourhood neighbourhood, Points targets) {
    Estimates estimates = Estimates.at(targets);
    Parallel.blocks(
        targets.size(),
        128,
        (from, to) -> {
          Solver solver = solver(readings, neighbourhood.size());
          Neighbourhood.Search search = neighbourhood.new Search();
          for (int place = from; place < to; place++) {
            solver.solve(
                search.find(targets.x()[place], targets.y()[place], reading -> false),
                estimates,
                place);
          }
        });
    return estimates;
  }
}
