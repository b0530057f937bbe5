package org.windrow.spatial.mixed;

import org.windrow.spatial.covariance.Covariance;
import org.windrow.spatial.covariance.SmallSystems;

/** The regressions of a few points on their Vecchia neighbours, with a workspace for one thread. */
final class Conditionals {
  static final int LANES = SmallSystems.LANES;

  private final Vecchia vecchia;
  private final Covariance covariance;
  private final int neighbours;
  private final SmallSystems systems;

  /** Uses so many of the nearest neighbours. */
  Conditionals(Vecchia vecchia, int neighbours, Covariance covariance) {
    this.neighbours = neighbours;
    systems = new SmallSystems(neighbours, 0);
    this.vecchia = vecchia;
    this.covariance = covariance;
  }

  /** Solves up to {@link #LANES} slots. */
  void solve(int[] slots, int from, int to) {
    double[] x = vecchia.points().x();
    double[] y = vecchia.points().y();
    for (int lane = 0; lane < LANES; lane++) {
      int slot = slots[Math.min(from + lane, to - 1)];
      int count = Math.min(neighbours, vecchia.neighbourCount(slot));
      for (int rank = 0; rank < count; rank++) {
        int other = vecchia.neighbour(slot, rank);
        systems.place(lane, rank, x[other] - x[slot], y[other] - y[slot]);
      }
      systems.endAt(lane, count);
    }
    systems.fill(covariance);
    systems.factor(neighbours + 1, covariance.sill());
    systems.solveWeights();
  }

  /** Of a neighbour. */
  double weight(int lane, int rank) {
    return systems.get(lane, neighbours, rank);
  }

  /** One over the conditional SD; NaN if the matrix is singular. */
  double precision(int lane) {
    return systems.get(lane, neighbours, neighbours);
  }
}
