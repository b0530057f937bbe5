package org.windrow.spatial.covariance;

import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.CovarianceModel;
import org.windrow.vector.Kernels;

/** A model's correlation as a function of distance over range. Only Matérn uses the smoothness. */
public final class CorrelationFunction {
  private static final double PRACTICAL_CORRELATION = 0.05;

  private final CovarianceModel model;
  private final double smoothness;
  private final CorrelationTable table;

  public CorrelationFunction(CovarianceModel model, double smoothness) {
    this.model = model;
    this.smoothness = smoothness;
    table = Matern.of(model == CovarianceModel.MATERN ? smoothness : 0.5);
  }

  public static CorrelationFunction of(CovarianceModel model) {
    return new CorrelationFunction(model, 0.5);
  }

  public CovarianceModel model() {
    return model;
  }

  public @Nullable Double smoothness() {
    return model == CovarianceModel.MATERN ? smoothness : null;
  }

  public double correlation(double u) {
    if (model == CovarianceModel.GAUSSIAN) {
      return Math.exp(-u * u);
    }
    if (model == CovarianceModel.SPHERICAL) {
      return spherical(u);
    }
    return table.at(u);
  }

  private static double spherical(double u) {
    return u >= 1 ? 0 : 1 - u * (1.5 - 0.5 * u * u);
  }

  /** Replaces each distance by a partial sill times its correlation. */
  void replaceDistances(double[] distances, int count, double range, double partialSill) {
    double scale = 1 / range;
    if (model == CovarianceModel.EXPONENTIAL) {
      Kernels.BEST.decay(distances, count, scale, partialSill);
    } else if (model == CovarianceModel.MATERN) {
      for (int i = 0; i < count; i++) {
        distances[i] = partialSill * table.at(distances[i] * scale);
      }
    } else if (model == CovarianceModel.GAUSSIAN) {
      for (int i = 0; i < count; i++) {
        distances[i] *= distances[i];
      }
      Kernels.BEST.decay(distances, count, scale * scale, partialSill);
    } else {
      for (int i = 0; i < count; i++) {
        distances[i] = partialSill * spherical(distances[i] * scale);
      }
    }
  }

  /** The practical range over the range. */
  public double practicalFactor() {
    return model == CovarianceModel.SPHERICAL
        ? 1
        : new BrentSolver(1e-10).solve(200, u -> correlation(u) - PRACTICAL_CORRELATION, 0, 40);
  }
}
