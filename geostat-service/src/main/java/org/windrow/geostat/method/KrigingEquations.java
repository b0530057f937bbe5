package org.windrow.geostat.method;

import static java.util.Objects.requireNonNullElse;

import org.windrow.model.field.Trend;
import org.windrow.spatial.Cholesky;
import org.windrow.spatial.Stats;
import org.windrow.spatial.covariance.Covariance;
import org.windrow.spatial.covariance.SmallSystems;
import org.windrow.spatial.geometry.Points;

/**
 * The kriging equations of a few places at once, in coordinates that are centred on each and
 * isotropic.
 */
final class KrigingEquations implements Interpolator.Solver {
  private static final int LANES = SmallSystems.LANES;

  /** Shares of the sill added to the diagonal in turn. */
  private static final double[] JITTERS = {0, 1e-8, 1e-6, 1e-4, 1e-3, 1e-2, 1e-1};

  /** The sum of the squared weights is the factor by which they amplify the variance of noise. */
  private static final double WILD_AMPLIFICATION = 4;

  private static final double TAMED_AMPLIFICATION = 1;

  private final Kriging kriging;
  private final Covariance covariance;
  private final Readings readings;
  private final CellEstimates estimates;
  private final Points support;
  private final double ownVariance;
  private final double[] driftAtTarget;
  private final SmallSystems systems;

  /** The row of the covariances with the place. The drift's rows follow it. */
  private final int target;

  private final int[][] neighbours = new int[LANES][0];
  private final int[] places = new int[LANES];
  private final double[] variances = new double[LANES];
  private int waiting;

  KrigingEquations(
      Kriging kriging, Readings readings, int mostNeighbours, CellEstimates estimates) {
    this.kriging = kriging;
    this.readings = readings;
    this.estimates = estimates;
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
            term ->
                Stats.mean(
                    Stats.tabulate(count, s -> drift(term, support.x()[s], support.y()[s]))));
    systems = new SmallSystems(mostNeighbours, driftAtTarget.length);
    target = mostNeighbours;
  }

  private static double drift(int term, double east, double north) {
    return term == 0 ? 1 : Trend.term(term - 1, east, north);
  }

  @Override
  public void solve(int[] some, int place) {
    Points offsets = new Points(new double[some.length], new double[some.length]);
    for (int k = 0; k < some.length; k++) {
      offsets.x()[k] = readings.points().x()[some[k]] - estimates.centres().x()[place];
      offsets.y()[k] = readings.points().y()[some[k]] - estimates.centres().y()[place];
    }
    Points local = offsets.stretched(kriging.anisotropy());
    for (int k = 0; k < some.length; k++) {
      systems.place(waiting, k, local.x()[k], local.y()[k]);
    }
    systems.endAt(waiting, some.length);
    neighbours[waiting] = some;
    places[waiting++] = place;
    if (waiting == LANES) {
      finish();
    }
  }

  @Override
  public void finish() {
    boolean[] settled = new boolean[waiting];
    int open = waiting;
    for (int attempt = 0; attempt < JITTERS.length && open > 0; attempt++) {
      systems.fill(covariance);
      for (int lane = 0; lane < waiting; lane++) {
        complete(lane, JITTERS[attempt]);
      }
      systems.factor(target, covariance.sill());
      for (int lane = 0; lane < waiting; lane++) {
        variances[lane] = addDrift(lane);
      }
      systems.solveWeights();
      for (int lane = 0; lane < waiting; lane++) {
        if (!settled[lane] && !Double.isNaN(variances[lane])) {
          write(lane);
          settled[lane] =
              !kriging.mayOvershoot()
                  || systems.dot(lane, target, target)
                      <= (attempt == 0 ? WILD_AMPLIFICATION : TAMED_AMPLIFICATION);
          open -= settled[lane] ? 1 : 0;
        }
      }
    }
    waiting = 0;
  }

  /** Adds what plain covariances lack: jitter, the drift, and the averaging over a block. */
  private void complete(int lane, double jitter) {
    int count = neighbours[lane].length;
    for (int k = 0; k < count && jitter > 0; k++) {
      systems.set(lane, k, k, covariance.sill() * (1 + jitter));
    }
    for (int term = 0; term < driftAtTarget.length; term++) {
      for (int k = 0; k < target; k++) {
        systems.set(
            lane,
            target + 1 + term,
            k,
            k < count ? drift(term, systems.east(lane, k), systems.north(lane, k)) : 0);
      }
    }
    for (int k = 0; k < count && support.size() > 1; k++) {
      double sum = 0;
      for (int s = 0; s < support.size(); s++) {
        double dx = systems.east(lane, k) - support.x()[s];
        double dy = systems.north(lane, k) - support.y()[s];
        sum += covariance.between(Math.sqrt(dx * dx + dy * dy));
      }
      systems.set(lane, target, k, sum / support.size());
    }
    // Kriging honours a reading at the very spot, unless several disagree there or it is all noise.
    if (support.size() == 1
        && covariance.partialSill() > 0
        && isAtTheSpot(lane, 0)
        && (count == 1 || !isAtTheSpot(lane, 1))) {
      systems.set(lane, target, 0, covariance.sill());
    }
  }

  private boolean isAtTheSpot(int lane, int rank) {
    return systems.east(lane, rank) == 0 && systems.north(lane, rank) == 0;
  }

  /** Makes the whitened weights reproduce the drift, and returns the kriging variance. */
  private double addDrift(int lane) {
    int terms = driftAtTarget.length;
    double[] normal = new double[terms * terms];
    double[] shortfall = new double[terms];
    for (int a = 0; a < terms; a++) {
      for (int b = 0; b <= a; b++) {
        normal[a * terms + b] = systems.dot(lane, target + 1 + a, target + 1 + b);
      }
      shortfall[a] = driftAtTarget[a] - systems.dot(lane, target + 1 + a, target);
    }
    int used =
        Cholesky.factor(normal, terms) == terms && (terms <= 1 || spansPlane(lane)) ? terms : 1;
    Cholesky.forward(normal, terms, shortfall, used);
    double variance =
        ownVariance
            - systems.dot(lane, target, target)
            + Cholesky.dot(shortfall, 0, shortfall, 0, used);
    Cholesky.backward(normal, terms, shortfall, used);
    for (int a = 0; a < used; a++) {
      for (int k = 0; k < target; k++) {
        systems.set(
            lane,
            target,
            k,
            systems.get(lane, target, k) + shortfall[a] * systems.get(lane, target + 1 + a, k));
      }
    }
    return variance;
  }

  /** False for points on a line, which rounding leaves a hair's breadth apart. */
  private boolean spansPlane(int lane) {
    int count = neighbours[lane].length;
    return Points.tabulate(count, k -> systems.east(lane, k), k -> systems.north(lane, k))
        .isBroad(1e-6);
  }

  private void write(int lane) {
    double known = requireNonNullElse(kriging.mean(), 0.0);
    double value = known;
    for (int k = 0; k < neighbours[lane].length; k++) {
      value += systems.get(lane, target, k) * (readings.values()[neighbours[lane][k]] - known);
    }
    estimates.values()[places[lane]] = value;
    estimates.variances()[places[lane]] = Math.max(0, variances[lane]);
  }
}
