package org.windrow.spatial.mixed;

import org.windrow.spatial.covariance.Covariance;
import org.windrow.spatial.covariance.SmallSystems;

/** The regressions of a few points on their Vecchia neighbours, with a workspace for one thread. */
final class Conditionals {
  static final int LANES = SmallSystems.LANES;

  private final Vecchia vecchia;
  private final Covariance covariance;
  private final SmallSystems systems = new SmallSystems(Vecchia.NEIGHBOURS, 0);

  Conditionals(Vecchia vecchia, Covariance covariance) {
    this.vecchia = vecchia;
    this.covariance = covariance;
  }

  /** Solves up to {@link #LANES} slots. */
  void solve(int[] slots, int from, int to) {
    double[] x = vecchia.points().x();
    double[] y = vecchia.points().y();
    for (int lane = 0; lane < LANES; lane++) {
      int slot = slots[Math.min(from + lane, to - 1)];
      int count = vecchia.neighbourCount(slot);
      for (int rank = 0; rank < count; rank++) {
        int other = vecchia.neighbour(slot, rank);
        systems.place(lane, rank, x[other] - x[slot], y[other] - y[slot]);
      }
      systems.endAt(lane, count);
    }
    systems.fill(covariance);
    systems.factor(Vecchia.NEIGHBOURS + 1, covariance.sill());
    systems.solveWeights();
  }

  /** Of a neighbour. */
  double weight(int lane, int rank) {
    return systems.get(lane, Vecchia.NEIGHBOURS, rank);
  }

  /** One over the conditional SD; NaN if the matrix is singular. */
  double precision(int lane) {
    return systems.get(lane, Vecchia.NEIGHBOURS, Vecchia.NEIGHBOURS);
  }
}
