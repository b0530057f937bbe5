package org.windrow.geostat.method;

import java.util.function.IntToDoubleFunction;
import org.windrow.model.InputException;
import org.windrow.model.field.Trend;
import org.windrow.spatial.Cholesky;
import org.windrow.spatial.Parallel;
import org.windrow.spatial.Stats;
import org.windrow.spatial.covariance.Covariance;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Points;

/**
 * Ordinary and universal kriging of points or blocks, each from its nearest readings.
 *
 * <p>Repeated positions are allowed. Where a neighbourhood cannot carry the trend, as when it lies
 * on a line, that cell falls back to ordinary kriging.
 *
 * @param blockSize the side of the square that is averaged, or 0 for a point
 */
record Kriging(Covariance covariance, Trend trend, int neighbours, double blockSize) {
  private static final int BLOCK_POINTS_A_SIDE = 4;

  /** Shares of the sill added to the diagonal in turn, until the matrix is no longer singular. */
  private static final double[] JITTERS = {0, 1e-8, 1e-6, 1e-4};

  Estimates predict(Points points, double[] values, Points targets) {
    KdTree tree = new KdTree(points);
    Estimates estimates = Estimates.at(targets);
    Parallel.blocks(
        targets.size(),
        128,
        (from, to) -> {
          Equations equations = new Equations(this, points, values, tree);
          for (int cell = from; cell < to; cell++) {
            equations.solve(estimates, cell);
          }
        });
    return estimates;
  }

  /** The offsets from a cell's centre over which the prediction is averaged. */
  private Points support() {
    int side = blockSize > 0 ? BLOCK_POINTS_A_SIDE : 1;
    IntToDoubleFunction offset = i -> ((i + 0.5) / side - 0.5) * blockSize;
    return new Points(
        Stats.tabulate(side * side, i -> offset.applyAsDouble(i % side)),
        Stats.tabulate(side * side, i -> offset.applyAsDouble(i / side)));
  }

  /** The kriging equations, with a workspace that one thread reuses. */
  private static final class Equations {
    private final Covariance covariance;
    private final Points points;
    private final double[] values;
    private final KdTree.Nearest nearest;
    private final int size;
    private final Points support;
    private final double ownVariance;
    private final Points local;
    private final double[] matrix;
    private final double[] toTarget;
    private final double[] readings;
    private final double[][] drift;

    Equations(Kriging kriging, Points points, double[] values, KdTree tree) {
      covariance = kriging.covariance();
      this.points = points;
      this.values = values;
      size = Math.min(kriging.neighbours(), points.size());
      nearest = tree.nearest(size);
      support = kriging.support();
      int count = support.size();
      // The nugget averages out over a block.
      ownVariance =
          count == 1
              ? covariance.sill()
              : Stats.mean(
                  Stats.tabulate(
                      count * count,
                      k -> covariance.between(support.distance(k / count, k % count))));
      local = new Points(new double[size], new double[size]);
      matrix = new double[size * size];
      toTarget = new double[size];
      readings = new double[size];
      drift = new double[1 + kriging.trend().terms()][size];
    }

    void solve(Estimates estimates, int cell) {
      gather(estimates.centres().x()[cell], estimates.centres().y()[cell]);
      factor();
      Cholesky.forward(matrix, size, toTarget, size);
      Cholesky.forward(matrix, size, readings, size);
      for (double[] column : drift) {
        Cholesky.forward(matrix, size, column, size);
      }
      int terms = drift.length;
      double[] normal = new double[terms * terms];
      double[] shortfall = new double[terms];
      double[] projected = new double[terms];
      for (int a = 0; a < terms; a++) {
        for (int b = 0; b <= a; b++) {
          normal[a * terms + b] = Stats.dot(drift[a], drift[b]);
        }
        shortfall[a] = driftAtTarget(a) - Stats.dot(drift[a], toTarget);
        projected[a] = Stats.dot(drift[a], readings);
      }
      int used = Cholesky.factor(normal, terms) == terms && spansPlane() ? terms : 1;
      Cholesky.forward(normal, terms, shortfall, used);
      Cholesky.forward(normal, terms, projected, used);
      estimates.values()[cell] =
          Stats.dot(toTarget, readings) + Cholesky.dot(shortfall, 0, projected, 0, used);
      estimates.variances()[cell] =
          Math.max(
              0,
              ownVariance
                  - Stats.dot(toTarget, toTarget)
                  + Cholesky.dot(shortfall, 0, shortfall, 0, used));
    }

    private void gather(double x, double y) {
      nearest.find(x, y);
      for (int k = 0; k < size; k++) {
        int i = nearest.index(k);
        local.x()[k] = points.x()[i] - x;
        local.y()[k] = points.y()[i] - y;
        readings[k] = values[i];
        toTarget[k] = 0;
        for (int s = 0; s < support.size(); s++) {
          double dx = local.x()[k] - support.x()[s];
          double dy = local.y()[k] - support.y()[s];
          toTarget[k] += covariance.between(Math.sqrt(dx * dx + dy * dy)) / support.size();
        }
        drift[0][k] = 1;
        for (int term = 1; term < drift.length; term++) {
          drift[term][k] = Trend.term(term - 1, local.x()[k], local.y()[k]);
        }
      }
      // Kriging honours a reading at the very spot, unless several disagree there.
      if (support.size() == 1
          && nearest.distance(0) == 0
          && (size == 1 || nearest.distance(1) > 0)) {
        toTarget[0] = covariance.sill();
      }
    }

    /** False for points on a line, which rounding leaves a hair's breadth apart. */
    private boolean spansPlane() {
      if (drift.length == 1) {
        return true;
      }
      double[] east = Stats.centred(local.x());
      double[] north = Stats.centred(local.y());
      double xx = Stats.dot(east, east);
      double yy = Stats.dot(north, north);
      return xx * yy - Math.pow(Stats.dot(east, north), 2) > 1e-6 * (xx + yy) * (xx + yy);
    }

    private double driftAtTarget(int term) {
      return term == 0
          ? 1
          : Stats.mean(
              Stats.tabulate(
                  support.size(), s -> Trend.term(term - 1, support.x()[s], support.y()[s])));
    }

    private void factor() {
      for (double jitter : JITTERS) {
        for (int a = 0; a < size; a++) {
          for (int b = 0; b < a; b++) {
            matrix[a * size + b] = covariance.between(local.distance(a, b));
          }
          matrix[a * size + a] = covariance.sill() * (1 + jitter);
        }
        if (Cholesky.factor(matrix, size) == size) {
          return;
        }
      }
      throw new InputException(
          "the kriging equations are singular under this variogram; give it a nugget");
    }
  }
}
