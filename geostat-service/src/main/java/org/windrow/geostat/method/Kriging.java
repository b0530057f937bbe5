package org.windrow.geostat.method;

import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.Anisotropy;
import org.windrow.model.field.CovarianceModel;
import org.windrow.model.field.Trend;
import org.windrow.spatial.Cholesky;
import org.windrow.spatial.Stats;
import org.windrow.spatial.covariance.Covariance;
import org.windrow.spatial.geometry.Points;

/**
 * Simple, ordinary and universal kriging of points or blocks.
 *
 * <p>Repeated positions are allowed. Where a neighbourhood cannot carry the trend, as when it lies
 * on a line, that cell falls back to ordinary kriging. Where a smooth model without a nugget gives
 * wild weights, that cell gets the least nugget that tames them.
 *
 * @param mean the known mean of simple kriging
 * @param blockSize the side of the square that is averaged, or 0 for a point
 */
record Kriging(
    Covariance covariance,
    Trend trend,
    @Nullable Double mean,
    Anisotropy anisotropy,
    double blockSize)
    implements Interpolator {
  private static final int BLOCK_POINTS_A_SIDE = 4;

  /** Shares of the sill added to the diagonal in turn. */
  private static final double[] JITTERS = {0, 1e-8, 1e-6, 1e-4, 1e-3, 1e-2, 1e-1};

  /** The sum of the squared weights is the factor by which they amplify the variance of noise. */
  private static final double WILD_AMPLIFICATION = 4;

  private static final double TAMED_AMPLIFICATION = 1;

  @Override
  public Solver solver(Readings readings, int mostNeighbours) {
    return new Equations(this, readings, mostNeighbours);
  }

  /** The offsets from a cell's centre over which the prediction is averaged. */
  private Points support() {
    int side = blockSize > 0 ? BLOCK_POINTS_A_SIDE : 1;
    IntToDoubleFunction offset = i -> ((i + 0.5) / side - 0.5) * blockSize;
    return new Points(
            Stats.tabulate(side * side, i -> offset.applyAsDouble(i % side)),
            Stats.tabulate(side * side, i -> offset.applyAsDouble(i / side)))
        .stretched(anisotropy);
  }

  private boolean mayOvershoot() {
    return covariance.nugget() < 0.01 * covariance.sill()
        && (covariance.shape().model() == CovarianceModel.GAUSSIAN
            || requireNonNullElse(covariance.shape().smoothness(), 0.0) > 1);
  }

  /** The kriging equations, in coordinates that are centred on the target and isotropic. */
  private static final class Equations implements Solver {
    private final Kriging kriging;
    private final Covariance covariance;
    private final Readings readings;
    private final Points support;
    private final double ownVariance;
    private final double[] driftAtTarget;
    private final double[] matrix;

    Equations(Kriging kriging, Readings readings, int mostNeighbours) {
      this.kriging = kriging;
      this.readings = readings;
      covariance = kriging.covariance();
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
      driftAtTarget =
          Stats.tabulate(
              kriging.mean() == null ? 1 + kriging.trend().terms() : 0,
              term -> Stats.mean(drift(support, term)));
      matrix = new double[mostNeighbours * mostNeighbours];
    }

    private static double[] drift(Points points, int term) {
      double[] column = new double[points.size()];
      Arrays.setAll(
          column, i -> term == 0 ? 1 : Trend.term(term - 1, points.x()[i], points.y()[i]));
      return column;
    }

    @Override
    public void solve(int[] neighbours, Estimates estimates, int place) {
      Points offsets = new Points(new double[neighbours.length], new double[neighbours.length]);
      for (int k = 0; k < neighbours.length; k++) {
        offsets.x()[k] = readings.points().x()[neighbours[k]] - estimates.centres().x()[place];
        offsets.y()[k] = readings.points().y()[neighbours[k]] - estimates.centres().y()[place];
      }
      Points local = offsets.stretched(kriging.anisotropy());
      double known = requireNonNullElse(kriging.mean(), 0.0);
      for (double jitter : JITTERS) {
        if (!factor(local, jitter)) {
          continue;
        }
        double[] weights = toTarget(local);
        double variance = toWeights(local, weights);
        estimates.values()[place] = known;
        for (int k = 0; k < neighbours.length; k++) {
          estimates.values()[place] += weights[k] * (readings.values()[neighbours[k]] - known);
        }
        estimates.variances()[place] = Math.max(0, variance);
        if (!kriging.mayOvershoot()
            || Stats.dot(weights, weights)
                <= (jitter == 0 ? WILD_AMPLIFICATION : TAMED_AMPLIFICATION)) {
          return;
        }
      }
    }

    /**
     * Replaces the covariances with the target by the weights, and returns the kriging variance.
     */
    private double toWeights(Points local, double[] weights) {
      int size = local.size();
      Cholesky.forward(matrix, size, weights, size);
      int terms = driftAtTarget.length;
      double[][] drift = new double[terms][];
      double[] normal = new double[terms * terms];
      double[] shortfall = new double[terms];
      for (int a = 0; a < terms; a++) {
        drift[a] = drift(local, a);
        Cholesky.forward(matrix, size, drift[a], size);
        for (int b = 0; b <= a; b++) {
          normal[a * terms + b] = Stats.dot(drift[a], drift[b]);
        }
        shortfall[a] = driftAtTarget[a] - Stats.dot(drift[a], weights);
      }
      int used =
          Cholesky.factor(normal, terms) == terms && (terms <= 1 || spansPlane(local)) ? terms : 1;
      Cholesky.forward(normal, terms, shortfall, used);
      double variance =
          ownVariance
              - Stats.dot(weights, weights)
              + Cholesky.dot(shortfall, 0, shortfall, 0, used);
      Cholesky.backward(normal, terms, shortfall, used);
      for (int a = 0; a < used; a++) {
        for (int k = 0; k < size; k++) {
          weights[k] += shortfall[a] * drift[a][k];
        }
      }
      Cholesky.backward(matrix, size, weights, size);
      return variance;
    }

    private double[] toTarget(Points local) {
      double[] toTarget = new double[local.size()];
      for (int k = 0; k < toTarget.length; k++) {
        for (int s = 0; s < support.size(); s++) {
          double dx = local.x()[k] - support.x()[s];
          double dy = local.y()[k] - support.y()[s];
          toTarget[k] += covariance.between(Math.sqrt(dx * dx + dy * dy)) / support.size();
        }
      }
      // Kriging honours a reading at the very spot, unless several disagree there or it is all
      // noise.
      if (support.size() == 1
          && covariance.partialSill() > 0
          && local.x()[0] == 0
          && local.y()[0] == 0
          && (local.size() == 1 || local.distance(0, 1) > 0)) {
        toTarget[0] = covariance.sill();
      }
      return toTarget;
    }

    /** False for points on a line, which rounding leaves a hair's breadth apart. */
    private static boolean spansPlane(Points local) {
      double[] east = Stats.centred(local.x());
      double[] north = Stats.centred(local.y());
      double xx = Stats.dot(east, east);
      double yy = Stats.dot(north, north);
      return xx * yy - Math.pow(Stats.dot(east, north), 2) > 1e-6 * (xx + yy) * (xx + yy);
    }

    private boolean factor(Points local, double jitter) {
      int size = local.size();
      for (int a = 0; a < size; a++) {
        for (int b = 0; b < a; b++) {
          matrix[a * size + b] = covariance.between(local.distance(a, b));
        }
        matrix[a * size + a] = covariance.sill() * (1 + jitter);
      }
      return Cholesky.factor(matrix, size) == size;
    }
  }
}
