package org.windrow.geostat.method;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.windrow.model.result.SurfaceSummary;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Passes;
import org.windrow.spatial.geometry.Points;
import org.windrow.text.Decimals;

/**
 * Predicts some readings without the stretch of pass around each. Leaving out single readings would
 * flatter any model, since the next one along shares the same grain and the same errors. Samples
 * have no passes, so each is left out with only those at its own position.
 */
final class CrossValidation {
  private static final int MOST_POINTS = 3000;
  private static final double STRETCH_IN_SPACINGS = 4;

  /** Each is half the last, as a map's cells lie at all distances from the readings. */
  private static final int STRETCH_LENGTHS = 3;

  private static final double LEAST_HONEST_COVERAGE = 0.9;
  private static final double SAME_POSITION_METRES = 0.01;

  /** Predicted less observed, and the variance that was predicted, for each reading left out. */
  record Errors(double[] errors, double[] variances, double stretch) {
    double rmse() {
      return Math.sqrt(Stats.dot(errors, errors) / errors.length);
    }

    /** The mean negative log density, which a wrong variance raises as a wrong value does. */
    double logScore() {
      double[] z = squaredZ();
      return Stats.mean(Stats.tabulate(z.length, i -> z[i] + Math.log(variance(i)))) / 2;
    }

    /**
     * Whether the squared errors are lower by more than two standard errors, and the RMSE by 1%.
     */
    boolean clearlyBeats(Errors other) {
      double[] gains =
          Stats.tabulate(
              errors.length, i -> other.errors[i] * other.errors[i] - errors[i] * errors[i]);
      return rmse() < 0.99 * other.rmse()
          && Stats.mean(gains) > 2 * Stats.sd(gains) / Math.sqrt(gains.length);
    }

    /** Empty if no reading has another to be predicted from. */
    Optional<SurfaceSummary.CrossValidation> summary() {
      if (errors.length == 0) {
        return Optional.empty();
      }
      double[] z = squaredZ();
      int covered = Stats.where(z.length, i -> z[i] <= Stats.NORMAL_95 * Stats.NORMAL_95).length;
      return Optional.of(
          new SurfaceSummary.CrossValidation(
              errors.length,
              stretch,
              rmse(),
              Stats.mean(errors),
              Decimals.ifFinite(Stats.mean(z)),
              Double.isNaN(z[0]) ? null : (double) covered / z.length));
    }

    /** Whether clearly too few readings lie within their 95% interval. */
    boolean areOverconfident() {
      return summary()
          .map(SurfaceSummary.CrossValidation::coverage)
          .filter(share -> share < LEAST_HONEST_COVERAGE - Math.sqrt(0.05 / errors.length))
          .isPresent();
    }

    /** By which the variances must grow for 95% to do so. */
    double honestFactor() {
      return Stats.quantile(squaredZ(), 0.95) / (Stats.NORMAL_95 * Stats.NORMAL_95);
    }

    private double[] squaredZ() {
      return Stats.tabulate(errors.length, i -> errors[i] * errors[i] / variance(i));
    }

    private double variance(int i) {
      return Math.max(variances[i], 1e-100);
    }
  }

  private final Readings readings;
  private final double stretch;
  private final int mostNeighbours;
  private final int[] leftOut;
  private final int[][] neighbours;

  CrossValidation(Readings readings, NeighbourChoice neighbourhood) {
    this.readings = readings;
    stretch = readings.isSparse() ? 0 : STRETCH_IN_SPACINGS * readings.spacing();
    mostNeighbours = neighbourhood.size();
    NeighbourChoice.Search search = neighbourhood.new Search();
    int[] sample = Stats.sample(readings.size(), MOST_POINTS);
    List<int[]> found = new ArrayList<>();
    for (int i : sample) {
      double length = stretch / (1 << (found.size() % STRETCH_LENGTHS));
      Points points = readings.points();
      found.add(search.find(points.x()[i], points.y()[i], stretchAround(readings, i, length)));
    }
    leftOut = Stats.select(sample, Stats.where(sample.length, k -> found.get(k).length > 0));
    neighbours = found.stream().filter(some -> some.length > 0).toArray(int[][]::new);
  }

  /** Tests for the readings in a strip one spacing wide, along the pass of reading {@code i}. */
  static IntPredicate stretchAround(Readings readings, int i, double length) {
    Passes passes = new Passes(readings.points(), readings.tree(), readings.spacing());
    return length == 0
        ? j -> readings.points().distance(i, j) < SAME_POSITION_METRES
        : passes.stretch(i, passes.heading(i), length);
  }

  Errors of(Interpolator interpolator) {
    CellEstimates estimates = CellEstimates.at(readings.points().select(leftOut));
    Parallel.blocks(
        leftOut.length,
        128,
        (from, to) -> {
          Interpolator.Solver solver = interpolator.solver(readings, mostNeighbours, estimates);
          IntStream.range(from, to).forEach(k -> solver.solve(neighbours[k], k));
          solver.finish();
        });
    return new Errors(
        Stats.tabulate(leftOut.length, k -> estimates.values()[k] - readings.values()[leftOut[k]]),
        estimates.variances(),
        stretch);
  }
}
