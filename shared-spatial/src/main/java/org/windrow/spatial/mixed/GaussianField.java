package org.windrow.spatial.mixed;

import java.util.SplittableRandom;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.FloatRows;
import org.windrow.spatial.Stats;
import org.windrow.spatial.covariance.CorrelationFunction;
import org.windrow.spatial.covariance.Covariance;

/**
 * The spatially correlated part of a covariance, at given points and with unit variance. The nugget
 * is left to the caller: it is exact to add, and without it Vecchia's approximation is much closer.
 */
public final class GaussianField {
  /** Keeps repeated positions from making a matrix singular. */
  private static final double JITTER = 1e-8;

  private final Vecchia vecchia;
  private final float[] weights;
  private final double[] sds;

  public GaussianField(Vecchia vecchia, CorrelationFunction shape, double range) {
    this.vecchia = vecchia;
    weights = new float[vecchia.size() * Vecchia.NEIGHBOURS];
    sds = new double[vecchia.size()];
    Covariance unit = new Covariance(shape, JITTER, 1, range);
    int[] slots = Stats.indices(vecchia.size());
    Parallel.blocks(
        slots.length,
        256,
        (from, to) -> {
          Conditionals batch = new Conditionals(vecchia, Vecchia.NEIGHBOURS, unit);
          for (int slot = from; slot < to; slot++) {
            int lane = slot % Conditionals.LANES;
            if (lane == 0) {
              batch.solve(slots, slot, to);
            }
            sds[slot] = 1 / batch.precision(lane);
            for (int rank = 0; rank < vecchia.neighbourCount(slot); rank++) {
              weights[slot * Vecchia.NEIGHBOURS + rank] = (float) batch.weight(lane, rank);
            }
          }
        });
  }

  /** The variance of a weighted sum of the field's values. */
  public double varianceOf(double[] coefficients) {
    double[] loads = Stats.tabulate(vecchia.size(), slot -> coefficients[vecchia.original(slot)]);
    double variance = 0;
    for (int place = loads.length - 1; place >= 0; place--) {
      int slot = vecchia.slot(place);
      for (int rank = 0; rank < vecchia.neighbourCount(slot); rank++) {
        loads[vecchia.neighbour(slot, rank)] +=
            weights[slot * Vecchia.NEIGHBOURS + rank] * loads[slot];
      }
      variance += loads[slot] * loads[slot] * sds[slot] * sds[slot];
    }
    return variance;
  }

  /**
   * For each point, its value in {@code kept} of so many independent draws, from the {@code first}
   * on.
   */
  public float[][] simulate(int draws, long seed, int first, int kept) {
    SplittableRandom random = new SplittableRandom(seed);
    float[][] values = new float[vecchia.size()][kept];
    int[] neighbours = new int[Vecchia.NEIGHBOURS];
    for (int place = 0; place < values.length; place++) {
      int slot = vecchia.slot(place);
      float[] own = values[vecchia.original(slot)];
      for (int draw = -first; draw < draws - first; draw++) {
        double noise = random.nextGaussian();
        if (draw >= 0 && draw < kept) {
          own[draw] = (float) (sds[slot] * noise);
        }
      }
      for (int rank = 0; rank < vecchia.neighbourCount(slot); rank++) {
        neighbours[rank] = vecchia.original(vecchia.neighbour(slot, rank));
      }
      FloatRows.addUp(
          weights,
          slot * Vecchia.NEIGHBOURS,
          neighbours,
          vecchia.neighbourCount(slot),
          values,
          own);
    }
    return values;
  }
}
