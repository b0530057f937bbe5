package org.windrow.geostat.method;

import static java.util.Objects.requireNonNullElse;

import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.Anisotropy;
import org.windrow.model.field.CovarianceModel;
import org.windrow.model.field.Trend;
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

  @Override
  public Solver solver(Readings readings, int mostNeighbours, CellEstimates estimates) {
    return new KrigingEquations(this, readings, mostNeighbours, estimates);
  }

  /** The offsets from a cell's centre over which the prediction is averaged. */
  Points support() {
    int side = blockSize > 0 ? BLOCK_POINTS_A_SIDE : 1;
    IntToDoubleFunction offset = i -> ((i + 0.5) / side - 0.5) * blockSize;
    return Points.tabulate(
            side * side, i -> offset.applyAsDouble(i % side), i -> offset.applyAsDouble(i / side))
        .stretched(anisotropy);
  }

  boolean mayOvershoot() {
    return covariance.nugget() < 0.01 * covariance.sill()
        && (covariance.function().model() == CovarianceModel.GAUSSIAN
            || requireNonNullElse(covariance.function().smoothness(), 0.0) > 1);
  }
}
