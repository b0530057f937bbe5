package org.windrow.geostat.method;

import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.geometry.Points;

/** Predicts a value from the readings around it. */
interface Interpolator {
  /** Fills in places' values and variances, with a workspace that one thread reuses. */
  interface Solver {
    void solve(int[] neighbours, int place);

    /** Solves any places that were held back to go with later ones. */
    default void finish() {}
  }

  Solver solver(Readings readings, int mostNeighbours, CellEstimates estimates);

  default CellEstimates predict(Readings readings, NeighbourChoice neighbourhood, Points targets) {
    CellEstimates estimates = CellEstimates.at(targets);
    Parallel.blocks(
        targets.size(),
        128,
        (from, to) -> {
          Solver solver = solver(readings, neighbourhood.size(), estimates);
          NeighbourChoice.Search search = neighbourhood.new Search();
          for (int place = from; place < to; place++) {
            solver.solve(
                search.find(targets.x()[place], targets.y()[place], reading -> false), place);
          }
          solver.finish();
        });
    return estimates;
  }
}
